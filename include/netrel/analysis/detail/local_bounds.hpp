// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/enclosure.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace netrel::detail::analysis {

/// Bounds on every node's service that take linear time at any width. A node is served at least
/// when one shortest path works, and cut off at least when it or all its links are down.
class local_bounds {
public:
  /// `net` must outlive it.
  explicit local_bounds(const network<double>& net)
      : net_(&net), row_(element_row::of(net.chances)), out_(net.graph, walk::forward),
        with_risks_(in_one_row(net.chances)), search_(row_.nodes) {
    const risk_memberships risks(net.graph, net.groups);
    for (id e = 0; e < row_.group(0); ++e) // a risk that is counted twice only lowers the bound
      for (const id risk : risks[e])
        with_risks_[e] = both(with_risks_[e], with_risks_[risk]);
    const adjacency in(net.graph, walk::backward);
    for (id v = 0; v < row_.nodes; ++v) {
      probability<double>& some_link = linked_.emplace_back(never<double>());
      for (const adjacency::arc arc : in[v])
        some_link = either(some_link, net.chances.links[arc.link]);
      some_link = both(some_link, net.chances.nodes[v]);
    }
  }

  [[nodiscard]] std::vector<enclosure<double>> from(std::span<const id> sources,
                                                    std::optional<std::size_t> max_hops = {}) {
    search_.clear();
    for (const id source : sources)
      search_.start_at(source);
    search_.run(
        out_, [](adjacency::arc) { return true; }, max_hops.value_or(no_id));
    std::vector known(row_.nodes, enclosure<double>::exactly(never<double>()));
    std::vector<probability<double>> paths(row_.nodes);
    for (const id v : search_.order()) {
      const id parent = search_.parent(v);
      paths[v] = with_risks_[row_.node(v)];
      if (parent != no_id)
        paths[v] = both(paths[v], both(paths[parent], with_risks_[search_.parent_link(v)]));
      known[v] = enclosure<double>::between(paths[v],
                                            parent == no_id ? net_->chances.nodes[v] : linked_[v]);
    }
    return known;
  }

private:
  const network<double>* net_;
  element_row row_;
  adjacency out_;
  std::vector<probability<double>> with_risks_;
  std::vector<probability<double>> linked_; ///< By node: it is up, and so is a link to it.
  breadth_first_search search_;
};

} // namespace netrel::detail::analysis
