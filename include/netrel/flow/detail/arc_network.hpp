// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/flow/detail/flow_problem.hpp>

#include <algorithm>
#include <concepts>
#include <vector>

namespace netrel::detail::flow {

inline constexpr id source_vertex = 0;
inline constexpr id sink_vertex = 1;

struct flow_arc {
  id tail = 0;
  id head = 0;
  id part = 0; ///< The arcs of one part work or fail together, and stand next to each other.
  double capacity = 0;
};

/// A flow problem as one-way arcs of finite capacity between perfect vertices, with one source and
/// one sink. It has the same maximum flow as the problem in every state.
struct arc_network {
  id vertex_count = 2;
  std::vector<flow_arc> arcs{};
  std::vector<id> element_of{}; ///< For each part.
  double max_flow = 0;          ///< No state has more, or else any more does not count.

  [[nodiscard]] bool never_binds(double capacity) const noexcept {
    constexpr double margin = 1.5; // for rounding
    return capacity > margin * max_flow;
  }

  /// With a link for each arc.
  [[nodiscard]] topology shape() const {
    topology graph{vertex_count};
    for (const flow_arc& arc : arcs)
      graph.links.push_back({arc.tail, arc.head, true});
    return graph;
  }
};

/// The vertices that `start` reaches, or is reached from, over the arcs that are `usable`.
[[nodiscard]] breadth_first_search reached(const arc_network& net, id start, walk way,
                                           std::predicate<const flow_arc&> auto usable) {
  breadth_first_search search(net.vertex_count);
  search.start_at(start);
  search.run(adjacency(net.shape(), way),
             [&](adjacency::arc out) { return usable(net.arcs[out.link]); });
  return search;
}

/// An arc for each node and each direction of a link, in series with one for each of its shared
/// risks. Parts are still numbered as elements.
[[nodiscard]] inline arc_network split_nodes(const topology& graph, const risk_memberships& risks,
                                             const query& ask, const whole_units& units,
                                             const std::vector<bool>& certain) {
  arc_network net{.vertex_count = 2 + graph.node_count, .max_flow = units.max_flow};
  std::vector<flow_arc> risk_arcs;
  const auto add = [&](id tail, id head, id e) {
    for (const id risk : risks[e]) {
      risk_arcs.push_back({tail, net.vertex_count, risk, units.capacity[e]});
      tail = net.vertex_count++;
    }
    net.arcs.push_back({tail, head, e, units.capacity[e]});
  };
  std::vector<id> exit_of;
  for (id node = 0; node < graph.node_count; ++node) {
    const id e = element_row::of(graph).node(node);
    const bool transparent = certain[e] && risks[e].empty() && net.never_binds(units.capacity[e]);
    exit_of.push_back(transparent ? 2 + node : net.vertex_count++);
    add(2 + node, exit_of.back(), e);
  }
  for (id e = 0; e < count(graph.links); ++e) {
    const link& l = graph.links[e];
    if (l.is_loop())
      continue;
    add(exit_of[l.from], 2 + l.to, e);
    if (!l.directed)
      add(exit_of[l.to], 2 + l.from, e);
  }
  std::ranges::stable_sort(risk_arcs, {}, &flow_arc::part);
  net.arcs.insert(net.arcs.end(), risk_arcs.begin(), risk_arcs.end());
  for (const id node : ask.sources)
    net.arcs.push_back({source_vertex, 2 + node, no_id, unlimited});
  for (const id node : ask.targets)
    net.arcs.push_back({exit_of[node], sink_vertex, no_id, unlimited});
  return net;
}

/// Merges into the source and the sink every vertex that no minimum cut need separate from them.
inline void absorb_into_terminals(arc_network& net, const std::vector<bool>& certain) {
  const auto never_cut = [&](const flow_arc& arc) {
    return arc.part == no_id || (certain[arc.part] && net.never_binds(arc.capacity));
  };
  const auto with_source = reached(net, source_vertex, walk::forward, never_cut);
  if (with_source.has_reached(
          sink_vertex)) { // only where the flow is capped, and then always at it
    const id part = std::ranges::find_if(net.arcs, never_cut)->part;
    net.arcs = {{source_vertex, sink_vertex, part, net.max_flow}};
    return;
  }
  const auto with_sink = reached(net, sink_vertex, walk::backward, never_cut);
  for (flow_arc& arc : net.arcs)
    for (id* end : {&arc.tail, &arc.head})
      if (with_source.has_reached(*end) || with_sink.has_reached(*end))
        *end = with_source.has_reached(*end) ? source_vertex : sink_vertex;
}

inline void drop_idle_arcs(arc_network& net) {
  std::erase_if(net.arcs, [](const flow_arc& arc) {
    return arc.tail == arc.head || arc.head == source_vertex || arc.tail == sink_vertex ||
           arc.capacity == 0;
  });
  const auto any = [](const flow_arc&) { return true; };
  const auto fed = reached(net, source_vertex, walk::forward, any);
  const auto drained = reached(net, sink_vertex, walk::backward, any);
  std::erase_if(net.arcs, [&](const flow_arc& arc) {
    return !fed.has_reached(arc.tail) || !drained.has_reached(arc.head);
  });
}

/// Lowers each capacity to what can arrive and leave, which makes more states alike.
inline void tighten_capacities(arc_network& net) {
  constexpr int passes = 4;
  for (int pass = 0; pass < passes; ++pass) {
    std::vector<double> in(net.vertex_count);
    std::vector<double> out(net.vertex_count);
    for (const flow_arc& arc : net.arcs) {
      out[arc.tail] += arc.capacity;
      in[arc.head] += arc.capacity;
    }
    in[source_vertex] = out[sink_vertex] = unlimited;
    for (flow_arc& arc : net.arcs)
      arc.capacity = std::min({arc.capacity, net.max_flow, in[arc.tail], out[arc.head]});
  }
}

/// `chances` are by element. Requires a finite maximum flow.
template <Scalar T>
[[nodiscard]] arc_network make_arc_network(const problem<T>& given,
                                           const std::vector<probability<T>>& chances,
                                           const whole_units& units) {
  if (units.max_flow == 0)
    return {};
  std::vector<bool> certain;
  certain.reserve(chances.size());
  for (const probability<T>& chance : chances)
    certain.push_back(chance.q == T(0));
  const topology& graph = given.net.graph;
  arc_network net =
      split_nodes(graph, risk_memberships(graph, given.net.groups), given.ask, units, certain);
  std::erase_if(net.arcs, [&](const flow_arc& arc) {
    return arc.part != no_id && chances[arc.part].p == T(0);
  });
  absorb_into_terminals(net, certain);
  drop_idle_arcs(net);
  tighten_capacities(net);
  for (flow_arc& arc : net.arcs) {
    if (net.element_of.empty() || net.element_of.back() != arc.part)
      net.element_of.push_back(arc.part);
    arc.part = count(net.element_of) - 1;
  }
  return net;
}

/// An arc network, and the chance of each of its parts.
template <Scalar T>
struct stochastic_arcs {
  stochastic_arcs(const flow_problem<T>& given, const whole_units& units) {
    const std::vector<probability<T>> all = in_one_row(given.net.chances);
    net = make_arc_network(given, all, units);
    for (const id element : net.element_of)
      chances.push_back(all[element]);
  }

  arc_network net;
  std::vector<probability<T>> chances;
};

} // namespace netrel::detail::flow
