// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/partition/detail/event_space.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Turns a network and a question into elements, and a graph over them for the searches to walk.
namespace netrel::detail::partition {

inline constexpr id no_hop_limit = id{1} << 30U;
inline constexpr id out_of_reach = id{1} << 31U; // above any limit, and safe to add a depth to

/// A node that must reach every target or, walking backward, be reached from every one.
struct root {
  id node = 0;
  walk way = walk::forward;
};

/// A question as the searches see it.
struct search_terminals {
  std::vector<id> sources{};
  std::vector<id> targets{};
  std::vector<root> roots{}; ///< Empty if any one path from a source to a target will do.
  id max_hops = no_hop_limit;
};

[[nodiscard]] inline search_terminals make_terminals(const topology& graph, const query& ask) {
  search_terminals terminals{ask.sources, ask.targets};
  if (ask.max_hops)
    terminals.max_hops = static_cast<id>(std::min<std::size_t>(*ask.max_hops, graph.node_count));
  if (ask.kind == goal::reach_any)
    return terminals;
  const id first = ask.targets.front();
  if (ask.kind == goal::connect && ask.targets.size() > 1 &&
      (ask.max_hops || graph.has_directed_link())) {
    terminals.sources = ask.targets;
    if (ask.max_hops) {
      for (const id terminal : ask.targets)
        terminals.roots.push_back({terminal});
    } else {
      terminals.roots = {{first, walk::forward}, {first, walk::backward}};
    }
    return terminals;
  }
  if (ask.kind == goal::connect)
    terminals.sources = {first};
  if (terminals.targets.size() > 1)
    std::erase(terminals.targets, terminals.sources.front());
  if (terminals.targets.size() > 1)
    terminals.roots = {{terminals.sources.front()}};
  return terminals;
}

/// The nodes without which the question cannot hold.
[[nodiscard]] inline std::vector<bool> required_nodes(const query& ask, id node_count) {
  std::vector<bool> required(node_count);
  for (const std::vector<id>* ends : {&ask.sources, &ask.targets})
    if (ask.kind != goal::reach_any || ends->size() == 1)
      for (const id node : *ends)
        required[node] = true;
  return required;
}

/// The graph of link elements, seen from one end of the question.
struct search_direction {
  adjacency arcs;            ///< An arc's `link` is the number of its element.
  std::vector<id> remaining; ///< The fewest hops from each node to the other end.
};

/// An event space, and its links as the searches walk them.
struct search_graph {
  event_space space;
  search_terminals terminals;
  search_direction forward;
  search_direction backward;
  std::vector<id> node_elements; ///< Each node's own element, or `no_id`.
};

class search_graph_builder {
public:
  /// A node that can fail, and is not to be `kept_apart`, is lumped wherever that is sound.
  search_graph_builder(const topology& graph, const query& ask, std::vector<bool> can_fail,
                       std::vector<bool> kept_apart)
      : space_{graph, ask}, terminals_(make_terminals(graph, ask)), can_fail_(std::move(can_fail)),
        from_sources_(distances(walk::forward, terminals_.sources)),
        to_targets_(distances(walk::backward, terminals_.targets)),
        kept_apart_(std::move(kept_apart)), entered_(graph.node_count),
        on_two_way_link_(graph.node_count), walked_{graph.node_count} {}

  [[nodiscard]] search_graph build() && {
    for (id i = 0; i < count(space_.graph.links); ++i)
      add_link(i);
    const std::vector<bool> required = required_nodes(space_.ask, space_.graph.node_count);
    std::vector<id> node_elements(space_.graph.node_count, no_id);
    for (id node = 0; node < space_.graph.node_count; ++node) {
      space_.roles.push_back(role_of(node, required[node]));
      if (space_.roles.back() == node_role::element) {
        node_elements[node] = count(space_.elements);
        space_.elements.push_back({no_id, node});
      }
    }
    return {std::move(space_),
            std::move(terminals_),
            {adjacency(walked_, walk::forward), std::move(to_targets_)},
            {adjacency(walked_, walk::backward), std::move(from_sources_)},
            std::move(node_elements)};
  }

private:
  [[nodiscard]] std::vector<id> distances(walk way, const std::vector<id>& ends) const {
    std::vector<id> hops = hop_distances(adjacency(space_.graph, way), ends);
    std::replace(hops.begin(), hops.end(), no_id, out_of_reach);
    return hops;
  }

  [[nodiscard]] bool is_source(id node) const { return from_sources_[node] == 0; }

  /// Two opposite links stand in for an undirected one only where all paths share a start.
  [[nodiscard]] bool is_lumped(id node) const {
    return terminals_.roots.size() < 2 && !kept_apart_[node] && can_fail_[node] && !is_source(node);
  }

  /// Whether a step can lie on a path that counts.
  [[nodiscard]] bool is_useful(id tail, id head) const {
    const bool back_to_source = terminals_.roots.size() < 2 && is_source(head);
    const bool past_target = terminals_.roots.empty() && to_targets_[tail] == 0;
    return !back_to_source && !past_target && tail != head &&
           std::uint64_t{from_sources_[tail]} + 1 + to_targets_[head] <= terminals_.max_hops;
  }

  void add_link(id i) {
    const link& l = space_.graph.links[i];
    const bool along = is_useful(l.from, l.to);
    const bool against = !l.directed && is_useful(l.to, l.from);
    if (along && against && !is_lumped(l.from) && !is_lumped(l.to)) {
      space_.elements.push_back({i});
      walked_.links.push_back(l);
      for (const id end : {l.from, l.to})
        entered_[end] = on_two_way_link_[end] = true;
      return;
    }
    if (along)
      add_step(i, l.from, l.to);
    if (against)
      add_step(i, l.to, l.from);
  }

  void add_step(id i, id tail, id head) {
    space_.elements.push_back({i, head});
    walked_.links.push_back({tail, head, true});
    entered_[head] = true;
  }

  [[nodiscard]] node_role role_of(id node, bool required) const {
    if (can_fail_[node])
      return is_source(node) || (!is_lumped(node) && entered_[node]) ? node_role::element
                                                                     : node_role::lumped;
    if (required)
      return node_role::required;
    return is_source(node) || on_two_way_link_[node] ? node_role::perfect : node_role::lumpable;
  }

  event_space space_;
  search_terminals terminals_;
  std::vector<bool> can_fail_;
  std::vector<id> from_sources_;
  std::vector<id> to_targets_;
  std::vector<bool> kept_apart_;
  std::vector<bool> entered_;
  std::vector<bool> on_two_way_link_;
  topology walked_;
};

template <Semiring T>
void refuse_shared_risks(const network<T>& net, std::string_view name) {
  if (!net.groups.empty())
    throw unsupported_question(std::string(name) +
                               " cannot take shared risks; the default method, reliability, can");
}

/// A certain element can be dropped only where it is no part of an equivalent link. So with
/// `drop_certain`, a node is not lumped if it is sure to fail or a perfect link leads to it.
template <Scalar T>
[[nodiscard]] search_graph make_search_graph(const problem<T>& posed, bool nodes_as_elements,
                                             bool drop_certain = false) {
  const auto& [graph, groups, chances] = posed.net;
  std::vector<bool> can_fail;
  std::vector<bool> kept_apart;
  for (const probability<T>& chance : chances.nodes) {
    can_fail.push_back(!vanishes(chance.q));
    kept_apart.push_back(nodes_as_elements || (drop_certain && vanishes(chance.p)));
  }
  for (id i = 0; drop_certain && i < count(graph.links); ++i)
    if (const link& l = graph.links[i]; vanishes(chances.links[i].q)) {
      kept_apart[l.to] = true;
      kept_apart[l.from] = kept_apart[l.from] || !l.directed;
    }
  return search_graph_builder(graph, posed.ask, std::move(can_fail), std::move(kept_apart)).build();
}

} // namespace netrel::detail::partition
