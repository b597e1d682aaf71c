// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/sorting.hpp>
#include <netrel/decomposition/detail/subset_plan.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

namespace netrel::detail::decomposition {

double subset_plan::terms() const {
  constexpr double to_prepare_a_subset = 8; // and to sum it up, for each node
  const double once =
      std::pow(3.0, inner) / 4 + to_prepare_a_subset * count(node_elements) * std::pow(2.0, inner);
  return once * std::pow(2.0, count(risks));
}

/// The targets of which one is enough.
[[nodiscard]] inline std::vector<id> sinks_of(const query& ask, id root) {
  std::vector<id> others = ask.targets;
  std::erase(others, root);
  if (ask.kind != goal::reach_any && others.size() > 1)
    others.clear();
  return others;
}

/// Where no node of the network can be the root, it is one past the last.
[[nodiscard]] inline id root_of(const query& ask, id node_count) {
  if (ask.kind == goal::connect)
    return ask.targets.front();
  const id source = ask.sources.front();
  const bool serves =
      ask.kind == goal::reach_all || (ask.sources.size() == 1 && !is_among(source, ask.targets));
  return serves ? source : node_count;
}

std::optional<subset_plan> plan_subsets(const topology& graph,
                                        const std::vector<risk_group>& groups, const query& ask) {
  constexpr std::size_t max_risks = 20;
  if (ask.max_hops || groups.size() > max_risks ||
      (ask.kind == goal::connect && graph.has_directed_link()))
    return std::nullopt;
  const element_row row = element_row::of(graph, groups);
  const id root = root_of(ask, row.nodes);
  const std::vector<id> sinks = sinks_of(ask, root);
  if (row.nodes + (root == row.nodes ? 1 : 0) > subset_plan::max_inner + sinks.size())
    return std::nullopt;

  subset_plan plan;
  std::vector<id> place(row.nodes + 1);
  const auto add_node = [&](id v) {
    place[v] = count(plan.node_elements);
    plan.node_elements.push_back(v < row.nodes ? row.node(v) : no_id);
  };
  for (id v = 0; v < row.nodes; ++v)
    if (v != root && !is_among(v, sinks))
      add_node(v);
  add_node(root);
  plan.inner = count(plan.node_elements);
  for (const id v : sinks)
    add_node(v);
  if (sinks.empty())
    for (const id v : ask.targets)
      plan.needed |= node_set{1} << place[v];

  // A search from the root tries a link one way only, so its two directions may fail apart.
  const auto add_arc = [&](id from, id to, id element) {
    if (place[from] < plan.inner && from != to)
      plan.arcs.push_back({place[from], place[to], element});
  };
  for (id l = 0; l < row.links; ++l) {
    add_arc(graph.links[l].from, graph.links[l].to, l);
    if (!graph.links[l].directed)
      add_arc(graph.links[l].to, graph.links[l].from, l);
  }
  if (root == row.nodes)
    for (const id v : ask.sources)
      add_arc(root, v, no_id);
  for (id g = 0; g < row.groups; ++g) {
    plan.risks.push_back({row.group(g), groups[g].links});
    for (const id v : groups[g].nodes)
      plan.risks.back().members.push_back(row.node(v));
  }
  return plan;
}

} // namespace netrel::detail::decomposition
