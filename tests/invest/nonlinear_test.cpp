#include "spend.hpp"
#include "support/random_problem.hpp"

#include <netrel/invest.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <vector>

namespace {

using namespace netrel;
using doctest::Approx;
using test::flow_after;
using test::spend;

/// Visits every way to buy steps of 0.1 within the budget, with what it leaves.
void for_each_stepped_plan(
    const std::vector<test::rational>& chances, const std::vector<double>& step_cost, double budget,
    const std::function<void(const std::vector<test::rational>&, double)>& visit,
    std::size_t first = 0) {
  visit(chances, budget);
  for (std::size_t e = first; e < chances.size(); ++e) {
    const test::rational step = std::min(test::rational(1, 10), test::rational(1 - chances[e]));
    const double cost = static_cast<double>(step) * 10 * step_cost[e];
    if (step == 0 || cost > budget + 1e-9)
      continue;
    std::vector<test::rational> raised = chances;
    raised[e] += step;
    for_each_stepped_plan(raised, step_cost, budget - cost, visit, e);
  }
}

TEST_CASE("the most reliable plan in steps equals exhaustive search, for every question") {
  using namespace detail::invest;
  unsigned improved = 0;
  for (unsigned seed = 0; seed < test::seeds(60); ++seed) {
    const auto given = test::random_problem(
        seed, {.max_nodes = 4, .max_links = 6, .max_uncertain = 5, .shared_risks = seed % 5 == 0});
    INFO("seed ", seed, ": ", test::describe(given));
    investment_problem instance{.base = test::in_scalar<double>(given), .money = 4};
    instance.chances = links_and_then_nodes(instance.base.net.chances);
    instance.capacity = instance.capacity_price = std::vector(instance.size(), unlimited);
    std::mt19937 random(seed);
    std::vector<double> step_cost;
    std::vector<test::rational> chances;
    for (const auto& chance : detail::in_one_row(given.net.chances)) {
      chances.push_back(chance.p);
      step_cost.push_back(static_cast<double>(1 + random() % 3));
      instance.rise_price.push_back(10 * step_cost.back());
    }

    double best = 0;
    for_each_stepped_plan(chances, step_cost, instance.money, [&](const auto& raised, double) {
      test::exact_problem changed = given;
      auto next = raised.begin();
      for (auto* kind : {&changed.net.chances.links, &changed.net.chances.nodes})
        for (auto& chance : *kind)
          chance = works_with(*next++);
      best = std::max(best, static_cast<double>(test::enumerated_reliability(changed)));
    });
    improved += best > static_cast<double>(test::enumerated_reliability(given)) ? 1U : 0U;

    const detail::budget limits;
    performance_meter meter(instance, limits);
    const auto reliability_of = [&](const decision& made) {
      CHECK(instance.affords(instance.cost(made.rise)));
      return meter.after(made).reliability.reliability;
    };
    CHECK(reliability_of(decide(instance, investment_model::reliability, meter, limits)) >=
          best - 1e-9);
    instance.settings.probability_step = 0.1;
    const decision stepped = decide(instance, investment_model::reliability, meter, limits);
    CHECK(stepped.status == solver_status::optimal);
    CHECK(reliability_of(stepped) == Approx(best).epsilon(1e-11));
  }
  if (test::all_seeds())
    CHECK(improved > 25);
}

TEST_CASE("Gaught's model, Flomax and the frontier in steps equal exhaustive search") {
  const test::jansen_network example("example");
  constexpr double budget = 4;
  const auto prices = funds(budget).with_step_cost(1).with_capacity_cost(0.6);
  std::vector<std::pair<double, double>> outcomes; // reliability and flow
  double without_capacity = 0;
  for_each_stepped_plan(
      std::vector(7, test::rational(4, 5)), std::vector(7, 1.0), budget,
      [&](const auto& raised, double left) {
        auto model = example.model();
        std::vector<probability<double>> chances;
        chances.reserve(raised.size());
        for (const test::rational& p : raised)
          chances.push_back(works_with(static_cast<double>(p)));
        model.links = io::link_map<probability<double>>(chances);
        const auto plan =
            invest(example.net, example.asked, model, example.capacity,
                   funds(std::max(left, 0.0)).with_step_cost(1).with_capacity_cost(0.6),
                   investment_model::capacity);
        outcomes.emplace_back(plan.after.reliability.reliability, flow_after(plan));
        without_capacity =
            std::max(without_capacity, plan.before.flow.value_or(flow_figures{}).lower_bound);
      });
  const auto most_flow_at = [&](double reliability) {
    double most = 0;
    for (const auto& [r, flow] : outcomes)
      most = std::max(most, r >= reliability - 1e-12 ? flow : 0);
    return most;
  };
  const auto plan_for = [&](investment_model chosen, const investment_settings& settings) {
    return invest(example.net, example.asked, example.model(), example.capacity, prices, chosen, {},
                  settings);
  };
  for (const auto& [chosen, best] : {std::pair{investment_model::survivability, without_capacity},
                                     {investment_model::flomax, most_flow_at(0)}}) {
    const auto stepped = plan_for(chosen, {.probability_step = 0.1});
    CHECK(stepped.status == solver_status::optimal);
    CHECK(flow_after(stepped) == Approx(best).epsilon(1e-8));
    CHECK(flow_after(plan_for(chosen, {})) >= best * (1 - 1e-8));
  }
  const auto frontier = efficient_frontier(example.net, example.asked, example.model(),
                                           example.capacity, prices, {}, {.probability_step = 0.1});
  CHECK(frontier.size() > 1);
  CHECK(frontier.back().after.reliability.reliability ==
        Approx(std::max_element(outcomes.begin(), outcomes.end())->first));
  for (const auto& plan : frontier)
    CHECK(flow_after(plan) == Approx(most_flow_at(plan.after.reliability.reliability)));
}

TEST_CASE("on network B, Flomax and the frontier follow the closed form of link 4-24") {
  // With x added to that link's probability and the rest to its capacity, it carries this much.
  const auto flow_at = [](double x) { return 43.885634375 + (0.5 + x) * (2600 - 4000 * x); };
  const auto rise_for = [](double reliability) {
    return 0.5 - 0.5 * (1 - reliability) / 0.3988337012430582;
  };
  const test::jansen_network b("b");
  const auto best = spend(b, investment_model::flomax, 2000);
  CHECK(best.status == solver_status::feasible);
  CHECK(flow_after(best) == Approx(flow_at(0.075)).epsilon(1e-9));
  const auto safe = spend(b, investment_model::flomax, 2000, {.min_reliability = 0.9});
  CHECK(safe.after.reliability.reliability >= 0.9);
  CHECK(flow_after(safe) == Approx(flow_at(rise_for(0.9))).epsilon(1e-6));

  const auto frontier = efficient_frontier(b.net, b.asked, b.model(), b.capacity,
                                           funds(2000).with_step_cost(400).with_capacity_cost(1));
  REQUIRE(frontier.size() == 20);
  CHECK(flow_after(frontier.front()) == Approx(flow_at(0.075)).epsilon(1e-9));
  CHECK(frontier.back().after.reliability.unreliability == 0);
  for (const auto& plan : frontier) {
    CHECK(plan.cost <= 2000);
    CHECK(flow_after(plan) ==
          Approx(flow_at(rise_for(plan.after.reliability.reliability))).epsilon(1e-6));
  }
}

TEST_CASE("our plans are at least as good as the heuristics' on networks A, B and C") {
  for (const auto& [name, budget] :
       {std::pair{'a', 5000.0}, {'a', 8000.0}, {'b', 1200.0}, {'c', 2000.0}}) {
    const test::jansen_network j({name});
    investment_settings settings{.index = {name == 'a' ? path_length::all_nodes : path_length{}}};
    const auto ours = spend(j, investment_model::reliability, budget, settings);
    const auto theirs = spend(j, investment_model::jain_gopal, budget, settings);
    CHECK(ours.after.reliability.reliability >= theirs.after.reliability.reliability - 1e-12);
    CHECK((ours.status == solver_status::optimal) == (ours.after.reliability.unreliability == 0));
    const double flow = flow_after(spend(j, investment_model::flomax, budget, settings));
    for (const double share : {0.0, 0.5, 1.0}) {
      settings.survivability_budget = share * budget;
      CHECK(flow >= flow_after(spend(j, investment_model::relmax, budget, settings)) * (1 - 1e-9));
    }
  }
}

} // namespace
