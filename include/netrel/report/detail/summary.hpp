// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/likely_bounds.hpp>
#include <netrel/report/content.hpp>
#include <netrel/report/detail/markup.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

// The answer in plain words.
namespace netrel::detail::report {

/// A reliability as a percentage that never rounds to 100 unless it is. Its digits are those of the
/// smaller of p and q.
[[nodiscard]] inline std::string
as_percentage(long double p, long double q, rounding way = rounding::nearest, int significant = 4) {
  constexpr long double least_in_nines = 1e-12L;
  if (q == 0)
    return "100%";
  if (q < least_in_nines)
    return "1" + spaced(glyph::minus) + figure(q, significant, io::opposite(way));
  const auto rounded = [&](long double value, rounding towards) {
    return io::round_digits(io::leading_digits(value, significant), significant, towards);
  };
  io::decimal share = p < q ? rounded(p, way) : rounded(q, io::opposite(way)).complement();
  share.exponent += 2;
  return with_raised_power(io::general_format(share, std::numeric_limits<int>::max())) + "%";
}

/// How many digits of the smaller of reliability and unreliability stand, up to `most`. It is 0 for
/// bounds, and for an estimate whose margin is much of its value.
[[nodiscard]] inline int estimated_digits(const result<long double>& answer, int most) {
  const long double smaller = std::min(answer.reliability, answer.unreliability);
  const long double margin = netrel::io::margin_of(answer);
  if (!answer.estimate || !(2 * margin < smaller))
    return 0;
  return std::min(most, netrel::io::digits_down_to(smaller, margin));
}

[[nodiscard]] inline std::string percent_range(const result<long double>& bounds, int digits = 4) {
  return as_percentage(bounds.lower, bounds.unreliability_upper, rounding::down, digits) + " to " +
         as_percentage(bounds.upper, bounds.unreliability_lower, rounding::up, digits);
}

[[nodiscard]] inline std::string reliability_text(const result<long double>& answer) {
  if (const int digits = estimated_digits(answer, 4); digits > 0)
    return "about " +
           as_percentage(answer.reliability, answer.unreliability, rounding::nearest, digits);
  if (answer.estimate)
    return "probably " + percent_range(likely_bounds(answer), 2);
  if (answer.exact)
    return as_percentage(answer.reliability, answer.unreliability);
  if (const std::string least = as_percentage(answer.lower, answer.unreliability_upper);
      least == as_percentage(answer.upper, answer.unreliability_lower))
    return "about " + least;
  return percent_range(answer);
}

[[nodiscard]] inline std::string certainty_text(const result<long double>& answer,
                                                double confidence) {
  const auto digits_of = [](const result<long double>& bounds) {
    constexpr int most = 6;
    const bool of_reliability = bounds.upper < bounds.unreliability_upper;
    const long double upper = of_reliability ? bounds.upper : bounds.unreliability_upper;
    const long double lower = of_reliability ? bounds.lower : bounds.unreliability_lower;
    return std::clamp(netrel::io::digits_down_to(upper, upper - lower, 2), 2, most);
  };
  const result<long double> likely = likely_bounds(answer);
  return "That is an estimate from random samples. With " + figure(100 * confidence, 6) +
         "% confidence the chance is " + percent_range(likely, digits_of(likely)) +
         ". It is certainly " + percent_range(answer, digits_of(answer)) + ".";
}

[[nodiscard]] inline std::string downtime_text(const result<long double>& answer) {
  constexpr long double day = 24 * 3600;
  constexpr std::array<std::pair<long double, const char*>, 3> units{
      {{day, " days"}, {3600, " hours"}, {60, " minutes"}}};
  constexpr long double year = 365.25L * day;
  const long double least = answer.unreliability_lower * year;
  const long double most = answer.unreliability_upper * year;
  const int digits = estimated_digits(answer, 3);
  const auto in = [&](long double unit, const char* name) {
    if (digits > 0)
      return "about " + figure(answer.unreliability * year / unit, digits) + name;
    return (figure(least / unit) == figure(most / unit) ? figure(most / unit)
                                                        : range(least / unit, most / unit)) +
           name;
  };
  for (const auto& [seconds, name] : units)
    if (most >= 2 * seconds)
      return in(seconds, name);
  return in(1, " seconds");
}

[[nodiscard]] inline std::string large_number(long double value, rounding way = rounding::nearest) {
  for (const auto& [size, name] : {std::pair(1e9L, " billion"), std::pair(1e6L, " million")})
    if (value >= size && value < 1000 * size)
      return figure(value / size, 2, way) + name;
  return figure(value, 2, way);
}

[[nodiscard]] inline std::string meaning_text(const result<long double>& answer) {
  if (answer.unreliability_upper == 0)
    return "It cannot fail: the elements that never fail are enough.";
  if (answer.upper == 0)
    return "It cannot work, even with every element up that can be.";
  if (answer.unreliability_lower > 0.5L)
    return "It fails more often than it works.";
  if (answer.unreliability_upper > 0.5L && estimated_digits(answer, 2) < 2)
    return "The bounds are too far apart to say more. More time or memory would narrow them.";
  constexpr long double closely = 1.05L;
  const bool close = estimated_digits(answer, 2) == 2 ||
                     answer.unreliability_upper < closely * answer.unreliability_lower;
  const long double odds = 1 / (close ? answer.unreliability : answer.unreliability_upper);
  const char* claim = answer.estimate ? "It probably fails at most" : "It fails at most";
  return std::string(close ? "It fails about" : claim) + " 1 time in " +
         large_number(odds, close ? rounding::nearest : rounding::down) +
         ". If the probabilities are availabilities, it is down " + downtime_text(answer) +
         " a year.";
}

/// The fewest digits with which the bounds on the unreliability, rounded outward, still meet a
/// tolerance of the page's. Nothing if no number of digits would.
[[nodiscard]] inline std::optional<int>
digits_within_tolerance(const netrel::report::content& page) {
  const long double lower = page.answer.unreliability_lower;
  const long double upper = page.answer.unreliability_upper;
  if (!(lower < upper))
    return std::nullopt;
  for (int digits = digits_to_part(lower, upper);
       digits <= std::numeric_limits<long double>::digits10; ++digits) {
    const long double last_digit = std::pow(10.0L, std::floor(std::log10(upper)) + 1 - digits);
    const long double allowed =
        std::max<long double>(page.tolerance, page.relative_tolerance * (lower - last_digit));
    if (upper - lower + 2 * last_digit <= allowed)
      return digits;
  }
  return std::nullopt;
}

/// It makes no claim about a tolerance, for which the bounds must be looked at.
[[nodiscard]] inline std::string_view why_stopped(stop_reason reason) {
  switch (reason) {
  case stop_reason::tolerance:
    return "stopped short of the exact answer";
  case stop_reason::time_limit:
    return "the time limit ran out";
  case stop_reason::memory_limit:
    return "the memory limit was reached";
  case stop_reason::requested:
    return "interrupted";
  default:
    return "the best that the method gives";
  }
}

/// Opens the header, for the answer to follow.
inline void write_title(markup& out, const netrel::report::content& page) {
  out.raw("<header><div><h1>").element("b", {}, page.title);
  out.text(" " + counted(page.nodes.size(), "node") + spaced(glyph::middle_dot) +
           counted(page.links.size(), "link"));
  if (!page.groups.empty())
    out.text(spaced(glyph::middle_dot) + counted(page.groups.size(), "shared risk"));
  out.raw("</h1>");
}

inline void write_header(markup& out, const netrel::report::content& page) {
  write_title(out, page);
  out.raw("<p id=\"answer\">").text("The chance that " + page.question + " is ");
  out.element("b", {}, reliability_text(page.answer)).raw(".</p>");
  out.element("p", {{"id", "meaning"}}, meaning_text(likely_bounds(page.answer)));
  if (const auto& sampled = page.answer.estimate)
    out.element("p", {{"id", "certainty"}}, certainty_text(page.answer, sampled->confidence));
  out.raw("</div></header>\n");
}

[[nodiscard]] inline std::string nines_text(long double unreliability) {
  return figure(std::floor(std::abs(std::log10(unreliability)) * 100 + 1e-9L) / 100, 6);
}

inline void write_tile(markup& out, std::string_view name, const std::string& value,
                       std::string_view aside) {
  out.raw("<div>").element("dt", {}, name).element("dd", {}, value);
  out.element("dd", {}, aside).raw("</div>");
}

inline void write_estimated_tiles(markup& out, const result<long double>& answer) {
  const result<long double> likely = likely_bounds(answer);
  write_tile(
      out, "Unreliability",
      give_or_take(likely.unreliability, likely.unreliability_lower, likely.unreliability_upper),
      "certainly " + range(answer.unreliability_lower, answer.unreliability_upper));
  if (const long double worst = likely.unreliability_upper; worst > 0)
    write_tile(out, "Nines", nines_text(worst), "probably at least; 99.9% is 3");
  write_tile(out, "Downtime", downtime_text(likely), "a year, read as availability");
  write_tile(out, "Answer", "Estimated",
             answer.stopped == stop_reason::tolerance ? "within certified bounds"
                                                      : why_stopped(answer.stopped));
}

inline void write_certified_tiles(markup& out, const netrel::report::content& page) {
  const result<long double>& answer = page.answer;
  const std::optional<int> within =
      answer.stopped == stop_reason::tolerance ? digits_within_tolerance(page) : std::nullopt;
  write_tile(out, "Unreliability",
             within ? outward(answer.unreliability_lower, answer.unreliability_upper, *within)
                    : range(answer.unreliability_lower, answer.unreliability_upper, 6),
             "the chance that it fails");
  if (const long double worst = answer.unreliability_upper; worst > 0)
    write_tile(out, "Nines", nines_text(worst),
               answer.exact ? "99.9% is 3" : "at least; 99.9% is 3");
  write_tile(out, "Downtime", downtime_text(answer), "a year, read as availability");
  const std::string_view remark = within ? "within the tolerance" : why_stopped(answer.stopped);
  write_tile(out, "Answer", answer.exact ? "Exact" : "Certified bounds",
             answer.exact ? answer.method : remark);
}

inline void write_tiles(markup& out, const netrel::report::content& page) {
  out.raw(R"(<dl id="tiles" class="wide">)");
  if (page.answer.estimate)
    write_estimated_tiles(out, page.answer);
  else
    write_certified_tiles(out, page);
  out.raw("</dl>\n");
}

} // namespace netrel::detail::report
