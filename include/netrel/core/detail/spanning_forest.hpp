// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/breadth_first.hpp>

namespace netrel::detail {

/// A breadth-first spanning forest, whose links may point either way, as the search that grew it.
/// The first tree grows from `root`, and each other from the next node that is left.
[[nodiscard]] inline breadth_first_search spanning_forest(const topology& graph, id root = 0) {
  const adjacency arcs(graph, walk::either_way);
  breadth_first_search forest(graph.node_count);
  for (id i = 0; i < graph.node_count; ++i)
    if (forest.start_at((root + i) % graph.node_count))
      forest.run(arcs);
  return forest;
}

/// Whether the link is one of the forest's.
[[nodiscard]] inline bool is_branch(const breadth_first_search& forest, const topology& graph,
                                    id link) noexcept {
  return forest.parent_link(graph.links[link].from) == link ||
         forest.parent_link(graph.links[link].to) == link;
}

} // namespace netrel::detail
