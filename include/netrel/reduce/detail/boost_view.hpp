// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>

#include <boost/graph/graph_traits.hpp>

#include <numeric>
#include <utility>
#include <vector>

namespace netrel::detail::reduce {

/// A topology as an undirected Boost.Graph graph whose searches start at `root`. Unlike an
/// `adjacency_list`, it costs no allocation for each link.
class boost_view {
public:
  using vertex_descriptor = id;
  using edge_descriptor = adjacency::arc;
  using vertex_iterator = const id*;
  using out_edge_iterator = const adjacency::arc*;
  using vertices_size_type = id;
  using degree_size_type = id;
  using directed_category = boost::undirected_tag;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  struct traversal_category : boost::incidence_graph_tag, boost::vertex_list_graph_tag {};

  boost_view(const topology& graph, id root)
      : graph_(&graph), arcs_(graph, walk::either_way), order_(graph.node_count) {
    std::iota(order_.begin(), order_.end(), id{0});
    std::swap(order_.front(), order_[root]);
  }

  static id null_vertex() noexcept { return no_id; }

  friend id num_vertices(const boost_view& g) noexcept { return count(g.order_); }
  friend std::pair<vertex_iterator, vertex_iterator> vertices(const boost_view& g) noexcept {
    return {g.order_.data(), g.order_.data() + g.order_.size()};
  }

  friend id out_degree(id v, const boost_view& g) noexcept { return count(g.arcs_[v]); }
  friend std::pair<out_edge_iterator, out_edge_iterator> out_edges(id v,
                                                                   const boost_view& g) noexcept {
    return {g.arcs_[v].data(), g.arcs_[v].data() + g.arcs_[v].size()};
  }

  friend id target(adjacency::arc e, const boost_view& /*g*/) noexcept { return e.node; }
  friend id source(adjacency::arc e, const boost_view& g) noexcept {
    return g.graph_->links[e.link].other(e.node);
  }

private:
  const topology* graph_;
  adjacency arcs_;
  std::vector<id> order_;
};

} // namespace netrel::detail::reduce
