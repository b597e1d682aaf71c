// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/detail/work_meter.hpp>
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
      : graph_(&graph), pace_(limits), flow_(graph.slots().size()), search_(graph.node_count()) {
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
      flow_[s] = flow_[graph_->arcs().reverse[s]] = 0;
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
    const residual_graph& arcs = graph_->arcs();
    for (const id node : search_.order())
      for (id s = arcs.first[node]; s < arcs.first[node + 1]; ++s) {
        const cut_graph::slot& half = graph_->slots()[s];
        if (half.incoming && !search_.has_reached(arcs.head[s]) && !is_down(half.element))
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
        breaks += times(1 - breaks, std::exp(-nats * static_cast<double>(capacity) / load));
      }
      sum += breaks > 0 ? std::log(breaks) + nats : 0;
    }
    return std::max(sum, 0.0);
  }

  [[nodiscard]] work_meter& pace() noexcept { return pace_; }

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
    pace_.require(sampling_task, queued_);
    const residual_graph& arcs = graph_->arcs();
    search_.clear();
    search_.start_at(target);
    while (search_.has_next()) {
      const id tail = search_.next();
      for (id s = arcs.first[tail], last = arcs.first[tail + 1]; s < last; ++s) {
        const id node = arcs.head[s];
        if (search_.has_reached(node) || room(s) <= 0)
          continue;
        search_.reach(node, tail, s);
        if (graph_->precedes(node, stage)) {
          queued_ = search_.order().size() - 1;
          return node;
        }
      }
    }
    queued_ = search_.order().size();
    return no_id;
  }

  /// False if the path has no limit.
  bool augment(id target, id end) {
    const std::size_t first = path_slots_.size();
    amount most = unlimited;
    for (id node = end; node != target; node = search_.parent(node)) {
      path_slots_.push_back(search_.parent_link(node));
      most = std::min(most, room(path_slots_.back()));
    }
    if (most > unlimited / 2)
      return false;
    for (std::size_t i = first; i < path_slots_.size(); ++i) {
      flow_[path_slots_[i]] += most;
      flow_[graph_->arcs().reverse[path_slots_[i]]] -= most;
    }
    paths_.push_back({path_slots_.size(), most});
    return true;
  }

  const cut_graph* graph_;
  work_meter pace_;
  std::vector<amount> undecided_;
  std::vector<amount> capacity_;
  std::vector<amount> flow_;
  std::vector<id> path_slots_;
  std::vector<path> paths_;
  breadth_first_search search_;
  std::size_t queued_ = 0; ///< By the last search.
};

} // namespace netrel::detail::sampling
