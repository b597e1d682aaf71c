#include "analysis/lattices.hpp"
#include "planning/random_plans.hpp"
#include "support/bounds.hpp"
#include "support/seeds.hpp"

#include <netrel/report/planning_sections.hpp>

#include <doctest/doctest.h>

#include <chrono>
#include <cmath>
#include <utility>
#include <vector>

namespace netrel::test::plans {
namespace {

using detail::planning::rough_copy;

/// Scenario i makes every link of the bridge fail with probability `q(i)`.
scenario_set<double> bridge_scenarios(std::size_t size, double (*q)(std::size_t),
                                      scenario_weights<double> weights = {}) {
  return {size,
          [q](std::size_t i, scenario<double>& into) {
            for (std::size_t link = 0; link < 5; ++link)
              into.links.push_back({link, fails_with(q(i))});
          },
          std::move(weights)};
}

/// The bridge is its own dual.
double bridge_failure(double q) {
  return q * q * (2 + q * (2 + q * (2 * q - 5)));
}

TEST_CASE("each scenario and their weighted sum equal enumeration, apart, compiled and in lanes") {
  for (unsigned seed = 0; seed < seeds(48); ++seed) {
    const exact_problem whole = random_problem(
        seed, {.max_uncertain = 4, .hop_limits = seed % 5 == 0, .shared_risks = seed % 3 == 0});
    INFO("seed ", seed, ": ", describe(whole));
    const auto scenarios = random_scenarios(seed, seed % 2 == 0 ? 3 : 11, whole.net.chances);
    const detail::budget limits({.threads = 1 + seed % 3});
    const auto found = detail::planning::solve_over(whole, scenarios, limits);
    const auto rough =
        detail::planning::solve_over(in_scalar<double>(whole), rough_copy(scenarios), limits);
    rational weighted = 0;
    for (std::size_t i = 0; i < scenarios.size(); ++i) {
      exact_problem one = whole;
      one.net.chances = chances_in(whole.net.chances, scenarios, i);
      const rational truth = 1 - enumerated_reliability(one);
      REQUIRE(found.scenarios[i].loss.value == truth);
      REQUIRE(is_near(rough.scenarios[i].loss.value, static_cast<double>(truth)));
      REQUIRE(found.scenarios[i].share * found.unreliability == scenarios.weight(i) * truth);
      weighted += scenarios.weight(i) * truth;
    }
    REQUIRE(is_exactly(found, 1 - weighted));
    REQUIRE(rough.exact);
    REQUIRE(is_near(rough.unreliability, static_cast<double>(weighted)));
  }
}

TEST_CASE("importance over scenarios sets an element up or down in all of them") {
  for (unsigned seed = 0; seed < seeds(12); ++seed) {
    const exact_problem whole =
        random_problem(seed, {.max_uncertain = 3, .shared_risks = seed % 3 == 0});
    INFO("seed ", seed, ": ", describe(whole));
    const auto scenarios = random_scenarios(seed, 3, whole.net.chances);
    const auto found = detail::planning::rate_over(whole, scenarios, detail::budget());
    const auto rated = detail::in_one_row<element_importance<rational>>(found);
    for (detail::id e = 0; e < rated.size(); ++e) {
      const auto failure_with = [&](const probability<rational>& chance) {
        rational sum = 0;
        for (std::size_t i = 0; i < scenarios.size(); ++i) {
          exact_problem one = whole;
          one.net.chances = chances_in(whole.net.chances, scenarios, i);
          detail::planning::chance_at(one.net.chances, e) = chance;
          sum += scenarios.weight(i) * (1 - enumerated_reliability(one));
        }
        return sum;
      };
      const rational up = failure_with({1, 0});
      const rational down = failure_with({0, 1});
      REQUIRE(rated[e].birnbaum == down - up);
      REQUIRE(rated[e].improvement_potential == found.unreliability - up);
      if (up > 0) {
        REQUIRE(rated[e].risk_reduction_worth == rational(found.unreliability / up));
        REQUIRE(rated[e].risk_achievement_worth == rational(down / found.unreliability));
      }
    }
  }
}

TEST_CASE("supply over scenarios equals enumeration: nodes, importance and the chance of a loss") {
  for (unsigned seed = 0; seed < seeds(24); ++seed) {
    const exact_supply whole = random_supply(seed, 3);
    INFO("seed ", seed, ": ", describe({whole.net}));
    const auto scenarios = random_scenarios(seed, seed % 2 == 0 ? 2 : 9, whole.net.chances);
    const detail::budget limits({.threads = 1 + seed % 3});
    const rational level(2, 1 + seed % 2 * 9);
    const auto found = detail::planning::supply_over<rational>(
        whole, scenarios, limits,
        {.losses = std::vector(seed % 4 == 0 ? 1U : 0U, level), .importance = true});
    const auto rough = detail::planning::supply_over<double>(
        detail::in_doubles(whole), rough_copy(scenarios), limits, {.importance = true});
    REQUIRE((found.exact && rough.exact));
    const detail::id element = seed % detail::element_row::of(whole.net.chances).size();
    std::vector<rational> cut_off(whole.demands.size());
    rational unserved = 0;
    rational tail = 0;
    rational birnbaum = 0;
    for (std::size_t i = 0; i < scenarios.size(); ++i) {
      exact_supply one = whole;
      one.net.chances = chances_in(whole.net.chances, scenarios, i);
      const enumerated_supply truth(one);
      const rational& weight = scenarios.weight(i);
      REQUIRE(found.scenarios[i].loss.value == truth.unserved);
      REQUIRE(is_near(rough.scenarios[i].loss.value, static_cast<double>(truth.unserved), 10));
      for (std::size_t v = 0; v < cut_off.size(); ++v)
        cut_off[v] += weight * truth.cut_off[v];
      unserved += weight * truth.unserved;
      tail += weight * truth.at_least(level);
      birnbaum += weight * (enumerated_supply(with_chance(one, element, {0, 1})).unserved -
                            enumerated_supply(with_chance(one, element, {1, 0})).unserved);
    }
    REQUIRE(found.unserved_demand.value == unserved);
    for (std::size_t v = 0; v < cut_off.size(); ++v) {
      REQUIRE(is_exactly(found.nodes[v], 1 - cut_off[v]));
      REQUIRE(is_near(rough.nodes[v].reliability, 1 - static_cast<double>(cut_off[v])));
    }
    const auto birnbaum_in = [&]<Scalar T>(const scenarios_supply<T>& answer) {
      return answer.importance ? detail::in_one_row(*answer.importance)[element].birnbaum : T(-1);
    };
    REQUIRE(birnbaum_in(found) == birnbaum);
    REQUIRE(is_near(birnbaum_in(rough), static_cast<double>(birnbaum), 10));
    for (const loss_result<rational>& each : found.losses)
      REQUIRE(each.unreliability == tail);
  }
}

TEST_CASE("lanes keep every digit of a tiny unreliability, and percentiles follow the weights") {
  const auto q = [](std::size_t i) { return 1e-20 * static_cast<double>(i + 1); };
  const auto model = compile(bridge(), two_terminal(0U, 3U), uniform(0.5));
  const auto found = evaluate_over(model, probabilities_of(bridge(), uniform(0.5)),
                                   bridge_scenarios(100, q), {.threads = 2});
  CHECK(agrees(found.unreliability, 2e-40L * 101 * 201 / 6));
  CHECK(agrees(found.percentile(0).value, bridge_failure(q(0))));
  CHECK(agrees(found.percentile(0.5).value, bridge_failure(q(49))));
  CHECK(agrees(found.percentile(0.9).value, bridge_failure(q(89))));
  CHECK(agrees(found.percentile(1).value, bridge_failure(q(99))));
  CHECK(found.riskiest(2) == std::vector<std::size_t>{99, 98});
  CHECK_THROWS_AS((void)found.percentile(95), input_error);
}

TEST_CASE("rates give a yearly risk") {
  const auto q = [](std::size_t i) { return i == 0 ? 0.1 : 0.5; };
  const auto found = reliability_over(bridge(), two_terminal(0U, 3U), uniform(0.9),
                                      bridge_scenarios(2, q, {{3, 0.02}, true}));
  CHECK(agrees(found.risk.value, 3 * bridge_failure(0.1) + 0.01));
  CHECK(agrees(found.unreliability, found.risk.value / 3.02));
}

TEST_CASE("scenarios that a limit leaves out widen the bounds") {
  stop_source stop;
  const scenario_set<double> scenarios(1000, [&stop](std::size_t i, scenario<double>&) {
    if (i == 500)
      stop.request_stop();
  });
  const auto model = compile(bridge(), two_terminal(0U, 3U), uniform(0.9));
  const auto found = evaluate_over(model, probabilities_of(bridge(), uniform(0.9)), scenarios,
                                   {.threads = 1, .stop_token = stop.get_token()});
  CHECK(!found.exact);
  CHECK(found.stopped == stop_reason::requested);
  CHECK(found.unreliability_lower > 0.49 * bridge_failure(0.1));
  CHECK(found.unreliability_lower < bridge_failure(0.1));
  CHECK(found.unreliability_upper > 0.49);
  CHECK(found.scenarios.front().loss.exact);
  CHECK(found.scenarios.back().loss.upper == 1);
}

TEST_CASE("scenarios with no time for a solve are sampled, and their errors average out") {
  namespace planning = detail::planning;
  constexpr std::size_t size = 40;
  const auto q = [](std::size_t i) { return 0.2 + 0.01 * static_cast<double>(i); };
  const auto scenarios = bridge_scenarios(size, q);
  const detail::budget limits;
  const detail::supply_problem<double> served{
      detail::flatten(bridge(), all_terminal(), uniform(0.5)).net, {0}, {0, 0, 0, 2}};
  planning::answer_sheet<double> sheet(scenarios, 1);
  planning::supply_sheet<double> supplied(served, scenarios, 1, {.losses = {2.0}});
  double truth = 0;
  for (std::size_t i = 0; i < size; ++i) {
    options no_time;
    no_time.time_limit = std::chrono::seconds(0);
    no_time.seed = i;
    const detail::budget share(no_time);
    const auto one = detail::flatten(bridge(), two_terminal(0U, 3U), uniform(1 - q(i)));
    if (const auto found = planning::sample_scenario<double>(one, share, limits))
      sheet.enter(i, *found, 0);
    if (const auto found = supplied.sample({one.net, {0}, served.demands}, share, limits))
      supplied.enter(i, *found, 0);
    truth += bridge_failure(q(i)) / size;
  }
  const auto found = std::move(sheet).conclude(limits);
  CHECK(found.risk.estimated);
  CHECK(found.risk.margin < 0.008);
  CHECK(std::abs(found.unreliability - truth) < 2 * found.risk.margin);
  const loss_figure<double> median = found.percentile(0.5);
  CHECK(median.estimated);
  CHECK(median.margin < 0.06);
  CHECK(std::abs(median.value - bridge_failure(q(19))) < median.margin);
  const auto supply = std::move(supplied).conclude(limits);
  CHECK(supply.risk.margin < 0.016);
  CHECK(std::abs(supply.unserved_demand.value - 2 * truth) < 2 * supply.risk.margin);
  CHECK(supply.nodes[3].unreliability == doctest::Approx(supply.unserved_demand.value / 2));
  CHECK(supply.losses.at(0).unreliability == doctest::Approx(supply.nodes[3].unreliability));
}

TEST_CASE("scenarios of a network that cannot be compiled are solved and rated apart") {
  const plain_graph g = grid(7, 7);
  const scenario_set<double> scenarios(3, [&](std::size_t i, scenario<double>& into) {
    for (std::size_t link = 0; link < 30 * i; ++link)
      into.links.push_back({link, works_with(0.6)});
  });
  const auto asked = two_terminal(0U, 48U);
  const options scant{.memory_limit = 70'000, .threads = 1, .precision = 0.03};
  const auto truth = importance_over(g, asked, uniform(0.7), scenarios);
  const auto weighted = reliability_over(g, asked, uniform(0.7), scenarios, scant);
  CHECK_FALSE(weighted.exact);
  CHECK(std::abs(weighted.unreliability - truth.unreliability) < 2 * weighted.risk.margin);
  CHECK(weighted.risk.margin < 0.05 * truth.unreliability);

  const auto rated = importance_over(g, asked, uniform(0.7), scenarios, scant);
  const auto errors = rated.standard_errors.value();
  for (std::size_t l = 0; l < truth.links.size(); ++l)
    CHECK(std::abs(rated.links[l].birnbaum - truth.links[l].birnbaum) < 5 * errors.links[l]);

  const double unserved = supply_over(g, {{0}}, uniform(0.7), scenarios).unserved_demand.value;
  const auto supplied = supply_over(g, {{0}}, uniform(0.7), scenarios, scant);
  CHECK(std::abs(supplied.unserved_demand.value - unserved) < 2 * supplied.risk.margin);
  CHECK(supplied.risk.margin < 0.05 * unserved);
}

TEST_CASE("one sampled scenario does not turn the midpoints of the others into an estimate") {
  namespace planning = detail::planning;
  const auto has_estimate = [](double weight_sampled) {
    planning::result_mixture<double> sum;
    sum.add(weight_sampled,
            planning::only_sampled<double>(planning::counted_roughly(4000, 10000, 0.95), 0.95,
                                           stop_reason::time_limit));
    sum.add(1 - weight_sampled, planning::unknown_result<double>(stop_reason::time_limit));
    return sum.total().estimate.has_value();
  };
  CHECK(!has_estimate(0.01));
  CHECK(has_estimate(0.99));
}

TEST_CASE("an estimate with a margin past its value is written as a range") {
  CHECK(report::in_words(loss_figure<double>{{0.125, 0, 1}, 0.875, false, true, 0.375})
            .starts_with("0 to 0.5"));
}

TEST_CASE("bad scenarios are refused") {
  using changes = std::vector<scenario<double>>;
  const auto solve = [](const scenario<double>& one, std::size_t copies) {
    return reliability_over(bridge(), all_terminal(), uniform(0.9),
                            scenario_set<double>(changes(copies, one)));
  };
  for (const std::size_t copies : {1U, 9U}) {
    CHECK_THROWS_AS((void)solve({.links = {{5, works_with(0.5)}}}, copies), unknown_element);
    CHECK_THROWS_AS((void)solve({.nodes = {{0, works_with(1.5)}}}, copies), invalid_probability);
  }
  CHECK_THROWS_AS(scenario_set<double>(changes(2), {{0.5, 0.4}}), input_error);
  CHECK_THROWS_AS(scenario_set<double>(changes(2), {{1.5, -0.5}}), input_error);
  CHECK_THROWS_AS(scenario_set<double>(changes(2), {{1}}), input_error);
  CHECK_THROWS_AS(scenario_set<double>(changes(0)), input_error);
  const auto model = compile(bridge(), two_terminal(0U, 3U), uniform(0.9));
  CHECK_THROWS_AS(
      (void)evaluate_over(model, probabilities_of(bridge(), uniform(0.9)),
                          scenario_set<double>(changes(9, {.nodes = {{1, works_with(0.5)}}}))),
      input_error);
}

} // namespace
} // namespace netrel::test::plans
