// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <boost/graph/graph_traits.hpp>
#include <boost/iterator/counting_iterator.hpp>

#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace netrel::detail {

/// The arcs of a flow in compressed rows, as a Boost.Graph graph. Unlike
/// `compressed_sparse_row_graph`, its last rows can be rewritten, which is how the terminals change
/// from one flow to the next.
struct residual_graph {
  struct traversal_category : boost::incidence_graph_tag,
                              boost::vertex_list_graph_tag,
                              boost::edge_list_graph_tag {};
  using vertex_descriptor = id;
  using edge_descriptor = id;
  using vertex_iterator = boost::counting_iterator<id>;
  using edge_iterator = vertex_iterator;
  using out_edge_iterator = vertex_iterator;
  using directed_category = boost::directed_tag;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  using vertices_size_type = id;
  using edges_size_type = id;
  using degree_size_type = id;
  using range = std::pair<vertex_iterator, vertex_iterator>;

  std::vector<id> first;   ///< The arcs out of v are first[v] up to first[v + 1].
  std::vector<id> head;    ///< Where each arc leads.
  std::vector<id> reverse; ///< The arc that undoes it.

  /// Lays out each of `arcs` with an arc that undoes it, and returns where each went.
  std::vector<id> lay_out(id vertex_count, const std::vector<link>& arcs) {
    first.assign(std::size_t{vertex_count} + 1, 0);
    for (const link& arc : arcs) {
      ++first[arc.from + 1];
      ++first[arc.to + 1];
    }
    std::partial_sum(first.begin(), first.end(), first.begin());
    head.resize(first.back());
    reverse.resize(first.back());
    std::vector<id> next(first);
    std::vector<id> places;
    places.reserve(arcs.size());
    for (const link& arc : arcs) {
      places.push_back(next[arc.from]++);
      pair_arcs(places.back(), next[arc.to]++, arc.from, arc.to);
    }
    return places;
  }

  void pair_arcs(id arc, id back, id from, id to) noexcept {
    head[arc] = to;
    head[back] = from;
    reverse[arc] = back;
    reverse[back] = arc;
  }

  [[nodiscard]] static id null_vertex() noexcept { return no_id; }

  friend id num_vertices(const residual_graph& g) { return count(g.first) - 1; }
  friend id num_edges(const residual_graph& g) { return count(g.head); }
  friend range vertices(const residual_graph& g) { return {id{0}, num_vertices(g)}; }
  friend range edges(const residual_graph& g) { return {id{0}, num_edges(g)}; }
  friend range out_edges(id v, const residual_graph& g) { return {g.first[v], g.first[v + 1]}; }
  friend id out_degree(id v, const residual_graph& g) { return g.first[v + 1] - g.first[v]; }
  friend id source(id arc, const residual_graph& g) { return g.head[g.reverse[arc]]; }
  friend id target(id arc, const residual_graph& g) { return g.head[arc]; }
};

} // namespace netrel::detail
