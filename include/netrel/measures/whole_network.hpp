// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/measures/detail/sections.hpp>
#include <netrel/measures/network.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace netrel {

/// Who can still reach whom.
struct communication_summary {
  std::size_t surviving_nodes = 0; ///< The nodes that are left.
  std::size_t pairs = 0;           ///< Ordered pairs of different nodes with a path between them.
  std::size_t largest_section = 0; ///< The most surviving nodes that all reach one another.
};

/// A network after damage against itself before. A ratio is nothing if there was nothing to lose.
template <Scalar T>
struct damage_summary {
  /// The pairs that communicate after, over those before.
  std::optional<T> connectivity{};
  /// The sum of the probabilities of surviving nodes and links after, over that before. A two-way
  /// link counts twice. Despite its name, capacities play no part.
  std::optional<T> reliable_throughput{};
  /// The product of the two: a score, and NOT the probability of any event. Thomas calls it
  /// network reliability. For a probability, see `connected_reliability`.
  std::optional<T> effectiveness_index{};
};

namespace detail::measures {

template <Scalar T>
[[nodiscard]] communication_summary summarize_communication(const state<T>& net,
                                                            const budget& limits) {
  const sections parts = find_sections(net.alive->graph, limits);
  communication_summary found{.pairs = parts.pairs};
  for (id v = 0; v < net.node_count(); ++v)
    if (net.alive->nodes[v]) {
      ++found.surviving_nodes;
      found.largest_section =
          std::max<std::size_t>(found.largest_section, parts.size[parts.of_node[v]]);
    }
  return found;
}

template <Scalar T>
[[nodiscard]] T probability_sum(const state<T>& net) {
  std::vector<T> node_risks(net.node_count(), T(1));
  std::vector<T> link_risks(net.shape.links.size(), T(1));
  for (id g = 0; g < count(net.groups); ++g) {
    for (const id v : net.groups[g].nodes)
      node_risks[v] *= net.group_chances[g].p;
    for (const id i : net.groups[g].links)
      link_risks[i] *= net.group_chances[g].p;
  }
  T sum(0);
  for (id v = 0; v < net.node_count(); ++v)
    sum += T(net.nodes.chance[v].p * node_risks[v]);
  for (const id arc : net.alive->arcs)
    sum += T(net.arcs.chance[arc].p * link_risks[link_of(arc)]);
  return sum;
}

template <Scalar T>
[[nodiscard]] std::optional<T> ratio(const T& part, const T& whole) {
  return whole > T(0) ? std::optional<T>(T(part / whole)) : std::nullopt;
}

template <Scalar T>
void require_same_graph(const state<T>& before, const state<T>& after) {
  if (before.shape != after.shape)
    throw input_error("the networks before and after must come from the same graph");
}

} // namespace detail::measures

/// Who can still talk to whom. O(n + m) if all links are two-way, and O(n m) at worst.
template <Graph G, Scalar T>
[[nodiscard]] communication_summary communication(const measured_network<G, T>& net,
                                                  const netrel::options& options = {}) {
  namespace m = detail::measures;
  return m::summarize_communication(m::access::flat(net), detail::budget(options));
}

/// Requires two networks made from one graph. It costs what `communication` does.
template <Graph G, Scalar T>
[[nodiscard]] damage_summary<T> assess_damage(const measured_network<G, T>& before,
                                              const measured_network<G, T>& after,
                                              const netrel::options& options = {}) {
  namespace m = detail::measures;
  const detail::budget limits(options);
  const m::state<T>& was = m::access::flat(before);
  const m::state<T>& is = m::access::flat(after);
  m::require_same_graph(was, is);
  const auto pairs = [&](const m::state<T>& net) {
    return static_cast<T>(m::find_sections(net.alive->graph, limits).pairs);
  };
  damage_summary<T> found{m::ratio(pairs(is), pairs(was)),
                          m::ratio(m::probability_sum(is), m::probability_sum(was))};
  if (found.connectivity && found.reliable_throughput)
    found.effectiveness_index = T(*found.connectivity * *found.reliable_throughput);
  return found;
}

} // namespace netrel
