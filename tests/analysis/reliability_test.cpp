#include "analysis/lattices.hpp"
#include "support/random_problem.hpp"

#include <netrel/analysis/importance.hpp>
#include <netrel/analysis/reliability.hpp>
#include <netrel/analysis/summary.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <vector>

using netrel::uniform;
using netrel::test::agrees;
using netrel::test::rational;

TEST_CASE("reliability equals enumeration for every question") {
  for (unsigned seed = 0; seed < netrel::test::seeds(400); ++seed) {
    const auto problem = netrel::test::random_problem(seed, {.max_nodes = 8,
                                                             .max_links = 18,
                                                             .hop_limits = seed % 4 == 0,
                                                             .shared_risks = seed % 3 == 0});
    INFO("seed ", seed, ": ", netrel::test::describe(problem));
    const rational truth = netrel::test::enumerated_reliability(problem);
    const auto answer = netrel::detail::solve(problem, netrel::detail::budget());
    REQUIRE(answer.exact);
    REQUIRE(answer.reliability == truth);
    REQUIRE(answer.unreliability == 1 - truth);
  }
}

TEST_CASE("complete graphs follow Gilbert's recurrence") {
  const rational q(3, 10);
  const auto power = [](const rational& base, unsigned exponent) {
    return rational(pow(numerator(base), exponent), pow(denominator(base), exponent));
  };
  std::vector<rational> connected{0, 1};
  for (unsigned n = 2; n <= 8; ++n) {
    rational split = 0;
    rational ways = 1; // to choose the rest of the first node's component
    for (unsigned k = 1; k < n; ++k) {
      split += ways * connected[k] * power(q, k * (n - k));
      ways = ways * (n - k) / k;
    }
    connected.emplace_back(1 - split);
    CHECK(netrel::reliability(netrel::test::complete(n), netrel::all_terminal(),
                              uniform(netrel::fails_with(q)))
              .reliability == connected[n]);
  }
}

TEST_CASE("Dotson's published values") {
  const auto between = [](const netrel::test::plain_graph& g) {
    return netrel::reliability(g, netrel::two_terminal(0, 3), uniform(0.9L)).reliability;
  };
  CHECK(agrees(between(netrel::test::bridge()), 0.978480L));
  CHECK(agrees(between(netrel::test::complete(4)), 0.997848L));
  CHECK(agrees(between(netrel::test::complete(5)), 0.999795L, 1e-6L));
}

TEST_CASE("a tiny unreliability keeps its precision") {
  // The two stars of five links are the only least cuts.
  const auto answer = netrel::reliability(netrel::test::complete(6), netrel::two_terminal(0, 1),
                                          uniform(netrel::fails_with(1e-30L)));
  CHECK(agrees(answer.unreliability, 2e-150L));
  CHECK(answer.reliability <= 1);
}

TEST_CASE("threads give the same answer, and each count repeats exactly") {
  // Both have joins with many pairs for each key, which are the ones that threads share.
  const auto check_threads = [](const netrel::test::plain_graph& g,
                                const netrel::question<int>& asked) {
    const auto model = netrel::failure_model(uniform(0.6L)).with_nodes(uniform(0.99L));
    const auto with = [&](unsigned threads) {
      return netrel::reliability(g, asked, model, {.threads = threads}).unreliability;
    };
    const long double with_three = with(3);
    CHECK(agrees(with_three, with(1), 1e-16L));
    CHECK(with_three == with(3));
    const auto compiled = netrel::importance(g, asked, model, {.threads = 3});
    CHECK(agrees(compiled.unreliability, with_three, 1e-16L));
  };
  check_threads(netrel::test::complete(11), netrel::two_terminal(0, 1));
  check_threads(netrel::test::grid(5, 5), netrel::two_terminal(0, 24).within_hops(12));
}

TEST_CASE("a long ring needs no deep stack") {
  constexpr std::size_t nodes = 200'000;
  auto ring = netrel::test::grid(1, nodes);
  add_edge(0, nodes - 1, ring);
  const long double q = 1e-6L;
  const auto answer =
      netrel::reliability(ring, netrel::all_terminal(), uniform(netrel::fails_with(q)));
  CHECK(agrees(answer.reliability, std::pow(1 - q, nodes - 1.0L) * (1 - q + nodes * q), 1e-12L));
}

TEST_CASE("the summary counts components, bridges, cut nodes and width") {
  auto g = netrel::test::grid(5, 5);
  for (const auto& [a, b] : {std::pair(0U, 25U), {25U, 26U}, {26U, 25U}, {26U, 26U}, {28U, 29U}})
    add_edge(a, b, g);
  const netrel::network_summary summary = netrel::summarize(g);
  CHECK(summary.nodes == 30);
  CHECK(summary.links == 45);
  CHECK(summary.self_loops == 1);
  CHECK(summary.parallel_links == 1);
  CHECK(summary.components == 3);
  CHECK(summary.bridges == 2);
  CHECK(summary.cut_nodes == 2);
  CHECK(summary.width >= 5U);
  CHECK(summary.width <= 6U);
  CHECK(netrel::summarize(netrel::test::plain_graph()).width == 0U);
}
