// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/paths.hpp>
#include <netrel/invest/detail/route_program.hpp>
#include <netrel/invest/status.hpp>

#include <algorithm>
#include <vector>

namespace netrel {

template <Graph G>
struct routed_flow {
  route<G, probability<double>> path{};
  double flow = 0;
};

template <Graph G>
struct flow_routing {
  double lower_bound = 0;               ///< The sum of each route's flow times its reliability.
  std::vector<routed_flow<G>> routes{}; ///< The greatest expected flow first.
  /// Optimal, unbounded, or timed out with a weaker bound that still holds.
  solver_status status = solver_status::optimal;
};

/// Yim's lower bound on the expected maximum flow: the most that can be expected to arrive if the
/// flow is put on fixed paths and never rerouted. It works in `double`.
///
/// Requires a two-terminal or any-to-any question, no hop limit and no shared risks.
/// Complexity: a linear program whose columns are generated, so the paths are never listed. Each
/// round takes a few runs of Dijkstra's algorithm.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C>
[[nodiscard]] flow_routing<G> flow_lower_bound(const G& g, const Q& asked, const M& model,
                                               const C& capacity, const options& goals = {}) {
  const detail::budget limits(goals);
  const detail::indexed_graph<G> index(g);
  const auto flat = detail::flow::flatten_flow(g, index, asked, model, capacity);
  const auto chances = detail::invest::in_doubles(detail::flow::by_element(flat.net.chances));
  const detail::invest::routing best =
      detail::invest::route_program(flat.net.graph, flat.ask, flat.capacity)
          .solve(chances, 0, limits);
  flow_routing<G> found{.lower_bound = best.value, .status = best.status};
  for (const detail::invest::route& used : best.routes)
    found.routes.push_back({detail::flow::describe_path(index, used.path, chances), used.flow});
  std::stable_sort(found.routes.begin(), found.routes.end(), [](const auto& a, const auto& b) {
    return a.flow * a.path.value.p > b.flow * b.path.value.p;
  });
  return found;
}

} // namespace netrel
