// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/event.hpp>
#include <netrel/partition/detail/plan.hpp>

#include <concepts>
#include <span>
#include <vector>

namespace netrel::detail::partition {

/// Which elements a flood passes: all that may work, for paths, or all that must, for cuts.
enum class through { possible, certain };

/// A breadth-first search from one end of the question, a hop at a time, that never returns to a
/// node and never allocates. It leaves out nodes too far from the other end for the hop limit.
class flood {
public:
  /// How a node was reached.
  struct mark {
    id depth = no_id;
    id parent = no_id;
    id element = no_id;
  };

  flood(const plan& whole, const approach& side)
      : side_(&side), gates_(whole.gates), max_hops_(whole.need.max_hops),
        marks_(whole.gates.size()), order_(whole.gates.size()) {}

  template <through Passing, EventVector E>
  void start(const E& event, std::span<const id> origins) {
    for (const id node : reached())
      marks_[node].depth = no_id;
    origins_ = origins;
    layer_ = size_ = depth_ = 0;
    for (const id node : origins)
      if (in_time(node, 0) && admits<Passing>(event, node)) {
        marks_[node] = {0};
        order_[size_++] = node;
      }
  }

  /// Goes one hop further. Returns the first new node that `is_goal`, after which the flood must
  /// not be advanced again, or else `no_id`.
  template <through Passing, EventVector E>
  id advance(const E& event, std::predicate<id> auto is_goal) {
    const id depth = ++depth_;
    const id end = size_;
    id size = size_;
    for (id at = layer_; at < end; ++at) {
      const id tail = order_[at];
      for (const auto [head, element] : side_->arcs[tail]) {
        if (has_reached(head) || !passes<Passing>(event, element) || !in_time(head, depth) ||
            !admits<Passing>(event, head))
          continue;
        marks_[head] = {depth, tail, element};
        order_[size++] = head;
        if (is_goal(head)) {
          size_ = size;
          return head;
        }
      }
    }
    layer_ = end;
    size_ = size;
    return no_id;
  }

  template <through Passing, EventVector E>
  void spread(const E& event) {
    while (front_size() > 0)
      advance<Passing>(event, [](id) { return false; });
  }

  /// After a flood through certain elements has died out: adds free elements whose failure stops
  /// it from reaching more, or, under a hop limit, from reaching anything sooner.
  template <EventVector E>
  void add_boundary(const E& event, std::vector<id>& cut) const {
    for (const id node : origins_)
      if (in_time(node, 0) && gate_state(event, node) == element_state::free)
        cut.push_back(gates_[node]);
    const bool shortcuts_count = max_hops_ != no_hop_limit;
    for (const id tail : reached()) {
      const id depth = marks_[tail].depth + 1;
      for (const auto [head, element] : side_->arcs[tail]) {
        const bool gains = shortcuts_count ? marks_[head].depth > depth : !has_reached(head);
        if (!gains || event[element] == element_state::down || !in_time(head, depth))
          continue;
        if (const element_state gate = gate_state(event, head); gate != element_state::down)
          cut.push_back(gate == element_state::free ? gates_[head] : element);
      }
    }
  }

  [[nodiscard]] const mark& operator[](id node) const noexcept { return marks_[node]; }
  [[nodiscard]] bool has_reached(id node) const noexcept { return marks_[node].depth != no_id; }
  [[nodiscard]] bool is_other_end(id node) const noexcept { return side_->remaining[node] == 0; }
  /// In the order of their reaching.
  [[nodiscard]] std::span<const id> reached() const noexcept { return {order_.data(), size_}; }
  [[nodiscard]] id front_size() const noexcept { return size_ - layer_; }
  [[nodiscard]] id depth() const noexcept { return depth_; }

private:
  template <through Passing, EventVector E>
  [[nodiscard]] static bool passes(const E& event, id element) {
    return Passing == through::certain ? event[element] == element_state::up
                                       : event[element] != element_state::down;
  }

  template <through Passing, EventVector E>
  [[nodiscard]] bool admits(const E& event, id node) const {
    return gates_[node] == no_id || passes<Passing>(event, gates_[node]);
  }

  template <EventVector E>
  [[nodiscard]] element_state gate_state(const E& event, id node) const {
    if (gates_[node] == no_id)
      return element_state::up;
    return event[gates_[node]];
  }

  [[nodiscard]] bool in_time(id node, id depth) const noexcept {
    return depth + side_->remaining[node] <= max_hops_;
  }

  const approach* side_;
  std::span<const id> gates_;
  id max_hops_;
  std::span<const id> origins_;
  std::vector<mark> marks_;
  std::vector<id> order_;
  id layer_ = 0; // where the newest layer begins in order_
  id size_ = 0;
  id depth_ = 0;
};

} // namespace netrel::detail::partition
