// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/flow_problem.hpp>

namespace netrel {

/// The greatest flow from the question's sources to its sinks with every element up. It is
/// infinite if some path has no finite capacity. Of the model, only its directions matter.
///
/// Requires a two-terminal or any-to-any question, no hop limit and no shared risks.
/// Complexity: two maximum flows by Boost's Boykov-Kolmogorov algorithm.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C>
[[nodiscard]] double maximum_flow(const G& g, const Q& asked, const M& model, const C& capacity) {
  const auto flat =
      detail::flow::flatten_flow(g, detail::indexed_graph<G>(g), asked, model, capacity);
  const auto units = detail::flow::in_whole_units(flat.net.graph, flat.ask, flat.capacity);
  return units.max_flow / units.scale;
}

/// An upper bound on the expected maximum flow: the maximum flow when each capacity is multiplied
/// by its probability.
///
/// Requires what `maximum_flow` does. Complexity: one maximum flow.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C>
[[nodiscard]] double flow_upper_bound(const G& g, const Q& asked, const M& model,
                                      const C& capacity) {
  const auto flat =
      detail::flow::flatten_flow(g, detail::indexed_graph<G>(g), asked, model, capacity);
  return detail::flow::flow_of_mean_capacities(flat.net.graph, flat.ask,
                                               detail::in_one_row(flat.net.chances), flat.capacity);
}

} // namespace netrel
