// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/candidate.hpp>
#include <netrel/io/format_estimate.hpp>
#include <netrel/io/format_interval.hpp>
#include <netrel/io/format_number.hpp>
#include <netrel/planning/design_result.hpp>
#include <netrel/planning/scenario_summary.hpp>
#include <netrel/report/content.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

// Scenarios and plans, in words and as sections of a report.
namespace netrel::report {

/// A loss with no digit that is noise: a number of so many `digits`, an estimate with its margin,
/// or the ends of a range.
template <io::Formattable T>
[[nodiscard]] std::string in_words(const loss_figure<T>& loss, int digits = 6) {
  if (loss.exact || (loss.estimated && loss.margin == T(0)))
    return io::format_number(loss.value, digits);
  const auto margin = static_cast<long double>(loss.margin);
  if (loss.estimated && loss.margin > loss.value) {
    const ranged_value<T> likely = loss.likely();
    return io::format_interval(static_cast<long double>(likely.lower),
                               static_cast<long double>(likely.upper));
  }
  if (loss.estimated)
    return io::format_estimate(static_cast<long double>(loss.value), margin);
  return io::format_bounds(
      loss.lower, loss.upper,
      std::clamp(io::digits_down_to(static_cast<long double>(loss.upper), 2 * margin, 2), 2,
                 digits));
}

/// Likewise a gain.
[[nodiscard]] inline std::string in_words(const candidate_gain& found) {
  constexpr int digits = 4;
  const auto& [value, lower, upper] = found.gain;
  return in_words(loss_figure<double>{found.gain, 0, found.exact, found.estimated,
                                      std::max(value - lower, upper - value)},
                  digits);
}

/// What is known of a plan, as a sentence. `has_target` tells which kind of bound it has.
template <Scalar T>
[[nodiscard]] std::string verdict_on(const design_result<T>& found, bool has_target) {
  constexpr int digits = 4;
  const std::string bound =
      io::format_number(std::min(found.bound, 1e300), digits, io::rounding::down);
  switch (found.status) {
  case design_status::optimal:
    return has_target ? "No cheaper plan reaches the target."
                      : "No plan within the budget does better.";
  case design_status::feasible:
    if (found.bound <= 0)
      return "A better plan may exist.";
    return has_target ? "A cheaper plan may exist, but none for less than " + bound + '.'
                      : "A better plan may exist, but none that leaves less than " + bound + '.';
  case design_status::infeasible:
    return "No plan reaches the target; this one comes closest of those tried.";
  case design_status::unknown:
    break;
  }
  return "No plan was found that reaches the target, but there may be one.";
}

/// A header, and a row for each of the `most` scenarios with the largest shares of the risk. `loss`
/// names what is lost, as `Unreliability`. Requires a name for each scenario.
template <io::Formattable T>
[[nodiscard]] std::vector<std::vector<std::string>>
scenario_rows(const scenario_summary<T>& found, const std::vector<std::string>& names,
              const std::string& loss, std::size_t most) {
  std::vector<std::vector<std::string>> rows{
      {"Scenario", found.total_rate ? "A year" : "Weight", loss, "Share of risk"}};
  for (const std::size_t i : found.riskiest(most)) {
    const scenario_outcome<T>& each = found.scenarios[i];
    rows.push_back({names.at(i),
                    io::format_number(T(each.weight * found.total_rate.value_or(T(1))), 4),
                    in_words(each.loss),
                    found.knows_shares()
                        ? io::format_number(T(each.share * T(100)), found.risk.exact ? 3 : 2) + '%'
                        : "-"});
  }
  return rows;
}

/// Adds the scenarios that matter to a page: those with the largest shares of the risk.
/// Pointing at a row lights up what its scenario changes. Takes O(n log n).
template <io::Formattable T>
void add_scenarios(content& page, const scenario_summary<T>& found,
                   const scenario_set<T>& scenarios, const std::vector<std::string>& names,
                   const std::string& loss) {
  constexpr std::size_t most_rows = 10;
  const auto rows = scenario_rows(found, names, loss, most_rows);
  section made{.id = "scenarios",
               .heading = "The scenarios that matter",
               .lead =
                   loss + (found.total_rate ? " a year" : ", weighted") + " over " +
                   std::to_string(names.size()) + " scenarios: " + in_words(found.risk) +
                   ". A share is a scenario's weight times its loss, over the sum of all those. "
                   "The map and the other figures are without the scenarios.",
               .header = rows.front()};
  scenario<T> changes;
  for (const std::size_t i : found.riskiest(most_rows)) {
    table_row& row = made.rows.emplace_back(table_row{rows[made.rows.size() + 1]});
    scenarios.load(i, changes);
    for (const changed_chance<T>& link : changes.links)
      if (link.index < page.links.size())
        row.links.push_back(link.index);
    for (const changed_chance<T>& node : changes.nodes)
      row.nodes.push_back(node.index);
  }
  page.sections.push_back(std::move(made));
}

/// Adds a plan to a page: its links to the map, and a table of them and of the best that are left.
/// The candidates' ends must be positions in `page.nodes`. Linear time.
template <io::Formattable T>
void add_plan(content& page, const design_result<T>& found,
              const std::vector<candidate<std::size_t, T>>& candidates,
              const design_terms<T>& terms, const std::string& loss) {
  constexpr std::size_t most_others = 5;
  constexpr int cost_digits = 6;
  section made{.id = "plan",
               .heading = "Proposed links",
               .lead = loss + (terms.scenarios ? " over the scenarios" : "") + " goes from " +
                       in_words(found.before, 4) + " to " + in_words(found.after, 4) +
                       " for a cost of " + io::format_number(found.cost, cost_digits) + ". " +
                       verdict_on(found, terms.target.has_value()) +
                       " The links to build are dashed on the map.",
               .header = {"Link", "Build", "Cost", "Gain alone"}};
  std::vector<table_row> others;
  for (const candidate_gain& each : found.ranking) {
    const bool is_built = std::ranges::binary_search(found.plan, each.candidate);
    if (!is_built && others.size() == most_others)
      continue;
    const candidate<std::size_t, T>& one = candidates.at(each.candidate);
    const bool directed = one.directed.value_or(false);
    (is_built ? made.rows : others)
        .push_back({.cells = {page.nodes.at(one.source).name + (directed ? " -> " : " - ") +
                                  page.nodes.at(one.target).name,
                              is_built ? "yes" : "no", io::format_number(one.cost, cost_digits),
                              in_words(each)},
                    .nodes = {one.source, one.target}});
    if (is_built)
      page.proposed.push_back(
          {one.source, one.target, directed, detail::approximate(one.chance.q)});
  }
  made.rows.insert(made.rows.end(), others.begin(), others.end());
  page.sections.push_back(std::move(made));
}

} // namespace netrel::report
