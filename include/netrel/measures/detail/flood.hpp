// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/measures/detail/state.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::detail::measures {

/// Spreads a message from one node until a deadline. This is Dijkstra's search, but it asks whether
/// an element works only once the answer matters, which Boost's cannot: that is what keeps the
/// exact enumeration small and a sample cheap.
template <Scalar T>
class flood {
public:
  flood(const state<T>& net, id source, T deadline)
      : net_(&net), source_(source), deadline_(std::move(deadline)),
        groups_of_node_(net.node_count()), groups_of_link_(net.shape.links.size()),
        tried_(net.node_count()), group_(net.groups.size(), fate::open) {
    for (id g = 0; g < count(net.groups); ++g) {
      for (const id v : net.groups[g].nodes)
        groups_of_node_[v].push_back(g);
      for (const id i : net.groups[g].links)
        groups_of_link_[i].push_back(g);
    }
  }

  /// The nodes reached, the source first. `works(chance)` decides each uncertain element, once.
  /// A two-way link is tried at most once, since its way back leads to a node already reached.
  const std::vector<id>& spread(std::predicate<const probability<T>&> auto works) {
    const auto up = [&](const probability<T>& chance) {
      return chance.q == T(0) || (chance.p > T(0) && works(chance));
    };
    const auto all_up = [&](const probability<T>& own, const std::vector<id>& groups) {
      for (const id g : groups) {
        if (group_[g] == fate::open)
          group_[g] = up(net_->group_chances[g]) ? fate::up : fate::down;
        if (group_[g] == fate::down)
          return false;
      }
      return up(own);
    };
    reset();
    schedule(T(0), source_, no_id);
    while (!arrivals_.empty()) {
      std::pop_heap(arrivals_.begin(), arrivals_.end(), later);
      const arrival next = std::move(arrivals_.back());
      arrivals_.pop_back();
      ++steps_;
      if (tried_[next.node] || (next.arc != no_id && !all_up(net_->arcs.chance[next.arc],
                                                             groups_of_link_[link_of(next.arc)])))
        continue;
      tried_[next.node] = true;
      touched_.push_back(next.node);
      if (all_up(net_->nodes.chance[next.node], groups_of_node_[next.node]))
        pass_on(next);
    }
    return reached_;
  }

  /// The work done by all spreads so far.
  [[nodiscard]] std::size_t steps() const noexcept { return steps_; }

private:
  enum class fate : unsigned char { open, up, down };

  struct arrival {
    T time;
    id node;
    id arc;
  };

  static constexpr auto later = [](const arrival& a, const arrival& b) {
    return a.time != b.time ? a.time > b.time : a.arc > b.arc;
  };

  void reset() {
    for (const id v : touched_)
      tried_[v] = false;
    touched_.clear();
    reached_.clear();
    std::fill(group_.begin(), group_.end(), fate::open);
    steps_ += 1 + group_.size() / 16;
  }

  void schedule(const T& entering, id node, id arc) {
    T time = entering + net_->nodes.delay[node];
    if (tried_[node] || !within(time, deadline_))
      return;
    arrivals_.push_back({std::move(time), node, arc});
    std::push_heap(arrivals_.begin(), arrivals_.end(), later);
  }

  void pass_on(const arrival& here) {
    reached_.push_back(here.node);
    const arc_graph& graph = net_->alive->graph;
    for (auto [at, end] = out_edges(here.node, graph); at != end; ++at)
      schedule(T(here.time + net_->arcs.delay[graph[*at]]), target(*at, graph), graph[*at]);
  }

  const state<T>* net_;
  id source_;
  T deadline_;
  std::vector<std::vector<id>> groups_of_node_;
  std::vector<std::vector<id>> groups_of_link_;
  std::vector<bool> tried_;
  std::vector<fate> group_;
  std::vector<id> touched_;
  std::vector<id> reached_;
  std::vector<arrival> arrivals_;
  std::size_t steps_ = 0;
};

} // namespace netrel::detail::measures
