// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/union_find.hpp>
#include <netrel/reduce/detail/split.hpp>

#include <vector>

namespace netrel::detail::reduce {

std::vector<id> number_pieces(const topology& graph, const std::vector<risk_group>& groups,
                              const block_tree& blocks) {
  union_find tied(blocks.size());
  for (const risk_group& group : groups) {
    const id first = block_of(group, graph, blocks);
    for (const id i : group.links)
      tied.union_set(first, blocks.owner(graph.links[i]));
    for (const id v : group.nodes)
      tied.union_set(first, blocks.owner(v));
  }
  std::vector<id> piece_of(blocks.size(), no_id);
  id pieces = 0;
  for (id b = blocks.size(); b-- > 0;) {
    if (!blocks.is_relevant(b))
      continue;
    id& shared = piece_of[tied.find_set(b)];
    if (shared == no_id)
      shared = pieces++;
    piece_of[b] = shared;
  }
  return piece_of;
}

} // namespace netrel::detail::reduce
