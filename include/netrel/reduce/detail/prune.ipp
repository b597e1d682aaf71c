// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/reduce/detail/prune.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace netrel::detail::reduce {

id discard_out_of_reach(topology& graph, const query& ask) {
  const std::size_t limit = ask.max_hops.value_or(2 * std::size_t{graph.node_count});
  const auto reaches_targets = [&](const std::vector<id>& distance) {
    return std::all_of(ask.targets.begin(), ask.targets.end(),
                       [&](id v) { return distance[v] != no_id && distance[v] <= limit; });
  };
  const id root = root_of(ask);
  const adjacency forward(graph, walk::forward);
  std::vector<id> from_start = hop_distances(forward, {&root, 1});
  if (!reaches_targets(from_start))
    return no_id;
  std::vector<id> to_end(graph.node_count); // 0 will do where all that is reached leads back
  if (ask.max_hops || graph.has_directed_link()) {
    const adjacency backward(graph, walk::backward);
    to_end = hop_distances(backward, ask.targets);
    if (ask.kind == goal::connect) {
      if (!reaches_targets(hop_distances(backward, {&root, 1})))
        return no_id;
      from_start = hop_distances(forward, ask.targets);
    }
  }
  const auto is_useful = [&](id from, id to) {
    return from_start[from] != no_id && to_end[to] != no_id &&
           std::size_t{from_start[from]} + 1 + to_end[to] <= limit;
  };
  id discarded = 0;
  for (link& l : graph.links)
    if (!is_useful(l.from, l.to) && (l.directed || !is_useful(l.to, l.from))) {
      discard(l);
      ++discarded;
    }
  return discarded;
}

} // namespace netrel::detail::reduce
