#include "support/random_problem.hpp"

#include <netrel/decomposition/detail/part_solver.hpp>
#include <netrel/decomposition/detail/schedule.hpp>
#include <netrel/decomposition/detail/seed_trees.hpp>

#include <doctest/doctest.h>

#include <numeric>

// The engine alone, with no reductions before it, on trees of every shape.
namespace {

namespace decomposition = netrel::detail::decomposition;
using netrel::detail::id;
using netrel::test::exact_problem;
using netrel::test::rational;

decomposition::join_tree random_tree(id leaves, unsigned seed) {
  decomposition::split_mix random(seed);
  decomposition::join_tree tree{leaves};
  std::vector<id> loose(leaves);
  std::iota(loose.begin(), loose.end(), id{0});
  while (loose.size() > 1) {
    std::swap(loose[random.below(netrel::detail::count(loose))], loose.back());
    const id right = loose.back();
    loose.pop_back();
    id& left = loose[seed % 2 == 0 ? 0 : random.below(netrel::detail::count(loose))];
    left = tree.join(left, right);
  }
  return tree;
}

struct engine_answer {
  netrel::probability<rational> decided;
  double dropped;
};

engine_answer run_on_random_tree(const exact_problem& problem, unsigned seed, double threshold) {
  const decomposition::instance built = decomposition::instance_of(problem);
  const decomposition::schedule plan(built, random_tree(netrel::detail::count(built.pieces), seed));
  const auto chances = netrel::detail::in_one_row(problem.net.chances);
  using fraction = decomposition::working_scalar<rational>::type;
  const auto working = decomposition::to_working<fraction>(chances);
  const auto rough = netrel::detail::in_doubles(chances);
  decomposition::summation<fraction> sums(working);
  const decomposition::run_report report =
      decomposition::run_schedule(plan, sums, {.threshold = threshold, .chances = rough},
                                  netrel::detail::budget({.threads = 1}));
  REQUIRE(report.stopped == netrel::stop_reason::finished);
  return {decomposition::from_working<rational>(sums.decided()), report.dropped};
}

void check_against_enumeration(const netrel::test::recipe& wanted, unsigned seeds) {
  for (unsigned seed = 0; seed < netrel::test::seeds(seeds); ++seed) {
    const exact_problem problem = netrel::test::random_problem(seed, wanted);
    INFO("seed ", seed, ": ", netrel::test::describe(problem));
    const rational truth = netrel::test::enumerated_reliability(problem);
    const engine_answer exact = run_on_random_tree(problem, seed, 0);
    REQUIRE(exact.decided.p == truth);
    REQUIRE(exact.decided.q == 1 - truth);
    REQUIRE(exact.dropped == 0);
    for (const double threshold : {0.3, 0.02, 0.001}) {
      const auto [decided, dropped] = run_on_random_tree(problem, seed, threshold);
      REQUIRE(decided.p <= truth);
      REQUIRE(decided.q <= 1 - truth);
      REQUIRE(decided.p + decided.q + rational(dropped) >= 1);
    }
  }
}

} // namespace

TEST_CASE("partitions agree with enumeration, and truncated runs enclose it") {
  check_against_enumeration(
      {.max_nodes = 7, .max_links = 11, .links = netrel::test::directions::undirected}, 150);
}

TEST_CASE("reachability states agree with enumeration, and truncated runs enclose it") {
  check_against_enumeration({.max_links = 14, .links = netrel::test::directions::directed}, 150);
  check_against_enumeration({.max_links = 12, .links = netrel::test::directions::mixed}, 150);
}

TEST_CASE("distance states agree with enumeration, and truncated runs enclose it") {
  check_against_enumeration({.max_nodes = 8, .max_links = 16, .hop_limits = true}, 300);
}

TEST_CASE("shared risks agree with enumeration, and truncated runs enclose it") {
  check_against_enumeration({.shared_risks = true}, 150);
  check_against_enumeration({.max_links = 12, .hop_limits = true, .shared_risks = true}, 100);
}
