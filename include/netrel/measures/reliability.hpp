// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/all_pairs.hpp>
#include <netrel/analysis/reliability.hpp>
#include <netrel/measures/detail/problems.hpp>
#include <netrel/measures/network.hpp>
#include <netrel/measures/whole_network.hpp>

#include <utility>

// The measures that need the reliability engine. Each costs what `reliability` does, and like it
// gives bounds under a tolerance or at a limit.
namespace netrel {

/// The probability that `asked` holds on the network as its damage has left it.
template <Graph G, Scalar T, QuestionFor<G> Q>
[[nodiscard]] result<T> reliability(const measured_network<G, T>& net, const Q& asked,
                                    const netrel::options& options = {}) {
  namespace m = detail::measures;
  const detail::budget limits(options);
  return detail::solve(detail::problem<T>{m::failing_network(m::access::flat(net)),
                                          detail::flatten_question(m::access::index(net), asked)},
                       limits);
}

/// The probability that every pair of nodes that could communicate `before` still can `after`.
/// Requires two networks made from one graph. Throws `unsupported_question` if a repair has joined
/// pairs that were apart before.
template <Graph G, Scalar T>
[[nodiscard]] result<T> connected_reliability(const measured_network<G, T>& before,
                                              const measured_network<G, T>& after,
                                              const netrel::options& options = {}) {
  namespace m = detail::measures;
  const detail::budget limits(options);
  m::require_same_graph(m::access::flat(before), m::access::flat(after));
  auto task = m::connected_problem(m::access::flat(before), m::access::flat(after), limits);
  if (!task)
    return detail::exact_result(detail::never<T>(), "reachability");
  return detail::solve(std::move(*task), limits);
}

/// The same with no damage. If every node can reach every other, it is all-terminal reliability.
template <Graph G, Scalar T>
[[nodiscard]] result<T> connected_reliability(const measured_network<G, T>& net,
                                              const netrel::options& options = {}) {
  return netrel::connected_reliability(net, net, options);
}

/// The reliability of every pair, with their average, as `all_pairs` gives it for a graph.
template <Graph G, Scalar T>
[[nodiscard]] pairs_result<G, T> all_pairs(const measured_network<G, T>& net,
                                           const netrel::options& options = {},
                                           const pair_settings<vertex_t<G>>& settings = {}) {
  namespace m = detail::measures;
  const detail::budget limits(options);
  return detail::pairs_of(m::access::index(net), m::failing_network(m::access::flat(net)), limits,
                          settings);
}

} // namespace netrel
