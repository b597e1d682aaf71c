// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/key_index.hpp>
#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/core/graph.hpp>

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <map>
#include <string>
#include <type_traits>
#include <unordered_map>
#include <vector>

namespace netrel::detail {

/// The numbers of vertex descriptors, which are ordered or else hashed.
template <std::copyable Vertex>
class vertex_numbers {
public:
  void add(const Vertex& v, id number) { numbers_.emplace(v, number); }
  /// `no_id` if it was not added.
  [[nodiscard]] id find(const Vertex& v) const {
    const auto found = numbers_.find(v);
    return found == numbers_.end() ? no_id : found->second;
  }

private:
  std::conditional_t<std::totally_ordered<Vertex>, std::map<Vertex, id>,
                     std::unordered_map<Vertex, id, boost::hash<Vertex>>>
      numbers_;
};

/// Integers go in the table that the engine has anyway, which is quicker to compile and to search.
class integer_numbers {
public:
  NETREL_DECL void add(word key, id number);
  [[nodiscard]] NETREL_DECL id find(word key) const;

private:
  key_index keys_;
  std::vector<id> numbers_;
};

template <std::copyable Vertex>
  requires std::integral<Vertex>
class vertex_numbers<Vertex> {
public:
  void add(Vertex v, id number) { numbers_.add(static_cast<word>(v), number); }
  [[nodiscard]] id find(Vertex v) const { return numbers_.find(static_cast<word>(v)); }

private:
  integer_numbers numbers_;
};

/// As in `3 (0 to 2)`.
[[nodiscard]] NETREL_DECL std::string name_of_link(id number, const std::string& from,
                                                   const std::string& to);

/// Numbers a graph's vertices and edges in the order that it lists them, and translates between
/// those numbers and its descriptors. It keeps no reference to the graph.
template <Graph G>
class indexed_graph {
public:
  using vertex = vertex_t<G>;
  using edge = edge_t<G>;

  explicit indexed_graph(const G& g) {
    number_vertices(g);
    shape_.node_count = count(nodes_);
    if constexpr (ListsEdges<G>) {
      for (auto [at, end] = edges(g); at != end; ++at)
        add_link(g, *at);
    } else {
      for (id tail = 0; tail < shape_.node_count; ++tail)
        for (auto [at, end] = out_edges(nodes_[tail], g); at != end; ++at)
          if (directed || tail <= node_id(target(*at, g))) // an undirected edge is met twice
            add_link(g, *at);
    }
  }

  [[nodiscard]] const topology& shape() const noexcept { return shape_; }
  [[nodiscard]] const std::vector<vertex>& nodes() const noexcept { return nodes_; }
  [[nodiscard]] const std::vector<edge>& links() const noexcept { return links_; }

  /// Throws `unknown_element` if the graph has no such vertex.
  [[nodiscard]] id node_id(const vertex& v) const {
    if constexpr (std::integral<vertex>) {
      const auto position = static_cast<std::size_t>(v);
      if (position < nodes_.size() && nodes_[position] == v)
        return static_cast<id>(position);
    }
    if (const id found = ids_.find(v); found != no_id)
      return found;
    if constexpr (std::integral<vertex>)
      throw unknown_element("the graph has no node " + std::to_string(v));
    else
      throw unknown_element("the graph has no node with the given descriptor");
  }

  /// For messages: the descriptor if it is a number, or else the position among the vertices.
  [[nodiscard]] std::string node_name(id node) const {
    if constexpr (std::integral<vertex>)
      return std::to_string(nodes_[node]);
    else
      return "#" + std::to_string(node);
  }

  [[nodiscard]] std::string link_name(id i) const {
    const link& l = shape_.links[i];
    return name_of_link(i, node_name(l.from), node_name(l.to));
  }

private:
  static constexpr bool directed =
      std::is_convertible_v<typename boost::graph_traits<G>::directed_category,
                            boost::directed_tag>;

  void number_vertices(const G& g) {
    for (auto [at, end] = vertices(g); at != end; ++at) {
      const vertex v = *at;
      bool is_own_number = false;
      if constexpr (std::integral<vertex>)
        is_own_number = static_cast<std::size_t>(v) == nodes_.size();
      if (!is_own_number)
        ids_.add(v, count(nodes_));
      nodes_.push_back(v);
    }
  }

  void add_link(const G& g, const edge& e) {
    shape_.links.push_back({node_id(source(e, g)), node_id(target(e, g)), directed});
    links_.push_back(e);
  }

  topology shape_;
  std::vector<vertex> nodes_;
  std::vector<edge> links_;
  vertex_numbers<vertex> ids_;
};

/// Finds the numbers of edge descriptors, which can only be compared for equality.
template <Graph G>
class link_finder {
public:
  link_finder(const G& g, const indexed_graph<G>& index) : g_(&g), index_(&index) {
    const std::vector<link>& links = index.shape().links;
    for (id i = 0; i < count(links); ++i)
      by_ends_.emplace(std::minmax(links[i].from, links[i].to), i);
  }

  /// Throws `unknown_element` if the graph has no such edge.
  [[nodiscard]] id operator()(const edge_t<G>& e) const {
    const id from = index_->node_id(source(e, *g_));
    const id to = index_->node_id(target(e, *g_));
    for (auto [at, end] = by_ends_.equal_range(std::minmax(from, to)); at != end; ++at)
      if (index_->links()[at->second] == e)
        return at->second;
    throw unknown_element("the graph has no such link from " + index_->node_name(from) + " to " +
                          index_->node_name(to));
  }

private:
  const G* g_;
  const indexed_graph<G>* index_;
  std::multimap<std::pair<id, id>, id> by_ends_;
};

} // namespace netrel::detail

#ifndef NETREL_PREBUILT
#include <netrel/core/detail/indexed_graph.ipp>
#endif
