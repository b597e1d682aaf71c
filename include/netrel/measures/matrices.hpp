// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/measures/dense_matrix.hpp>
#include <netrel/measures/detail/cycle_space.hpp>
#include <netrel/measures/detail/search.hpp>
#include <netrel/measures/network.hpp>

#include <cstddef>
#include <optional>

// Matrix forms of what survives of a network. A lost link or a loop keeps its column, all zeros.
// Each throws `limit_error` at a limit of `options`.
namespace netrel {

/// Which circuits or cut-sets a matrix lists.
enum class matrix_rows {
  all,        ///< It tries every sum of the fundamental ones, of which there may be at most 24.
  fundamental ///< Those of one spanning forest, in O(m) time each.
};

namespace detail::measures {

/// The network's own links, with each lost one turned into a loop.
template <Scalar T>
[[nodiscard]] topology surviving_shape(const state<T>& net) {
  const joined_arcs joined = join_arcs(net);
  topology shape{net.node_count(), std::vector<link>(net.shape.links.size())};
  for (id i = 0; i < count(joined.arc); ++i)
    shape.links[link_of(joined.arc[i])] = joined.graph.links[i];
  return shape;
}

} // namespace detail::measures

/// The number of links that lead from each row's node to each column's. O(n^2 + m).
template <Graph G, Scalar T>
[[nodiscard]] dense_matrix<int> adjacency_matrix_of(const measured_network<G, T>& net,
                                                    const netrel::options& options = {}) {
  namespace m = detail::measures;
  const m::state<T>& flat = m::access::flat(net);
  auto matrix =
      m::allocate_matrix<int>(flat.node_count(), flat.node_count(), detail::budget(options));
  for (const detail::id arc : flat.alive->arcs) {
    const auto [from, to] = m::ends_of(flat.shape, arc);
    ++matrix(from, to);
  }
  return matrix;
}

/// The least delay of a link from each row's node to each column's, and each node's own delay on
/// the diagonal. No link is an empty cell, since a delay of 0 means instant. O(n^2 + m).
template <Graph G, Scalar T>
[[nodiscard]] dense_matrix<std::optional<T>>
connection_matrix_of(const measured_network<G, T>& net, const netrel::options& options = {}) {
  namespace m = detail::measures;
  const m::state<T>& flat = m::access::flat(net);
  auto matrix = m::allocate_matrix<std::optional<T>>(flat.node_count(), flat.node_count(),
                                                     detail::budget(options));
  for (detail::id v = 0; v < flat.node_count(); ++v)
    if (flat.alive->nodes[v])
      matrix(v, v) = flat.nodes.delay[v];
  for (const detail::id arc : flat.alive->arcs) {
    const auto [from, to] = m::ends_of(flat.shape, arc);
    if (std::optional<T>& cell = matrix(from, to); !cell || flat.arcs.delay[arc] < *cell)
      cell = flat.arcs.delay[arc];
  }
  return matrix;
}

/// 1 where a path, of at most `max_hops` links if that is given, leads from the row's node to the
/// column's. A surviving node reaches itself. O(n (n + m)), on several threads.
template <Graph G, Scalar T>
[[nodiscard]] dense_matrix<int> reachability_matrix_of(const measured_network<G, T>& net,
                                                       std::optional<std::size_t> max_hops = {},
                                                       const netrel::options& options = {}) {
  namespace m = detail::measures;
  const detail::budget limits(options);
  const m::survivors& alive = *m::access::flat(net).alive;
  const detail::id nodes = detail::count(alive.nodes);
  auto matrix = m::allocate_matrix<int>(nodes, nodes, limits);
  m::for_each_node(nodes, limits, "the reachability matrix", [&](detail::id source, unsigned) {
    const m::path_tree<detail::id> tree = m::fewest_hop_paths(alive, {alive.graph, source});
    for (detail::id v = 0; v < nodes; ++v)
      matrix(source, v) = tree.reaches(v) && tree.value[v] <= max_hops.value_or(nodes) ? 1 : 0;
  });
  return matrix;
}

/// A row for each node and a column for each link: 1 at both ends of a two-way link; 1 where a
/// one-way link starts and -1 where it ends. O(n m).
template <Graph G, Scalar T>
[[nodiscard]] dense_matrix<int> incidence_matrix_of(const measured_network<G, T>& net,
                                                    const netrel::options& options = {}) {
  namespace m = detail::measures;
  const detail::topology shape = m::surviving_shape(m::access::flat(net));
  auto matrix =
      m::allocate_matrix<int>(shape.node_count, shape.links.size(), detail::budget(options));
  for (std::size_t i = 0; i < shape.links.size(); ++i)
    if (const detail::link& l = shape.links[i]; !l.is_loop()) {
      matrix(l.from, i) = 1;
      matrix(l.to, i) = l.directed ? -1 : 1;
    }
  return matrix;
}

/// A row for each circuit, with 1 in the columns of its links. Directions are ignored.
template <Graph G, Scalar T>
[[nodiscard]] dense_matrix<int> circuit_matrix_of(const measured_network<G, T>& net,
                                                  matrix_rows rows = matrix_rows::all,
                                                  const netrel::options& options = {}) {
  namespace m = detail::measures;
  const auto list = rows == matrix_rows::all ? m::all_circuits : m::fundamental_circuits;
  return list(m::surviving_shape(m::access::flat(net)), detail::budget(options));
}

/// A row for each minimal set of links whose loss splits a piece. Directions are ignored.
template <Graph G, Scalar T>
[[nodiscard]] dense_matrix<int> cut_set_matrix_of(const measured_network<G, T>& net,
                                                  matrix_rows rows = matrix_rows::all,
                                                  const netrel::options& options = {}) {
  namespace m = detail::measures;
  const auto list = rows == matrix_rows::all ? m::all_cut_sets : m::fundamental_cut_sets;
  return list(m::surviving_shape(m::access::flat(net)), detail::budget(options));
}

} // namespace netrel
