#pragma once

#include "support/random_problem.hpp"

#include <netrel/flow/detail/flow_paths.hpp>
#include <netrel/flow/detail/flow_problem.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <random>
#include <vector>

// Random flow problems, and their answers straight from the definitions.
namespace netrel::test {

/// Capacities are multiples of 1/4, so that sums are exact. Some are 0 and some infinite.
inline detail::flow::flow_problem<rational>
random_flow_problem(unsigned seed, recipe size = {.max_nodes = 5, .max_uncertain = 8}) {
  size.kind = seed % 3 == 0 ? question_kind::any_to_any : question_kind::two_terminal;
  const exact_problem base = random_problem(seed, size);
  constexpr double none = detail::flow::unlimited;
  constexpr std::array links{0.0, 0.25, 1.0, 1.0, 2.0, 2.5, 3.0, 7.0, none};
  constexpr std::array nodes{1.5, 3.0, 4.0, none, none, none, none};
  std::mt19937 random(seed);
  std::vector<double> capacity;
  for (detail::id e = 0; e < detail::element_row::of(base.net.graph).size(); ++e)
    capacity.push_back(e < base.net.graph.links.size() ? links.at(random() % links.size())
                                                       : nodes.at(random() % nodes.size()));
  return {base, capacity};
}

/// The least cut, over every way to put each node before the cut, in it, or beyond it.
inline double least_cut(const detail::flow::flow_problem<rational>& given, const state& up) {
  enum place { before, within, beyond };
  const detail::topology& graph = given.net.graph;
  double least = detail::flow::unlimited;
  std::vector<int> at(graph.node_count, before);
  for (bool more = true; more;) {
    const auto any_at = [&](const std::vector<detail::id>& nodes, place where) {
      return std::any_of(nodes.begin(), nodes.end(), [&](detail::id v) { return at[v] == where; });
    };
    double cut = 0;
    for (std::size_t v = 0; v < at.size(); ++v)
      cut += at[v] == within && up.nodes[v] ? given.capacity[graph.links.size() + v] : 0;
    for (std::size_t e = 0; e < graph.links.size(); ++e) {
      const int gap = at[graph.links[e].to] - at[graph.links[e].from];
      const bool crosses = gap == 2 || (gap == -2 && !graph.links[e].directed);
      cut += crosses && up.links[e] ? given.capacity[e] : 0;
    }
    if (!any_at(given.ask.sources, beyond) && !any_at(given.ask.targets, before))
      least = std::min(least, cut);
    more = std::any_of(at.begin(), at.end(), [](int& p) { return (p = (p + 1) % 3) != before; });
  }
  return least;
}

/// Every simple path, by plain search.
inline std::vector<detail::element_path> every_path(const exact_problem& given) {
  const detail::topology& graph = given.net.graph;
  const detail::id links = detail::count(graph.links);
  std::vector<detail::element_path> open;
  std::vector<detail::element_path> found;
  for (const detail::id source : given.ask.sources)
    open.push_back({links + source});
  while (!open.empty()) {
    const detail::element_path path = open.back();
    open.pop_back();
    const detail::id end = path.back() - links;
    if (std::count(given.ask.targets.begin(), given.ask.targets.end(), end) > 0)
      found.push_back(path);
    for (detail::id e = 0; e < links; ++e) {
      const detail::link& l = graph.links[e];
      if ((l.from == end || (l.to == end && !l.directed)) &&
          std::count(path.begin(), path.end(), links + l.other(end)) == 0) {
        open.push_back(path);
        open.back().insert(open.back().end(), {e, links + l.other(end)});
      }
    }
  }
  return found;
}

} // namespace netrel::test
