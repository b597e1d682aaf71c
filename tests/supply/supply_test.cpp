#include "analysis/lattices.hpp"
#include "supply/enumeration.hpp"
#include "support/bounds.hpp"

#include <netrel/analysis/supply.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <vector>

using netrel::detail::budget;
using netrel::test::enumerated_supply;
using netrel::test::random_supply;
using netrel::test::rational;
using netrel::test::with_chance;

TEST_CASE("importances and outages are the enumerated ones") {
  for (unsigned seed = 0; seed < netrel::test::seeds(24); ++seed) {
    const auto problem = random_supply(seed, 3);
    INFO("seed ", seed, ": ", netrel::test::describe({problem.net}));
    const auto chances = netrel::detail::in_one_row(problem.net.chances);
    std::vector<rational> hours;
    for (std::size_t e = 0; e < chances.size(); ++e)
      hours.emplace_back(1 + e % 4);
    const auto found = netrel::detail::analysis::analyse_supply<rational>(
        problem,
        {.importance = seed % 2 == 0,
         .repair_hours = netrel::detail::element_row::of(problem.net.chances).split(hours)},
        budget({.threads = 1}));
    const enumerated_supply truth(problem);
    REQUIRE(found.exact);
    REQUIRE(found.unserved_demand.value == truth.unserved);
    std::vector<rational> frequencies(truth.cut_off.size());
    for (std::size_t e = 0; e < chances.size(); ++e) {
      const enumerated_supply down(with_chance(problem, e, {0, 1}));
      const enumerated_supply up(with_chance(problem, e, {1, 0}));
      for (std::size_t v = 0; chances[e].p > 0 && v < frequencies.size(); ++v)
        frequencies[v] += (down.cut_off[v] - up.cut_off[v]) * chances[e].q * 8766 / hours[e];
      if (!found.importance)
        continue;
      const auto rated = netrel::detail::in_one_row(*found.importance)[e];
      REQUIRE(rated.birnbaum == down.unserved - up.unserved);
      REQUIRE(rated.criticality * truth.unserved == truth.unserved - up.unserved);
    }
    for (std::size_t v = 0; v < frequencies.size(); ++v) {
      REQUIRE(found.outages.value().nodes[v].frequency == frequencies[v]);
      REQUIRE(found.outages.value().nodes[v].hours == 8766 * truth.cut_off[v]);
    }
  }
}

TEST_CASE("the indices of a radial feeder are those of its closed form") {
  // Each of two sections fails once a year of service, and is repaired in 4 hours.
  const long double p = 8766.0L / 8770;
  const auto found = netrel::supply(
      netrel::test::grid(1, 3), {{0}, {0, 2, 5}}, netrel::uniform(netrel::fails_with(4.0L / 8770)),
      {}, {.repair_hours = netrel::per_element<long double>{{4, 4}}, .customers = {0, 100, 300}});
  const netrel::supply_outages<long double> outages = found.outages.value();
  CHECK(outages.customers == 400);
  CHECK(netrel::test::agrees(outages.saifi, (p + 3 * 2 * p * p) / 4, 1e-12L));
  CHECK(netrel::test::agrees(outages.asai, (p + 3 * p * p) / 4, 1e-12L));
  CHECK(netrel::test::agrees(outages.saidi, 8766 * (1 - (p + 3 * p * p) / 4), 1e-12L));
  CHECK(netrel::test::agrees(outages.caidi.value(), 4, 1e-3L));
  CHECK(netrel::test::agrees(outages.not_supplied, 8766 * (7 - 2 * p - 5 * p * p), 1e-12L));
}

TEST_CASE("without the exact circuit, the bounds hold and the estimates are near") {
  unsigned estimated = 0;
  unsigned missed = 0;
  for (unsigned seed = 0; seed < netrel::test::seeds(40); ++seed) {
    const auto problem = random_supply(seed);
    INFO("seed ", seed, ": ", netrel::test::describe({problem.net}));
    const enumerated_supply truth(problem);
    const rational total = netrel::detail::sum_of(problem.demands);
    if (100 * std::min(truth.unserved, rational(total - truth.unserved)) <= total)
      continue; // too rare for a few samples
    const auto found = netrel::detail::analysis::in_scalar(
        netrel::detail::analysis::approach_service(
            netrel::detail::in_doubles(problem), nullptr,
            budget({.threads = 1, .precision = 0.2, .seed = seed}))
            .answer,
        total);
    REQUIRE(found.unserved_demand.lower <= truth.unserved);
    REQUIRE(truth.unserved <= found.unserved_demand.upper);
    if (found.estimate)
      REQUIRE(std::abs(found.estimate->value - static_cast<double>(truth.unserved)) <=
              5 * found.estimate->standard_error);
    for (std::size_t v = 0; v < truth.cut_off.size(); ++v) {
      REQUIRE(netrel::test::brackets(found.nodes[v], 1 - truth.cut_off[v]));
      if (const auto& sampled = found.nodes[v].estimate) {
        ++estimated;
        missed += static_cast<unsigned>(truth.cut_off[v] < sampled->unreliability_lower ||
                                        truth.cut_off[v] > sampled->unreliability_upper);
      }
    }
  }
  if (netrel::test::all_seeds())
    CHECK(estimated >= 20);
  if (netrel::test::all_seeds())
    CHECK(missed <= estimated / 8);
}

TEST_CASE("a network that is too wide for the memory is still answered") {
  const auto g = netrel::test::grid(6, 6);
  const auto model = netrel::uniform(0.8L);
  const auto truth = netrel::supply(g, {{0}}, model);
  netrel::options options{.memory_limit = 1U << 18U, .threads = 1, .precision = 0.05};
  const auto found = netrel::supply(g, {{0}}, model, options);
  REQUIRE_FALSE(found.exact);
  CHECK(found.stopped == netrel::stop_reason::tolerance);
  CHECK(found.unserved_demand.lower < truth.unserved_demand.value);
  CHECK(found.unserved_demand.upper > truth.unserved_demand.value);
  CHECK(netrel::test::agrees(found.unserved_demand.value, truth.unserved_demand.value, 0.08L));

  options.threads = 2;
  CHECK(netrel::supply(g, {{0}}, model, options).estimate == found.estimate);
  options.may_sample = false;
  CHECK_FALSE(netrel::supply(g, {{0}}, model, options).estimate);
}

TEST_CASE("so are its importances and outages, and what no sample saw is not certainly zero") {
  const auto g = netrel::test::grid(6, 6);
  const netrel::supply_settings<double> settings{
      .importance = true,
      .repair_hours = netrel::per_element<double>{std::vector(num_edges(g), 8.0)}};
  const auto truth = netrel::supply(g, {{0}}, netrel::uniform(0.98), {}, settings);
  const auto found =
      netrel::supply(g, {{0}}, netrel::uniform(0.98),
                     {.memory_limit = 1U << 18U, .threads = 1, .precision = 0.1}, settings);
  const auto& links = found.importance.value().links;
  CHECK(std::ranges::any_of(links, [](const auto& link) { return link.birnbaum == 0; }));
  for (std::size_t l = 0; l < links.size(); ++l)
    CHECK(std::abs(links[l].birnbaum - truth.importance.value().links[l].birnbaum) <
          5 * links[l].estimate.value().standard_error);
  CHECK(netrel::test::agrees(found.outages.value().saifi, truth.outages.value().saifi, 0.15L));
  CHECK(found.outages.value().nodes.front().estimate.value().upper == 0);
}

TEST_CASE("a truncated model with close bounds gives the importances") {
  const auto g = netrel::test::grid(6, 6);
  const auto rated = [&](const netrel::options& options) {
    return netrel::supply(g, {{0}}, netrel::uniform(0.9999), options, {.importance = true});
  };
  const auto found = rated({.relative_tolerance = 0.005, .memory_limit = 1'000'000, .threads = 1});
  CHECK_FALSE(found.exact);
  const auto first = found.importance.value().links.front();
  CHECK_FALSE(first.estimate);
  CHECK(netrel::test::agrees(first.birnbaum, rated({}).importance.value().links.front().birnbaum,
                             0.01L));
}

TEST_CASE("flipped elements estimate the importances and frequencies") {
  const auto g = netrel::test::grid(1, 3);
  const auto problem = netrel::detail::flatten_supply(g, {{0}, {0, 2, 5}}, netrel::uniform(0.9));
  const std::vector<double> rates{1, 10, 0, 0, 0};
  const auto found = netrel::detail::analysis::flip_elements(problem, rates, budget()).value();
  const auto is_near = [](const netrel::estimate& seen, double truth) {
    return std::abs(seen.value - truth) <= 4 * seen.standard_error && seen.standard_error < 0.1;
  };
  CHECK(is_near(found.birnbaum[0], 2 + 5 * 0.9));
  CHECK(is_near(found.birnbaum[1], 5 * 0.9));
  CHECK(is_near(found.birnbaum[3], 2 * 0.9 + 5 * 0.81));
  CHECK(is_near(found.frequencies[2], 0.9 + 9));

  const auto sturdy = netrel::detail::flatten_supply(netrel::test::grid(2, 2), {{0}, {0, 1, 1, 1}},
                                                     netrel::uniform(1 - 1e-9));
  CHECK_FALSE(netrel::detail::analysis::flip_elements(sturdy, {}, budget()));
}

TEST_CASE("the settings of supply are checked") {
  const auto ask = [](const netrel::supply_settings<long double>& settings) {
    return netrel::supply(netrel::test::grid(1, 3), {{0}}, netrel::uniform(0.5L), {}, settings);
  };
  using hours = netrel::per_element<long double>;
  CHECK_THROWS_WITH(ask({.losses = {-1}}), "a loss must be finite, and zero or more");
  CHECK_THROWS_WITH(ask({.repair_hours = hours{{1, 0}}}),
                    "link 1 can fail but has no time to repair");
  CHECK_THROWS_WITH(ask({.repair_hours = hours{{1}}}),
                    "the network has 2 links, but 1 times to repair were given for them");
  CHECK_THROWS_WITH(ask({.repair_hours = hours{{1, 1}}, .customers = {1, -1, 1}}),
                    "the customers of node 1 must be finite, and zero or more");
}
