// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/detail/id_map.hpp>
#include <netrel/measures/detail/state.hpp>

#include <boost/graph/strong_components.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::detail::measures {

/// A section is a largest set of nodes that all reach one another.
struct sections {
  std::vector<id> of_node;
  std::vector<id> size;
  std::size_t pairs = 0;                  ///< Ordered pairs of different nodes that communicate.
  std::vector<std::pair<id, id>> vital{}; ///< Neighbouring sections with no way round, ascending.
};

/// O(n + m) where all links are two-way, and at worst a search from each section.
[[nodiscard]] inline sections find_sections(const arc_graph& graph, const budget& limits) {
  const id nodes = num_vertices(graph);
  sections found{std::vector<id>(nodes), {}};
  if (nodes == 0)
    return found;
  found.size.resize(boost::strong_components(graph, id_map(found.of_node)));
  std::vector<std::vector<id>> next(found.size.size());
  for (id v = 0; v < nodes; ++v) {
    ++found.size[found.of_node[v]];
    for (auto [at, end] = adjacent_vertices(v, graph); at != end; ++at)
      if (found.of_node[*at] != found.of_node[v])
        next[found.of_node[v]].push_back(found.of_node[*at]);
  }
  for (std::vector<id>& neighbours : next)
    sort_distinct(neighbours);

  breadth_first_search search(count(next));
  std::vector<id> roundabout_from(next.size(), no_id); // reached in two steps or more
  for (id s = 0; s < count(next); ++s) {
    if (!next[s].empty())
      limits.require("counting the pairs that communicate");
    search.clear();
    for (const id t : next[s])
      search.start_at(t);
    std::size_t reached = found.size[s] - 1;
    while (search.has_next()) {
      const id section = search.next();
      reached += found.size[section];
      for (const id t : next[section]) {
        roundabout_from[t] = s;
        search.reach(t, section);
      }
    }
    found.pairs += reached * found.size[s];
    for (const id t : next[s])
      if (roundabout_from[t] != s)
        found.vital.emplace_back(s, t);
  }
  return found;
}

} // namespace netrel::detail::measures
