// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/detail/marks.hpp>
#include <netrel/core/event.hpp>
#include <netrel/partition/detail/search_graph.hpp>

#include <concepts>
#include <span>
#include <vector>

namespace netrel::detail::partition {

/// Which elements a search passes: all that may work, for paths, or all that must, for cuts.
enum class through { possible, certain };

/// A breadth-first search from one end of the question that goes a hop at a time, so that two can
/// meet half way. It leaves out nodes too far from the other end for the hop limit.
class layered_search {
public:
  /// Keeps references to both.
  layered_search(const search_graph& graph, const search_direction& side)
      : side_(&side), node_elements_(graph.node_elements), max_hops_(graph.terminals.max_hops),
        tree_(count(graph.node_elements)), in_this_hop_(graph.node_elements.size()) {}

  template <through Passing, EventVector E>
  void start(const E& event, std::span<const id> origins) {
    tree_.clear();
    origins_ = origins;
    layer_ = depth_ = 0;
    for (const id node : origins)
      if (in_time(node, 0) && admits<Passing>(event, node))
        tree_.start_at(node);
  }

  /// Goes one hop further, to new nodes only. Returns the first that `is_goal`, after which the
  /// search must not be advanced again, or else `no_id`.
  template <through Passing, EventVector E>
  id advance(const E& event, std::predicate<id> auto is_goal) {
    layer_ = count(reached());
    const id depth = ++depth_;
    const auto follow = [&](adjacency::arc out) { return can_take<Passing>(event, out, depth); };
    return tree_.run_until(side_->arcs, follow, is_goal, depth);
  }

  /// As `advance` through possible elements, but it may go to any node except the one that it has
  /// just come from. Only the first arrival at a node enters the tree, so it finds the same paths.
  template <EventVector E>
  id advance_anti_pingpong(const E& event, std::predicate<id> auto is_goal) {
    if (depth_ == 0) {
      arrivals_.clear();
      for (const id node : reached())
        arrivals_.push_back({node, no_id});
    }
    departures_.swap(arrivals_);
    arrivals_.clear();
    in_this_hop_.clear();
    layer_ = count(reached());
    ++depth_;
    for (const auto [tail, came_from] : departures_)
      for (const adjacency::arc out : side_->arcs[tail]) {
        if (out.node == came_from || !can_take<through::possible>(event, out, depth_) ||
            !in_this_hop_.insert(out.node))
          continue;
        arrivals_.push_back({out.node, tail});
        if (tree_.reach(out.node, tail, out.link) && is_goal(out.node))
          return out.node;
      }
    return no_id;
  }

  /// Whether an anti-pingpong search is still on the move, and not yet beyond every simple path.
  [[nodiscard]] bool is_circling() const noexcept {
    return depth_ > 0 && depth_ + 1 < count(node_elements_) && !arrivals_.empty();
  }

  template <through Passing, EventVector E>
  void spread(const E& event) {
    while (front_size() > 0)
      advance<Passing>(event, [](id) { return false; });
  }

  /// After a search through certain elements has died out: adds free elements whose failure stops
  /// it from reaching more, or, under a hop limit, from reaching anything sooner.
  template <EventVector E>
  void add_boundary(const E& event, std::vector<id>& cut) const {
    for (const id node : origins_)
      if (in_time(node, 0) && node_state(event, node) == element_state::free)
        cut.push_back(node_elements_[node]);
    const bool shortcuts_count = max_hops_ != no_hop_limit;
    for (const id tail : reached()) {
      const id depth = tree_.hops(tail) + 1;
      for (const auto [head, element] : side_->arcs[tail]) {
        const bool gains = shortcuts_count ? tree_.hops(head) > depth : !has_reached(head);
        if (!gains || event[element] == element_state::down || !in_time(head, depth))
          continue;
        if (const element_state state = node_state(event, head); state != element_state::down)
          cut.push_back(state == element_state::free ? node_elements_[head] : element);
      }
    }
  }

  /// Its links are elements.
  [[nodiscard]] const breadth_first_search& tree() const noexcept { return tree_; }
  [[nodiscard]] bool has_reached(id node) const noexcept { return tree_.has_reached(node); }
  [[nodiscard]] bool is_other_end(id node) const noexcept { return side_->remaining[node] == 0; }
  /// In the order of their reaching.
  [[nodiscard]] std::span<const id> reached() const noexcept { return tree_.order(); }
  /// How many nodes the last hop was the first to reach.
  [[nodiscard]] id front_size() const noexcept { return count(reached()) - layer_; }
  [[nodiscard]] id depth() const noexcept { return depth_; }

private:
  struct arrival {
    id node;
    id came_from;
  };

  template <through Passing, EventVector E>
  [[nodiscard]] static bool passes(const E& event, id element) {
    return Passing == through::certain ? event[element] == element_state::up
                                       : event[element] != element_state::down;
  }

  template <through Passing, EventVector E>
  [[nodiscard]] bool admits(const E& event, id node) const {
    return node_elements_[node] == no_id || passes<Passing>(event, node_elements_[node]);
  }

  template <through Passing, EventVector E>
  [[nodiscard]] bool can_take(const E& event, adjacency::arc out, id depth) const {
    return passes<Passing>(event, out.link) && in_time(out.node, depth) &&
           admits<Passing>(event, out.node);
  }

  template <EventVector E>
  [[nodiscard]] element_state node_state(const E& event, id node) const {
    if (node_elements_[node] == no_id)
      return element_state::up;
    return event[node_elements_[node]];
  }

  [[nodiscard]] bool in_time(id node, id depth) const noexcept {
    return depth + side_->remaining[node] <= max_hops_;
  }

  const search_direction* side_;
  std::span<const id> node_elements_;
  id max_hops_;
  std::span<const id> origins_;
  breadth_first_search tree_;
  id layer_ = 0; // where the newest layer begins among the nodes reached
  id depth_ = 0;
  // For anti-pingpong searches only.
  std::vector<arrival> arrivals_;
  std::vector<arrival> departures_;
  marks in_this_hop_;
};

} // namespace netrel::detail::partition
