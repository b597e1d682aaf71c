// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/supply.hpp>
#include <netrel/io/format_range.hpp>
#include <netrel/io/supply.hpp>
#include <netrel/report/gather.hpp>

#include <concepts>
#include <cstddef>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace netrel::detail::report {

template <std::floating_point T>
[[nodiscard]] ranged_value<long double> as_shown(const ranged_value<T>& range) {
  return {range.value, range.lower, range.upper};
}

template <std::floating_point T>
void show_supply(const supply_analysis<T>& found, const std::vector<T>& demands, double confidence,
                 netrel::report::content& page) {
  netrel::report::supply_content& shown = page.supply.emplace(
      netrel::report::supply_content{found.total_demand, as_shown(found.likely_unserved_demand()),
                                     found.exact, found.estimate ? confidence : 0, found.stopped});
  for (std::size_t v = 0; v < demands.size(); ++v)
    shown.nodes.push_back({demands[v], as_shown(netrel::io::likely_unreliability(found.nodes[v]))});
  for (const loss_result<T>& point : found.curve)
    shown.curve.push_back({point.loss, as_shown(netrel::io::likely_unreliability<T>(point))});
  if (!found.importance) {
    page.notes.emplace_back("Importance is left out: it did not fit the limits.");
    return;
  }
  const auto weigh = [](auto& elements, const std::vector<supply_importance<T>>& rated) {
    for (std::size_t i = 0; i < rated.size(); ++i)
      elements[i].weight = {approximate(rated[i].birnbaum), approximate(rated[i].criticality)};
  };
  weigh(page.links, found.importance->links);
  weigh(page.nodes, found.importance->nodes);
  weigh(page.groups, found.importance->groups);
  page.approximate_importance = !found.exact;
}

} // namespace netrel::detail::report

namespace netrel::report {

/// All that a report says about supply: each node's risk, the unserved demand, each element's share
/// of it, the loss curve, and the `settings.panels`. In all else it is like `gather`, and it costs
/// what `supply` does. `render_html` draws it.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] content
gather_supply(const G& g, const supply_question<vertex_t<G>, scalar_t<M>>& asked, const M& model,
              const netrel::options& options = {}, const report::settings& settings = {}) {
  namespace parts = detail::report;
  using T = std::conditional_t<std::same_as<scalar_t<M>, double>, double, long double>;
  const detail::budget allowed(options);
  const detail::indexed_graph<G> index(g);
  auto given = detail::pose_supply(index, detail::flatten_network(g, index, model), asked);
  parts::gathering<T> work{parts::in_scalar<T>(detail::problem<scalar_t<M>>{std::move(given.net)})};
  const report::settings named = parts::completed(settings, g, index, work.whole.net.groups.size());
  parts::gather_network(work, {.sources = given.sources, .targets = given.sources}, named);
  work.page.question = io::supply_in_words({given.sources.begin(), given.sources.end()},
                                           [&](std::size_t v) { return named.node_names[v]; });
  work.page.warnings = parts::all_warnings(g, model, settings.warnings);

  detail::supply_problem<T> whole{std::move(work.whole.net), given.sources};
  for (const scalar_t<M>& demand : given.demands)
    whole.demands.push_back(static_cast<T>(demand));
  const detail::budget limits = parts::leaving_time_to_draw(allowed, work.page);
  constexpr double weight = 2;
  parts::show_supply(
      detail::analysis::analyse_supply(
          whole, {.curve = true, .importance = true},
          detail::budget(limits.rest(weight / (weight + parts::weight_of(settings.panels))))),
      whole.demands, options.confidence, work.page);
  parts::gather_each(settings.panels, work.page, limits);
  return std::move(work.page);
}

} // namespace netrel::report
