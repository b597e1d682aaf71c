// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/detail/problem.hpp>

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace netrel::detail {

/// Which way a directed link may be walked. Undirected links always go both ways.
enum class walk { forward, backward, either_way };

/// For each node, the links that can be walked from it, in link order. Loops are left out.
class adjacency {
public:
  struct arc {
    id node; ///< Where it leads.
    id link;

    friend bool operator==(const arc&, const arc&) = default;
  };

  adjacency(const topology& graph, walk way) : starts_(std::size_t{graph.node_count} + 1) {
    for_each_arc(graph, way, [&](id tail, arc) { ++starts_[tail + 1]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    arcs_.resize(starts_.back());
    std::vector<std::size_t> next(starts_);
    for_each_arc(graph, way, [&](id tail, arc out) { arcs_[next[tail]++] = out; });
  }

  [[nodiscard]] std::span<const arc> operator[](id node) const noexcept {
    return {arcs_.data() + starts_[node], starts_[node + 1] - starts_[node]};
  }

  [[nodiscard]] id node_count() const noexcept { return count(starts_) - 1; }

private:
  static void for_each_arc(const topology& graph, walk way, std::invocable<id, arc> auto visit) {
    for (id i = 0; i < count(graph.links); ++i) {
      const link& l = graph.links[i];
      if (l.is_loop())
        continue;
      if (!l.directed || way != walk::backward)
        visit(l.from, arc{l.to, i});
      if (!l.directed || way != walk::forward)
        visit(l.to, arc{l.from, i});
    }
  }

  std::vector<std::size_t> starts_;
  std::vector<arc> arcs_;
};

/// The fewest links from any of `sources` to each node, or `no_id` where there is no path.
[[nodiscard]] inline std::vector<id> hop_distances(const adjacency& arcs,
                                                   std::span<const id> sources) {
  breadth_first_search search(arcs.node_count());
  for (const id source : sources)
    search.start_at(source);
  search.run(arcs);
  std::vector<id> distance(arcs.node_count());
  for (id node = 0; node < arcs.node_count(); ++node)
    distance[node] = search.hops(node);
  return distance;
}

} // namespace netrel::detail
