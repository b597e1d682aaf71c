#include "analysis/lattices.hpp"
#include "support/random_problem.hpp"

#include <netrel/analysis/likeliest_cuts.hpp>
#include <netrel/analysis/polynomial.hpp>

#include <doctest/doctest.h>

#include <bit>
#include <map>
#include <vector>

using netrel::detail::id;
using netrel::test::rational;

namespace {

/// Whether the question holds with exactly the elements in `down` failed.
bool holds_without(const netrel::test::exact_problem& problem, const std::vector<id>& down) {
  auto certain = problem;
  id element = 0;
  auto& chances = certain.net.chances;
  for (auto* list : {&chances.links, &chances.nodes, &chances.groups})
    for (auto& chance : *list)
      chance = netrel::works_with(rational(std::ranges::count(down, element++) == 0 ? 1 : 0));
  return netrel::test::enumerated_reliability(certain) == 1;
}

std::map<std::vector<id>, rational>
enumerated_minimal_cuts(const netrel::test::exact_problem& problem) {
  const auto chances = netrel::detail::in_one_row(problem.net.chances);
  std::vector<std::vector<id>> subsets{{}};
  for (id e = 0; e < chances.size(); ++e)
    for (std::size_t i = 0, before = subsets.size(); chances[e].q != 0 && i < before; ++i) {
      subsets.push_back(subsets[i]);
      subsets.back().push_back(e);
    }
  std::map<std::vector<id>, rational> cuts;
  for (const std::vector<id>& subset : subsets) { // a set comes after all of its subsets
    const auto inside = [&](const auto& cut) { return std::ranges::includes(subset, cut.first); };
    if (std::ranges::any_of(cuts, inside) || holds_without(problem, subset))
      continue;
    rational& mass = cuts[subset] = 1;
    for (const id e : subset)
      mass *= chances[e].q;
  }
  return cuts;
}

} // namespace

TEST_CASE("the search yields every minimal cut once, the likeliest first") {
  const netrel::detail::budget limits;
  for (unsigned seed = 0; seed < netrel::test::seeds(150); ++seed) {
    const auto problem = netrel::test::random_problem(seed, {.max_nodes = 5,
                                                             .max_links = 7,
                                                             .max_uncertain = 8,
                                                             .hop_limits = seed % 4 == 0,
                                                             .shared_risks = seed % 3 == 0});
    INFO("seed ", seed, ": ", netrel::test::describe(problem));
    auto left = enumerated_minimal_cuts(problem);
    auto search = netrel::detail::start_cut_search(problem, limits);
    rational last = 1;
    while (const auto cut = search.next()) {
      REQUIRE(left.contains(*cut));
      REQUIRE(left[*cut] <= last);
      last = left.extract(*cut).mapped();
    }
    REQUIRE(left.empty());
  }
}

TEST_CASE("the likeliest cuts of a wide grid are its corners") {
  const auto g = netrel::test::grid(20, 20);
  const auto found =
      netrel::likeliest_cuts(g, netrel::all_terminal(), netrel::uniform(0.9L), {}, {.count = 5});
  REQUIRE(found.cuts.size() == 5);
  CHECK(netrel::test::agrees(found.cuts[3].probability, 0.01L));
  CHECK(found.cuts[3].links.size() == 2);
  CHECK(found.cuts[4].links.size() == 3);
}

TEST_CASE("the polynomial counts the working states") {
  for (unsigned seed = 0; seed < netrel::test::seeds(60); ++seed) {
    auto problem =
        netrel::test::random_problem(seed, {.failing_nodes = false, .hop_limits = seed % 3 == 0});
    INFO("seed ", seed, ": ", netrel::test::describe(problem));
    std::ranges::fill(problem.net.chances.links, netrel::works_with(rational(1, 2)));
    std::vector<boost::multiprecision::cpp_int> counts(problem.net.graph.links.size() + 1);
    netrel::test::for_each_state(problem.net, [&](const netrel::test::state& up, const rational&) {
      if (netrel::test::holds(problem.net.graph, problem.ask, up))
        ++counts.begin()[std::ranges::count(up.links, true)];
    });
    REQUIRE(netrel::detail::count_working_states(problem.net.graph, problem.ask,
                                                 netrel::detail::budget({.threads = 1}))
                .counts == counts);
  }
}

TEST_CASE("counts pass 64 bits") {
  const auto counts = netrel::polynomial(netrel::test::grid(2, 40), netrel::all_terminal()).counts;
  boost::multiprecision::cpp_int trees = 1; // a ladder's spanning trees: t(n) = 4 t(n-1) - t(n-2)
  for (boost::multiprecision::cpp_int fewer = 0, rungs = 1; rungs < 40; ++rungs)
    fewer = std::exchange(trees, boost::multiprecision::cpp_int(4 * trees - fewer));
  CHECK(counts.at(78) == 0);
  CHECK(counts.at(79) == trees);
  CHECK(counts.at(117) == 118);
  const auto failing_nodes =
      netrel::failure_model(netrel::uniform(0.9)).with_nodes(netrel::uniform(0.9));
  CHECK_THROWS_AS(
      (void)netrel::polynomial(netrel::test::bridge(), netrel::all_terminal(), failing_nodes),
      netrel::unsupported_question);
}
