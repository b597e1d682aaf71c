#pragma once

#include "supply/enumeration.hpp"
#include "support/random_problem.hpp"

#include <netrel/planning.hpp>

#include <cmath>
#include <random>
#include <variant>
#include <vector>

// Random scenarios and candidates, and what they come to by enumeration.
namespace netrel::test::plans {

using exact_design = detail::planning::design_problem<rational>;

/// Each changes up to two elements, of any kind, to 0, 1 or a tenth between.
inline scenario_set<rational> random_scenarios(unsigned seed, std::size_t size,
                                               const detail::element_chances<rational>& usual) {
  std::mt19937 random(seed);
  std::vector<scenario<rational>> all(size);
  scenario_weights<rational> weights;
  for (scenario<rational>& one : all) {
    for (auto changes = random() % 3; changes > 0; --changes) {
      const auto kind = random() % 4;
      const auto change = [&](auto& list, std::size_t elements) {
        const std::size_t index = random() % elements;
        list.push_back({index, works_with(rational(random() % 11, 10))});
      };
      if (kind == 0)
        change(one.nodes, usual.nodes.size());
      else if (kind == 1 && !usual.groups.empty())
        change(one.groups, usual.groups.size());
      else
        change(one.links, usual.links.size());
    }
    weights.values.emplace_back(2 * (weights.values.size() + 1), size * (size + 1));
  }
  return scenario_set<rational>(std::move(all), std::move(weights));
}

inline detail::element_chances<rational> chances_in(detail::element_chances<rational> usual,
                                                    const scenario_set<rational>& scenarios,
                                                    std::size_t number) {
  scenario<rational> one;
  scenarios.load(number, one);
  for (const auto& [index, chance] : one.links)
    usual.links[index] = chance;
  for (const auto& [index, chance] : one.nodes)
    usual.nodes[index] = chance;
  for (const auto& [index, chance] : one.groups)
    usual.groups[index] = chance;
  return usual;
}

/// Every kind of question and of network in turn. Every fifth has two scenarios.
inline exact_design random_design(unsigned seed, unsigned candidates, unsigned max_uncertain = 4) {
  const bool of_supply = seed % 3 == 0;
  const exact_problem asked = random_problem(seed, {.max_nodes = 7,
                                                    .max_links = 8,
                                                    .max_uncertain = max_uncertain,
                                                    .hop_limits = seed % 7 == 1,
                                                    .shared_risks = seed % 4 == 1});
  exact_design made{
      asked.net, asked.ask, {}, scenario_set<rational>(std::vector<scenario<rational>>(1))};
  std::mt19937 random(seed);
  const auto below = [&](std::size_t bound) { return static_cast<detail::id>(random() % bound); };
  const detail::id nodes = asked.net.graph.node_count;
  if (of_supply) {
    detail::planning::supply_goal<rational> goal{{below(nodes), below(nodes)}};
    detail::sort_distinct(goal.sources);
    for (detail::id v = 0; v < nodes; ++v)
      goal.demands.emplace_back(below(5));
    made.aim = goal;
  }
  const detail::id ways = asked.net.graph.has_directed_link() ? below(3) : 0;
  for (unsigned c = 0; c < candidates; ++c) {
    made.candidates.push_back({{below(nodes), below(nodes), ways == 2 ? below(2) == 0 : ways == 1},
                               static_cast<double>(below(20) == 0 ? 0 : 2 + below(3))});
    if (!asked.net.groups.empty() && below(8) == 0)
      made.candidates.back().groups = {0};
    made.net.chances.links.push_back(works_with(rational(1 + below(10), 10)));
  }
  if (seed % 5 == 2)
    made.scenarios = random_scenarios(seed, 2, made.net.chances);
  return made;
}

/// It shares nothing with the library's way to add links.
inline rational enumerated_loss(const exact_design& whole, const std::vector<detail::id>& built) {
  rational loss = 0;
  for (std::size_t i = 0; i < whole.scenarios.size(); ++i) {
    const auto all = chances_in(whole.net.chances, whole.scenarios, i);
    detail::network<rational> net{whole.net.graph, whole.net.groups, all};
    net.chances.links.resize(net.graph.links.size());
    for (const detail::id c : built) {
      for (const detail::id group : whole.candidates[c].groups)
        net.groups[group].links.push_back(detail::count(net.graph.links));
      net.graph.links.push_back(whole.candidates[c].ends);
      net.chances.links.push_back(all.links[whole.net.graph.links.size() + c]);
    }
    const auto* supply = std::get_if<detail::planning::supply_goal<rational>>(&whole.aim);
    loss += whole.scenarios.weight(i) *
            (supply != nullptr
                 ? enumerated_supply({net, supply->sources, supply->demands}).unserved
                 : rational(1 - enumerated_reliability({net, std::get<detail::query>(whole.aim)})));
  }
  return loss;
}

inline bool is_near(double got, double wanted, double scale = 1) {
  return std::abs(got - wanted) <= 1e-12 * scale;
}

} // namespace netrel::test::plans
