// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/dijkstra.hpp>
#include <netrel/factoring/detail/pivot.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::factoring {

/// Finds witnesses in a reduced problem: likely sets of links and nodes whose working makes the
/// question hold, shared risks aside. For two terminals that is the most probable path.
template <Scalar T>
class witness_finder {
public:
  explicit witness_finder(const problem<T>& part)
      : part_(part), forward_(part.net.graph, walk::forward),
        link_cost_(costs(part.net.chances.links)), node_cost_(costs(part.net.chances.nodes)),
        search_(part.net.graph.node_count) {
    if (part.ask.kind == goal::connect && !part.ask.max_hops && part.net.graph.has_directed_link())
      backward_.emplace(part.net.graph, walk::backward);
  }

  /// The pivots of a witness that can fail, outward from the root; nothing if there is no witness.
  /// It shares no element that can fail with the witnesses before it.
  [[nodiscard]] std::optional<std::vector<pivot>> next() {
    const query& ask = part_.ask;
    steps_.clear();
    const std::vector<id>& roots = ask.kind == goal::connect ? ask.targets : ask.sources;
    for (id r = 0; r < (ask.max_hops ? count(roots) : 1); ++r)
      if (!reach_targets(forward_, roots[r]))
        return std::nullopt;
    if (backward_ && !reach_targets(*backward_, roots.front()))
      return std::nullopt;
    std::vector<pivot> uncertain;
    for (const pivot& step : steps_) {
      const bool new_link = take(link_cost_[step.link], part_.net.chances.links[step.link]);
      const bool new_node = take(node_cost_[step.node], part_.net.chances.nodes[step.node]);
      // A node that is met again is by then assumed to work, like the root.
      if (new_link || new_node)
        uncertain.push_back({step.link, new_node ? step.node : roots.front()});
    }
    return uncertain;
  }

private:
  static constexpr double least_chance = 1e-300;
  static constexpr double taken = std::numeric_limits<double>::infinity();

  [[nodiscard]] static std::vector<double> costs(const std::vector<probability<T>>& chances) {
    std::vector<double> cost(chances.size());
    for (std::size_t i = 0; i < chances.size(); ++i)
      if (!vanishes(chances[i].q))
        cost[i] = -std::log(std::max(approximate(chances[i].p), least_chance));
    return cost;
  }

  static bool take(double& cost, const probability<T>& chance) {
    return !vanishes(chance.q) && std::exchange(cost, taken) != taken;
  }

  /// Dijkstra's search, except that under a hop limit a node is settled again when it is reached in
  /// fewer hops. Where every node is wanted, and at any distance, it is Prim's.
  bool reach_targets(const adjacency& arcs, id root) {
    const query& ask = part_.ask;
    const bool spans =
        !ask.max_hops && ask.targets.size() + ask.sources.size() == arcs.node_count();
    const id stride = ask.max_hops ? 1 : 0;
    search_.clear();
    search_.offer(0, {root});
    in_witness_.assign(1, true);
    for (std::size_t missing = ask.targets.size(); missing > 0;) {
      const auto path = search_.settle();
      if (!path)
        return false;
      const auto at = search_[path->number];
      if (path->first && std::ranges::binary_search(ask.targets, at.node)) {
        add_path_to(path->number);
        --missing;
      }
      if (at.hops == ask.max_hops)
        continue;
      for (const adjacency::arc out : arcs[at.node])
        if (const double cost =
                (spans ? 0 : path->cost) + link_cost_[out.link] + node_cost_[out.node];
            cost < taken)
          search_.offer(cost, {out.node, out.link, path->number, at.hops + stride});
    }
    return true;
  }

  void add_path_to(id label) {
    const id known = count(steps_);
    in_witness_.resize(search_.label_count());
    for (; !in_witness_[label]; label = search_[label].parent) {
      in_witness_[label] = true;
      steps_.push_back({search_[label].link, search_[label].node});
    }
    std::reverse(steps_.begin() + known, steps_.end());
  }

  const problem<T>& part_;
  adjacency forward_;
  std::optional<adjacency> backward_;
  std::vector<double> link_cost_;
  std::vector<double> node_cost_;
  dijkstra_search<double> search_;
  std::vector<bool> in_witness_; ///< By label.
  std::vector<pivot> steps_;
};

} // namespace netrel::detail::factoring
