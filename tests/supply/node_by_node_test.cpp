// Networks too large to enumerate have bushy join trees, in which choices are settled off the
// spine.
#include "analysis/lattices.hpp"
#include "support/seeds.hpp"

#include <netrel/analysis/all_pairs.hpp>
#include <netrel/analysis/reliability.hpp>
#include <netrel/analysis/supply.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <random>
#include <vector>

namespace {

/// A random tree, with a third as many links again between nodes of nearby numbers.
netrel::test::plain_graph sparse_mesh(std::size_t nodes, std::mt19937& random) {
  constexpr std::size_t reach = 12;
  const auto shortly_before = [&](std::size_t v) { return v - 1 - random() % std::min(v, reach); };
  netrel::test::plain_graph g(nodes);
  for (std::size_t v = 1; v < nodes; ++v) {
    add_edge(v, shortly_before(v), g);
    if (random() % 3 == 0)
      add_edge(v, shortly_before(v), g);
  }
  return g;
}

} // namespace

TEST_CASE("one run for all nodes, or all pairs, agrees with a solve for each") {
  constexpr std::size_t nodes = 60;
  for (unsigned seed = 0; seed < netrel::test::seeds(12); ++seed) {
    INFO("seed ", seed);
    std::mt19937 random(seed);
    const auto g = sparse_mesh(nodes, random);
    const netrel::failure_model model{netrel::uniform(0.9),
                                      netrel::uniform(seed % 2 == 0 ? 1 : 0.95)};
    std::vector<std::size_t> sources;
    for (std::size_t v = random() % 20; sources.size() <= seed % 3; v += 20)
      sources.push_back(v);
    const auto served = netrel::supply(g, {sources}, model);
    const auto pairs = netrel::all_pairs(g, model);
    for (std::size_t v = 0; v < nodes; ++v) {
      const auto alone = netrel::reliability(g, netrel::any_to_any(sources, std::vector{v}), model);
      REQUIRE(netrel::test::agrees(served.nodes[v].unreliability, alone.unreliability, 1e-12L));
      if (sources.size() == 1 && v != sources[0])
        REQUIRE(netrel::test::agrees(pairs.at(sources[0], v).unreliability, alone.unreliability,
                                     1e-12L));
    }
  }
}
