#include "analysis/lattices.hpp"
#include "fixtures.hpp"

#include <netrel/analysis/detail/resampling_estimator.hpp>
#include <netrel/analysis/reliability.hpp>
#include <netrel/sampling/detail/block_estimator.hpp>
#include <netrel/sampling/detail/estimator.hpp>
#include <netrel/sampling/detail/splitting_estimator.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <stop_token>
#include <string_view>
#include <vector>

namespace sampling = netrel::detail::sampling;
namespace test = netrel::test;

namespace {

using flat_problem = netrel::detail::problem<double>;

/// Nothing if the estimator declines.
std::optional<sampling::outcome> one_batch(sampling::estimator& method, double effort,
                                           unsigned seed, unsigned threads = 1) {
  const sampling::job asked({.threads = threads}, {.seed = seed});
  const std::optional<sampling::batch_plan> plan = method.prepare(effort, asked);
  if (!plan)
    return std::nullopt;
  const std::uint64_t grain = plan->method.grain;
  const std::uint64_t samples =
      std::max(plan->least_samples, static_cast<std::uint64_t>(effort / plan->sample_effort));
  sampling::sampling_loop loop(asked, plan->method);
  loop.draw_up_to((samples / grain + 1) * grain);
  return plan->method.conclude(loop.seen());
}

std::unique_ptr<sampling::estimator> estimator_named(std::string_view name,
                                                     const flat_problem& part) {
  for (auto& method : sampling::estimators_for(part))
    if (method->name() == name)
      return std::move(method);
  return nullptr;
}

/// Of 200 fair 95% intervals, fewer than 180 cover once in a thousand.
void check_coverage(sampling::estimator& method, double effort,
                    netrel::estimate sampling::outcome::*side, double truth) {
  int covered = 0;
  double sum = 0;
  double variance = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    const netrel::estimate found = one_batch(method, effort, seed).value().*side;
    covered += static_cast<int>(test::covers(found, truth));
    sum += found.value / truth - 1;
    variance += std::pow(found.standard_error / truth, 2);
  }
  CHECK(covered >= 180);
  CHECK(std::abs(sum) < 4 * std::sqrt(variance));
}

} // namespace

TEST_CASE("the first estimator takes every question, and agrees with enumeration") {
  for (unsigned seed = 0; seed < 120; ++seed) {
    const test::exact_problem exact = test::varied_problem(seed);
    INFO(test::describe(exact));
    const auto given = test::in_scalar<double>(exact);
    const double truth = test::exact_unreliability(exact);
    const auto method = std::move(sampling::estimators_for(given).front());
    for (const double effort : {2e3, 4e4}) { // without cuts, and with them
      const sampling::outcome found = one_batch(*method, effort, seed).value();
      CHECK(test::agrees(found.fails, truth));
      CHECK(test::agrees(found.works, 1 - truth));
    }
  }
}

TEST_CASE("held cuts take the failure at the terminals out of the samples") {
  const auto grid = netrel::generate_grid(5, 5);
  const auto given = test::uniform_problem(grid, netrel::two_terminal(0, 24), 0.05);
  const netrel::detail::budget limits;
  const sampling::held_cuts held = sampling::find_held_cuts(given, 1e9, limits);
  CHECK(held.members.size() == 4);
  CHECK(held.all_hold.p == doctest::Approx(0.9975 * 0.9975).epsilon(1e-14));
  const double truth = netrel::reliability(grid.as<test::plain_graph>(),
                                           netrel::two_terminal(0, 24), netrel::uniform(0.95))
                           .unreliability;
  const netrel::estimate found =
      one_batch(*estimator_named("monte-carlo", given), 1e6, 1).value().fails;
  CHECK(test::agrees(found, truth));
  CHECK(found.standard_error < 0.6 * std::sqrt(truth / static_cast<double>(found.samples)));
}

TEST_CASE("over all places in the ring, a pattern gives each lane the element's chance") {
  // 77.25 in 256, so a quarter of the high digits choose the upper pattern.
  const std::vector coins{netrel::detail::coin(netrel::fails_with(309.0 / 1024)),
                          netrel::detail::coin(netrel::works_with(0.5))};
  const sampling::pattern_table patterns(coins);
  for (const std::size_t element : {0U, 1U}) {
    std::vector<int> down(sampling::lanes::size);
    for (std::uint64_t quarter = 0; quarter < 4; ++quarter)
      for (std::uint64_t place = 0; place < 4096; ++place) {
        sampling::lanes up;
        patterns.draw<std::uint64_t>(element, (quarter << 62U) + place, up);
        for (std::size_t lane = 0; lane < down.size(); lane += 73)
          down[lane] += static_cast<int>((~up.words[lane / 64] >> (lane % 64)) & 1U);
      }
    for (std::size_t lane = 0; lane < down.size(); lane += 73)
      CHECK(down[lane] == (element == 0 ? 309 : 512) * 16);
  }
}

TEST_CASE("the intervals of blocks cover the truth, even where their states depend most") {
  const auto check = [](const netrel::generated_network& net, double q, double effort,
                        double truth) {
    const auto given = test::uniform_problem(net, netrel::all_terminal(), q);
    check_coverage(*estimator_named("monte-carlo", given), effort, &sampling::outcome::fails,
                   truth);
  };
  for (const double q : {0.3, 0.004})
    for (const double effort : {1.0, 5e3, 1e4})
      check(netrel::generate_complete(3), q, effort, q * q * (3 - 2 * q));
  for (const double q : {1e-3, 1e-4})
    check(netrel::generate_complete(2), q, 1.9e3, q);
}

TEST_CASE("splitting agrees with enumeration") {
  int answered = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    const test::exact_problem exact = test::random_problem(
        seed, {.max_nodes = 7, .max_links = 16, .max_uncertain = 9, .shared_risks = seed % 3 == 0});
    const auto given = test::in_scalar<double>(exact);
    if (!sampling::stage_guide::takes(given))
      continue;
    INFO(test::describe(exact));
    sampling::splitting_estimator method(given);
    if (const auto found = one_batch(method, 1e5, seed)) {
      CHECK(test::agrees(found->works, 1 - test::exact_unreliability(exact)));
      ++answered;
    }
  }
  CHECK(answered > 60);
}

TEST_CASE("splitting agrees with plain sampling where many targets lean on each other") {
  for (unsigned seed = 0; seed < 6; ++seed) {
    auto given = test::uniform_problem(netrel::generate_grid(6, 8), netrel::all_terminal(), 0.3);
    given.ask = {netrel::detail::goal::reach_all, {seed}, {}};
    for (netrel::detail::id v = 0; v < 48; ++v) {
      if ((v + seed) % 4 != 1)
        given.ask.targets.push_back(v);
      if (v > seed && v % 5 == seed)
        given.net.chances.nodes[v] = netrel::works_with(0.9);
    }
    for (std::size_t l = seed; l < given.net.graph.links.size(); l += 7)
      given.net.graph.links[l].directed = true;
    given.net.groups = {{{3, 20, 21}, {}}, {{40, 50}, {17 + seed}}};
    given.net.chances.groups.assign(2, netrel::works_with(0.7));
    sampling::splitting_estimator method(given);
    std::optional<sampling::outcome> found;
    for (double effort = 5e6; !found && effort < 1e8; effort *= 2)
      found = one_batch(method, effort, seed);
    const netrel::estimate split = found.value().works;
    const netrel::estimate plain =
        one_batch(*estimator_named("monte-carlo", given), 2e5, seed).value().works;
    CHECK(split.standard_error < 0.15 * split.value);
    CHECK(std::abs(split.value - plain.value) <
          4 * std::hypot(split.standard_error, plain.standard_error));
  }
}

TEST_CASE("splitting finds rare success between two, several and all nodes") {
  const auto check = [](std::size_t side, const auto& asked, double p, double node_p) {
    const auto grid = netrel::generate_grid(side, side);
    const netrel::failure_model model{netrel::uniform(p), netrel::uniform(node_p)};
    const auto g = grid.as<test::plain_graph>();
    auto parts = netrel::detail::reduce_problem(netrel::detail::flatten(g, asked, model));
    REQUIRE(parts.parts.size() == 1);
    const double truth = netrel::reliability(g, asked, model).reliability / parts.factor.p;
    const auto method = estimator_named("splitting", parts.parts.front());
    const netrel::estimate found = one_batch(*method, 1e7, 1).value().works;
    INFO(truth);
    CHECK(truth < 1e-5);
    CHECK(test::agrees(found, truth));
    CHECK(found.standard_error < 0.15 * truth);
  };
  check(6, netrel::two_terminal(0, 35), 0.15, 0.8);
  check(6, netrel::two_terminal(0, 35), 1e-20, 1);
  check(6, netrel::k_terminal({0, 5, 33}), 0.15, 1);
  check(6, netrel::all_terminal(), 0.3, 1);
}

TEST_CASE("splitting covers the truth, and does not overlook an unlikely short cut") {
  // A ring: one way round is a link of 1e-7, and the other is 8 links of 0.1.
  auto ring = test::uniform_problem(netrel::generate_ring(9, 9), netrel::two_terminal(0, 1), 0.9);
  REQUIRE(ring.net.graph.links[0] == netrel::detail::link{0, 1});
  ring.net.chances.links[0] = netrel::works_with(1e-7);
  sampling::splitting_estimator around(ring);
  REQUIRE(one_batch(around, 2e6, 0)); // learns the levels
  check_coverage(around, 5e4, &sampling::outcome::works, 1e-7 + 1e-8 - 1e-15);

  const auto grid = netrel::generate_grid(3, 3);
  const auto corners = test::uniform_problem(grid, netrel::two_terminal(0, 8), 0.875);
  sampling::splitting_estimator across(corners);
  REQUIRE(one_batch(across, 4e6, 0));
  check_coverage(across, 6e4, &sampling::outcome::works,
                 netrel::reliability(grid.as<test::plain_graph>(), netrel::two_terminal(0, 8),
                                     netrel::uniform(0.125))
                     .reliability);
}

TEST_CASE("splitting sees weak links behind a strong mesh") {
  // The source feeds the mesh over three links of 1e-4, or the target over one of 1e-15.
  auto net = netrel::generate_grid(2, 40);
  net.node_count += 3;
  net.links.insert(net.links.end(), {{80, 81}, {81, 82}, {82, 0}, {80, 79}});
  auto given = test::uniform_problem(net, netrel::two_terminal(80, 79), 1e-3);
  const auto weak = given.net.chances.links.end() - 4;
  std::fill_n(weak, 3, netrel::works_with(1e-4));
  weak[3] = netrel::works_with(1e-15);
  sampling::splitting_estimator method(given);
  const netrel::estimate found = one_batch(method, 5e6, 1).value().works;
  CHECK(found.value / 1.001e-12 == doctest::Approx(1).epsilon(0.05));
}

TEST_CASE("splitting claims no more than it knows where the best tree is one that it never tries") {
  // Three terminals, 3 links from each other or 2 from a hub. The hub's tree of 6 links has the
  // weight, but a path through the hub is a detour.
  netrel::generated_network net{13};
  for (std::size_t i = 0; i < 3; ++i)
    net.links.insert(net.links.end(),
                     {{i, 3 + i}, {3 + i, 6 + i}, {6 + i, (i + 1) % 3}, {i, 9 + i}, {9 + i, 12}});
  auto given = test::uniform_problem(net, netrel::k_terminal({0, 1, 2}), 0);
  for (std::size_t l = 0; l < net.links.size(); ++l)
    given.net.chances.links[l] = netrel::works_with(l % 5 < 3 ? 1e-9 : 1e-8);
  sampling::splitting_estimator method(given);
  CHECK(test::covers(one_batch(method, 1e6, 1).value().works, 1e-48));

  // Two strong halves that only weak links join.
  auto joined = test::uniform_problem(netrel::generate_complete(40), netrel::all_terminal(), 0.1);
  CHECK(sampling::stage_guide::takes(joined));
  for (std::size_t l = 0; l < joined.net.graph.links.size(); ++l)
    if (const auto& link = joined.net.graph.links[l]; (link.from < 20) != (link.to < 20))
      joined.net.chances.links[l] = netrel::works_with(1e-9);
  CHECK_FALSE(sampling::stage_guide::takes(joined));
}

TEST_CASE("the estimator of rare failure agrees with the exact value, at any effort it accepts") {
  const auto solid = test::dodecahedron();
  const auto check = [&](const auto& asked, double q) {
    const auto given = test::uniform_problem(solid, asked, q);
    const double truth = netrel::reliability(solid.as<test::plain_graph>(), asked,
                                             netrel::uniform(netrel::fails_with(q)))
                             .unreliability;
    const auto method = estimator_named("rare-event", given);
    CHECK_FALSE(one_batch(*method, 1e3, 1));
    for (const double effort : {3e6, 1e7}) {
      const netrel::estimate found = one_batch(*method, effort, 1).value().fails;
      CHECK(test::agrees(found, truth));
      CHECK(found.standard_error < 0.01 * truth);
    }
  };
  check(netrel::two_terminal(0, 5), 0.01);
  check(netrel::all_terminal(), 1e-7);
}

TEST_CASE("each estimator gives one answer on any threads, and obeys a stop and a memory limit") {
  for (const auto& method :
       {std::pair{"monte-carlo", 0.4}, {"rare-event", 0.01}, {"splitting", 0.9}}) {
    const std::string_view name = method.first;
    INFO(method.first);
    const auto given =
        test::uniform_problem(test::dodecahedron(), netrel::two_terminal(0, 5), method.second);
    const auto run = [&](unsigned threads) {
      return one_batch(*estimator_named(name, given), 2e6, 3, threads).value();
    };
    const sampling::outcome alone = run(1);
    const sampling::outcome shared = run(3);
    CHECK(alone.works == shared.works);
    CHECK(alone.fails == shared.fails);

    std::stop_source stop;
    stop.request_stop();
    for (const netrel::options& limits :
         {netrel::options{.stop_token = stop.get_token()}, netrel::options{.memory_limit = 100}})
      CHECK_THROWS_AS((void)estimator_named(name, given)->prepare(1e12, {limits, {}}),
                      netrel::limit_error);
  }
}

TEST_CASE("blocks and their effort are the same on every instruction set") {
  const auto grid = test::uniform_problem(netrel::generate_grid(6, 7), netrel::all_terminal(), 0.3);
  const sampling::block_sampler blocks(grid);
  const netrel::detail::budget limits;
  const auto run = [&](unsigned set) {
    const auto seen = blocks.make_worker(netrel::detail::threefry(4), limits,
                                         static_cast<sampling::instruction_set>(set))(512, 1024);
    return std::pair(seen.sum, seen.effort);
  };
  for (unsigned set = 0; set <= static_cast<unsigned>(sampling::widest_instruction_set()); ++set)
    CHECK(run(set) == run(0));
}

TEST_CASE("resampled runs cover the truth on a grid, and where both sides of a join are large") {
  test::plain_graph chorded = test::grid(1, 60);
  add_edge(59, 0, chorded);
  netrel::detail::random_stream random(1, 0);
  for (int chord = 0; chord < 30; ++chord) {
    const std::size_t end = random() % 60;
    add_edge(end, random() % 60, chorded);
  }
  const netrel::detail::budget limits({.threads = 1});
  const auto check = [&](const test::plain_graph& g, const auto& asked, double p) {
    const auto truth = netrel::reliability(g, asked, netrel::uniform(p));
    REQUIRE(truth.exact);
    const flat_problem part = netrel::detail::flatten(g, asked, netrel::uniform(p));
    netrel::detail::resampling_estimator method(part, 7, limits);
    CHECK(one_batch(method, 3e6, 0).value().fails.standard_error >
          1e-9 * std::min(truth.reliability, truth.unreliability));
    if (truth.reliability < truth.unreliability)
      check_coverage(method, 3e6, &sampling::outcome::works, truth.reliability);
    else
      check_coverage(method, 3e6, &sampling::outcome::fails, truth.unreliability);
  };
  check(test::grid(8, 8), netrel::all_terminal(), 0.4);
  check(chorded, netrel::k_terminal({0, 20, 40}), 0.8);
}
