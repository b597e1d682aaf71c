// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/find_distribution.hpp>
#include <netrel/flow/result.hpp>
#include <netrel/flow/settings.hpp>

namespace netrel {

/// The distribution of the maximum flow from the question's sources to its sinks, its expectation,
/// the probability of meeting a demand, and Aggarwal's performance index. The answer is exact where
/// that is affordable. Otherwise it has certified bounds and, by the automatic method, an estimate
/// within them.
///
/// `options::tolerance` is the widest certified gap for any probability, and `relative_tolerance`
/// that for the expected flow, as a share of it. `precision` is met by bounds or by confidence
/// intervals. It is a share of the expected flow and, if a demand is given, of the smaller of the
/// chances of meeting it and of falling short. With no goal, sampling stops at
/// `usual_flow_precision` and `usual_demand_precision`.
///
/// Requires a two-terminal or any-to-any question, no hop limit, and a finite maximum flow.
/// Complexity: exponential at worst; the sweep's work is set by the network's width and the number
/// of distinct sums of capacities, and the partition finds one flow an event or sample.
/// Throws `unsupported_question` or `input_error` where a requirement is not met, and
/// `limit_error` if the sweep was asked for and cannot finish.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C>
[[nodiscard]] flow_result<scalar_t<M>>
flow_distribution(const G& g, const Q& asked, const M& model, const C& capacity,
                  const netrel::options& options = {}, const flow_settings& settings = {}) {
  const detail::budget limits(options);
  return detail::flow::distribution(
      detail::flow::flatten_flow(g, detail::indexed_graph<G>(g), asked, model, capacity), limits,
      settings);
}

} // namespace netrel
