// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/frontier_search.hpp>
#include <netrel/io/format_number.hpp>
#include <netrel/report/settings.hpp>

#include <cstddef>
#include <string>
#include <utility>

namespace netrel::detail::invest {

/// Names the elements as the page does.
[[nodiscard]] inline std::string purchases_in_words(const netrel::report::content& page,
                                                    const decision& made) {
  constexpr std::size_t most = 8;
  const auto name_of = [&](std::size_t e) {
    if (e >= page.links.size())
      return "node " + page.nodes[e - page.links.size()].name;
    const netrel::report::link& l = page.links[e];
    return page.nodes[l.source].name + (l.directed ? " -> " : " - ") + page.nodes[l.target].name;
  };
  std::string text;
  std::size_t listed = 0;
  for (std::size_t e = 0; e < made.rise.size(); ++e) {
    const double added = e < made.added_capacity.size() ? made.added_capacity[e] : 0;
    if ((made.rise[e] == 0 && added == 0) || ++listed > most)
      continue;
    text += (text.empty() ? "" : "; ") + name_of(e);
    if (made.rise[e] > 0)
      text += " p +" + netrel::io::format_number(made.rise[e], 3);
    if (added > 0)
      text += " capacity +" + netrel::io::format_number(added, 4);
  }
  if (listed > most)
    text += "; and " + std::to_string(listed - most) + " more";
  return text.empty() ? "Buy nothing" : text;
}

inline void gather_frontier(netrel::report::content& page, const investment_problem& instance,
                            const budget& limits) {
  if (page.links.size() + page.nodes.size() != instance.size())
    throw input_error("the efficient frontier is for another network than the report");
  const measured_frontier found = measure_frontier(instance, limits);
  for (const auto& [made, after] : found.plans)
    if (found.before.flow && after.flow && !made.rise.empty()) {
      page.present = {found.before.reliability.reliability, found.before.flow->lower_bound,
                      "As it is"};
      page.frontier.push_back(
          {after.reliability.reliability, after.flow->lower_bound, purchases_in_words(page, made)});
    }
  if (page.frontier.empty())
    page.notes.emplace_back(
        "There is no efficient frontier: the flow has no limit, or the time ran out.");
  else if (found.stopped != stop_reason::finished)
    page.notes.emplace_back("A limit ended the search for the frontier; better plans may exist.");
}

} // namespace netrel::detail::invest

namespace netrel::report {

/// The chart of the efficient frontier, for `settings::panels` of a report on the same graph. The
/// arguments, requirements and exceptions are those of `efficient_frontier`, and so is the time
/// that gathering it takes. It keeps no reference to them.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C, FundsFor<G> F>
[[nodiscard]] panel frontier_panel(const G& g, const Q& asked, const M& model, const C& capacity,
                                   const F& prices, const investment_settings& settings = {}) {
  namespace parts = detail::invest;
  constexpr double weight = 2;
  parts::investment_problem instance = parts::flatten_investment(
      g, detail::indexed_graph<G>(g), asked, model, capacity, prices, settings);
  parts::check_frontier(instance);
  return {"The efficient frontier", weight,
          [instance = std::move(instance)](content& page, const netrel::options& options) {
            parts::gather_frontier(page, instance, detail::budget(options));
          }};
}

} // namespace netrel::report
