// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/partition/detail/layout.hpp>

#include <algorithm>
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
struct demand {
  std::vector<id> sources{};
  std::vector<id> targets{};
  std::vector<root> roots{}; ///< Empty if any one path from a source to a target will do.
  id max_hops = no_hop_limit;
};

[[nodiscard]] inline demand make_demand(const topology& graph, const query& ask) {
  demand need{ask.sources, ask.targets};
  if (ask.max_hops)
    need.max_hops = static_cast<id>(std::min<std::size_t>(*ask.max_hops, graph.node_count));
  if (ask.kind == goal::reach_any)
    return need;
  const id first = ask.targets.front();
  if (ask.kind == goal::connect && ask.targets.size() > 1 &&
      (ask.max_hops || graph.has_directed_link())) {
    need.sources = ask.targets;
    if (ask.max_hops) {
      for (const id terminal : ask.targets)
        need.roots.push_back({terminal});
    } else {
      need.roots = {{first, walk::forward}, {first, walk::backward}};
    }
    return need;
  }
  if (ask.kind == goal::connect)
    need.sources = {first};
  if (need.targets.size() > 1)
    std::erase(need.targets, need.sources.front());
  if (need.targets.size() > 1)
    need.roots = {{need.sources.front()}};
  return need;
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
struct approach {
  adjacency arcs;            ///< An arc's `link` is the number of its element.
  std::vector<id> remaining; ///< The fewest hops from each node to the other end.
};

struct plan {
  layout shape;
  demand need;
  approach forward;
  approach backward;
  std::vector<id> gates; ///< Each node's own element, or `no_id`.
};

class planner {
public:
  /// Unless `nodes_as_elements`, a node that can fail is lumped wherever that is sound.
  planner(const topology& graph, const query& ask, std::vector<bool> can_fail,
          bool nodes_as_elements)
      : shape_{graph, ask}, need_(make_demand(graph, ask)), can_fail_(std::move(can_fail)),
        from_sources_(distances(walk::forward, need_.sources)),
        to_targets_(distances(walk::backward, need_.targets)),
        // Two opposite links stand in for an undirected one only where all paths share a start.
        lumping_(!nodes_as_elements && need_.roots.size() < 2), entered_(graph.node_count),
        on_two_way_link_(graph.node_count), walked_{graph.node_count} {}

  [[nodiscard]] plan build() && {
    for (id i = 0; i < count(shape_.graph.links); ++i)
      add_link(i);
    const std::vector<bool> required = required_nodes(shape_.ask, shape_.graph.node_count);
    std::vector<id> gates(shape_.graph.node_count, no_id);
    for (id node = 0; node < shape_.graph.node_count; ++node) {
      shape_.roles.push_back(role_of(node, required[node]));
      if (shape_.roles.back() == node_role::element) {
        gates[node] = count(shape_.elements);
        shape_.elements.push_back({no_id, node});
      }
    }
    return {std::move(shape_),
            std::move(need_),
            {adjacency(walked_, walk::forward), std::move(to_targets_)},
            {adjacency(walked_, walk::backward), std::move(from_sources_)},
            std::move(gates)};
  }

private:
  [[nodiscard]] std::vector<id> distances(walk way, const std::vector<id>& ends) const {
    std::vector<id> hops = hop_distances(adjacency(shape_.graph, way), ends);
    std::replace(hops.begin(), hops.end(), no_id, out_of_reach);
    return hops;
  }

  [[nodiscard]] bool is_source(id node) const { return from_sources_[node] == 0; }

  [[nodiscard]] bool is_lumped(id node) const {
    return lumping_ && can_fail_[node] && !is_source(node);
  }

  /// Whether a step can lie on a path that counts.
  [[nodiscard]] bool is_useful(id tail, id head) const {
    const bool back_to_source = need_.roots.size() < 2 && is_source(head);
    const bool past_target = need_.roots.empty() && to_targets_[tail] == 0;
    return !back_to_source && !past_target && tail != head &&
           std::uint64_t{from_sources_[tail]} + 1 + to_targets_[head] <= need_.max_hops;
  }

  void add_link(id i) {
    const link& l = shape_.graph.links[i];
    const bool along = is_useful(l.from, l.to);
    const bool against = !l.directed && is_useful(l.to, l.from);
    if (along && against && !is_lumped(l.from) && !is_lumped(l.to)) {
      shape_.elements.push_back({i});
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
    shape_.elements.push_back({i, head});
    walked_.links.push_back({tail, head, true});
    entered_[head] = true;
  }

  [[nodiscard]] node_role role_of(id node, bool required) const {
    if (can_fail_[node])
      return is_source(node) || (!lumping_ && entered_[node]) ? node_role::element
                                                              : node_role::lumped;
    if (required)
      return node_role::required;
    return is_source(node) || on_two_way_link_[node] ? node_role::perfect : node_role::lumpable;
  }

  layout shape_;
  demand need_;
  std::vector<bool> can_fail_;
  std::vector<id> from_sources_;
  std::vector<id> to_targets_;
  bool lumping_;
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

template <Scalar T>
[[nodiscard]] plan make_plan(const problem<T>& posed, bool nodes_as_elements) {
  std::vector<bool> can_fail;
  for (const probability<T>& chance : posed.net.chances.nodes)
    can_fail.push_back(chance.q != T(0));
  return planner(posed.net.graph, posed.ask, std::move(can_fail), nodes_as_elements).build();
}

} // namespace netrel::detail::partition
