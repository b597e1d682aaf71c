// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

namespace netrel::detail {

/// For each node a list of arcs, each with the `node` that it leads to and its `link`.
template <class A>
concept ArcLists = requires(const A& arcs, id node) {
  { arcs[node].begin()->node } -> std::convertible_to<id>;
  { arcs[node].begin()->link } -> std::convertible_to<id>;
};

/// A breadth-first search that is used again and again: it allocates once, clears in the time that
/// the last search took, and can stop early, none of which Boost's does.
///
/// `clear`, `start_at` some nodes, and `run`. A caller whose arcs are not `ArcLists` takes each
/// node from `next` and tells of its arcs with `reach`.
class breadth_first_search {
public:
  explicit breadth_first_search(id node_count) : arrivals_(node_count), order_(node_count) {}

  void clear() noexcept {
    for (const id node : order())
      arrivals_[node].hops = no_id;
    left_ = reached_ = 0;
  }

  /// Like `reach`, for a node that the search begins at.
  bool start_at(id node) noexcept { return enter(node, {0, no_id, no_id}); }

  /// Queues `node` as a child of `parent`. False if it was reached before.
  bool reach(id node, id parent, id link = no_id) noexcept {
    return enter(node, {hops(parent) + 1, parent, link});
  }

  [[nodiscard]] bool has_next() const noexcept { return left_ < reached_; }
  /// The node whose arcs are due. Requires `has_next()`.
  [[nodiscard]] id next() noexcept { return order_[left_++]; }

  /// Goes on over the arcs that `follow` accepts, which is asked only of arcs to new nodes. Returns
  /// the first new node that `is_goal`, or `no_id`. The starting nodes are not tested.
  template <ArcLists Arcs, class Follow, std::predicate<id> Goal>
  id run_until(const Arcs& arcs, Follow follow, Goal is_goal, std::size_t max_hops = no_id) {
    while (has_next() && hops(order_[left_]) < max_hops) {
      const id tail = next();
      const id depth = hops(tail) + 1;
      for (const auto& out : arcs[tail])
        if (!has_reached(out.node) && follow(out)) {
          arrivals_[out.node] = {depth, tail, out.link};
          order_[reached_++] = out.node;
          if (is_goal(out.node))
            return out.node;
        }
    }
    return no_id;
  }

  template <ArcLists Arcs, class Follow>
  void run(const Arcs& arcs, Follow follow, std::size_t max_hops = no_id) {
    run_until(
        arcs, follow, [](id) { return false; }, max_hops);
  }

  void run(const ArcLists auto& arcs) {
    run(arcs, [](const auto&) { return true; });
  }

  [[nodiscard]] bool has_reached(id node) const noexcept { return hops(node) != no_id; }
  /// `no_id` for a node that was not reached.
  [[nodiscard]] id hops(id node) const noexcept { return arrivals_[node].hops; }
  /// These two are for a node that was reached, and are `no_id` at a start.
  [[nodiscard]] id parent(id node) const noexcept { return arrivals_[node].parent; }
  [[nodiscard]] id parent_link(id node) const noexcept { return arrivals_[node].link; }
  /// The nodes reached, each after its parent.
  [[nodiscard]] std::span<const id> order() const noexcept { return {order_.data(), reached_}; }

private:
  struct arrival {
    id hops = no_id;
    id parent = no_id;
    id link = no_id;
  };

  bool enter(id node, const arrival& how) noexcept {
    if (has_reached(node))
      return false;
    arrivals_[node] = how;
    order_[reached_++] = node;
    return true;
  }

  std::vector<arrival> arrivals_;
  std::vector<id> order_;
  std::size_t left_ = 0; // not `id`s, which a store to the arrays could alias
  std::size_t reached_ = 0;
};

} // namespace netrel::detail
