#pragma once

#include <netrel/flow/detail/path_walker.hpp>

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/property_map/function_property_map.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

namespace netrel::detail::investment {

using flow::element_path;
using flow::unlimited;

/// Searches for paths from the sources to the sinks. Weights are by element, and may be infinite.
class path_finder {
public:
  path_finder(const topology& graph, const query& ask)
      : first_node_(count(graph.links)), root_(graph.node_count), sources_(ask.sources),
        is_sink_(graph.node_count), out_(graph, walk::forward) {
    std::vector<std::pair<id, id>> ends;
    std::vector<id> links;
    for (id node = 0; node < root_; ++node)
      for (const adjacency::arc arc : out_[node]) {
        ends.emplace_back(arc.node, node);
        links.push_back(arc.link);
      }
    for (const id sink : ask.targets) {
      is_sink_[sink] = true;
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

  /// For each node, the weight of its lightest path to a sink, its own weight included.
  [[nodiscard]] std::vector<double> distances(const std::vector<double>& weight) const {
    return grow(weight).distance;
  }

  /// Some paths whose product of `chance` less their sum of `toll` is above `least`, the best of
  /// all among them. `outlook` is each node's greatest product to a sink. It searches best first
  /// over the partial paths that no other beats in both product and sum. It returns nothing if a
  /// limit stops it.
  [[nodiscard]] std::optional<std::vector<element_path>>
  profitable(const std::vector<double>& chance, const std::vector<double>& outlook,
             const std::vector<double>& toll, double least, const budget& limits) const {
    constexpr std::size_t enough = 16;
    const std::vector<double> toll_ahead = distances(toll);
    std::vector<label> labels;
    std::vector<std::vector<id>> settled(root_);
    std::priority_queue<std::pair<double, id>> open;
    const auto beaten = [&](const label& l) {
      return std::any_of(settled[l.node].begin(), settled[l.node].end(), [&](id other) {
        return labels[other].product >= l.product && labels[other].sum <= l.sum;
      });
    };
    const auto offer = [&](const label& l) {
      const double promise = l.product * outlook[l.node] - l.sum - toll_ahead[l.node];
      if (promise > least && !beaten(l)) {
        open.emplace(promise, count(labels));
        labels.push_back(l);
      }
    };
    for (const id source : sources_)
      offer({source, no_id, no_id, 1, 0});

    std::vector<element_path> found;
    for (std::size_t steps = 1; !open.empty() && found.size() < enough; ++steps) {
      if (steps % 1024 == 0 && limits.exhausted(2 * labels.size() * sizeof(label)))
        return std::nullopt;
      const id at = open.top().second;
      open.pop();
      const label l = labels[at];
      if (is_sink_[l.node]) {
        found.push_back(trace(labels, at));
      } else if (!beaten(l)) {
        settled[l.node].push_back(at);
        const id own = first_node_ + l.node;
        for (const adjacency::arc arc : out_[l.node])
          offer({arc.node, at, arc.link, l.product * chance[own] * chance[arc.link],
                 l.sum + toll[own] + toll[arc.link]});
      }
    }
    return found;
  }

private:
  using backward_graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property,
                                                            id, boost::no_property, id, id>;
  struct tree {
    std::vector<double> distance;
    std::vector<id> next;
  };
  /// A path up to `node`, without that node's own chance and toll.
  struct label {
    id node;
    id previous;
    id link;
    double product;
    double sum;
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

  [[nodiscard]] element_path trace(const std::vector<label>& labels, id at) const {
    element_path path;
    for (; at != no_id; at = labels[at].previous) {
      path.push_back(first_node_ + labels[at].node);
      if (labels[at].link != no_id)
        path.push_back(labels[at].link);
    }
    std::reverse(path.begin(), path.end());
    return path;
  }

  id first_node_; // the element that is node 0
  id root_;       // an added vertex beyond the sinks
  std::vector<id> sources_;
  std::vector<bool> is_sink_;
  adjacency out_;
  backward_graph backwards_;
};

} // namespace netrel::detail::investment
