// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/element_set.hpp>
#include <netrel/measures/detail/search.hpp>
#include <netrel/measures/network.hpp>

#include <concepts>
#include <cstddef>
#include <optional>
#include <vector>

// The best single path between two nodes. Each function gives nothing where no path survives, and
// throws `unknown_element` for a node that the graph lacks.
namespace netrel {

namespace detail::measures {

template <Graph G, Scalar T>
[[nodiscard]] element_set<G> describe(const measured_network<G, T>& net, const flat_path& path) {
  return {pick(net.links(), path.links), pick(net.nodes(), path.nodes)};
}

template <std::copyable Value, Graph G, Scalar T>
[[nodiscard]] std::optional<route<G, Value>>
find_route(const measured_network<G, T>& net, const vertex_t<G>& source, const vertex_t<G>& sink,
           std::invocable<const search&> auto grow) {
  const state<T>& flat = access::flat(net);
  const search task{flat.alive->graph, access::index(net).node_id(source),
                    access::index(net).node_id(sink)};
  const auto tree = grow(task);
  if (!tree.reaches(task.goal))
    return std::nullopt;
  return route<G, Value>{describe(net, path_to(tree, flat.shape, task.goal)),
                         tree.value[task.goal]};
}

/// The scalar for figures read from `Map`: its value type, or `double` for integers.
template <class Map>
using figure_t = typename scalar_for<map_value_t<Map>>::type;

} // namespace detail::measures

/// The path of least delay, counting every link and node on it, both ends included. O(m log n).
template <Graph G, Scalar T>
[[nodiscard]] std::optional<route<G, T>> shortest_delay(const measured_network<G, T>& net,
                                                        const vertex_t<G>& source,
                                                        const vertex_t<G>& sink) {
  namespace m = detail::measures;
  return m::find_route<T>(net, source, sink, [&](const m::search& task) {
    return m::quickest_paths(m::access::flat(net), task);
  });
}

/// The path likeliest to work, both ends included, with its chances of working and of failing.
/// Throws `unsupported_question` if there are shared risks. O(m log n).
template <Graph G, Scalar T>
[[nodiscard]] std::optional<route<G, probability<T>>>
most_reliable_path(const measured_network<G, T>& net, const vertex_t<G>& source,
                   const vertex_t<G>& sink) {
  namespace m = detail::measures;
  return m::find_route<probability<T>>(net, source, sink, [&](const m::search& task) {
    return m::safest_paths(m::access::flat(net), task);
  });
}

/// The path of fewest links. O(n + m).
template <Graph G, Scalar T>
[[nodiscard]] std::optional<route<G, std::size_t>>
fewest_hops(const measured_network<G, T>& net, const vertex_t<G>& source, const vertex_t<G>& sink) {
  namespace m = detail::measures;
  return m::find_route<std::size_t>(net, source, sink, [&](const m::search& task) {
    return m::fewest_hop_paths(*m::access::flat(net).alive, task);
  });
}

/// Whether a path survives, of at most `max_hops` links if that is given. O(n + m).
template <Graph G, Scalar T>
[[nodiscard]] bool reachable(const measured_network<G, T>& net, const vertex_t<G>& source,
                             const vertex_t<G>& sink, std::optional<std::size_t> max_hops = {}) {
  const auto found = netrel::fewest_hops(net, source, sink);
  return found && (!max_hops || found->value <= *max_hops);
}

// The same straight from a graph, for one question.

/// `shortest_delay` on a graph with these delays on its links.
template <Graph G, FigureMap<edge_t<G>, double> Map>
[[nodiscard]] auto shortest_delay(const G& g, const vertex_t<G>& source, const vertex_t<G>& sink,
                                  const Map& link_delays) {
  using network = measured_network<G, detail::measures::figure_t<Map>>;
  return netrel::shortest_delay(network(g).with_link_delays(link_delays), source, sink);
}

/// `most_reliable_path` on a graph with this failure model.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] auto most_reliable_path(const G& g, const vertex_t<G>& source,
                                      const vertex_t<G>& sink, const M& model) {
  return netrel::most_reliable_path(measured_network(g, model), source, sink);
}

/// `fewest_hops` on a bare graph.
template <Graph G>
[[nodiscard]] auto fewest_hops(const G& g, const vertex_t<G>& source, const vertex_t<G>& sink) {
  return netrel::fewest_hops(measured_network<G>(g), source, sink);
}

} // namespace netrel
