// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/detail/problem.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

// The node that a sampler's searches start from.
namespace netrel::detail::sampling {

[[nodiscard]] inline id first_terminal(const query& ask) {
  return ask.sources.empty() ? ask.targets.front() : ask.sources.front();
}

/// A node that is few hops from every terminal: the most central to a few that lie far apart.
[[nodiscard]] inline id central_node(const topology& graph, std::span<const id> terminals) {
  const adjacency arcs(graph, walk::either_way);
  std::vector<std::pair<id, std::size_t>> most_and_total_hops(graph.node_count);
  id centre = terminals.front();
  constexpr int landmarks = 8;
  for (int i = 0; i < landmarks; ++i) {
    const std::vector<id> from_centre = hop_distances(arcs, std::span(&centre, 1));
    const id landmark = std::ranges::max(terminals, {}, [&](id v) { return from_centre[v]; });
    const std::vector<id> hops = hop_distances(arcs, std::span(&landmark, 1));
    for (id v = 0; v < graph.node_count; ++v) {
      auto& [most, total] = most_and_total_hops[v];
      most = std::max(most, hops[v]);
      total += hops[v];
    }
    centre = static_cast<id>(std::ranges::min_element(most_and_total_hops) -
                             most_and_total_hops.begin());
  }
  return centre;
}

/// Whether all terminals must be within a hop limit of each other, over undirected links. Those
/// within half of it from any one node then are.
[[nodiscard]] inline bool limits_diameter(const query& ask, bool directed) noexcept {
  return ask.kind == goal::connect && ask.max_hops && !directed;
}

/// Any node gives the same verdicts; this one gives them soonest.
[[nodiscard]] inline id search_root(const topology& graph, const query& ask) {
  return limits_diameter(ask, graph.has_directed_link()) ? central_node(graph, ask.targets)
                                                         : first_terminal(ask);
}

} // namespace netrel::detail::sampling
