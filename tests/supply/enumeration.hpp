#pragma once

#include "support/random_problem.hpp"

#include <netrel/analysis/detail/supply_problem.hpp>
#include <netrel/core/detail/element_row.hpp>

#include <map>
#include <vector>

// Supply straight from its definition, one state at a time.
namespace netrel::test {

using exact_supply = detail::supply_problem<rational>;

/// Up to three sources, and demands of 0, whole numbers and fractions.
inline exact_supply random_supply(unsigned seed, unsigned max_uncertain = 6) {
  exact_supply made{random_problem(seed, {.max_nodes = 7,
                                          .max_links = 14,
                                          .max_uncertain = max_uncertain,
                                          .shared_risks = seed % 3 == 0})
                        .net};
  const detail::id nodes = made.net.graph.node_count;
  for (unsigned i = 0; i <= seed % 4 % 3; ++i)
    made.sources.push_back((seed / 4 + 2 * i) % nodes);
  detail::sort_distinct(made.sources);
  for (unsigned v = 0; v < nodes; ++v)
    made.demands.emplace_back((seed + 3 * v * v) % 5, 1 + seed % 2 * 9);
  return made;
}

struct enumerated_supply {
  std::vector<rational> cut_off;       ///< By node.
  std::map<rational, rational> losses; ///< The chance of losing exactly so much.
  rational unserved = 0;

  explicit enumerated_supply(const exact_supply& problem) : cut_off(problem.demands.size()) {
    for_each_state(problem.net, [&](const state& up, const rational& mass) {
      rational loss = 0;
      for (detail::id v = 0; v < detail::count(cut_off); ++v)
        if (!holds(problem.net.graph, {detail::goal::reach_any, problem.sources, {v}}, up)) {
          cut_off[v] += mass;
          loss += problem.demands[v];
        }
      losses[loss] += mass;
      unserved += mass * loss;
    });
  }

  [[nodiscard]] rational at_least(const rational& loss) const {
    rational sum = 0;
    for (auto at = losses.lower_bound(loss); at != losses.end(); ++at)
      sum += at->second;
    return sum;
  }
};

/// The same problem with one element, numbered in one row, given this chance.
inline exact_supply with_chance(exact_supply problem, std::size_t element,
                                const probability<rational>& chance) {
  auto row = detail::in_one_row(problem.net.chances);
  row[element] = chance;
  problem.net.chances = detail::element_row::of(problem.net.chances).split(row);
  return problem;
}

} // namespace netrel::test
