// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/report/content.hpp>
#include <netrel/report/detail/markup.hpp>

#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <utility>

// The answer in plain words.
namespace netrel::detail::report {

/// A reliability as a percentage that never rounds to 100 unless it is. `way` is -1 for a lower
/// bound, 1 for an upper bound and 0 for a value. Its digits are those of the smaller of p and q.
[[nodiscard]] inline std::string as_percentage(long double p, long double q, int way) {
  const auto kept = [&](long double value, bool up) {
    return way == 0 ? value : rounded(value, 4, up);
  };
  if (q == 0)
    return "100%";
  if (p < q)
    return figure(100 * kept(p, way > 0), 4) + "%";
  if (q < 1e-12L)
    return "1 − " + figure(kept(q, way < 0), 4);
  const int significant = 3 - static_cast<int>(std::floor(std::log10(q)));
  return figure(100 * (1 - kept(q, way < 0)), significant) + "%";
}

[[nodiscard]] inline std::string reliability_text(const result<long double>& answer) {
  if (answer.exact)
    return as_percentage(answer.reliability, answer.unreliability, 0);
  if (const std::string least = as_percentage(answer.lower, answer.unreliability_upper, 0);
      least == as_percentage(answer.upper, answer.unreliability_lower, 0))
    return "about " + least;
  return as_percentage(answer.lower, answer.unreliability_upper, -1) + " to " +
         as_percentage(answer.upper, answer.unreliability_lower, 1);
}

[[nodiscard]] inline std::string downtime_text(const result<long double>& answer) {
  constexpr long double day = 24 * 3600;
  constexpr std::array<std::pair<long double, const char*>, 3> units{
      {{day, " days"}, {3600, " hours"}, {60, " minutes"}}};
  const long double least = answer.unreliability_lower * 365.25L * day;
  const long double most = answer.unreliability_upper * 365.25L * day;
  const auto in = [&](long double unit, const char* name) {
    return (figure(least / unit) == figure(most / unit) ? figure(most / unit)
                                                        : range(least / unit, most / unit)) +
           name;
  };
  for (const auto& [seconds, name] : units)
    if (most >= 2 * seconds)
      return in(seconds, name);
  return in(1, " seconds");
}

[[nodiscard]] inline std::string large_number(long double value) {
  for (const auto& [size, name] : {std::pair(1e9L, " billion"), std::pair(1e6L, " million")})
    if (value >= size && value < 1000 * size)
      return figure(value / size, 2) + name;
  return figure(value, 2);
}

[[nodiscard]] inline std::string meaning_text(const result<long double>& answer) {
  if (answer.unreliability_upper == 0)
    return "It cannot fail: the elements that never fail are enough.";
  if (answer.upper == 0)
    return "It cannot work, even with every element up that can be.";
  if (answer.unreliability_lower > 0.5L)
    return "It fails more often than it works.";
  if (answer.unreliability_upper > 0.5L)
    return "The bounds are too far apart to say more. More time or memory would narrow them.";
  const bool close = answer.unreliability_upper < 1.05L * answer.unreliability_lower;
  const long double odds = 1 / (close ? answer.unreliability : answer.unreliability_upper);
  return std::string("It fails ") + (close ? "about" : "at most") + " 1 time in " +
         large_number(close ? odds : rounded(odds, 2, false)) +
         ". If the probabilities are availabilities, it is down " + downtime_text(answer) +
         " a year.";
}

[[nodiscard]] inline std::string_view why_stopped(stop_reason reason) {
  switch (reason) {
  case stop_reason::tolerance:
    return "within the tolerance";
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

inline void write_header(markup& out, const netrel::report::content& page) {
  out.raw("<header><div><h1>").element("b", {}, page.title);
  out.text(" " + counted(page.nodes.size(), "node") + " · " + counted(page.links.size(), "link"));
  if (!page.groups.empty())
    out.text(" · " + counted(page.groups.size(), "shared risk"));
  out.raw("</h1><p id=\"answer\">").text("The chance that " + page.question + " is ");
  out.element("b", {}, reliability_text(page.answer)).raw(".</p>");
  out.element("p", {{"id", "meaning"}}, meaning_text(page.answer)).raw("</div></header>\n");
}

inline void write_tiles(markup& out, const result<long double>& answer) {
  const auto tile = [&](std::string_view name, const std::string& value, std::string_view remark) {
    out.raw("<div>").element("dt", {}, name).element("dd", {}, value);
    out.element("dd", {}, remark).raw("</div>");
  };
  out.raw(R"(<dl id="tiles" class="wide">)");
  tile("Unreliability", range(answer.unreliability_lower, answer.unreliability_upper, 6),
       "the chance that it fails");
  if (const long double worst = answer.unreliability_upper; worst > 0)
    tile("Nines", figure(std::floor(std::abs(std::log10(worst)) * 100 + 1e-9L) / 100, 6),
         answer.exact ? "99.9% is 3" : "at least; 99.9% is 3");
  tile("Downtime", downtime_text(answer), "a year, read as availability");
  tile("Answer", answer.exact ? "Exact" : "Certified bounds",
       answer.exact ? answer.method : why_stopped(answer.stopped));
  out.raw("</dl>\n");
}

} // namespace netrel::detail::report
