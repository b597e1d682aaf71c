// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/path_walker.hpp>

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/property_map/function_property_map.hpp>

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

using flow::element_path;
using flow::unlimited;

/// Searches for paths from the sources to the sinks. Weights are by element, and may be infinite.
class path_finder {
public:
  path_finder(const topology& graph, const query& ask)
      : first_node_(count(graph.links)), root_(graph.node_count), sources_(ask.sources),
        out_(graph, walk::forward) {
    std::vector<std::pair<id, id>> ends;
    std::vector<id> links;
    for (id node = 0; node < root_; ++node)
      for (const adjacency::arc arc : out_[node]) {
        ends.emplace_back(arc.node, node);
        links.push_back(arc.link);
      }
    for (const id sink : ask.targets) {
      ends.emplace_back(root_, sink);
      links.push_back(no_id);
    }
    backwards_ = backward_graph(boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(),
                                links.begin(), root_ + 1);
  }

  /// A lightest path, which is empty if every path is infinitely heavy.
  [[nodiscard]] element_path lightest(const std::vector<double>& weight) const {
    const tree to_sink = grow(weight);
    id node = *std::min_element(sources_.begin(), sources_.end(), [&](id a, id b) {
      return to_sink.distance[a] < to_sink.distance[b];
    });
    if (to_sink.distance[node] == unlimited)
      return {};
    element_path path{first_node_ + node};
    for (id next = to_sink.next[node]; next != root_; node = next, next = to_sink.next[node]) {
      id link = no_id;
      for (const adjacency::arc arc : out_[node])
        if (arc.node == next && (link == no_id || weight[arc.link] < weight[link]))
          link = arc.link;
      path.insert(path.end(), {link, first_node_ + next});
    }
    return path;
  }

private:
  using backward_graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property,
                                                            id, boost::no_property, id, id>;
  struct tree {
    std::vector<double> distance;
    std::vector<id> next;
  };

  [[nodiscard]] tree grow(const std::vector<double>& weight) const {
    using arc = backward_graph::edge_descriptor;
    const auto arc_weight = boost::make_function_property_map<arc>([&](const arc& a) {
      const id link = backwards_[a];
      return weight[first_node_ + target(a, backwards_)] + (link == no_id ? 0 : weight[link]);
    });
    tree grown{std::vector<double>(root_ + 1), std::vector<id>(root_ + 1)};
    boost::dijkstra_shortest_paths_no_color_map(
        backwards_, root_, grown.next.data(), grown.distance.data(), arc_weight,
        boost::typed_identity_property_map<id>(), std::less<>(), std::plus<>(), unlimited, 0.0,
        boost::default_dijkstra_visitor());
    return grown;
  }

  id first_node_; // the element that is node 0
  id root_;       // an added vertex beyond the sinks
  std::vector<id> sources_;
  adjacency out_;
  backward_graph backwards_;
};

} // namespace netrel::detail::invest
