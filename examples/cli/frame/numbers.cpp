#include "numbers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace netrel::cli {
namespace {

using big_integer = boost::multiprecision::cpp_int;

/// The base-10 logarithm of a positive value, give or take one.
long rough_power(const rational& value) {
  const double bits =
      static_cast<double>(msb(numerator(value))) - static_cast<double>(msb(denominator(value)));
  return std::lround(bits * std::log10(2.0));
}

template <std::floating_point T>
json floating_number(T value, rounding way) {
  if (way == rounding::nearest || !std::isfinite(value))
    return value;
  return json::literal(io::format_number(value, std::numeric_limits<T>::max_digits10, way));
}

std::string readable_nines(const rational& q) {
  const long power = rough_power(q);
  const big_integer scale = pow(big_integer(10), static_cast<unsigned>(std::abs(power)));
  const rational scaled = q * scale;
  const double nines =
      static_cast<double>(std::abs(power)) - std::log10(static_cast<double>(scaled));
  return readable(std::floor(std::max(nines, 0.0) * 100 + 1e-9) / 100, 8);
}

std::string why_bounds(stop_reason reason) {
  switch (reason) {
  case stop_reason::tolerance:
    return "within the tolerance";
  case stop_reason::time_limit:
    return "the time limit ran out (see --time-limit)";
  case stop_reason::memory_limit:
    return "the memory limit was reached (see --memory-limit)";
  case stop_reason::requested:
    return "interrupted";
  case stop_reason::work_limit:
    return "the method's limit on work was reached";
  case stop_reason::finished:
    break;
  }
  return "the best that the method gives";
}

void print_fields(output& out, const result<rational>& answer, bool sampled) {
  const bool bounded = !answer.exact && !sampled;
  const int digits = sampled && !answer.exact ? 6 : 12;
  const auto reliability = [&](const rational& p, const rational& q, rounding way) {
    return io::format_reliability(probability<rational>{p, q}, digits, way);
  };
  if (bounded) {
    out.field("Reliability",
              reliability(answer.lower, answer.unreliability_upper, rounding::down) + " to " +
                  reliability(answer.upper, answer.unreliability_lower, rounding::up));
    out.field("Unreliability",
              io::format_bounds(answer.unreliability_lower, answer.unreliability_upper, digits));
  } else {
    out.field("Reliability",
              reliability(answer.reliability, answer.unreliability, rounding::nearest));
    out.field("Unreliability", readable(answer.unreliability, digits));
  }
  if (const rational& worst = bounded ? answer.unreliability_upper : answer.unreliability;
      worst > 0) {
    out.field("Nines", (bounded ? "at least " : "") + readable_nines(worst));
    out.field("Downtime", (bounded ? "up to about " : "") +
                              downtime(static_cast<long double>(worst)) + " a year");
  }
  std::string kind = answer.exact ? "exact" : "bounds; " + why_bounds(answer.stopped);
  if (sampled && !answer.exact)
    kind = "sampled, not certified";
  out.field("Method", std::string(answer.method) + " (" + kind + ")");
}

} // namespace

flag_list scalar_flags() {
  return {
      {"--scalar", "TYPE", "long-double (the default), double, or rational for exact fractions"}};
}

std::string readable(const rational& value, int digits, rounding way) {
  return io::format_number(value, digits, way);
}

std::string readable(long double value, int digits, rounding way) {
  return io::format_number(value, digits, way);
}

std::string readable(double value, int digits, rounding way) {
  return io::format_number(value, digits, way);
}

json number(double value, rounding way) {
  return floating_number(value, way);
}

json number(long double value, rounding way) {
  return floating_number(value, way);
}

json number(const rational& value, rounding way) {
  return json::literal(readable(value, 40, way));
}

std::string downtime(long double unreliability) {
  constexpr long double day = 24 * 3600;
  constexpr std::array<std::pair<long double, const char*>, 3> units{
      {{day, " days"}, {3600, " hours"}, {60, " minutes"}}};
  const long double seconds = unreliability * 365.25L * day;
  for (const auto& [length, name] : units)
    if (seconds >= 2 * length)
      return readable(seconds / length, 3) + name;
  return readable(seconds, 3) + " seconds";
}

template <CommandScalar T>
void print_result(output& out, const result<T>& answer, bool sampled) {
  // An exact floating-point answer is one value, printed alike wherever it stands.
  const bool outward = !answer.exact || ExactScalar<T>;
  const rounding down = outward ? rounding::down : rounding::nearest;
  const rounding up = outward ? rounding::up : rounding::nearest;
  out.data.merge(json::object({{"method", answer.method},
                               {"exact", answer.exact},
                               {"reliability", number(answer.reliability)},
                               {"unreliability", number(answer.unreliability)},
                               {"lower", number(answer.lower, down)},
                               {"upper", number(answer.upper, up)},
                               {"unreliability_lower", number(answer.unreliability_lower, down)},
                               {"unreliability_upper", number(answer.unreliability_upper, up)},
                               {"stopped", to_string(answer.stopped)}}));
  print_fields(out,
               {rational(answer.reliability), rational(answer.unreliability),
                rational(answer.lower), rational(answer.upper),
                rational(answer.unreliability_lower), rational(answer.unreliability_upper),
                answer.exact, answer.method, answer.stopped},
               sampled);
  if constexpr (ExactScalar<T>) {
    out.data["fraction"] = answer.reliability.str();
    if (answer.exact) {
      out.field("Fraction", answer.reliability.str());
    } else {
      out.data["lower_fraction"] = answer.lower.str();
      out.data["upper_fraction"] = answer.upper.str();
    }
  }
}

template void print_result(output&, const result<long double>&, bool);
template void print_result(output&, const result<double>&, bool);
template void print_result(output&, const result<rational>&, bool);

} // namespace netrel::cli
