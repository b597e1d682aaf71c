// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/arc_network.hpp>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace netrel::detail::flow {

enum class condition : std::uint8_t { down, up, undecided };

/// An undecided part that a flow came to use.
struct reliance {
  id part = 0;
  double flow_before = 0; ///< The parts used before this one carry so much without it.
};

/// Finds maximum flows by augmenting paths that each use as few new undecided parts as can be.
/// Partitioning needs that choice and the order of the paths, which Boost's algorithms do not give.
class augmenter {
public:
  explicit augmenter(const arc_network& net)
      : first_(std::size_t{net.vertex_count} + 1), arcs_(2 * net.arcs.size()),
        capacity_(arcs_.size()), came_by_(net.vertex_count), queue_(net.vertex_count) {
    for (const flow_arc& arc : net.arcs) {
      ++first_[arc.tail + 1];
      ++first_[arc.head + 1];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    std::vector<id> next = first_;
    for (const flow_arc& arc : net.arcs) {
      const id forward = next[arc.tail]++;
      const id backward = next[arc.head]++;
      arcs_[forward] = {arc.head, backward, arc.part};
      arcs_[backward] = {arc.tail, forward, arc.part};
      capacity_[forward] = arc.capacity;
    }
  }

  /// The maximum flow if no undecided part fails, which is known to be at most `ceiling`. Marks
  /// as up the undecided parts that it uses.
  double solve(std::span<condition> state, double ceiling) {
    residual_ = capacity_;
    used_.clear();
    double flow = 0;
    while (flow < ceiling && find_path(state))
      flow += augment(state, flow);
    return flow;
  }

  /// The undecided parts that the last solve used, in order.
  [[nodiscard]] const std::vector<reliance>& used() const noexcept { return used_; }

private:
  struct residual_arc {
    id head;
    id reverse;
    id part;
  };

  /// Breadth first, crossing undecided arcs only when nothing else is left.
  bool find_path(std::span<const condition> state) {
    std::fill(came_by_.begin(), came_by_.end(), no_id);
    deferred_.clear();
    id queued = 0;
    const auto enter = [&](id vertex, id by) {
      came_by_[vertex] = by;
      queue_[queued++] = vertex;
    };
    enter(source_vertex, 0);
    for (id at = 0; at < queued && came_by_[sink_vertex] == no_id;) {
      const id vertex = queue_[at++];
      for (id a = first_[vertex]; a < first_[vertex + 1]; ++a) {
        const residual_arc& arc = arcs_[a];
        if (came_by_[arc.head] != no_id || residual_[a] <= 0)
          continue;
        if (state[arc.part] == condition::up)
          enter(arc.head, a);
        else if (state[arc.part] == condition::undecided)
          deferred_.push_back(a);
      }
      if (at < queued)
        continue;
      for (const id a : deferred_)
        if (came_by_[arcs_[a].head] == no_id)
          enter(arcs_[a].head, a);
      deferred_.clear();
    }
    return came_by_[sink_vertex] != no_id;
  }

  double augment(std::span<condition> state, double flow_before) {
    path_.clear();
    double amount = unlimited;
    for (id at = sink_vertex; at != source_vertex; at = arcs_[arcs_[path_.back()].reverse].head) {
      path_.push_back(came_by_[at]);
      amount = std::min(amount, residual_[path_.back()]);
    }
    std::reverse(path_.begin(), path_.end());
    for (const id a : path_) {
      const residual_arc& arc = arcs_[a];
      residual_[a] -= amount;
      residual_[arc.reverse] += amount;
      if (state[arc.part] == condition::undecided) {
        state[arc.part] = condition::up;
        used_.push_back({arc.part, flow_before});
      }
    }
    return amount;
  }

  std::vector<id> first_;
  std::vector<residual_arc> arcs_;
  std::vector<double> capacity_;
  std::vector<double> residual_;
  std::vector<id> came_by_;
  std::vector<id> queue_;
  std::vector<id> deferred_;
  std::vector<id> path_;
  std::vector<reliance> used_;
};

} // namespace netrel::detail::flow
