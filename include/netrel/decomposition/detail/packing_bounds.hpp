// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/demand_paths.hpp>
#include <netrel/core/detail/disjoint_paths.hpp>
#include <netrel/core/detail/sorting.hpp>
#include <netrel/decomposition/detail/instance.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

// Bounds from disjoint cuts and disjoint paths. They are loose, but cost near-linear time at any
// width and any probability, where truncation may find no likely state to keep.
namespace netrel::detail::decomposition {

using element_sets = std::vector<std::vector<id>>;

/// The links into each target, and out of the source, as far as they are disjoint; small first.
[[nodiscard]] inline element_sets disjoint_stars(const topology& graph, const query& ask) {
  const adjacency forward(graph, walk::forward);
  const adjacency backward(graph, walk::backward);
  const id sources = count(ask.sources);
  const auto arcs_of = [&](id star) {
    return star < sources ? forward[ask.sources[star]] : backward[ask.targets[star - sources]];
  };
  std::vector<id> order(sources + ask.targets.size());
  std::iota(order.begin(), order.end(), id{0});
  key_sorter()(order.begin(), order.end(), [&](id star) { return arcs_of(star).size(); });
  element_sets stars;
  std::vector<bool> used(graph.links.size());
  for (const id star : order) {
    const auto arcs = arcs_of(star);
    if (std::any_of(arcs.begin(), arcs.end(),
                    [&](adjacency::arc out) -> bool { return used[out.link]; }))
      continue;
    std::vector<id>& links = stars.emplace_back();
    for (const adjacency::arc out : arcs) {
      used[out.link] = true;
      links.push_back(out.link);
    }
  }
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
    return element_sets(1);
  element_sets layers(depth);
  for (id node = 0; node < graph.node_count; ++node)
    for (const adjacency::arc out : arcs[node])
      if (layer[node] < depth && layer[out.node] > layer[node])
        layers[layer[node]].push_back(out.link);
  return layers;
}

/// No cut is all down: more likely than that the question holds.
[[nodiscard]] inline probability<double>
no_cut_down(const element_sets& cuts, const std::vector<probability<double>>& chances) {
  auto cut = cuts.begin();
  const auto [some_down, none_down] = chance_of_disjoint_paths<double>(
      [&] { return cut == cuts.end() ? nullptr : &*cut++; },
      [&](id link) {
        return probability<double>{chances[link].q, chances[link].p};
      });
  return {none_down, some_down};
}

/// Each demand has one of its disjoint paths up: less likely than that the question holds. The
/// demands are taken as independent, which by Harris's inequality only lowers the result. `terms`
/// gains the number of chances that went into it.
[[nodiscard]] inline probability<double>
every_demand_met(demand_paths& paths, const std::vector<usage>& usages,
                 const std::vector<probability<double>>& chances, const budget& limits,
                 std::size_t& terms) {
  probability<double> all;
  std::vector<bool> used(chances.size());
  std::vector<id> taken;
  for (std::size_t demand = 0; demand < paths.demand_count(); ++demand) {
    if (limits.exhausted())
      return never<double>();
    const auto next_path = [&]() -> std::optional<std::vector<id>> {
      std::optional<std::vector<id>> path =
          limits.exhausted() ? std::nullopt : paths.find(demand, used);
      if (path) {
        std::erase_if(*path, [&](id element) { return usages[element] == usage::perfect; });
        for (const id element : *path)
          used[taken.emplace_back(element)] = true;
      }
      return path;
    };
    all = both(all, chance_of_disjoint_paths<double>(next_path,
                                                     [&](id element) { return chances[element]; }));
    terms += taken.size() + 1;
    for (; !taken.empty(); taken.pop_back())
      used[taken.back()] = false;
  }
  return all;
}

/// A pessimistic value and an optimistic one, for a part as the reductions leave it. Each
/// side is moved outwards by all that rounding and underflow can have done to it.
[[nodiscard]] inline std::array<probability<double>, 2>
packing_bounds(const topology& graph, const std::vector<risk_group>& groups, const query& ask,
               const std::vector<usage>& usages, const std::vector<probability<double>>& chances,
               const budget& limits) {
  probability<double> best = no_cut_down(disjoint_stars(graph, ask), chances);
  if (!limits.exhausted())
    if (const auto other = no_cut_down(disjoint_layers(graph, ask), chances);
        other.q > best.q || other.p < best.p)
      best = other;
  constexpr std::size_t most_mutual_terminals = 2000; // under a hop limit each pair is a demand
  const bool too_many =
      ask.max_hops && ask.kind == goal::connect && ask.targets.size() > most_mutual_terminals;
  probability<double> worst = never<double>();
  std::size_t terms = chances.size();
  if (!too_many && !limits.exhausted()) {
    demand_paths paths(graph, groups, ask);
    worst = every_demand_met(paths, usages, chances, limits, terms);
  }
  constexpr double roundings_a_term = 8;
  constexpr double underflow = 1e-290;
  const double error =
      roundings_a_term * static_cast<double>(terms) * std::numeric_limits<double>::epsilon();
  const auto up = [&](double x) { return std::min(1.0, x * (1 + error) + underflow); };
  const auto down = [&](double x) { return std::max(0.0, x * (1 - error) - underflow); };
  return {{{down(worst.p), up(worst.q)}, {up(best.p), down(best.q)}}};
}

} // namespace netrel::detail::decomposition
