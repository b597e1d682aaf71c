// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/measures/detail/sections.hpp>
#include <netrel/measures/detail/state.hpp>

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <utility>
#include <vector>

// A measured network as problems for the reliability engine.
namespace netrel::detail::measures {

template <Scalar T>
[[nodiscard]] network<T> failing_network(const state<T>& net) {
  joined_arcs joined = join_arcs(net, [&](id i) { return !net.parted[i]; });
  network<T> flat{std::move(joined.graph), {}, {.groups = net.group_chances}};
  for (id v = 0; v < net.node_count(); ++v)
    flat.chances.nodes.push_back(net.nodes.chance[v]);
  for (const id arc : joined.arc)
    flat.chances.links.push_back(net.arcs.chance[arc]);
  for (const risk_group& group : net.groups) {
    risk_group& renumbered = flat.groups.emplace_back(risk_group{{}, group.nodes});
    for (const id i : group.links)
      for (auto at = std::lower_bound(joined.arc.begin(), joined.arc.end(), 2 * i);
           at != joined.arc.end() && link_of(*at) == i; ++at)
        renumbered.links.push_back(static_cast<id>(at - joined.arc.begin()));
  }
  return flat;
}

/// "Every pair that communicates still does" as one K-terminal problem. It holds just when each
/// section holds together and some link works between each two vital neighbours. These parts share
/// no link, so they are hung side by side from one hub, which gives none of them a new path.
template <Scalar T>
[[nodiscard]] problem<T> keep_all_pairs(const state<T>& net, const sections& parts) {
  problem<T> whole{failing_network(net), {}};
  topology& graph = whole.net.graph;
  const auto add_terminal = [&] {
    whole.net.chances.nodes.emplace_back();
    whole.ask.targets.push_back(graph.node_count);
    return graph.node_count++;
  };
  std::vector<bool> linked(net.node_count());
  for (const link& l : graph.links)
    linked[l.from] = linked[l.to] = true;
  for (id v = 0; v < net.node_count(); ++v)
    if (linked[v])
      whole.ask.targets.push_back(v);
  const std::vector<id> members = whole.ask.targets;

  const id hub = add_terminal();
  std::map<std::pair<id, id>, id> far_end;
  for (const std::pair<id, id>& neighbours : parts.vital)
    far_end[neighbours] = add_terminal();
  for (link& l : graph.links)
    if (const std::pair between(parts.of_node[l.from], parts.of_node[l.to]);
        between.first != between.second) {
      const auto vital = far_end.find(between);
      l = {hub, vital == far_end.end() ? hub : vital->second, false};
    }
  std::vector<bool> hung(parts.size.size());
  for (const id v : members)
    if (!hung[parts.of_node[v]]) {
      hung[parts.of_node[v]] = true;
      graph.links.push_back({hub, v, false});
      whole.net.chances.links.emplace_back();
    }
  return whole;
}

/// Nothing if some pair that communicated `before` has no path `after`.
template <Scalar T>
[[nodiscard]] std::optional<problem<T>>
connected_problem(const state<T>& before, const state<T>& after, const budget& limits) {
  std::vector<id> arcs;
  std::set_union(before.alive->arcs.begin(), before.alive->arcs.end(), after.alive->arcs.begin(),
                 after.alive->arcs.end(), std::back_inserter(arcs));
  const sections parts = find_sections(after.alive->graph, limits);
  if (find_sections(make_arc_graph(after.shape, arcs), limits).pairs > parts.pairs)
    return std::nullopt;
  if (find_sections(before.alive->graph, limits).pairs < parts.pairs)
    throw unsupported_question("a repair has joined pairs that could not communicate before; take "
                               "connected_reliability of the repaired network by itself");
  return keep_all_pairs(after, parts);
}

} // namespace netrel::detail::measures
