// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/measures/dense_matrix.hpp>
#include <netrel/measures/detail/pair_rows.hpp>
#include <netrel/measures/network.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

// The two-node measures for all pairs. These use `options::threads`, report progress, and throw
// `limit_error` at a limit. A path measure takes n searches. Throughput and link-independent paths
// take n flows if every link is two-way and limited and no node is limited; all else takes n^2.
namespace netrel {

/// What is measured between each pair of nodes.
enum class pair_measure {
  shortest_delay,
  hops,
  most_reliable_path,
  max_throughput,
  link_independent_paths,
  node_independent_paths
};

/// A measure over ordered pairs of different nodes. Delays and hops are taken over the pairs that
/// communicate. The others are taken over all pairs, and are 0 for one that cannot.
template <Scalar T>
struct pair_statistics {
  std::size_t pairs = 0;       ///< How many were measured.
  std::optional<T> mean{};     ///< Each is nothing if there are no pairs, or if it is unlimited.
  std::optional<T> least{};    ///< The smallest value.
  std::optional<T> greatest{}; ///< The largest.
};

namespace detail::measures {

template <Scalar T>
void measure_rows(const state<T>& net, pair_measure measure, const budget& limits,
                  const row_sink<T>& sink) {
  const id nodes = net.node_count();
  const auto from = [&](id source) { return search{net.alive->graph, source}; };
  switch (measure) {
  case pair_measure::shortest_delay:
    return path_rows<T>(
        nodes, limits, sink, std::nullopt, [&](id v) { return quickest_paths(net, from(v)); },
        [](const T& delay) { return delay; });
  case pair_measure::hops:
    return path_rows<T>(
        nodes, limits, sink, std::nullopt,
        [&](id v) { return fewest_hop_paths(*net.alive, from(v)); },
        [](id hops) { return static_cast<T>(hops); });
  case pair_measure::most_reliable_path:
    return path_rows<T>(
        nodes, limits, sink, T(0), [&](id v) { return safest_paths(net, from(v)); },
        [](const probability<T>& chance) { return chance.p; });
  case pair_measure::max_throughput:
    return throughput_rows(net, limits, sink);
  case pair_measure::link_independent_paths:
    return path_count_rows(net, independence::links, limits, sink);
  case pair_measure::node_independent_paths:
    return path_count_rows(net, independence::nodes, limits, sink);
  }
}

template <Scalar T>
struct running_statistics {
  void add(const T& value) { merge({1, value, value, value}); }

  void merge(const running_statistics& other) {
    if (other.values == 0)
      return;
    least = values == 0 ? other.least : std::min(least, other.least);
    greatest = std::max(greatest, other.greatest);
    sum += other.sum;
    values += other.values;
  }

  std::size_t values = 0;
  T sum = T(0);
  T least = T(0);
  T greatest = T(0);
};

template <Scalar T>
[[nodiscard]] pair_statistics<T> summarize(const state<T>& net, pair_measure measure,
                                           const budget& limits) {
  const id nodes = net.node_count();
  std::vector<running_statistics<T>> rows(
      nodes); // summed in order, so that threads do not change the rounding
  measure_rows<T>(net, measure, limits, [&](id source, const pair_row<T>& row) {
    running_statistics<T> own;
    for (id v = 0; v < nodes; ++v)
      if (v != source && row[v])
        own.add(*row[v]);
    rows[source] = own;
  });
  running_statistics<T> all;
  for (const running_statistics<T>& row : rows)
    all.merge(row);

  pair_statistics<T> found{all.values};
  if (measure == pair_measure::max_throughput)
    found.pairs = std::size_t{nodes} * nodes - nodes;
  if (all.values > 0)
    found.least = all.least;
  if (all.values > 0 && all.values == found.pairs) {
    found.mean = T(all.sum / static_cast<T>(all.values));
    found.greatest = all.greatest;
  }
  return found;
}

/// For each node, the first link of its best path to `sink`.
template <Scalar T>
[[nodiscard]] std::vector<id> first_links(const state<T>& net, pair_measure measure,
                                          const search& from_sink) {
  if (measure == pair_measure::shortest_delay)
    return quickest_paths(net, from_sink).via;
  if (measure == pair_measure::most_reliable_path)
    return safest_paths(net, from_sink).via;
  return fewest_hop_paths(*net.alive, from_sink).via;
}

} // namespace detail::measures

/// The measure from each row's node to each column's. A cell is empty where it has no finite
/// value: a delay or hop count with no path, an unlimited throughput, or a flow to the same node.
template <Graph G, Scalar T>
[[nodiscard]] dense_matrix<std::optional<T>> measure_matrix(const measured_network<G, T>& net,
                                                            pair_measure measure,
                                                            const netrel::options& options = {}) {
  namespace m = detail::measures;
  const detail::budget limits(options);
  const std::size_t nodes = net.nodes().size();
  auto matrix = m::allocate_matrix<std::optional<T>>(nodes, nodes, limits);
  m::measure_rows<T>(m::access::flat(net), measure, limits,
                     [&](detail::id source, const m::pair_row<T>& row) {
                       std::copy(row.begin(), row.end(), &matrix(source, 0));
                     });
  return matrix;
}

/// The mean, least and greatest value of a measure, in O(n + m) memory for each thread.
template <Graph G, Scalar T>
[[nodiscard]] pair_statistics<T> measure_statistics(const measured_network<G, T>& net,
                                                    pair_measure measure,
                                                    const netrel::options& options = {}) {
  namespace m = detail::measures;
  return m::summarize(m::access::flat(net), measure, detail::budget(options));
}

/// The next node on a best path from each row's node to each column's, or nothing on the diagonal
/// and where there is no path. Following it never loops, even among ties and delays of 0.
/// Requires `shortest_delay`, `hops` or `most_reliable_path`.
template <Graph G, Scalar T>
[[nodiscard]] dense_matrix<std::optional<vertex_t<G>>>
routing_matrix(const measured_network<G, T>& net, pair_measure measure,
               const netrel::options& options = {}) {
  namespace m = detail::measures;
  using detail::id;
  if (measure > pair_measure::most_reliable_path)
    throw unsupported_question("a flow has no one next hop; route by shortest_delay, hops or "
                               "most_reliable_path");
  const detail::budget limits(options);
  const m::state<T>& flat = m::access::flat(net);
  const id nodes = flat.node_count();
  auto matrix = m::allocate_matrix<std::optional<vertex_t<G>>>(nodes, nodes, limits);
  // One tree into each destination, since trees out of each source could disagree on ties.
  const m::arc_graph reversed =
      m::make_arc_graph(flat.shape, flat.alive->arcs, m::heading::against);
  m::for_each_node(nodes, limits, "the routing matrix", [&](id sink, unsigned) {
    const std::vector<id> links = m::first_links(flat, measure, {reversed, sink});
    for (id v = 0; v < nodes; ++v)
      if (links[v] != detail::no_id)
        matrix(v, sink) = net.nodes()[flat.shape.links[links[v]].other(v)];
  });
  return matrix;
}

} // namespace netrel
