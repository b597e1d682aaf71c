// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/schedule.hpp>

#include <vector>

namespace netrel::detail::decomposition {

/// Tells through which boundary nodes a path can still enter or leave a region. What a state says
/// of paths that start at no entrance, or end at no exit, can be dropped.
class gateways {
public:
  explicit gateways(const schedule& plan)
      : arriving_(plan.problem().node_count), leaving_(plan.problem().node_count) {
    const std::vector<piece>& pieces = plan.problem().pieces;
    for (id p = 0; p < count(pieces); ++p) {
      add(pieces[p].ends.from, pieces[p].ends.to, p);
      if (!pieces[p].ends.directed)
        add(pieces[p].ends.to, pieces[p].ends.from, p);
    }
  }

  /// Counts piece `position` as a use of `node` by paths that end there.
  void add_exit(id node, id position) { leaving_[node].include(position); }
  void add_entrance(id node, id position) { arriving_[node].include(position); }

  [[nodiscard]] bool is_entrance(id node, const piece_range& inside) const {
    return !inside.contains(arriving_[node]);
  }
  [[nodiscard]] bool is_exit(id node, const piece_range& inside) const {
    return !inside.contains(leaving_[node]);
  }

private:
  void add(id from, id to, id position) {
    add_exit(from, position);
    add_entrance(to, position);
  }

  std::vector<piece_range> arriving_;
  std::vector<piece_range> leaving_;
};

} // namespace netrel::detail::decomposition
