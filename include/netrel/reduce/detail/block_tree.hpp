// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/reduce/detail/prune.hpp>

#include <algorithm>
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

  NETREL_DECL block_tree(const topology& graph, const query& ask);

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
  [[nodiscard]] NETREL_DECL id path_length_bound(bool from_root) const;

private:
  NETREL_DECL void find_owners(const topology& graph, id root);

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
NETREL_DECL id discard_irrelevant_blocks(topology& graph, const block_tree& blocks);

} // namespace netrel::detail::reduce

#ifndef NETREL_PREBUILT
#include <netrel/reduce/detail/block_tree.ipp>
#endif
