// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/sorting.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace netrel::detail {

/// Splits a question into *demands* for one path each, which all hold exactly when it does, and
/// finds those paths. Elements are numbered links first, then nodes, then shared risks.
class demand_paths {
public:
  demand_paths(const topology& graph, const std::vector<risk_group>& groups, const query& ask)
      : row_(element_row::of(graph, groups)), forward_(graph, walk::forward),
        backward_(graph, walk::backward), risks_(graph, groups), rank_(graph.node_count, no_id),
        search_(graph.node_count), max_hops_(ask.max_hops.value_or(graph.node_count)) {
    if (ask.kind == goal::reach_any) {
      for (const id source : ask.sources)
        rank_[source] = 0;
      terminals_ = ask.targets;
      demands_.push_back({0, count(terminals_), 0, 1, false});
    } else {
      order_terminals(graph, ask);
      list_demands(ask, graph.has_directed_link());
    }
  }

  [[nodiscard]] std::size_t demand_count() const noexcept { return demands_.size(); }

  /// The distinct elements that a shortest path for the demand rests on, if any avoids `down`.
  [[nodiscard]] std::optional<std::vector<id>> find(std::size_t which,
                                                    const std::vector<bool>& down) {
    const demand& wanted = demands_[which];
    const auto is_goal = [&](id node) {
      return rank_[node] >= wanted.first_goal && rank_[node] < wanted.last_goal;
    };
    search_.clear();
    for (id at = wanted.first_start; at < wanted.last_start; ++at)
      if (const id start = terminals_[at];
          works(row_.node(start), down) && search_.start_at(start) && is_goal(start))
        return path_to(start);
    const id end = search_.run_until(
        wanted.outwards ? forward_ : backward_,
        [&](adjacency::arc out) {
          return works(out.link, down) && works(row_.node(out.node), down);
        },
        is_goal, max_hops_);
    if (end == no_id)
      return std::nullopt;
    return path_to(end);
  }

private:
  /// A search from a range of `terminals_` to any node with a rank in a range.
  struct demand {
    id first_start;
    id last_start;
    id first_goal;
    id last_goal;
    bool outwards; ///< Paths lead from the start, not to it.
  };

  /// The root first and then by distance from it, so that each is near an earlier one.
  void order_terminals(const topology& graph, const query& ask) {
    const id root = ask.kind == goal::connect ? ask.targets.front() : ask.sources.front();
    const std::vector<id> distance = hop_distances(adjacency(graph, walk::either_way), {&root, 1});
    terminals_ = ask.targets;
    terminals_.push_back(root);
    sort_distinct(terminals_);
    key_sorter()(terminals_.begin(), terminals_.end(), [&](id t) { return distance[t]; });
    for (id at = 0; at < count(terminals_); ++at)
      rank_[terminals_[at]] = at;
  }

  /// Without a hop limit, a terminal need only be joined to any earlier one.
  void list_demands(const query& ask, bool directed) {
    const bool mutual = ask.kind == goal::connect;
    const auto add = [&](id t, id first_goal, id last_goal) {
      demands_.push_back({t, t + 1, first_goal, last_goal, false});
      if (mutual && directed)
        demands_.push_back({t, t + 1, first_goal, last_goal, true});
    };
    if (terminals_.size() == 1)
      add(0, 0, 1);
    for (id t = 1; t < count(terminals_); ++t) {
      if (!ask.max_hops)
        add(t, 0, t);
      for (id other = 0; ask.max_hops && other < (mutual ? t : 1); ++other)
        add(t, other, other + 1);
    }
  }

  [[nodiscard]] bool works(id element, const std::vector<bool>& down) const {
    for (const id group : risks_[element])
      if (down[group])
        return false;
    return !down[element];
  }

  [[nodiscard]] std::vector<id> path_to(id node) const {
    std::vector<id> elements;
    for (; node != no_id; node = search_.parent(node))
      for (const id element : {row_.node(node), search_.parent_link(node)}) {
        if (element == no_id)
          continue;
        elements.push_back(element);
        elements.insert(elements.end(), risks_[element].begin(), risks_[element].end());
      }
    sort_distinct(elements);
    return elements;
  }

  element_row row_;
  adjacency forward_;
  adjacency backward_;
  risk_memberships risks_;
  std::vector<id> terminals_;
  std::vector<id> rank_;
  std::vector<demand> demands_;
  breadth_first_search search_;
  std::size_t max_hops_;
};

} // namespace netrel::detail
