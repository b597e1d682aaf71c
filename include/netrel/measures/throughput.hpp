// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/measures/detail/flows.hpp>
#include <netrel/measures/network.hpp>
#include <netrel/measures/routes.hpp>

#include <optional>
#include <utility>
#include <vector>

// Measures that are maximum flows. Each needs two different nodes, and throws `input_error` if not.
// Boost's Boykov-Kolmogorov algorithm takes O(m n^2 F) at worst, and about O(n + m) on backbones.
namespace netrel {

/// The most that can flow between two nodes, and what limits it.
template <Graph G, Scalar T>
struct throughput {
  std::optional<T> value{}; ///< Nothing if a path has no limit at all.
  element_set<G> cut{}; ///< The minimum cut nearest the source. It may hold the source or the sink.
};

/// Paths between two nodes that share no link, or no node.
template <Graph G>
struct independent_paths {
  std::vector<element_set<G>> paths{}; ///< As many as there can be, the shortest first.
  element_set<G> cut{};                ///< One element a path, whose loss would part the two nodes.
};

namespace detail::measures {

template <Graph G, Scalar T>
[[nodiscard]] std::pair<id, id> distinct_ends(const measured_network<G, T>& net,
                                              const vertex_t<G>& source, const vertex_t<G>& sink) {
  const std::pair ends(access::index(net).node_id(source), access::index(net).node_id(sink));
  if (ends.first == ends.second)
    throw input_error("throughput and independent paths need two different nodes");
  return ends;
}

template <Graph G, Scalar T>
[[nodiscard]] independent_paths<G> find_independent(const measured_network<G, T>& net,
                                                    std::pair<id, id> ends, independence kind) {
  path_counter counter(join_arcs(access::flat(net)), kind);
  counter.solve(ends.first, ends.second);
  const element_cut cut = counter.cut();
  independent_paths<G> found{{}, {pick(net.links(), cut.links), pick(net.nodes(), cut.nodes)}};
  for (const flat_path& path : counter.paths())
    found.paths.push_back(describe(net, path));
  return found;
}

} // namespace detail::measures

/// The greatest flow, within the capacities of links and of nodes, both ends included.
template <Graph G, Scalar T>
[[nodiscard]] throughput<G, T> max_throughput(const measured_network<G, T>& net,
                                              const vertex_t<G>& source, const vertex_t<G>& sink) {
  namespace m = detail::measures;
  const auto [from, to] = m::distinct_ends(net, source, sink);
  m::arc_flows<T> flows = m::throughput_problem(m::access::flat(net));
  std::optional<T> value = flows.solver.solve(from, to);
  if (!value)
    return {};
  const detail::element_cut cut = flows.cut();
  return {std::move(value), {m::pick(net.links(), cut.links), m::pick(net.nodes(), cut.nodes)}};
}

/// The most paths of which no two share a link.
template <Graph G, Scalar T>
[[nodiscard]] independent_paths<G> link_independent_paths(const measured_network<G, T>& net,
                                                          const vertex_t<G>& source,
                                                          const vertex_t<G>& sink) {
  namespace m = detail::measures;
  return m::find_independent(net, m::distinct_ends(net, source, sink), m::independence::links);
}

/// The most paths of which no two share a link, or any node but the ends. Each link that joins
/// the ends directly is one.
template <Graph G, Scalar T>
[[nodiscard]] independent_paths<G> node_independent_paths(const measured_network<G, T>& net,
                                                          const vertex_t<G>& source,
                                                          const vertex_t<G>& sink) {
  namespace m = detail::measures;
  return m::find_independent(net, m::distinct_ends(net, source, sink), m::independence::nodes);
}

// The same straight from a graph, for one question.

/// `max_throughput` on a graph with these capacities on its links.
template <Graph G, FigureMap<edge_t<G>, double> Map>
[[nodiscard]] auto max_throughput(const G& g, const vertex_t<G>& source, const vertex_t<G>& sink,
                                  const Map& link_capacities) {
  using network = measured_network<G, detail::measures::figure_t<Map>>;
  return netrel::max_throughput(network(g).with_link_capacities(link_capacities), source, sink);
}

/// `link_independent_paths` on a bare graph.
template <Graph G>
[[nodiscard]] independent_paths<G> link_independent_paths(const G& g, const vertex_t<G>& source,
                                                          const vertex_t<G>& sink) {
  return netrel::link_independent_paths(measured_network<G>(g), source, sink);
}

/// `node_independent_paths` on a bare graph.
template <Graph G>
[[nodiscard]] independent_paths<G> node_independent_paths(const G& g, const vertex_t<G>& source,
                                                          const vertex_t<G>& sink) {
  return netrel::node_independent_paths(measured_network<G>(g), source, sink);
}

} // namespace netrel
