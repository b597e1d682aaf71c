#include "fixtures.hpp"

#include <doctest/doctest.h>

#include <chrono>
#include <cmath>

namespace sampling = netrel::detail::sampling;
namespace test = netrel::test;

namespace {

/// Without the reductions and with a small exact sum, so that the samples have work to do.
netrel::estimate sampled_cuts(const netrel::detail::problem<double>& given, std::size_t expansions,
                              const netrel::options& goals,
                              const netrel::sampling_settings& settings) {
  return sampling::sample_cuts({}, {&given, 1}, {goals, settings}, expansions).fails;
}

/// `width` disjoint paths of `length` links from node 0 to node 1, then `exits` links to node 2.
/// The paths hold length^width cuts, each far less likely than the one at the exit.
netrel::generated_network bundle_then_exit(std::size_t width, std::size_t length,
                                           std::size_t exits) {
  netrel::generated_network net{3, {exits, {1, 2}}};
  for (std::size_t path = 0; path < width; ++path) {
    std::size_t at = 0;
    for (std::size_t step = 1; step < length; ++step) {
      net.links.emplace_back(at, net.node_count);
      at = net.node_count++;
    }
    net.links.emplace_back(at, 1);
  }
  return net;
}

} // namespace

TEST_CASE("cut sampling agrees with enumeration on every kind of question") {
  for (unsigned seed = 0; seed < netrel::test::seeds(240); ++seed) {
    test::exact_problem exact = test::random_problem(seed, {.max_uncertain = 8});
    if (seed % 2 == 0) // chances that lie orders of magnitude apart
      for (auto* chances : {&exact.net.chances.links, &exact.net.chances.nodes})
        for (netrel::probability<test::rational>& chance : *chances)
          chance = netrel::fails_with(test::rational(chance.q * chance.q * chance.q * chance.q));
    INFO(test::describe(exact));
    const double truth = test::exact_unreliability(exact);
    const auto given = test::in_scalar<double>(exact);
    const netrel::sampling_settings settings{.samples = 400, .seed = seed};
    for (const std::size_t expansions : {0U, 3U, 1000U})
      CHECK(test::agrees(sampled_cuts(given, expansions, {.threads = 1}, settings), truth));
    CHECK(test::agrees(sampling::run_rare_event(given, {{.threads = 1}, settings}).fails, truth));
  }
}

TEST_CASE("independent parts are not counted twice") {
  const test::exact_problem exact =
      netrel::detail::flatten(netrel::generate_complete(4).as<test::plain_graph>(),
                              netrel::k_terminal({0, 1, 2}), netrel::uniform(test::rational(3, 5)));
  const std::vector parts(3, test::in_scalar<double>(exact));
  const double truth = 1 - 0.5 * std::pow(1 - test::exact_unreliability(exact), 3);
  const auto found = sampling::sample_cuts({0.5, 0.5}, parts, {{}, {.samples = 20'000}}, 10);
  CHECK(test::agrees(found.fails, truth));
  CHECK(found.fails.standard_error < 0.005);
}

TEST_CASE("the standard error of cut sampling is its real scatter, and its intervals cover") {
  const auto check = [](const netrel::detail::problem<double>& given, double truth,
                        const netrel::options& goals, netrel::sampling_settings settings,
                        unsigned runs) {
    unsigned covered = 0;
    double squares = 0;
    for (settings.seed = 0; settings.seed < runs; ++settings.seed) {
      const netrel::estimate found = sampled_cuts(given, 4, goals, settings);
      covered += static_cast<unsigned>(test::covers(found, truth));
      squares += std::pow((found.value - truth) / found.standard_error, 2);
    }
    CHECK(covered >= runs * 9 / 10);
    CHECK(squares / runs < 1.4);
    CHECK(squares / runs > 0.4);
  };
  SUBCASE("many equal cuts") {
    const double q = 1e-5;
    double truth = 0; // two or more of a ring's 12 links fail
    double ways = 12;
    for (int down = 2; down <= 12; ++down) {
      ways *= (13.0 - down) / down;
      truth += ways * std::pow(q, down) * std::pow(1 - q, 12 - down);
    }
    const auto ring =
        test::uniform_problem(netrel::generate_ring(12, 12), netrel::all_terminal(), q);
    check(ring, truth, {.threads = 1}, {.samples = 300}, 100);
    check(ring, truth, {.relative_tolerance = 0.06, .threads = 1}, {}, 40);
  }
  SUBCASE("half of the answer lies in a thousand cuts that are each a thousand times rarer") {
    const double q = 1e-3;
    const double bundle = std::pow(1 - std::pow(1 - q, 4), 5);
    const double exit = std::pow(q, 4);
    check(test::uniform_problem(bundle_then_exit(5, 4, 4), netrel::two_terminal(0, 2), q),
          bundle + exit - bundle * exit, {.threads = 1}, {.samples = 200}, 50);
  }
}

TEST_CASE("rare_event finds the dodecahedron's unreliability of 2e-18") {
  const auto found =
      netrel::rare_event(test::dodecahedron().as<test::plain_graph>(), netrel::two_terminal(0, 5),
                         netrel::uniform(netrel::fails_with(1e-6L)), {.relative_tolerance = 0.01});
  CHECK(std::abs(found.unreliability - 2.000006000018e-18L) <= 5 * found.standard_error);
  CHECK(found.standard_error > 0);
  CHECK(found.standard_error < 0.01L * found.unreliability);
  CHECK(found.stopped == netrel::stop_reason::tolerance);
  CHECK_FALSE(found.exact);
}

TEST_CASE("cut sampling gives one answer on any number of threads") {
  const auto cube =
      test::uniform_problem(netrel::generate_hypercube(3), netrel::k_terminal({0, 3, 7}), 0.05);
  CHECK(sampled_cuts(cube, 2, {.threads = 1}, {.samples = 3000}) ==
        sampled_cuts(cube, 2, {.threads = 3}, {.samples = 3000}));
}

TEST_CASE("rare_event claims nothing when it has no time, and refuses what it cannot answer") {
  auto cube =
      test::uniform_problem(netrel::generate_hypercube(3), netrel::two_terminal(0, 7), 1e-4);
  const netrel::options no_time{.time_limit = std::chrono::seconds(0)};
  for (const netrel::estimate& fails :
       {sampled_cuts(cube, 10, no_time, {}), sampling::run_rare_event(cube, {no_time, {}}).fails}) {
    CHECK(fails.samples == 0);
    CHECK(fails.lower == 0);
    CHECK(fails.upper == 1);
  }
  cube.ask.max_hops = 3;
  CHECK_THROWS_WITH_AS((void)sampling::run_rare_event(cube, {{}, {}}),
                       doctest::Contains("monte-carlo"), netrel::unsupported_question);
  const auto risky = test::in_scalar<double>(test::random_problem(1, {.shared_risks = true}));
  CHECK_THROWS_AS((void)sampling::run_rare_event(risky, {{}, {}}), netrel::unsupported_question);
}
