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

void print_cost_of_failure(output& out, const rational& q, const char* nines, const char* time) {
  if (q == 0)
    return;
  out.field("Nines", nines + readable_nines(q));
  out.field("Downtime", time + downtime(static_cast<long double>(q)) + " a year");
}

/// Bounds that met a tolerance are printed finely enough to meet it still.
void print_bounds(output& out, const result<rational>& answer, bool as_one_field) {
  const auto digits_of = [&](const rational& lower, const rational& upper) {
    const bool met = answer.stopped == stop_reason::tolerance && !as_one_field;
    return std::max(2, io::digits_down_to(static_cast<long double>(upper),
                                          static_cast<long double>(upper - lower), met ? 5 : 2));
  };
  const int q_digits = digits_of(answer.unreliability_lower, answer.unreliability_upper);
  const int p_digits =
      answer.upper < answer.unreliability_upper ? digits_of(answer.lower, answer.upper) : q_digits;
  const auto reliability = [&](const rational& p, const rational& q, rounding way) {
    return io::format_reliability(probability<rational>{p, q}, p_digits, way);
  };
  const std::string works = reliability(answer.lower, answer.unreliability_upper, rounding::down) +
                            " to " +
                            reliability(answer.upper, answer.unreliability_lower, rounding::up);
  const std::string fails =
      io::format_bounds(answer.unreliability_lower, answer.unreliability_upper, q_digits);
  if (!as_one_field) {
    out.field("Reliability", works);
    out.field("Unreliability", fails);
  } else {
    out.field("Certain", answer.reliability < answer.unreliability ? "reliability " + works
                                                                   : "unreliability " + fails);
  }
}

void print_fields(output& out, const result<rational>& answer, bool sampled) {
  const std::string method(answer.method);
  if (!answer.exact && !sampled) {
    print_bounds(out, answer, false);
    print_cost_of_failure(out, answer.unreliability_upper, "at least ", "up to about ");
    out.field("Method", method + " (bounds; " + why_bounds(answer.stopped) + ")");
    return;
  }
  const int digits = answer.exact ? 12 : 6;
  out.field("Reliability",
            io::format_reliability(probability<rational>{answer.reliability, answer.unreliability},
                                   digits));
  out.field("Unreliability", readable(answer.unreliability, digits));
  print_cost_of_failure(out, answer.unreliability, "", "");
  out.field("Method", method + (answer.exact ? " (exact)" : " (sampled, not certified)"));
}

template <CommandScalar T>
result<rational> in_rationals(const result<T>& answer) {
  return {rational(answer.reliability),
          rational(answer.unreliability),
          rational(answer.lower),
          rational(answer.upper),
          rational(answer.unreliability_lower),
          rational(answer.unreliability_upper),
          answer.exact,
          answer.method,
          answer.stopped};
}

template <CommandScalar T>
void print_estimated_fields(output& out, const result<T>& answer,
                            const result_estimate<T>& sampled) {
  const probability<long double> value{static_cast<long double>(answer.reliability),
                                       static_cast<long double>(answer.unreliability)};
  const auto margin = static_cast<long double>(io::margin_of(answer));
  out.field("Reliability", io::format_estimate(value, margin) + " (estimated, " +
                               readable(100 * sampled.confidence) + "% confidence)");
  out.field("Unreliability", io::format_estimate({value.q, value.p}, margin));
  const result<rational> bounds = in_rationals(answer);
  print_bounds(out, bounds, true);
  print_cost_of_failure(out, bounds.unreliability, "about ", "about ");
  out.field("Method",
            std::string(answer.method) + " for the bounds, " + std::string(sampled.method) +
                " for the estimate (" +
                (answer.stopped == stop_reason::tolerance ? "precise enough; see --precision"
                                                          : why_bounds(answer.stopped)) +
                ")");
}

} // namespace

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

template <CommandScalar T>
json estimate_json(const result_estimate<T>& sampled) {
  return json::object({{"reliability", number(sampled.reliability)},
                       {"unreliability", number(sampled.unreliability)},
                       {"standard_error", number(sampled.standard_error)},
                       {"lower", number(sampled.lower, rounding::down)},
                       {"upper", number(sampled.upper, rounding::up)},
                       {"unreliability_lower", number(sampled.unreliability_lower, rounding::down)},
                       {"unreliability_upper", number(sampled.unreliability_upper, rounding::up)},
                       {"confidence", sampled.confidence},
                       {"samples", sampled.samples},
                       {"method", sampled.method}});
}

template json estimate_json(const result_estimate<long double>&);
template json estimate_json(const result_estimate<double>&);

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
  out.data.merge(
      json::object({{"method", answer.method},
                    {"exact", answer.exact},
                    {"reliability", number(answer.reliability)},
                    {"unreliability", number(answer.unreliability)},
                    {"lower", number(answer.lower, down)},
                    {"upper", number(answer.upper, up)},
                    {"unreliability_lower", number(answer.unreliability_lower, down)},
                    {"unreliability_upper", number(answer.unreliability_upper, up)},
                    {"stopped", to_string(answer.stopped)},
                    {"estimate", answer.estimate ? estimate_json(*answer.estimate) : json()}}));
  if (answer.estimate)
    print_estimated_fields(out, answer, *answer.estimate);
  else
    print_fields(out, in_rationals(answer), sampled);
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
