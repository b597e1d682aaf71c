// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/reduce/detail/block_tree.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <vector>

namespace netrel::detail::reduce {

block_tree::block_tree(const topology& graph, const query& ask)
    : owner_(graph.node_count), needed_(graph.node_count) {
  find_owners(graph, root_of(ask));
  for (const link& l : graph.links) {
    block& home = blocks_[owner(l)];
    ++home.links;
    if (owner_[l.from] != owner_[l.to])
      home.top = owner_[l.from] > owner_[l.to] ? l.from : l.to;
  }
  for (const id v : ask.targets)
    need(v);
  for (id b = 0; b < size(); ++b)
    if (is_relevant(b))
      need(blocks_[b].top);
}

id block_tree::path_length_bound(bool from_root) const {
  std::vector<id> width(size()); // the most links that a path can take within a block
  for (const id b : owner_)
    if (b != no_id)
      ++width[b];
  std::vector<id> below(size() + 1); // the longest path down from a block's own nodes
  id longest = 0;
  for (id b = 0; b < size(); ++b) {
    if (!is_relevant(b))
      continue;
    const id parent = std::min(owner_[blocks_[b].top], size());
    const id down = width[b] + below[b];
    longest = std::max(longest, down + below[parent] + (parent < size() ? width[parent] : 0));
    below[parent] = std::max(below[parent], down);
  }
  return from_root ? below.back() : longest;
}

id discard_irrelevant_blocks(topology& graph, const block_tree& blocks) {
  id discarded = 0;
  for (link& l : graph.links)
    if (!blocks.is_relevant(blocks.owner(l))) {
      discard(l);
      ++discarded;
    }
  return discarded;
}

/// Hopcroft and Tarjan's search. Boost's would be a quarter of all that `reliability` includes.
void block_tree::find_owners(const topology& graph, id root) {
  const adjacency arcs(graph, walk::either_way);
  std::vector<id> found_at(graph.node_count, no_id);
  std::vector<id> lowest(graph.node_count); // the earliest node that its subtree has a link to
  std::vector<id> arcs_tried(graph.node_count);
  std::vector<id> path{root};
  std::vector<id> unowned;
  id found = 0;
  id blocks = 0;
  found_at[root] = found++;
  while (true) {
    const id v = path.back();
    if (arcs_tried[v] < arcs[v].size()) {
      const id next = arcs[v][arcs_tried[v]++].node;
      if (found_at[next] == no_id) {
        lowest[next] = found_at[next] = found++;
        path.push_back(next);
        unowned.push_back(next);
      }
      lowest[v] = std::min(lowest[v], found_at[next]);
      continue;
    }
    if (v == root)
      break;
    path.pop_back();
    const id parent = path.back();
    lowest[parent] = std::min(lowest[parent], lowest[v]);
    if (lowest[v] < found_at[parent])
      continue;
    for (id member = no_id; member != v; unowned.pop_back())
      owner_[member = unowned.back()] = blocks;
    ++blocks;
  }
  BOOST_ASSERT_MSG(found == graph.node_count, "the graph must be connected");
  owner_[root] = no_id;
  blocks_.resize(blocks);
}

} // namespace netrel::detail::reduce
