#include "fixtures.hpp"

#include <doctest/doctest.h>

#include <chrono>
#include <stop_token>

namespace sampling = netrel::detail::sampling;
namespace test = netrel::test;
using netrel::stop_reason;

TEST_CASE("the published samplers agree with each other and with enumeration") {
  for (unsigned seed = 0; seed < netrel::test::seeds(150); ++seed) {
    const test::exact_problem exact = test::varied_problem(seed);
    INFO(test::describe(exact));
    const auto given = test::in_scalar<double>(exact);
    const sampling::job asked({.threads = 1}, {.samples = 1500, .seed = seed});
    const netrel::estimate fails = sampling::run_alg2(given, asked).fails;
    CHECK(test::agrees(fails, test::exact_unreliability(exact)));
    if (given.ask.max_hops)
      CHECK_THROWS_AS((void)sampling::run_alg1(given, asked), netrel::unsupported_question);
    else
      CHECK(sampling::run_alg1(given, asked).fails == fails);
    if (given.ask.max_hops || given.net.graph.has_directed_link())
      CHECK_THROWS_AS((void)sampling::run_map(given, asked), netrel::unsupported_question);
    else
      CHECK(sampling::run_map(given, asked).fails == fails);
  }
}

TEST_CASE("monte_carlo agrees with enumeration, with and without reductions") {
  for (unsigned seed = 0; seed < netrel::test::seeds(200); ++seed) {
    const test::exact_problem exact = test::varied_problem(seed);
    INFO(test::describe(exact));
    const double truth = test::exact_unreliability(exact);
    for (const bool reduce : {false, true}) {
      const sampling::outcome found = sampling::run_monte_carlo(
          test::in_scalar<double>(exact),
          {{.threads = 1}, {.samples = 20'001, .seed = seed, .reduce = reduce}});
      CHECK(test::agrees(found.fails, truth));
      CHECK(test::agrees(found.works, 1 - truth));
    }
  }
}

namespace {

/// Holds the verdict in every `stride`th lane of one block to the oracle's. Returns the steps
/// taken.
std::uint64_t check_lanes(const netrel::detail::problem<double>& given, netrel::detail::id root,
                          unsigned seed, unsigned stride) {
  const netrel::detail::budget limits;
  const sampling::drawable_network net(given.net, root);
  std::vector<sampling::lanes> up(net.coins().size());
  const netrel::detail::threefry generator(seed);
  sampling::run_with(sampling::instruction_set::portable,
                     sampling::draw_kernel{net, generator, 7, 0, up});
  sampling::sliced_state state(limits, sampling::widest_instruction_set());
  state.draw(net, generator, 7);
  sampling::lanes working = sampling::lanes::of_samples(0, 512);
  state.require(given.ask, working);
  for (unsigned lane = 0; lane < 512; lane += stride) {
    const auto bit = [&](const sampling::lanes& l) {
      return ((l.words[lane / 64] >> (lane % 64)) & 1U) != 0;
    };
    test::state one;
    for (std::size_t i = 0; i < up.size(); ++i)
      (i < net.node_element(0) ? one.links : one.nodes).push_back(bit(up[i]));
    REQUIRE(bit(working) == test::holds(given.net.graph, given.ask, one));
  }
  return state.steps();
}

} // namespace

TEST_CASE("each lane of a sliced search is the oracle's answer for that lane's state") {
  for (unsigned seed = 0; seed < netrel::test::seeds(40); ++seed) {
    const auto given = test::in_scalar<double>(test::random_problem(
        seed,
        {.max_nodes = 14, .max_links = 30, .max_uncertain = 44, .hop_limits = seed % 2 == 0}));
    check_lanes(given, 0, seed, 13);
  }
}

TEST_CASE("under a hop limit, terminals near the centre need no search of their own") {
  auto grid = test::uniform_problem(netrel::generate_grid(5, 5), netrel::all_terminal(), 0.1);
  grid.net.chances.nodes[7] = {0.9, 0.1};
  constexpr netrel::detail::id middle = 12;
  for (const unsigned hops : {7U, 8U, 9U, 12U}) {
    grid.ask.max_hops = hops;
    REQUIRE(sampling::search_root(grid.net.graph, grid.ask) == middle);
    CHECK(check_lanes(grid, middle, hops, 5) <= check_lanes(grid, 0, hops, 31));
  }
}

TEST_CASE("one seed gives one answer on every instruction set and number of threads") {
  const auto grid = test::uniform_problem(netrel::generate_grid(4, 5), netrel::all_terminal(), 0.2);
  const sampling::series_system system(grid, true);
  const auto run = [&](unsigned threads, sampling::instruction_set instructions, unsigned seed) {
    return system.sample({{.tolerance = 0.02, .threads = threads}, {.seed = seed}}, instructions)
        .fails;
  };
  const netrel::estimate first = run(1, sampling::instruction_set::portable, 5);
  for (unsigned set = 0; set <= static_cast<unsigned>(sampling::widest_instruction_set()); ++set)
    CHECK(run(set + 2, static_cast<sampling::instruction_set>(set), 5) == first);
  CHECK(run(1, sampling::instruction_set::portable, 6) != first);
  CHECK(sampling::run_alg1(grid, {{.threads = 1}, {.samples = 3001}}).fails ==
        sampling::run_alg1(grid, {{.threads = 3}, {.samples = 3001}}).fails);
}

TEST_CASE("sliced draws keep the low digits of a chance") {
  // Rounding to 8, 12 or 16 bits would be off by more than ten standard errors.
  for (const double q : {0x1p-18 + 0x1p-19, 1.0 / 3, 1 - 1e-4}) {
    const auto link =
        test::uniform_problem(netrel::generate_complete(2), netrel::all_terminal(), q);
    const sampling::job asked({.threads = 1}, {.samples = 20'000'000, .reduce = false});
    CHECK(test::agrees(sampling::run_monte_carlo(link, asked).fails, q));
  }
}

TEST_CASE("intervals cover the exact value as often as they say, with sequential stopping too") {
  const auto run_with_seeds = [](double q, const netrel::options& goals,
                                 netrel::sampling_settings settings) {
    const sampling::series_system ring(
        test::uniform_problem(netrel::generate_ring(4, 4), netrel::all_terminal(), q), false);
    const double p = 1 - q;
    const double truth = q * q * (6 * p * p + 4 * p * q + q * q);
    int covered = 0;
    for (settings.seed = 0; settings.seed < 1000; ++settings.seed)
      covered += static_cast<int>(test::covers(
          ring.sample({goals, settings}, sampling::widest_instruction_set()).fails, truth));
    return covered;
  };
  // The count of 1000 fair 95% intervals is 950, with a standard deviation of 7.
  for (const int covered : {run_with_seeds(0.2, {.threads = 1}, {.samples = 2000}),
                            run_with_seeds(0.1, {.tolerance = 0.012, .threads = 1}, {}),
                            run_with_seeds(0.05, {.relative_tolerance = 0.4, .threads = 1}, {}),
                            run_with_seeds(0.2, {.threads = 1}, {.settle = {{1e-3, 500}}})}) {
    CHECK(covered >= 930);
    CHECK(covered <= 980);
  }
  CHECK(run_with_seeds(0.01, {.threads = 1}, {.samples = 1000}) >= 950); // mostly no failure seen
}

TEST_CASE("a run ends at its first goal or limit, and says which") {
  const auto g = netrel::generate_complete(5).as<test::plain_graph>();
  const auto run = [&](double p, const netrel::options& goals,
                       const netrel::sampling_settings& settings) {
    return netrel::monte_carlo(g, netrel::all_terminal(), netrel::uniform(p), goals, settings);
  };

  const auto unseen = run(0.999999, {}, {.samples = 1000});
  CHECK(unseen.stopped == stop_reason::finished);
  CHECK(unseen.samples == 1000);
  CHECK_FALSE(unseen.exact);
  CHECK(unseen.unreliability == 0);
  CHECK(unseen.standard_error > 0);
  CHECK(unseen.unreliability_upper == doctest::Approx(1 - std::pow(0.025, 0.001)));
  CHECK(unseen.lower == doctest::Approx(std::pow(0.025, 0.001)));

  const auto narrow = run(0.3, {.tolerance = 0.01}, {});
  CHECK(narrow.stopped == stop_reason::tolerance);
  CHECK(narrow.upper - narrow.lower <= 0.01);
  CHECK(narrow.upper - narrow.lower > 0.008);
  CHECK(narrow.unreliability_lower == doctest::Approx(1 - narrow.upper));

  CHECK(run(0.5, {.tolerance = 1e-6}, {.samples = 5000}).stopped == stop_reason::work_limit);
  CHECK(run(0.5, {}, {.settle = {{.change = 1, .step = 700}}}).samples == 1400);
  CHECK(
      run(0.5, {.time_limit = std::chrono::milliseconds(5)}, {.samples = netrel::unlimited_samples})
          .stopped == stop_reason::time_limit);

  std::stop_source stop;
  const auto stopped = run(0.5,
                           {.threads = 1,
                            .stop_token = stop.get_token(),
                            .on_progress = [&](const netrel::progress&) { stop.request_stop(); }},
                           {});
  CHECK(stopped.stopped == stop_reason::requested);
  CHECK(stopped.samples <= 512);

  CHECK_THROWS_AS((void)run(0.5, {.memory_limit = 100}, {}), netrel::limit_error);
  CHECK_THROWS_AS((void)run(0.5, {}, {.samples = 0}), netrel::input_error);
  CHECK_THROWS_AS((void)run(0.5, {}, {.confidence = 95}), netrel::input_error);
  CHECK_THROWS_AS((void)run(0.5, {}, {.settle = {{.step = 0}}}), netrel::input_error);
}

TEST_CASE("the public samplers speak in the model's scalar") {
  const auto g = netrel::generate_ring(6, 9).as<test::plain_graph>();
  const auto asked = netrel::k_terminal({0, 3, 5});
  const netrel::uniform p(test::rational(2, 5));
  const netrel::sampling_settings settings{.samples = 2000};
  const auto first = netrel::alg1(g, asked, p, {}, settings);
  CHECK(first.method == "alg1");
  CHECK(first.reliability + first.unreliability == 1);
  CHECK(netrel::alg2(g, asked, p, {}, settings).reliability == first.reliability);
  CHECK(netrel::map(g, asked, p, {}, settings).reliability == first.reliability);
  const double truth = 1 - test::exact_unreliability(netrel::detail::flatten(g, asked, p));
  CHECK(abs(first.reliability - test::rational(truth)) < 5 * first.standard_error);
}
