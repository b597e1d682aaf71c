// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/dijkstra.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/simple_paths.hpp>
#include <netrel/flow/amounts.hpp>

#include <algorithm>
#include <vector>

namespace netrel::detail::invest {

using flow::unlimited;

/// Searches for paths from the sources to the sinks. Weights are by element, and may be infinite.
class lightest_paths {
public:
  lightest_paths(const topology& graph, const query& ask)
      : row_(element_row::of(graph)), sources_(ask.sources), is_sink_(graph.node_count),
        out_(graph, walk::forward), search_(graph.node_count) {
    for (const id sink : ask.targets)
      is_sink_[sink] = true;
  }

  /// A lightest path, which is empty if every path is infinitely heavy.
  [[nodiscard]] element_path find(const std::vector<double>& weight) {
    search_.clear();
    const auto offer = [&](double cost, id node, id link, id parent) {
      if (const double total = cost + weight[row_.node(node)]; total < unlimited)
        search_.offer(total, {node, link, parent});
    };
    for (const id source : sources_)
      offer(0, source, no_id, no_id);
    while (const auto reached = search_.settle()) {
      const id node = search_[reached->number].node;
      if (is_sink_[node])
        return path_to(reached->number);
      for (const adjacency::arc arc : out_[node])
        offer(reached->cost + weight[arc.link], arc.node, arc.link, reached->number);
    }
    return {};
  }

private:
  [[nodiscard]] element_path path_to(id label) const {
    element_path path;
    for (; label != no_id; label = search_[label].parent)
      path.insert(path.end(), {row_.node(search_[label].node), search_[label].link});
    path.pop_back(); // no link leads to the source
    std::reverse(path.begin(), path.end());
    return path;
  }

  element_row row_;
  std::vector<id> sources_;
  std::vector<bool> is_sink_;
  adjacency out_;
  dijkstra_search<double> search_;
};

} // namespace netrel::detail::invest
