// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/core/graph.hpp>
#include <netrel/measures/dense_matrix.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <type_traits>
#include <vector>

// Graphs from matrix forms. Nodes are numbered from 0. Each throws `input_error`, naming the place,
// for a form that is not a graph of the kind asked for, and takes time linear in its input.
namespace netrel {

/// A graph made from a number of vertices and grown by `add_edge`, such as `adjacency_list`.
template <class G>
concept BuildableGraph = Graph<G> && std::constructible_from<G, std::size_t> &&
    requires(G g, vertex_t<G> v) {
  { add_edge(v, v, g).first } -> std::convertible_to<edge_t<G>>;
};

namespace detail::measures {

template <Graph G>
inline constexpr bool has_directed_edges =
    std::is_convertible_v<typename boost::graph_traits<G>::directed_category, boost::directed_tag>;

template <BuildableGraph G>
class graph_builder {
public:
  explicit graph_builder(G& empty)
      : graph_(&empty), nodes_(vertices(empty).first, vertices(empty).second) {}

  edge_t<G> add(std::size_t from, std::size_t to) {
    const auto [edge, added] = add_edge(nodes_[from], nodes_[to], *graph_);
    if (!added)
      throw input_error("the graph type cannot hold a second link from " + std::to_string(from) +
                        " to " + std::to_string(to));
    return edge;
  }

private:
  G* graph_;
  std::vector<vertex_t<G>> nodes_;
};

/// Calls `mark(g, edge, one_way, column)` for each link made.
template <BuildableGraph G>
[[nodiscard]] G build_from_incidence(const dense_matrix<int>& matrix,
                                     std::invocable<G&, edge_t<G>, bool, std::size_t> auto mark) {
  G g(matrix.rows());
  graph_builder<G> builder(g);
  for (std::size_t column = 0; column < matrix.columns(); ++column) {
    std::vector<std::size_t> ends;
    for (std::size_t row = 0; row < matrix.rows(); ++row)
      if (matrix(row, column) != 0)
        ends.push_back(row);
    if (ends.empty())
      continue;
    if (matrix(ends.front(), column) < 0)
      std::reverse(ends.begin(), ends.end());
    const int last = matrix(ends.back(), column);
    if (ends.size() != 2 || matrix(ends.front(), column) != 1 || (last != 1 && last != -1))
      throw input_error("column " + std::to_string(column) +
                        " of the incidence matrix must hold just 1 and 1, or 1 and -1");
    mark(g, builder.add(ends.front(), ends.back()), last < 0, column);
  }
  return g;
}

} // namespace detail::measures

/// Each cell is a number of links. For an undirected graph the matrix must be symmetric.
template <BuildableGraph G>
[[nodiscard]] G graph_from_adjacency(const dense_matrix<int>& matrix) {
  constexpr bool directed = detail::measures::has_directed_edges<G>;
  if (matrix.rows() != matrix.columns())
    throw input_error("an adjacency matrix must be square");
  G g(matrix.rows());
  detail::measures::graph_builder<G> builder(g);
  for (std::size_t from = 0; from < matrix.rows(); ++from)
    for (std::size_t to = directed ? 0 : from; to < matrix.rows(); ++to) {
      const int links = matrix(from, to);
      if (links < 0 || (!directed && links != matrix(to, from)))
        throw input_error("row " + std::to_string(from) + ", column " + std::to_string(to) +
                          " of the adjacency matrix " +
                          (links < 0 ? "is negative" : "differs from its mirror image"));
      for (int made = 0; made < links; ++made)
        builder.add(from, to);
    }
  return g;
}

/// Columns hold 1 and 1 for an undirected graph, and 1 and -1 for a directed one. A column of
/// zeros is no link.
template <BuildableGraph G>
[[nodiscard]] G graph_from_incidence(const dense_matrix<int>& matrix) {
  return detail::measures::build_from_incidence<G>(
      matrix, [](G&, const edge_t<G>&, bool one_way, std::size_t column) {
        if (one_way != detail::measures::has_directed_edges<G>)
          throw input_error("column " + std::to_string(column) + " of the incidence matrix is a " +
                            (one_way ? "one" : "two") + "-way link, unlike the graph type's");
      });
}

/// A mixed graph: the member `directed` of each edge's bundle tells whether it is one-way.
template <BuildableGraph G, std::default_initializable Bundle>
[[nodiscard]] G graph_from_incidence(const dense_matrix<int>& matrix, bool Bundle::*directed) {
  return detail::measures::build_from_incidence<G>(
      matrix,
      [&](G& g, const edge_t<G>& e, bool one_way, std::size_t) { g[e].*directed = one_way; });
}

/// Link i leads from `from[i]` to `to[i]`. There are at least `node_count` nodes.
template <BuildableGraph G>
[[nodiscard]] G graph_from_arrays(const std::vector<std::size_t>& from,
                                  const std::vector<std::size_t>& to, std::size_t node_count = 0) {
  if (from.size() != to.size())
    throw input_error("the from and to arrays must be of one length");
  for (std::size_t i = 0; i < from.size(); ++i) {
    if (std::max(from[i], to[i]) >= std::numeric_limits<std::uint32_t>::max())
      throw input_error("link " + std::to_string(i) +
                        " names a node that is negative or too large");
    node_count = std::max({node_count, from[i] + 1, to[i] + 1});
  }
  G g(node_count);
  detail::measures::graph_builder<G> builder(g);
  for (std::size_t i = 0; i < from.size(); ++i)
    builder.add(from[i], to[i]);
  return g;
}

} // namespace netrel
