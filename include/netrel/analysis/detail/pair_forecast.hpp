// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/blocks.hpp>
#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/breadth_first.hpp>

#include <span>
#include <vector>

namespace netrel::detail::analysis {

/// A quick guess at every pair's unreliability, from what makes a few pairs far weaker than the
/// rest: the bridges and cut nodes between the two ends, and the loss of all links at either end.
class pair_forecast {
public:
  /// `net` must outlive it.
  explicit pair_forecast(const network<double>& net) : pair_forecast(net, hung_graph(net.graph)) {}

  /// The guess for each node that `search` has reached from its one start.
  [[nodiscard]] std::span<const double> from(const breadth_first_search& search) {
    const id source = search.order().front();
    on_the_way_[source] = net_->chances.nodes[source];
    for (const id v : search.order().subspan(1)) {
      const id parent = search.parent(v);
      const id block = block_of(search.parent_link(v));
      const bool by_bridge = blocks_[block].links == 1;
      probability<double> way = on_the_way_[parent];
      if (parent != source && block != block_of(search.parent_link(parent)))
        way = both(way, net_->chances.nodes[parent]);
      if (by_bridge)
        way = both(way, net_->chances.links[search.parent_link(v)]);
      else if (parent == source)
        way = both(way, leaves_[source]);
      on_the_way_[v] = way;
      way = both(way, net_->chances.nodes[v]);
      guesses_[v] = (by_bridge ? way : both(way, arrives_[v])).q;
    }
    return guesses_;
  }

private:
  pair_forecast(const network<double>& net, const hung_graph& hung)
      : net_(&net), blocks_(hung.graph, hung.everyone), leaves_(some_link_works(walk::forward)),
        arrives_(some_link_works(walk::backward)), on_the_way_(net.graph.node_count),
        guesses_(net.graph.node_count) {}

  [[nodiscard]] id block_of(id l) const { return blocks_.owner(net_->graph.links[l]); }

  [[nodiscard]] std::vector<probability<double>> some_link_works(walk way) const {
    const adjacency arcs(net_->graph, way);
    std::vector<probability<double>> chances(arcs.node_count(), never<double>());
    for (id v = 0; v < arcs.node_count(); ++v)
      for (const adjacency::arc out : arcs[v])
        chances[v] =
            either(chances[v], both(net_->chances.links[out.link], net_->chances.nodes[out.node]));
    return chances;
  }

  const network<double>* net_;
  reduce::block_tree blocks_;
  std::vector<probability<double>> leaves_;
  std::vector<probability<double>> arrives_;
  std::vector<probability<double>> on_the_way_;
  std::vector<double> guesses_;
};

} // namespace netrel::detail::analysis
