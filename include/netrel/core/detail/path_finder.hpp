// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/flatten.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail {

/// Splits a question into *demands* for one path each, which all hold exactly when it does, and
/// finds those paths. Elements are numbered links first, then nodes, then shared risks.
class path_finder {
public:
  path_finder(const topology& graph, const std::vector<risk_group>& groups, const query& ask)
      : links_(count(graph.links)), forward_(graph, walk::forward),
        backward_(graph, walk::backward),
        groups_of_(groups.empty() ? 0 : links_ + graph.node_count), rank_(graph.node_count, no_id),
        visits_(graph.node_count), max_hops_(ask.max_hops.value_or(graph.node_count)) {
    for (id g = 0; g < count(groups); ++g) {
      for (const id l : groups[g].links)
        groups_of_[l].push_back(links_ + graph.node_count + g);
      for (const id v : groups[g].nodes)
        groups_of_[links_ + v].push_back(links_ + graph.node_count + g);
    }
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
    const adjacency& arcs = wanted.outwards ? forward_ : backward_;
    ++stamp_;
    queue_.clear();
    for (id at = wanted.first_start; at < wanted.last_start; ++at)
      visit(terminals_[at], {stamp_, no_id, no_id, 0}, down);
    for (std::size_t head = 0; head < queue_.size();) {
      const id node = queue_[head++];
      if (rank_[node] >= wanted.first_goal && rank_[node] < wanted.last_goal)
        return path_to(node);
      if (visits_[node].hops < max_hops_)
        for (const adjacency::arc out : arcs[node])
          if (works(out.link, down))
            visit(out.node, {stamp_, node, out.link, visits_[node].hops + 1}, down);
    }
    return std::nullopt;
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

  struct arrival {
    std::uint64_t stamp = 0;
    id parent = no_id;
    id link = no_id;
    id hops = 0;
  };

  /// The root first and then by distance from it, so that each is near an earlier one.
  void order_terminals(const topology& graph, const query& ask) {
    const id root = ask.kind == goal::connect ? ask.targets.front() : ask.sources.front();
    const std::vector<id> distance = hop_distances(adjacency(graph, walk::either_way), {&root, 1});
    terminals_ = ask.targets;
    terminals_.push_back(root);
    sort_distinct(terminals_);
    std::ranges::stable_sort(terminals_, {}, [&](id t) { return distance[t]; });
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
    return !down[element] &&
           (groups_of_.empty() ||
            std::ranges::none_of(groups_of_[element], [&](id group) { return down[group]; }));
  }

  void visit(id node, const arrival& how, const std::vector<bool>& down) {
    if (visits_[node].stamp == stamp_ || !works(links_ + node, down))
      return;
    visits_[node] = how;
    queue_.push_back(node);
  }

  [[nodiscard]] std::vector<id> path_to(id node) const {
    std::vector<id> elements;
    for (; node != no_id; node = visits_[node].parent)
      for (const id element : {links_ + node, visits_[node].link}) {
        if (element == no_id)
          continue;
        elements.push_back(element);
        if (!groups_of_.empty())
          elements.insert(elements.end(), groups_of_[element].begin(), groups_of_[element].end());
      }
    sort_distinct(elements);
    return elements;
  }

  id links_;
  adjacency forward_;
  adjacency backward_;
  std::vector<std::vector<id>> groups_of_;
  std::vector<id> terminals_;
  std::vector<id> rank_;
  std::vector<demand> demands_;
  std::vector<arrival> visits_;
  std::vector<id> queue_;
  std::uint64_t stamp_ = 0;
  std::size_t max_hops_;
};

} // namespace netrel::detail
