// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/flow_problem.hpp>

namespace netrel {

/// The greatest flow from the question's sources to its sinks with every element up. It is
/// infinite if some path has no finite capacity. Of the model, only its directions matter.
///
/// Requires a two-terminal or any-to-any question and no hop limit. Throws
/// `unsupported_question` otherwise, and `input_error` for a negative capacity.
/// Complexity: two maximum flows by Boost's Boykov-Kolmogorov algorithm.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C>
[[nodiscard]] double maximum_flow(const G& g, const Q& asked, const M& model, const C& capacity) {
  const auto flat =
      detail::flow::flatten_flow(g, detail::indexed_graph<G>(g), asked, model, capacity);
  const auto units = detail::flow::in_whole_units(flat.net.graph, flat.ask, flat.capacity);
  return units.max_flow / units.scale;
}

/// An upper bound on the expected maximum flow: the maximum flow when each capacity is multiplied
/// by the probability that its element is up.
///
/// Requires what `maximum_flow` does. Complexity: one maximum flow.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C>
[[nodiscard]] double flow_upper_bound(const G& g, const Q& asked, const M& model,
                                      const C& capacity) {
  const auto flat =
      detail::flow::flatten_flow(g, detail::indexed_graph<G>(g), asked, model, capacity);
  auto chances = detail::in_one_row(flat.net.chances);
  const detail::risk_memberships risks(flat.net.graph, flat.net.groups);
  for (detail::id e = 0; e < detail::count(flat.capacity); ++e)
    for (const detail::id risk : risks[e])
      chances[e] = detail::both(chances[e], chances[risk]);
  return detail::flow::flow_of_mean_capacities(flat.net.graph, flat.ask, chances, flat.capacity);
}

} // namespace netrel
