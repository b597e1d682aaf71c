// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/demand_paths.hpp>
#include <netrel/core/detail/enclosure.hpp>
#include <netrel/decomposition/detail/instance.hpp>
#include <netrel/decomposition/detail/working_scalar.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

// Bounds from disjoint cuts and disjoint paths. They are loose, but cost near-linear time at any
// width and any probability, where truncation may find no likely state to keep.
namespace netrel::detail::decomposition {

using element_sets = std::vector<std::vector<id>>;

/// The links into each target, and out of the source, as far as they are disjoint; small first.
[[nodiscard]] inline element_sets disjoint_stars(const topology& graph, const query& ask) {
  element_sets stars;
  for (const walk way : {walk::forward, walk::backward}) {
    const adjacency arcs(graph, way);
    for (const id node : way == walk::forward ? ask.sources : ask.targets) {
      std::vector<id>& star = stars.emplace_back();
      for (const adjacency::arc out : arcs[node])
        star.push_back(out.link);
    }
  }
  std::ranges::stable_sort(stars, {}, &std::vector<id>::size);
  std::vector<bool> used(graph.links.size());
  std::erase_if(stars, [&](const std::vector<id>& star) {
    if (std::ranges::any_of(star, [&](id l) -> bool { return used[l]; }))
      return true;
    for (const id l : star)
      used[l] = true;
    return false;
  });
  return stars;
}

/// The links from each breadth-first layer to the next, out to the farthest target.
[[nodiscard]] inline element_sets disjoint_layers(const topology& graph, const query& ask) {
  const id root = ask.sources.empty() ? ask.targets.front() : ask.sources.front();
  const adjacency arcs(graph, walk::forward);
  const std::vector<id> layer = hop_distances(arcs, {&root, 1});
  id depth = 0;
  for (const id target : ask.targets)
    depth = std::max(depth, layer[target]);
  if (depth == no_id)
    return {{}};
  element_sets layers(depth);
  for (id node = 0; node < graph.node_count; ++node)
    for (const adjacency::arc out : arcs[node])
      if (layer[node] < depth && layer[out.node] > layer[node])
        layers[layer[node]].push_back(out.link);
  return layers;
}

/// No cut is all down: more likely than that the question holds.
template <Semiring W>
[[nodiscard]] probability<W> no_cut_down(const element_sets& cuts,
                                         const std::vector<probability<W>>& chances) {
  probability<W> all;
  for (const std::vector<id>& cut : cuts) {
    probability<W> some = never<W>();
    for (const id element : cut)
      some = either(some, chances[element]);
    all = both(all, some);
  }
  return all;
}

/// Each demand has one of its disjoint paths up: less likely than that the question holds. The
/// demands are taken as independent, which by Harris's inequality only lowers the result.
template <Semiring W>
[[nodiscard]] probability<W> every_demand_met(demand_paths& paths, const std::vector<usage>& usages,
                                              const std::vector<probability<W>>& chances,
                                              const budget& limits) {
  probability<W> all;
  std::vector<bool> used(chances.size());
  std::vector<id> taken;
  for (std::size_t demand = 0; demand < paths.demand_count(); ++demand) {
    probability<W> some = never<W>();
    while (auto path = paths.find(demand, used)) {
      if (limits.exhausted())
        return never<W>();
      std::erase_if(*path, [&](id element) { return usages[element] == usage::perfect; });
      probability<W> whole;
      for (const id element : *path) {
        whole = both(whole, chances[element]);
        used[taken.emplace_back(element)] = true;
      }
      some = either(some, whole);
      if (path->empty())
        break;
    }
    for (; !taken.empty(); taken.pop_back())
      used[taken.back()] = false;
    all = both(all, some);
  }
  return all;
}

/// Requires a part as the reductions leave it.
template <Scalar T>
[[nodiscard]] enclosure<T> packing_bounds(const problem<T>& part, const budget& limits) {
  using W = typename working_scalar<T>::type;
  const auto chances = to_working<W>(by_element(part.net.chances));
  const topology& graph = part.net.graph;
  const T least_q =
      std::max(from_working<T>(no_cut_down(disjoint_stars(graph, part.ask), chances).q),
               from_working<T>(no_cut_down(disjoint_layers(graph, part.ask), chances).q));
  constexpr std::size_t most_mutual_terminals = 2000; // under a hop limit each pair is a demand
  if (part.ask.max_hops && part.ask.kind == goal::connect &&
      part.ask.targets.size() > most_mutual_terminals)
    return enclosure<T>::partly({T(0), least_q}, T(1));
  demand_paths paths(graph, part.net.groups, part.ask);
  const auto worst =
      from_working<T>(every_demand_met(paths, usages_of(part.net.chances), chances, limits));
  const T rounding = std::numeric_limits<T>::epsilon() * worst.q;
  return enclosure<T>::partly({worst.p, least_q},
                              T(std::max(T(worst.q - least_q), T(0)) + rounding));
}

} // namespace netrel::detail::decomposition
