// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/flow/paths.hpp>
#include <netrel/invest/detail/route_program.hpp>
#include <netrel/invest/status.hpp>

#include <algorithm>
#include <vector>

namespace netrel {

/// The flow that is put on one path.
template <Graph G>
struct routed_flow {
  route<G, probability<double>> path{}; ///< With the chance that all of it works.
  double flow = 0;                      ///< What is sent, in the unit of the capacities.
};

/// The answer of `flow_lower_bound`.
template <Graph G>
struct flow_routing {
  double lower_bound = 0;               ///< The sum of each route's flow times its reliability.
  std::vector<routed_flow<G>> routes{}; ///< The greatest expected flow first.
  /// Optimal or unbounded; or else timed out or feasible, with a weaker bound that still holds.
  solver_status status = solver_status::optimal;
};

/// Yim's lower bound on the expected maximum flow: the most that can be expected to arrive if the
/// flow is put on fixed paths and never rerouted. It works in `double`, and in any unit.
///
/// Requires a two-terminal or any-to-any question, no hop limit and no shared risks, or throws
/// `unsupported_question`. Throws `input_error` for a negative capacity. Complexity: a linear
/// program whose columns are generated, so the paths are never listed. Each round takes a few runs
/// of Dijkstra's algorithm.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C>
[[nodiscard]] flow_routing<G> flow_lower_bound(const G& g, const Q& asked, const M& model,
                                               const C& capacity,
                                               const netrel::options& options = {}) {
  const detail::budget limits(options);
  const detail::indexed_graph<G> index(g);
  const auto flat = detail::flow::flatten_flow(g, index, asked, model, capacity);
  detail::flow::require_independent_paths(flat, "the lower bound on the flow");
  const auto chances = detail::in_doubles(detail::in_one_row(flat.net.chances));
  const detail::invest::routing best =
      detail::invest::route_program(flat.net.graph, flat.ask,
                                    detail::invest::capacity_supply::fixed(flat.capacity))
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
