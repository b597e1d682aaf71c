#include "analysis/lattices.hpp"
#include "supply/enumeration.hpp"
#include "support/bounds.hpp"

#include <netrel/analysis/detail/loss_splitting.hpp>
#include <netrel/analysis/supply.hpp>

#include <boost/math/distributions/binomial.hpp>
#include <doctest/doctest.h>

#include <cmath>
#include <vector>

namespace analysis = netrel::detail::analysis;
using netrel::detail::budget;
using netrel::detail::id;
using netrel::test::enumerated_supply;
using netrel::test::random_supply;
using netrel::test::rational;

namespace {

/// The source feeds a hub over so many parallel links, and the hub so many leaves.
netrel::detail::supply_problem<double> hub_and_leaves(id parallel, id leaves, double q) {
  netrel::detail::supply_problem<double> made{{{leaves + 2}}, {0}, std::vector(leaves + 2, 1.0)};
  made.net.graph.links.assign(parallel, {0, 1});
  for (id leaf = 0; leaf < leaves; ++leaf)
    made.net.graph.links.push_back({1, leaf + 2});
  made.net.chances.links.assign(parallel + leaves, netrel::fails_with(q));
  made.net.chances.nodes.resize(leaves + 2);
  return made;
}

double hub_loses_at_least(id parallel, id leaves, double q, id loss) {
  const double hub = std::pow(q, parallel);
  return hub + (1 - hub) * cdf(complement(boost::math::binomial(leaves, q), loss - 1));
}

/// The mean of so many replicates, and its standard error.
std::pair<double, double> split(const netrel::detail::supply_problem<double>& problem, double loss,
                                unsigned replicates, bool knows_a_cut) {
  const budget limits;
  const analysis::loss_units units(problem.demands, loss);
  const analysis::loss_cut cut =
      knows_a_cut ? analysis::loss_cut_finder::find(problem, units, limits) : analysis::loss_cut{};
  analysis::loss_splitting splitting(problem, units, cut, limits);
  const std::vector<double> levels = splitting.choose_levels().value();
  netrel::detail::sample_sums sums;
  for (unsigned i = 0; i < replicates; ++i)
    sums.add(splitting.replicate(levels, i).value());
  const double mean = sums.sum / replicates;
  return {mean, std::sqrt(std::abs(sums.sum_of_squares - sums.sum * mean)) / replicates};
}

} // namespace

TEST_CASE("the chance of every loss is the enumerated one") {
  for (unsigned seed = 0; seed < netrel::test::seeds(90); ++seed) {
    const auto problem = random_supply(seed);
    INFO("seed ", seed, ": ", netrel::test::describe({problem.net}));
    const enumerated_supply truth(problem);
    std::vector<rational> losses{0, rational(1, 1000), 1000};
    for (const auto& [loss, mass] : truth.losses) // each is reached exactly, even in tenths
      losses.push_back(loss);
    const auto found = analysis::solve_losses(problem, losses, {}, analysis::loss_purpose::answer,
                                              budget({.threads = 1}));
    for (std::size_t i = 0; i < losses.size(); ++i)
      REQUIRE(netrel::test::is_exactly(found[i], 1 - truth.at_least(losses[i])));
  }
}

TEST_CASE("the bounds on a loss hold, and its estimate is near") {
  unsigned tried = 0;
  for (unsigned seed = 0; seed < netrel::test::seeds(40); ++seed) {
    const auto problem = random_supply(seed);
    INFO("seed ", seed, ": ", netrel::test::describe({problem.net}));
    const enumerated_supply truth(problem);
    const auto rough = netrel::detail::in_doubles(problem);
    const rational loss = truth.losses.rbegin()->first;
    const std::vector<double> losses{static_cast<double>(loss)};
    // An engine that was stopped has no plan, which leaves the cut and Markov's inequality.
    const budget limits({.time_limit = std::chrono::seconds(seed % 2 * 1000)});
    const analysis::loss_engine engine(
        rough, netrel::detail::decomposition::usages_of(problem.net.chances), limits);
    if (engine.foregone(losses.front()))
      continue;
    ++tried;
    std::vector<double> cut_off;
    for (const rational& chance : truth.cut_off)
      cut_off.push_back(static_cast<double>(chance));
    const auto found = analysis::in_scalar<rational>(
        approach_losses(rough, engine, losses, cut_off, analysis::loss_purpose::answer,
                        budget({.threads = 1, .precision = 0.3}))
            .front());
    REQUIRE(netrel::test::brackets(found, 1 - truth.at_least(loss)));
    if (found.estimate)
      REQUIRE(abs(found.unreliability - truth.at_least(loss)) <=
              5 * found.estimate->standard_error);
  }
  if (netrel::test::all_seeds())
    CHECK(tried >= 15);
}

TEST_CASE("a served set follows every failure and repair") {
  for (unsigned seed = 0; seed < netrel::test::seeds(60); ++seed) {
    const auto problem = netrel::detail::in_doubles(random_supply(seed));
    const id elements = netrel::detail::element_row::of(problem.net.chances).size();
    analysis::served_set kept(problem);
    analysis::served_set fresh(problem);
    kept.assign({});
    netrel::detail::random_stream random(seed, 0);
    std::vector<id> down;
    for (int step = 0; step < 40; ++step) {
      fresh.assign(down);
      std::vector<bool> served;
      for (id v = 0; v < problem.net.graph.node_count; ++v)
        served.push_back(fresh.is_served(v));
      const id element =
          down.size() > 3 ? down[random() % down.size()] : static_cast<id>(random() % elements);
      if (std::erase(down, element) == 0)
        down.push_back(element);
      for (const id v : kept.flip(element))
        served[v].flip();
      fresh.assign(down);
      for (id v = 0; v < problem.net.graph.node_count; ++v) {
        REQUIRE(kept.is_served(v) == fresh.is_served(v));
        REQUIRE(served[v] == fresh.is_served(v));
      }
    }
  }
}

TEST_CASE("splitting finds a rare loss, whether many failures or one cut make it") {
  SUBCASE("many leaves") {
    const auto [mean, error] = split(hub_and_leaves(8, 12, 0.01), 5, 24, false);
    CHECK(std::abs(mean - hub_loses_at_least(8, 12, 0.01, 5)) < 4 * error);
    CHECK(error < 0.25 * mean);
  }
  SUBCASE("a cut that no population would meet") {
    const auto [mean, error] = split(hub_and_leaves(3, 40, 0.001), 7, 1, true);
    CHECK(mean == doctest::Approx(hub_loses_at_least(3, 40, 0.001, 7)).epsilon(0.01).scale(0));
  }
}

TEST_CASE("at least k of n nodes are reached, to full precision") {
  // A path loses its last k nodes or more when any of the first n - k links fails.
  const auto path = netrel::test::grid(1, 30);
  const auto found = netrel::supply(path, {{0}}, netrel::uniform(netrel::fails_with(1e-20L)), {},
                                    {.losses = {1, 10, 29, 30}, .curve = true});
  CHECK(netrel::test::agrees(found.losses[0].unreliability, 29e-20L));
  CHECK(netrel::test::agrees(found.losses[1].unreliability, 20e-20L));
  CHECK(netrel::test::agrees(found.losses[2].unreliability, 1e-20L));
  CHECK(found.losses[3].unreliability == 0);
  std::vector<long double> round;
  for (const auto& point : found.curve)
    round.push_back(point.loss);
  CHECK(round == std::vector<long double>{1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30});
}

TEST_CASE("a loss does not depend on the unit of the demands") {
  const auto g = netrel::test::grid(2, 3);
  const auto chance_in = [&](long double unit) {
    const std::vector<long double> demands{0, unit, 2 * unit, 3 * unit, unit, 4 * unit};
    return netrel::supply(g, {{0}, demands}, netrel::uniform(0.9L), {}, {.losses = {6 * unit}})
        .losses.front()
        .unreliability;
  };
  for (const long double unit : {1e-30L, 0.1L, 1.0L / 3, 1e30L})
    CHECK(netrel::test::agrees(chance_in(unit), chance_in(1)));
}

TEST_CASE("a rare loss that the engine has no room for is estimated by splitting") {
  const auto g = netrel::test::grid(6, 6);
  const auto chance = [&](const netrel::options& options) {
    return netrel::supply(g, {{0, 5, 14, 21, 30, 35}}, netrel::uniform(0.9), options,
                          {.losses = {5}})
        .losses.front();
  };
  const auto truth = chance({});
  REQUIRE(truth.exact);
  REQUIRE(truth.unreliability < 1e-5);
  const auto found = chance({.memory_limit = 60'000, .threads = 1, .precision = 0.4});
  CHECK(found.unreliability_lower < truth.unreliability);
  CHECK(found.unreliability_upper > truth.unreliability);
  const auto sampled = found.estimate.value();
  CHECK(sampled.method == "splitting");
  CHECK(std::abs(sampled.unreliability - truth.unreliability) < 4 * sampled.standard_error);
  CHECK(sampled.standard_error < 0.3 * truth.unreliability);
}
