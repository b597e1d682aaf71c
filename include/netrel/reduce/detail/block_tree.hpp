// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>
#include <netrel/reduce/detail/boost_view.hpp>
#include <netrel/reduce/detail/prune.hpp>

#include <boost/graph/biconnected_components.hpp>
#include <boost/property_map/function_property_map.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace netrel::detail::reduce {

/// The biconnected blocks of a connected graph without loops, directions ignored, hung from the
/// question's root. A block has a lower number than the block that it hangs from.
class block_tree {
public:
  struct block {
    id top = no_id;      ///< The node that it hangs from.
    id terminal = no_id; ///< A needed node of its own; the block is irrelevant if there is none.
    id links = 0;
  };

  block_tree(const topology& graph, const query& ask)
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

  [[nodiscard]] id size() const noexcept { return count(blocks_); }
  [[nodiscard]] const block& operator[](id b) const noexcept { return blocks_[b]; }

  /// The block that holds `v` other than as its top; `no_id` for the root.
  [[nodiscard]] id owner(id v) const noexcept { return owner_[v]; }
  [[nodiscard]] id owner(const link& l) const noexcept {
    return std::min(owner_[l.from], owner_[l.to]);
  }

  /// A terminal, or a cut node between terminals.
  [[nodiscard]] bool is_needed(id v) const noexcept { return needed_[v]; }
  [[nodiscard]] bool is_relevant(id b) const noexcept { return blocks_[b].terminal != no_id; }

  /// No simple path through relevant blocks has more links: none from the root, or none at all.
  [[nodiscard]] id path_length_bound(bool from_root) const {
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

private:
  /// Boost leaves a link that is parallel to a tree edge unlabelled, so blocks are read from the
  /// nodes: each belongs to the last block that it is seen in.
  void find_owners(const topology& graph, id root) {
    std::vector<std::size_t> label(graph.links.size());
    const auto label_of = [&](adjacency::arc e) -> std::size_t& { return label[e.link]; };
    blocks_.resize(boost::biconnected_components(
        boost_view(graph, root), boost::make_function_property_map<adjacency::arc>(label_of),
        boost::vertex_index_map(boost::typed_identity_property_map<id>())));
    for (id i = 0; i < count(graph.links); ++i)
      for (const id v : {graph.links[i].from, graph.links[i].to})
        owner_[v] = std::max(owner_[v], static_cast<id>(label[i]));
    owner_[root] = no_id;
  }

  void need(id v) {
    needed_[v] = true;
    if (owner_[v] != no_id)
      blocks_[owner_[v]].terminal = v;
  }

  std::vector<block> blocks_;
  std::vector<id> owner_;
  std::vector<bool> needed_;
};

/// Discards the links of irrelevant blocks, and returns how many.
inline id discard_irrelevant_blocks(topology& graph, const block_tree& blocks) {
  id discarded = 0;
  for (link& l : graph.links)
    if (!blocks.is_relevant(blocks.owner(l))) {
      discard(l);
      ++discarded;
    }
  return discarded;
}

} // namespace netrel::detail::reduce
