// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/marks.hpp>
#include <netrel/sampling/detail/cut_graph.hpp>
#include <netrel/sampling/detail/stopping.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace netrel::detail::sampling {

/// Finds a stage's likeliest cut, as a minimum cut for capacities -log q. It augments along
/// shortest paths and touches only what it searches; Boost's flows would visit the whole graph for
/// each of a million stages. Rounding the capacities affects the choice of a cut, not its chance.
class cut_finder {
public:
  cut_finder(const cut_graph& graph, const budget& limits)
      : graph_(&graph), pace_(limits), flow_(graph.slots().size()), via_(graph.node_count()),
        queue_(graph.node_count()), seen_(graph.node_count()) {
    for (const probability<double>& chance : graph.chances())
      undecided_.push_back(
          chance.q == 0 ? unlimited : std::max(1LL, std::llround(-std::log(chance.q) * per_nat)));
    capacity_ = undecided_;
  }

  void set_up(id element) noexcept { capacity_[element] = unlimited; }
  void set_down(id element) noexcept { capacity_[element] = 0; }
  void unset(id element) noexcept { capacity_[element] = undecided_[element]; }
  [[nodiscard]] bool is_up(id element) const noexcept { return capacity_[element] == unlimited; }
  [[nodiscard]] bool is_down(id element) const noexcept { return capacity_[element] == 0; }

  /// False if elements that are up already join the stage's target to what precedes it.
  [[nodiscard]] bool solve(id stage) {
    for (const id s : path_slots_)
      flow_[s] = flow_[graph_->slots()[s].twin] = 0;
    path_slots_.clear();
    paths_.clear();
    const id target = graph_->targets()[stage];
    for (id end = search(target, stage); end != no_id; end = search(target, stage))
      if (!augment(target, end))
        return false;
    return true;
  }

  /// The undecided elements of the cut that `solve` found, least likely to fail first.
  [[nodiscard]] std::vector<id> cut() const {
    std::vector<id> elements;
    for (std::size_t i = 0; i < reached_; ++i)
      for (id s = graph_->first_slot(queue_[i]); s < graph_->first_slot(queue_[i] + 1); ++s) {
        const cut_graph::slot& half = graph_->slots()[s];
        if (half.incoming && !seen_.contains(half.node) && !is_down(half.element))
          elements.push_back(half.element);
      }
    std::ranges::sort(elements, [&](id a, id b) {
      return capacity_[a] != capacity_[b] ? capacity_[a] > capacity_[b] : a < b;
    });
    return elements;
  }

  /// How many times likelier than that cut it is that all of the flow's paths break, as a
  /// logarithm. Paths that share an element are each given a parallel part of it. A stage cannot
  /// fail while a path holds, so this gauges how much more than one cut there may be to find.
  [[nodiscard]] double log_headroom() const {
    double sum = 0;
    std::size_t next = 0;
    for (const path& one : paths_) {
      const double nats = static_cast<double>(one.flow) / per_nat;
      double breaks = 0;
      for (; next < one.end; ++next) {
        const id s = path_slots_[next];
        const amount capacity = capacity_[graph_->slots()[s].element];
        if (capacity == unlimited || !graph_->slots()[s].incoming)
          continue;
        const auto load = static_cast<double>(std::max(flow_[s], one.flow));
        breaks += (1 - breaks) * std::exp(-nats * static_cast<double>(capacity) / load);
      }
      sum += breaks > 0 ? std::log(breaks) + nats : 0;
    }
    return std::max(sum, 0.0);
  }

  [[nodiscard]] pacer& pace() noexcept { return pace_; }

private:
  using amount = long long;
  static constexpr amount unlimited = 1LL << 60U;
  static constexpr double per_nat = 16;

  struct path {
    std::size_t end; ///< In `path_slots_`.
    amount flow;
  };

  /// Flow runs from the target against the arcs.
  [[nodiscard]] amount room(id s) const noexcept {
    const cut_graph::slot& half = graph_->slots()[s];
    return (half.incoming ? capacity_[half.element] : 0) - flow_[s];
  }

  /// The nearest node that precedes the stage and can take more flow, or `no_id`.
  id search(id target, id stage) {
    pace_.spend(reached_);
    seen_.clear();
    seen_.insert(target);
    queue_[0] = target;
    reached_ = 1;
    for (std::size_t head = 0; head < reached_; ++head) {
      const id last = graph_->first_slot(queue_[head] + 1);
      for (id s = graph_->first_slot(queue_[head]); s < last; ++s) {
        const id node = graph_->slots()[s].node;
        if (seen_.contains(node) || room(s) <= 0)
          continue;
        seen_.insert(node);
        via_[node] = s;
        if (graph_->precedes(node, stage))
          return node;
        queue_[reached_++] = node;
      }
    }
    return no_id;
  }

  /// False if the path has no limit.
  bool augment(id target, id end) {
    const std::vector<cut_graph::slot>& slots = graph_->slots();
    const std::size_t first = path_slots_.size();
    amount most = unlimited;
    for (id node = end; node != target; node = slots[slots[via_[node]].twin].node) {
      path_slots_.push_back(via_[node]);
      most = std::min(most, room(via_[node]));
    }
    if (most > unlimited / 2)
      return false;
    for (std::size_t i = first; i < path_slots_.size(); ++i) {
      flow_[path_slots_[i]] += most;
      flow_[slots[path_slots_[i]].twin] -= most;
    }
    paths_.push_back({path_slots_.size(), most});
    return true;
  }

  const cut_graph* graph_;
  pacer pace_;
  std::vector<amount> undecided_;
  std::vector<amount> capacity_;
  std::vector<amount> flow_;
  std::vector<id> path_slots_;
  std::vector<path> paths_;
  std::vector<id> via_;
  std::vector<id> queue_;
  std::size_t reached_ = 0;
  marks seen_;
};

} // namespace netrel::detail::sampling
