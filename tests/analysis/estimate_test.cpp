#include "analysis/lattices.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

#include <netrel/analysis/availability.hpp>
#include <netrel/analysis/importance.hpp>
#include <netrel/analysis/reliability.hpp>
#include <netrel/analysis/sweeps.hpp>
#include <netrel/core/detail/intervals.hpp>
#include <netrel/decomposition/detail/resampled_runs.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace {

/// Too little for the exact engine on these grids, and enough for the samplers.
constexpr std::size_t scant_memory = 48'000;

/// How often the interval misses the exact value, with the engine held back by `options`.
template <class Question, class Model>
unsigned misses_of(const netrel::test::plain_graph& g, const Question& asked, const Model& model,
                   netrel::options options = {.memory_limit = scant_memory, .precision = 0.1}) {
  const auto truth = netrel::reliability(g, asked, model);
  REQUIRE(truth.exact);
  constexpr double rounding = 1e-12;
  const bool by_reliability = truth.reliability < truth.unreliability;
  const double wanted = by_reliability ? truth.reliability : truth.unreliability;
  unsigned misses = 0;
  options.threads = 1;
  for (options.seed = 0; options.seed < netrel::test::seeds(20); ++options.seed) {
    const auto found = netrel::reliability(g, asked, model, options);
    INFO("unreliability ", truth.unreliability, ", seed ", options.seed);
    REQUIRE(found.estimate);
    CHECK(found.stopped == netrel::stop_reason::tolerance);
    CHECK(found.unreliability_lower <= truth.unreliability * (1 + rounding));
    CHECK(found.lower <= truth.reliability * (1 + rounding));
    CHECK(std::clamp(found.reliability, found.lower, found.upper) == found.reliability);
    const auto sampled = found.estimate.value_or(netrel::result_estimate<double>());
    const double low = by_reliability ? sampled.lower : sampled.unreliability_lower;
    const double high = by_reliability ? sampled.upper : sampled.unreliability_upper;
    CHECK(high - low <= 2 * options.precision * high);
    misses += static_cast<unsigned>(wanted < low || wanted > high);
  }
  return misses;
}

} // namespace

TEST_CASE("the default's 95% intervals cover the truth, from rare failure to rare success") {
  using netrel::uniform;
  using netrel::test::grid;
  unsigned misses = 0;
  // The unreliabilities are about 1e-15, 1e-8 and 2e-3, and the last reliability 1e-6.
  for (const double q : {0.057, 0.2, 0.5, 0.962})
    misses += misses_of(netrel::test::complete(14), netrel::all_terminal(),
                        uniform(netrel::fails_with(q)));
  misses += misses_of(grid(7, 7), netrel::two_terminal(0, 48),
                      netrel::failure_model(uniform(0.7)).with_nodes(uniform(0.9)),
                      {.memory_limit = 3 * scant_memory, .precision = 0.05});
  misses += misses_of(grid(11, 11), netrel::two_terminal(0, 120), uniform(0.8),
                      {.memory_limit = 20 * scant_memory, .precision = 0.01});
  // More than 13 misses in 120 happen once in 350 times at the stated level.
  CHECK(misses <= 13);
}

TEST_CASE("resampled runs are unbiased for every kind of question") {
  namespace engine = netrel::detail::decomposition;
  const netrel::detail::budget limits({.threads = 1});
  const auto g = netrel::test::grid(6, 6);
  const auto check = [&](const auto& asked, const auto& model) {
    const auto part = netrel::detail::flatten(g, asked, model);
    const auto truth = netrel::reliability(g, asked, model);
    engine::resampled_runs runs(part, limits);
    REQUIRE(runs.plan(1e5));
    REQUIRE(runs.calibrate(1, limits));
    REQUIRE(runs.heaviest_unseen() > 0);
    netrel::detail::sample_sums seen;
    for (unsigned run = 0; run < 150; ++run)
      seen.add(runs.run(1, run, limits).value.q - truth.unreliability);
    CHECK(seen.sum_of_squares > 0);
    CHECK(std::abs(seen.sum) < 4 * std::sqrt(seen.sum_of_squares));
  };
  const netrel::uniform links(0.7);
  check(netrel::two_terminal(0, 35), links);
  check(netrel::all_terminal(), netrel::uniform(0.8));
  check(netrel::k_terminal({0, 14, 35}),
        netrel::failure_model(links).with_nodes(netrel::uniform(0.9)));
  check(netrel::two_terminal(7, 28).within_hops(8), links);
}

TEST_CASE("resampling declines while even its coarsest run costs more than its share") {
  const netrel::detail::budget limits({.threads = 1});
  const auto part = netrel::detail::flatten(
      netrel::test::grid(4, 5), netrel::all_terminal().within_hops(9), netrel::uniform(0.9));
  netrel::detail::decomposition::resampled_runs runs(part, limits);
  REQUIRE(runs.plan(1e5));
  CHECK_FALSE(runs.calibrate(1e3, limits));
  CHECK(runs.calibrate(3e6, limits));
}

TEST_CASE("a pilot with room for little more than the coarsest run learns how work grows") {
  const netrel::detail::budget limits({.threads = 1});
  const auto part = netrel::detail::flatten(netrel::test::grid(12, 12),
                                            netrel::two_terminal(0, 143), netrel::uniform(0.9));
  netrel::detail::decomposition::resampled_runs runs(part, limits);
  REQUIRE(runs.plan(1e5));
  REQUIRE(runs.calibrate(1, limits));
  REQUIRE(runs.work_exponent() == 1);
  REQUIRE(runs.calibrate(3 * runs.expected_work(), limits));
  CHECK(runs.work_exponent() < 1);
}

TEST_CASE("one seed gives one estimate on any number of threads, and may_sample forbids it") {
  const auto g = netrel::test::grid(16, 16);
  const auto answer = [&](netrel::options options) {
    options.precision = 0.05;
    return netrel::reliability(g, netrel::two_terminal(0, 255), netrel::uniform(0.55), options);
  };
  const auto one = answer({.threads = 1});
  REQUIRE(one.estimate);
  CHECK(one.reliability == answer({.threads = 3}).reliability);
  CHECK(one.reliability != answer({.seed = 2}).reliability);
  CHECK(!answer({.memory_limit = scant_memory, .may_sample = false}).estimate);
}

TEST_CASE("a stop request still leaves an estimate") {
  netrel::stop_source stop;
  const auto found = netrel::reliability(
      netrel::test::grid(16, 16), netrel::two_terminal(0, 255), netrel::uniform(0.55),
      {.stop_token = stop.get_token(),
       .on_progress = [&](const netrel::progress& /*now*/) { stop.request_stop(); },
       .precision = 1e-9});
  CHECK(found.stopped == netrel::stop_reason::requested);
  CHECK(found.estimate);
}

TEST_CASE("sampled importances agree with enumeration") {
  for (unsigned seed = 0; seed < netrel::test::seeds(12); ++seed) {
    auto exact = netrel::test::random_problem(
        seed, {.max_uncertain = 7, .hop_limits = seed % 4 == 0, .shared_risks = seed % 3 == 0});
    INFO("seed ", seed, ": ", netrel::test::describe(exact));
    const auto reliability = [&] {
      return static_cast<double>(netrel::test::enumerated_reliability(exact));
    };
    const auto found = netrel::detail::sample_gradient(
        netrel::test::in_scalar<double>(exact), {reliability(), 1e-12}, {},
        netrel::detail::budget({.threads = 2, .precision = 10, .seed = seed}));
    const netrel::detail::noisy_value* next = found.birnbaum.data();
    auto& [links, nodes, groups] = exact.net.chances;
    for (auto* list : {&links, &nodes, &groups})
      for (auto& chance : *list) {
        const auto own = std::exchange(chance, {1, 0});
        const double if_up = reliability();
        chance = {0, 1};
        const double gain = if_up - reliability();
        chance = own;
        CHECK(next->standard_error < 0.01);
        CHECK(std::abs(next->value - gain) <= 5 * next->standard_error);
        ++next;
      }
  }
}

TEST_CASE("a model that is too coarse hands importance, outages and sweeps to the samplers") {
  const auto g = netrel::test::grid(7, 7);
  const auto asked = netrel::two_terminal(0, 48);
  const netrel::uniform p(0.6);
  const netrel::options options{.memory_limit = 4 * scant_memory, .threads = 1, .precision = 0.03};
  const auto exact = netrel::compile(g, asked, p, {}, {netrel::perfect_nodes::differentiable});
  const auto coarse =
      netrel::compile(g, asked, p, options, {netrel::perfect_nodes::differentiable, true});
  REQUIRE(!coarse.exact());
  const auto chances = netrel::probabilities_of(g, p);

  const auto wanted = netrel::importance(exact, chances);
  const auto found = netrel::importance(coarse, chances, options);
  CHECK(!wanted.standard_errors);
  REQUIRE(found.standard_errors);
  const auto errors = found.standard_errors.value_or(netrel::per_element<double>());
  for (std::size_t l = 0; l < wanted.links.size(); ++l)
    CHECK(std::abs(found.links[l].birnbaum - wanted.links[l].birnbaum) < 5 * errors.links[l]);
  for (std::size_t v = 0; v < wanted.nodes.size(); ++v)
    CHECK(std::abs(found.nodes[v].birnbaum - wanted.nodes[v].birnbaum) < 5 * errors.nodes[v]);

  netrel::per_element<netrel::repairable<double>> elements;
  elements.links.assign(chances.links.size(), {6, 4});
  const auto outages = netrel::availability(coarse, elements, options);
  const double frequency = netrel::availability(exact, elements).failure_frequency;
  const double error = outages.frequency_standard_error.value_or(0);
  CHECK(std::abs(outages.failure_frequency - frequency) < 4 * error);
  CHECK(error < 0.05 * frequency);

  const std::vector points{netrel::works_with(0.4), netrel::works_with(0.7)};
  const auto truths = netrel::sweep_links(exact, chances, points);
  const auto swept = netrel::sweep_links(coarse, chances, points, options);
  for (std::size_t i = 0; i < points.size(); ++i)
    CHECK(netrel::test::agrees(swept[i].reliability, truths[i].reliability, 0.06L));
}

TEST_CASE("importance keeps a coarse model where failure is too rare to sample") {
  // Either node's loss of all 13 links is nearly the whole unreliability.
  const auto found = netrel::importance(netrel::test::complete(14), netrel::two_terminal(0, 1),
                                        netrel::uniform(0.9), {.memory_limit = 4'000'000});
  CHECK_FALSE(found.standard_errors);
  CHECK(found.links[0].criticality.value_or(0) == doctest::Approx(1).epsilon(0.05));
  CHECK(found.links[1].criticality.value_or(0) == doctest::Approx(0.5).epsilon(0.05));
}
