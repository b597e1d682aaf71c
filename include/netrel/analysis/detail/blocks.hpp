// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/detail/union_find.hpp>
#include <netrel/reduce/detail/block_tree.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::detail::analysis {

/// Any graph made fit for a `block_tree`: without loops and directions, and with each component
/// hung from one new node.
struct hung_graph {
  explicit hung_graph(topology given) : graph(std::move(given)), hub(graph.node_count) {
    std::erase_if(graph.links, [](const link& l) { return l.is_loop(); });
    union_find sets(graph.node_count);
    for (link& l : graph.links) {
      l.directed = false;
      sets.union_set(std::size_t{l.from}, std::size_t{l.to});
    }
    for (id v = 0; v < hub; ++v)
      if (sets.find_set(std::size_t{v}) == v) {
        anchors.push_back(v);
        graph.links.push_back({hub, v});
      }
    everyone = make_query({}, ++graph.node_count);
    everyone.kind = goal::reach_all;
    everyone.sources = {hub};
    everyone.targets.pop_back();
  }

  topology graph;
  id hub;
  std::vector<id> anchors; ///< The node by which each component hangs.
  query everyone;          ///< The hub reaches every node.
};

} // namespace netrel::detail::analysis
