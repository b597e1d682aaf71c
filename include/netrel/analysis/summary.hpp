// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/blocks.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/decomposition/detail/run_planner.hpp>
#include <netrel/reduce/detail/reduce.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace netrel {

/// The shape of a network, with directions ignored.
struct network_summary {
  std::size_t nodes = 0;          ///< Isolated ones too.
  std::size_t links = 0;          ///< Loops and parallel links too.
  std::size_t self_loops = 0;     ///< Links with both ends at one node.
  std::size_t parallel_links = 0; ///< Links that repeat the two ends of an earlier one.
  std::size_t components = 0;     ///< Connected ones, with every link up.
  std::size_t bridges = 0;        ///< Links whose loss splits a component.
  std::size_t cut_nodes = 0;      ///< Nodes whose loss splits a component.
  /// The most nodes on a boundary of the decomposition that a short search finds. Exact answers
  /// take seconds up to about 12. Empty if the network is too wide even to decompose, or a
  /// limit ended the search.
  std::optional<std::size_t> width{};
};

namespace detail {

[[nodiscard]] inline std::optional<std::size_t>
irreducible_width(const topology& connected, const query& everyone, const budget& limits) {
  problem<double> whole{{connected}, everyone};
  whole.net.chances.links.assign(connected.links.size(), works_with(0.5));
  whole.net.chances.nodes.resize(connected.node_count);
  std::size_t width = 0;
  const reduction<double> reduced = reduce_problem(std::move(whole), limits);
  if (reduced.stopped)
    return std::nullopt;
  for (const problem<double>& part : reduced.parts) {
    constexpr double effort = 3e7;
    const auto found =
        decomposition::estimated_width(decomposition::instance_of(part), effort, limits);
    if (!found)
      return std::nullopt;
    width = std::max(width, *found);
  }
  return width;
}

[[nodiscard]] inline network_summary summarize_topology(topology graph, const budget& limits) {
  network_summary summary{graph.node_count, graph.links.size()};
  summary.self_loops = std::erase_if(graph.links, [](const link& l) { return l.is_loop(); });
  std::vector<std::pair<id, id>> ends;
  ends.reserve(graph.links.size());
  for (const link& l : graph.links)
    ends.emplace_back(std::minmax(l.from, l.to));
  std::ranges::sort(ends);
  summary.parallel_links =
      static_cast<std::size_t>(ends.end() - std::unique(ends.begin(), ends.end()));
  const analysis::hung_graph hung(std::move(graph));
  summary.components = hung.anchors.size();

  const reduce::block_tree blocks(hung.graph, hung.everyone);
  std::vector<id> sides(hung.graph.node_count, 1); // what is left without a node, the hub's too
  for (const id v : hung.anchors)
    sides[v] = 0;
  std::size_t least_width = 0;
  for (id b = 0; b < blocks.size(); ++b) {
    if (blocks[b].top == hung.hub)
      continue;
    summary.bridges += static_cast<std::size_t>(blocks[b].links == 1);
    summary.cut_nodes += static_cast<std::size_t>(++sides[blocks[b].top] == 2);
    least_width = std::max<std::size_t>(least_width, std::min(blocks[b].links, id{2}));
  }
  summary.width = irreducible_width(hung.graph, hung.everyone, limits);
  if (summary.width)
    summary.width = std::max(*summary.width, least_width);
  return summary;
}

} // namespace detail

/// Counts what bears on how reliable a network can be, and on how hard that is to compute. Takes
/// near-linear time, and a fraction of a second more to search for the width.
template <Graph G>
[[nodiscard]] network_summary summarize(const G& g, const netrel::options& options = {}) {
  return detail::summarize_topology(detail::indexed_graph<G>(g).shape(), detail::budget(options));
}

} // namespace netrel
