// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <boost/graph/graph_traits.hpp>

#include <concepts>

namespace netrel {

/// The vertex descriptor of a graph type.
template <class G>
using vertex_t = typename boost::graph_traits<G>::vertex_descriptor;

/// The edge descriptor of a graph type.
template <class G>
using edge_t = typename boost::graph_traits<G>::edge_descriptor;

namespace detail {

// The first line keeps a type that is no graph out of graph_traits, where it is a hard error.
template <class G>
concept ListsVertices = requires(const G& g) {
  vertices(g);
  { *vertices(g).first } -> std::convertible_to<vertex_t<G>>;
};

template <class G>
concept ListsEdges = requires(const G& g) {
  { *edges(g).first } -> std::convertible_to<edge_t<G>>;
};

template <class G>
concept ListsOutEdges = requires(const G& g, vertex_t<G> v) {
  { *out_edges(v, g).first } -> std::convertible_to<edge_t<G>>;
};

template <class G>
concept NamesEndpoints = requires(const G& g, edge_t<G> e) {
  { source(e, g) } -> std::convertible_to<vertex_t<G>>;
  { target(e, g) } -> std::convertible_to<vertex_t<G>>;
};

} // namespace detail

/// A Boost.Graph graph with `vertices`, `source`, `target`, and `edges` or `out_edges`. It needs
/// no index map: vertex descriptors are compared with `<`, or else hashed with `boost::hash`.
template <class G>
concept Graph = detail::ListsVertices<G> && detail::NamesEndpoints<G> &&
    (detail::ListsEdges<G> || detail::ListsOutEdges<G>);

} // namespace netrel
