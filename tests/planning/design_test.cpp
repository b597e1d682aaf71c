#include "analysis/lattices.hpp"
#include "planning/random_plans.hpp"
#include "support/seeds.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <limits>
#include <numeric>
#include <vector>

namespace netrel::test::plans {
namespace {

using detail::planning::designer;
using detail::planning::link_set;
using detail::planning::rough_copy;
using plan_visitor = std::function<void(const link_set&, double)>;

link_set first_candidates(std::size_t size) {
  link_set all(size);
  std::iota(all.begin(), all.end(), 0U);
  return all;
}

/// Calls `visit(plan, its cost)` for each plan within the budget.
void for_each_plan(const exact_design& whole, double budget, const plan_visitor& visit,
                   link_set plan = {}, double cost = 0) {
  visit(plan, cost);
  plan.push_back(plan.empty() ? 0 : plan.back() + 1);
  for (; plan.back() < whole.candidates.size(); ++plan.back())
    if (const double more = cost + whole.candidates[plan.back()].cost; more <= budget)
      for_each_plan(whole, budget, visit, plan, more);
}

std::vector<candidate<std::size_t, double>> absent_links(const plain_graph& g, double q) {
  std::vector<candidate<std::size_t, double>> absent;
  for (std::size_t a = 0; a < num_vertices(g); ++a)
    for (std::size_t b = a + 1; b < num_vertices(g); ++b)
      if (!edge(a, b, g).second)
        absent.push_back({a, b, fails_with(q)});
  return absent;
}

TEST_CASE("one sweep gives each candidate's enumerated gain") {
  for (unsigned seed = 0; seed < seeds(63); ++seed) {
    const exact_design whole = random_design(seed, 40, 3);
    INFO("seed ", seed, ": ", describe({whole.net}));
    const detail::budget limits({.threads = 1});
    const auto found = designer(whole, limits).rank();
    const rational before = enumerated_loss(whole, {});
    REQUIRE(found.before.value == before);
    REQUIRE(found.ranking.size() == 40);
    double last = std::numeric_limits<double>::infinity();
    for (const candidate_gain& each : found.ranking) {
      REQUIRE(each.exact);
      REQUIRE(each.gain.value <= last);
      last = each.gain.value;
      if (each.candidate % 4 != 0 && &each != found.ranking.data())
        continue;
      const rational gain =
          before - enumerated_loss(whole, {static_cast<detail::id>(each.candidate)});
      REQUIRE(is_near(each.gain.value, static_cast<double>(gain), 10));
      REQUIRE((each.gain.value == 0) == (gain == 0));
    }
  }
}

TEST_CASE("no set of candidates gains more than their potentials") {
  unsigned found = 0;
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    const exact_design whole = random_design(seed, 4, 3);
    INFO("seed ", seed, ": ", describe({whole.net}));
    const auto rough = rough_copy(whole);
    const auto potentials =
        detail::planning::engine_judge(rough, false).potentials({3}, {0, 1, 2}, detail::budget());
    if (!potentials)
      continue;
    ++found;
    const rational before = enumerated_loss(whole, {3});
    for (link_set added : {link_set{0}, {1}, {2}, {0, 1}, {0, 2}, {1, 2}, {0, 1, 2}}) {
      double sum = 0;
      for (const detail::id c : added)
        sum += (*potentials)[c];
      added.push_back(3);
      REQUIRE(static_cast<double>(rational(before - enumerated_loss(whole, added))) <= sum + 1e-15);
    }
  }
  CHECK(found > seeds(60) / 2);
}

TEST_CASE("plans for a budget and for a target equal exhaustive search by enumeration") {
  for (unsigned seed = 0; seed < seeds(42); ++seed) {
    const exact_design whole = random_design(seed, 5, 2);
    INFO("seed ", seed, ": ", describe({whole.net}));
    std::vector<std::pair<double, rational>> plans;
    for_each_plan(whole, 100, [&](const link_set& plan, double cost) {
      plans.emplace_back(cost, enumerated_loss(whole, plan));
    });
    std::ranges::sort(plans);
    const double budget = 2 + seed % 8;
    rational least = plans.front().second;
    for (const auto& [cost, loss] : plans)
      if (cost <= budget)
        least = std::min(least, loss);

    const detail::budget limits({.threads = 1});
    const designer search(whole, limits);
    const auto best = search.plan(budget, {});
    REQUIRE(best.status == design_status::optimal);
    REQUIRE(best.after.value == least);
    REQUIRE(best.cost <= budget);
    REQUIRE(enumerated_loss(whole, {best.plan.begin(), best.plan.end()}) == least);
    REQUIRE(is_near(best.bound, static_cast<double>(least), 10));

    for (const rational& target : {least, rational(least * 9 / 10)}) {
      const auto cheapest =
          std::ranges::find_if(plans, [&](const auto& plan) { return plan.second <= target; });
      const auto found = search.plan({}, static_cast<double>(target));
      REQUIRE(found.status ==
              (cheapest == plans.end() ? design_status::infeasible : design_status::optimal));
      if (cheapest != plans.end()) {
        REQUIRE(found.cost == cheapest->first);
        REQUIRE(found.after.value <= target);
      }
    }
  }
}

TEST_CASE("with enough candidates for potentials, plans still equal exhaustive search") {
  for (unsigned seed = 0; seed < seeds(15); ++seed) {
    exact_design whole = random_design(seed, 19, 8);
    INFO("seed ", seed, ": ", describe({whole.net}));
    for (auto& each : whole.candidates)
      each.cost = std::max(each.cost, 2.0);
    const auto rough = rough_copy(whole);
    const detail::budget limits({.threads = 1});
    std::vector<std::pair<double, double>> plans; // the loss first
    for_each_plan(whole, 6, [&](const link_set& plan, double cost) {
      plans.emplace_back(loss_with(rough, plan, limits).value, cost);
    });
    const double least = std::ranges::min(plans).first;
    const designer search(rough, limits);
    const auto best = search.plan(6, {});
    REQUIRE(best.status == design_status::optimal);
    REQUIRE(is_near(best.after.value, least, 100));

    const double target = least * 1.05 + 1e-9;
    double cheapest = 6;
    for (const auto& [loss, cost] : plans)
      cheapest = loss <= target ? std::min(cheapest, cost) : cheapest;
    const auto found = search.plan({}, target);
    REQUIRE(found.status == design_status::optimal);
    REQUIRE(found.cost == cheapest);
  }
}

TEST_CASE("on a grid, whose join tree is searched for, a sweep agrees with separate solves") {
  const plain_graph g = grid(4, 4);
  const auto candidates = absent_links(g, 0.2);
  const auto check = [&](const auto& asked) {
    const auto found = rank_candidates(g, asked, uniform(0.9), candidates);
    for (std::size_t place = 0; place < candidates.size(); place += 19) {
      const candidate_gain& each = found.ranking[place];
      const auto alone = rank_candidates(g, asked, uniform(0.9), {candidates[each.candidate]});
      CHECK(each.gain.value > 0);
      CHECK(is_near(each.gain.value, alone.ranking.front().gain.value));
    }
  };
  check(all_terminal());
  check(supply_question<std::size_t, double>{{0}});
}

TEST_CASE("two links that gain nothing alone are built together") {
  plain_graph g(4);
  add_edge(0, 1, g);
  const std::vector<candidate<std::size_t, double>> candidates{
      {0, 1, works_with(0.9), 0.1}, {1, 2, works_with(0.8), 0.1}, {2, 3, works_with(0.5), 0.2}};
  const auto found = design(g, two_terminal(0U, 3U), uniform(0.9), candidates, {.budget = 0.3});
  CHECK(found.ranking.front().gain.value == 0);
  CHECK(found.plan == std::vector<std::size_t>{1, 2});
  CHECK(agrees(found.after.service, 0.36));
  CHECK(found.status == design_status::optimal);
}

TEST_CASE("plans are told apart at failure probabilities of 1e-20, and at reliabilities of that") {
  const plain_graph path = grid(1, 8);
  const auto ring = design(path, all_terminal(), uniform(fails_with(1e-20)),
                           absent_links(path, 1e-20), {.budget = 1});
  CHECK(ring.plan == std::vector<std::size_t>{5}); // from 0 to 7
  CHECK(agrees(ring.after.value, 28e-40));
  CHECK(ring.status == design_status::optimal);

  auto hopeless = absent_links(path, 0);
  for (auto& each : hopeless)
    each.chance = works_with(1e-20);
  const auto found =
      design(path, all_terminal(), uniform(works_with(1e-20)), hopeless, {.budget = 1});
  CHECK(found.plan == std::vector<std::size_t>{5});
  CHECK(agrees(found.after.service, 8e-140));
}

TEST_CASE("a search that is cut short gives a plan within the budget, and a bound that holds") {
  const plain_graph g = grid(2, 4);
  const auto candidates = absent_links(g, 0.1);
  const auto solve = [&](const options& limits) {
    return design(g, all_terminal(), uniform(0.9), candidates, {.budget = 2}, limits);
  };
  const double least = solve({}).after.value;
  const auto loose = solve({.relative_tolerance = 1e6});
  const auto stopped = solve({.time_limit = std::chrono::seconds(0)});
  CHECK(stopped.status == design_status::feasible);
  CHECK(stopped.stopped == stop_reason::time_limit);
  for (const auto& found : {loose, stopped}) {
    CHECK(found.cost <= 2);
    CHECK(found.bound <= least * (1 + 1e-12));
    CHECK(found.after.upper >= least * (1 - 1e-12));
  }
}

TEST_CASE("one sample of states gives the gains within their intervals") {
  unsigned sampled = 0;
  for (unsigned seed = 0; seed < seeds(24); ++seed) {
    const exact_design whole = random_design(seed, 4);
    INFO("seed ", seed, ": ", describe({whole.net}));
    const auto rough = rough_copy(whole);
    auto sample = sample_outages(rough, 4096, detail::budget({.threads = 1 + seed % 2}));
    if (!sample)
      continue;
    ++sampled;
    const detail::planning::sample_judge judge(std::move(*sample), 4, rough.total());
    const rational before = enumerated_loss(whole, {});
    const auto gains = judge.gains(1 - 1e-6);
    for (const detail::id c : first_candidates(4)) {
      const auto gain = static_cast<double>(rational(before - enumerated_loss(whole, {c})));
      REQUIRE(gains[c].lower <= gain);
      REQUIRE(gains[c].upper >= gain);
    }
    const detail::budget limits;
    const double all = judge.loss_after({0, 1, 2}, limits).value;
    REQUIRE(is_near(judge.losses_with_each({0, 1}, {3, 2}, limits).back().value, all, 100));
    REQUIRE(std::abs(all - static_cast<double>(enumerated_loss(whole, {0, 1, 2}))) <
            0.04 * rough.total());
  }
  CHECK((sampled >= 4 || !all_seeds()));
}

TEST_CASE("where the engine has no room, a plan from estimates is the best") {
  const plain_graph g = grid(9, 9);
  const std::vector<candidate<std::size_t, double>> candidates{
      {0, 20, works_with(0.9), 2}, {80, 60, works_with(0.9), 2}, {8, 72, works_with(0.9), 1},
      {0, 80, works_with(0.2), 3}, {11, 50, works_with(0.9), 1}, {1, 9, works_with(0.9), 1}};
  const auto solve = [&](const design_terms<double>& terms, const options& limits) {
    return design(g, two_terminal(0U, 80U), uniform(0.7), candidates, terms, limits);
  };
  const options scant{.memory_limit = 180'000, .threads = 1, .precision = 0.05};
  const auto best = solve({.budget = 4}, {});
  const auto found = solve({.budget = 4}, scant);
  REQUIRE(found.ranking.front().estimated);
  CHECK(found.status == design_status::feasible);
  CHECK(found.plan == best.plan);
  CHECK(found.bound <= best.after.value);
  CHECK(found.after.lower <= best.after.value);
  CHECK(found.after.upper >= best.after.value);
  CHECK(agrees(found.after.value, best.after.value, 0.1L));

  CHECK(solve({.target = 1.4 * best.after.value}, scant).plan == best.plan);
}

TEST_CASE("plans that are searched for in a sample of states are nearly the best") {
  unsigned tried = 0;
  for (unsigned seed = 0; seed < seeds(16); ++seed) {
    const exact_design whole = random_design(seed, 4);
    INFO("seed ", seed, ": ", describe({whole.net}));
    const auto rough = rough_copy(whole);
    const detail::budget limits({.memory_limit = 2'000'000, .threads = 1});
    if (!sample_outages(rough, 4096, limits))
      continue;
    ++tried;
    auto before = loss_with(rough, {}, limits);
    before.exact = false; // as if the engine could not judge plans
    const detail::planning::planner<double> search(rough, before, limits);
    const auto loss_of = [&](const link_set& plan) {
      return static_cast<double>(enumerated_loss(whole, plan));
    };
    double least = before.value;
    for_each_plan(whole, 5, [&](const link_set& plan, double /*cost*/) {
      least = std::min(least, loss_of(plan));
    });
    const double noise = 0.03 * rough.total();
    const auto best = search.search(5, {}, limits);
    CHECK(best.plan.cost <= 5);
    CHECK(best.bound <= least * (1 + 1e-12));
    CHECK(loss_of(best.plan.links) <= least + noise);
    const auto cheapest = search.search({}, least + 2 * noise, limits);
    CHECK(cheapest.plan.cost <= 5);
    CHECK(loss_of(cheapest.plan.links) <= least + 3 * noise);
  }
  CHECK((tried >= 3 || !all_seeds()));
}

TEST_CASE("bad terms and candidates are refused") {
  const auto solve = [](const candidate<std::size_t, double>& one,
                        const design_terms<double>& terms) {
    return design(bridge(), all_terminal(), uniform(0.9), {one}, terms);
  };
  CHECK_THROWS_AS((void)solve({0, 3}, {}), input_error);
  CHECK_THROWS_AS((void)solve({0, 3}, {.budget = -1}), input_error);
  CHECK_THROWS_AS((void)solve({0, 4}, {.budget = 1}), unknown_element);
  CHECK_THROWS_AS((void)solve({0, 3, works_with(2.0)}, {.budget = 1}), invalid_probability);
  CHECK_THROWS_AS((void)solve({0, 3, {}, -1}, {.budget = 1}), input_error);
  CHECK_THROWS_AS((void)solve({0, 3, {}, 1, {}, {0}}, {.budget = 1}), unknown_element);
}

} // namespace
} // namespace netrel::test::plans
