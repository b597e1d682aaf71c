// Which links to build: ranked one by one, the best set for a budget, and the cheapest for a
// target.
#include <netrel/planning/design.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <cstddef>
#include <exception>
#include <iostream>
#include <vector>

int main() try {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> g; // a line of four
  for (auto [a, b] : {std::pair(0U, 1U), {1U, 2U}, {2U, 3U}})
    add_edge(a, b, g);
  const netrel::uniform p(0.9);
  const auto chance = netrel::works_with(0.9);
  const std::vector<netrel::candidate<std::size_t, double>> candidates{
      {.source = 0, .target = 2, .chance = chance, .cost = 2},
      {.source = 1, .target = 3, .chance = chance, .cost = 2},
      {.source = 0, .target = 3, .chance = chance, .cost = 3}};

  const auto ranked = netrel::rank_candidates(g, netrel::all_terminal(), p, candidates);
  std::cout << "unreliability " << ranked.before.value << '\n';
  for (const netrel::candidate_gain& each : ranked.ranking)
    std::cout << "candidate " << each.candidate << " gains " << each.gain.value << '\n';

  const auto ring = netrel::design(g, netrel::all_terminal(), p, candidates, {.budget = 3});
  std::cout << "for 3: " << ring.after.value << ", " << to_string(ring.status) << '\n';

  const netrel::supply_question<std::size_t, double> town{.sources = {0}, .demands = {0, 5, 20, 1}};
  const auto cheapest = netrel::design(g, town, p, candidates, {.target = 1.0});
  std::cout << "unserved demand " << cheapest.after.value << " for " << cheapest.cost << '\n';

  const bool right = ranked.ranking.front().candidate == 2 &&
                     std::abs(ring.after.value - 0.0523) < 1e-12 &&
                     cheapest.plan == std::vector<std::size_t>{0};
  return right ? 0 : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
