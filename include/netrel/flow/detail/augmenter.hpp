// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/detail/residual_graph.hpp>
#include <netrel/core/detail/work_meter.hpp>
#include <netrel/flow/detail/arc_network.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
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
      : part_(2 * net.arcs.size()), capacity_(part_.size()), search_(net.vertex_count) {
    const std::vector<id> places = arcs_.lay_out(net.vertex_count, net.shape().links);
    for (id i = 0; i < count(places); ++i) {
      part_[places[i]] = part_[arcs_.reverse[places[i]]] = net.arcs[i].part;
      capacity_[places[i]] = net.arcs[i].capacity;
    }
  }

  /// The maximum flow if no undecided part fails, or `ceiling` if that is less. Marks
  /// as up the undecided parts that it uses. Nothing if `pace` stopped it.
  [[nodiscard]] std::optional<double> solve(std::span<condition> state, double ceiling,
                                            work_meter& pace) {
    residual_ = capacity_;
    used_.clear();
    double flow = 0;
    while (flow < ceiling && find_path(state)) {
      if (!pace.go_on(search_.order().size()))
        return std::nullopt;
      flow += augment(state, flow);
    }
    return std::min(flow, ceiling);
  }

  /// The undecided parts that the last solve used, in order.
  [[nodiscard]] const std::vector<reliance>& used() const noexcept { return used_; }

private:
  /// Breadth first, crossing undecided arcs only when nothing else is left.
  bool find_path(std::span<const condition> state) {
    deferred_.clear();
    search_.clear();
    search_.start_at(source_vertex);
    while (search_.has_next() && !search_.has_reached(sink_vertex)) {
      const id tail = search_.next();
      for (id a = arcs_.first[tail], last = arcs_.first[tail + 1]; a < last; ++a) {
        if (search_.has_reached(arcs_.head[a]) || residual_[a] <= 0)
          continue;
        if (state[part_[a]] == condition::up)
          search_.reach(arcs_.head[a], tail, a);
        else if (state[part_[a]] == condition::undecided)
          deferred_.push_back(a);
      }
      if (search_.has_next())
        continue;
      for (const id a : deferred_)
        search_.reach(arcs_.head[a], source(a, arcs_), a);
      deferred_.clear();
    }
    return search_.has_reached(sink_vertex);
  }

  double augment(std::span<condition> state, double flow_before) {
    path_.clear();
    double amount = unlimited;
    for (id at = sink_vertex; at != source_vertex; at = search_.parent(at)) {
      path_.push_back(search_.parent_link(at));
      amount = std::min(amount, residual_[path_.back()]);
    }
    std::reverse(path_.begin(), path_.end());
    for (const id a : path_) {
      residual_[a] -= amount;
      residual_[arcs_.reverse[a]] += amount;
      if (state[part_[a]] == condition::undecided) {
        state[part_[a]] = condition::up;
        used_.push_back({part_[a], flow_before});
      }
    }
    return amount;
  }

  residual_graph arcs_;
  std::vector<id> part_; ///< These three are by arc.
  std::vector<double> capacity_;
  std::vector<double> residual_;
  breadth_first_search search_;
  std::vector<id> deferred_;
  std::vector<id> path_;
  std::vector<reliance> used_;
};

} // namespace netrel::detail::flow
