// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/id_map.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/measures/detail/state.hpp>

#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/property_map/function_property_map.hpp>

#include <algorithm>
#include <concepts>
#include <exception>
#include <vector>

// Best paths from one node, by Boost's Dijkstra and breadth-first searches. A node's figure is
// charged to the arcs that enter it, so no node is split.
namespace netrel::detail::measures {

template <std::copyable Value>
struct path_tree {
  id root = no_id;          ///< `no_id` if that node is lost.
  std::vector<Value> value; ///< Of the best path to each node that is reached.
  std::vector<id> via;      ///< That path's last link.

  [[nodiscard]] bool reaches(id node) const { return node == root || via[node] != no_id; }
};

struct flat_path {
  std::vector<id> nodes;
  std::vector<id> links;
};

template <std::copyable Value>
[[nodiscard]] flat_path path_to(const path_tree<Value>& tree, const topology& shape, id node) {
  flat_path path{{node}, {}};
  while (node != tree.root) {
    path.links.push_back(tree.via[node]);
    node = shape.links[tree.via[node]].other(node);
    path.nodes.push_back(node);
  }
  std::reverse(path.nodes.begin(), path.nodes.end());
  std::reverse(path.links.begin(), path.links.end());
  return path;
}

/// A throw is the only way out of a Boost search.
struct goal_reached : std::exception {};

struct tree_recorder : boost::default_dijkstra_visitor {
  tree_recorder(std::vector<id>& last_links, id stop_at) : via(last_links.data()), goal(stop_at) {}

  void examine_vertex(id node, const arc_graph& /*graph*/) const {
    if (node == goal)
      throw goal_reached();
  }

  void edge_relaxed(const arc_graph::edge_descriptor& e, const arc_graph& graph) const {
    via[target(e, graph)] = link_of(graph[e]);
  }

  id* via;
  id goal;
};

struct hop_recorder : boost::default_bfs_visitor {
  hop_recorder(path_tree<id>& tree, id stop_at)
      : hops(tree.value.data()), via(tree.via.data()), goal(stop_at) {}

  void tree_edge(const arc_graph::edge_descriptor& e, const arc_graph& graph) const {
    const id node = target(e, graph);
    hops[node] = hops[source(e, graph)] + 1;
    via[node] = link_of(graph[e]);
    if (node == goal)
      throw goal_reached();
  }

  id* hops;
  id* via;
  id goal;
};

/// What to search: from `root` on `graph`, until `goal` is settled or, without one, to the end.
struct search {
  const arc_graph& graph;
  id root = 0;
  id goal = no_id;
};

/// How the figures of elements make the value of a path.
template <class Rule>
concept PathRule = requires(const typename Rule::value& a) {
  { Rule::extend(a, a) } -> std::same_as<typename Rule::value>;
  { Rule::better(a, a) } -> std::same_as<bool>;
};

template <Scalar T>
struct delay_rule {
  using value = T;
  static T neutral() { return T(0); }
  static T unreached() { return T(-1); } // a rational has no infinity
  static const column<T>& of(const figures<T>& elements) { return elements.delay; }
  static T extend(const T& a, const T& b) { return a + b; }
  static bool better(const T& a, const T& b) { return a < b || b < T(0); }
};

/// Multiplies, where the paper adds logarithms: that is exact for rationals, and 1 needs no care.
template <Scalar T>
struct chance_rule {
  using value = probability<T>;
  static value neutral() { return {}; }
  static value unreached() { return {T(-1), T(2)}; }
  static const column<value>& of(const figures<T>& elements) { return elements.chance; }
  static value extend(const value& a, const value& b) { return both(a, b); }
  static bool better(const value& a, const value& b) { // the smaller side is the precise one
    return a.q < a.p || b.q < b.p ? a.q < b.q : a.p > b.p;
  }
};

template <PathRule Rule, Scalar T>
[[nodiscard]] path_tree<typename Rule::value> best_paths(const state<T>& net, const search& task) {
  using value = typename Rule::value;
  using edge = arc_graph::edge_descriptor;
  path_tree<value> tree{no_id, std::vector<value>(net.node_count(), Rule::unreached()),
                        std::vector<id>(net.node_count(), no_id)};
  if (!net.alive->nodes[task.root])
    return tree;
  tree.root = task.root;
  tree.value[task.root] = Rule::of(net.nodes)[task.root];
  const auto step = [&](const edge& e) {
    return Rule::extend(Rule::of(net.arcs)[task.graph[e]],
                        Rule::of(net.nodes)[target(e, task.graph)]);
  };
  std::vector<boost::default_color_type> colors(net.node_count());
  try {
    boost::dijkstra_shortest_paths_no_init(
        task.graph, task.root, boost::dummy_property_map(), id_map(tree.value),
        boost::make_function_property_map<edge>(step), boost::typed_identity_property_map<id>(),
        [](const value& a, const value& b) { return Rule::better(a, b); },
        [](const value& a, const value& b) { return Rule::extend(a, b); }, Rule::neutral(),
        tree_recorder(tree.via, task.goal), id_map(colors));
  } catch (const goal_reached&) {
    return tree;
  }
  return tree;
}

template <Scalar T>
[[nodiscard]] path_tree<T> quickest_paths(const state<T>& net, const search& task) {
  return best_paths<delay_rule<T>>(net, task);
}

template <Scalar T>
[[nodiscard]] path_tree<probability<T>> safest_paths(const state<T>& net, const search& task) {
  if (!net.groups.empty())
    throw unsupported_question("the most reliable path needs elements that fail independently; "
                               "reliability() takes shared risks");
  return best_paths<chance_rule<T>>(net, task);
}

[[nodiscard]] inline path_tree<id> fewest_hop_paths(const survivors& alive, const search& task) {
  const id nodes = count(alive.nodes);
  path_tree<id> tree{no_id, std::vector<id>(nodes), std::vector<id>(nodes, no_id)};
  if (!alive.nodes[task.root])
    return tree;
  tree.root = task.root;
  std::vector<boost::default_color_type> colors(nodes);
  boost::queue<id> queue;
  try {
    boost::breadth_first_visit(task.graph, task.root, queue, hop_recorder(tree, task.goal),
                               id_map(colors));
  } catch (const goal_reached&) {
    return tree;
  }
  return tree;
}

} // namespace netrel::detail::measures
