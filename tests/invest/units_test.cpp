#include <netrel/invest.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace netrel::test::units {
namespace {

constexpr double infinite = std::numeric_limits<double>::infinity();

struct line {
  double p = 1;
  double capacity = 0;
  double capacity_cost = infinite;
  double step_cost = infinite;
};

using graph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, line>;
using line_plan = investment_plan<graph>;

doctest::Approx close_to(double value, double share = 1e-7) {
  return doctest::Approx(value).epsilon(share).scale(std::numeric_limits<double>::min());
}

double flow_of(const line_plan& plan) {
  return plan.after.flow.value_or(flow_figures{}).lower_bound;
}

auto funds_of(const graph& g, double budget) {
  return funds(budget)
      .with_step_cost(get(&line::step_cost, g))
      .with_capacity_cost(get(&line::capacity_cost, g));
}

/// From node 0 to node 1.
line_plan plan_for(const graph& g, double budget,
                   investment_model chosen = investment_model::capacity,
                   const investment_settings& settings = {}) {
  line_plan plan = invest(g, two_terminal(0, 1), get(&line::p, g), get(&line::capacity, g),
                          funds_of(g, budget), chosen, {}, settings);
  double cost = 0;
  for (const auto& bought : plan.links) {
    if (bought.added_capacity > 0)
      cost += bought.added_capacity * g[bought.element].capacity_cost;
    if (bought.added_probability > 0)
      cost += bought.added_probability * 10 * g[bought.element].step_cost;
  }
  CHECK(cost <= budget * (1 + 1e-11));
  CHECK(plan.cost <= budget);
  return plan;
}

graph in_parallel(const std::vector<line>& lines) {
  graph g(2);
  for (const line& each : lines)
    add_edge(0, 1, each, g);
  return g;
}

/// A bridge with a direct link, of which some lines are not yet built. The numbers are generic, so
/// that the best plan is unique.
graph random_bridge(unsigned seed, double flow_unit, double money_unit) {
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / 0x1p32;
  };
  graph g(4);
  using ends = std::array<std::size_t, 2>;
  for (const auto [from, to] :
       {ends{0, 2}, ends{0, 3}, ends{2, 3}, ends{2, 1}, ends{3, 1}, ends{0, 1}}) {
    const double built = between(0, 1) < 0.25 ? 0 : 1;
    add_edge(from, to,
             line{between(0.3, 0.9), built * between(1, 9) * flow_unit,
                  between(1, 4) * money_unit / flow_unit, between(1, 4) * money_unit},
             g);
  }
  return g;
}

void check_alike(const line_plan& scaled, const line_plan& plain, double flow_unit, double share) {
  CHECK(scaled.status == plain.status);
  CHECK(flow_of(scaled) / flow_unit == close_to(flow_of(plain), share));
  CHECK(scaled.after.reliability.reliability ==
        close_to(plain.after.reliability.reliability, share));
  REQUIRE(scaled.links.size() == plain.links.size());
  for (std::size_t i = 0; i < plain.links.size(); ++i) {
    const auto& a = scaled.links[i];
    const auto& b = plain.links[i];
    CHECK(a.element.m_source == b.element.m_source);
    CHECK(a.element.m_target == b.element.m_target);
    CHECK(std::abs(a.added_probability - b.added_probability) <= 10 * share);
    CHECK(std::abs(a.added_capacity / flow_unit - b.added_capacity) <= 100 * share);
  }
}

TEST_CASE("no plan depends on the units of capacity and of money") {
  using kind = investment_model;
  constexpr double budget = 11.3;
  std::mt19937 random(7);
  for (unsigned seed = 0; seed < 12; ++seed) {
    const auto power = [&](unsigned corner) {
      const auto drawn = static_cast<double>(random() % 25) - 12;
      return std::pow(10.0, seed >= 4 ? drawn : 24.0 * corner - 12);
    };
    const double flow_unit = power(seed % 2);
    const double money_unit = power(seed / 2 % 2);
    const graph plain = random_bridge(seed, 1, 1);
    const graph scaled = random_bridge(seed, flow_unit, money_unit);
    const auto settings_in = [&](double unit) {
      investment_settings settings{.points = 3, .starts = 3, .max_nodes = 2000};
      if (seed % 3 == 1)
        settings.capacity_step = 0.7 * unit;
      if (seed % 3 == 2)
        settings.probability_step = 0.1;
      if (seed % 4 == 3)
        settings.max_capacity = 8 * unit;
      return settings;
    };
    INFO("seed ", seed, ", units ", flow_unit, " and ", money_unit);
    for (const kind chosen : {kind::capacity, kind::survivability, kind::jain_gopal,
                              kind::perfect_path, kind::relmax, kind::flomax, kind::reliability}) {
      INFO(std::string(to_string(chosen)));
      check_alike(plan_for(scaled, budget * money_unit, chosen, settings_in(flow_unit)),
                  plan_for(plain, budget, chosen, settings_in(1)), flow_unit, 1e-5);
    }
    const auto frontier_of = [&](const graph& g, double money, double unit) {
      return efficient_frontier(g, two_terminal(0, 1), get(&line::p, g), get(&line::capacity, g),
                                funds_of(g, money), {}, settings_in(unit));
    };
    const auto expected = frontier_of(plain, budget, 1);
    const auto found = frontier_of(scaled, budget * money_unit, flow_unit);
    REQUIRE(found.size() == expected.size());
    for (std::size_t i = 0; i < found.size(); ++i)
      check_alike(found[i], expected[i], flow_unit, 1e-4);
    const auto bound_of = [](const graph& g) {
      return flow_lower_bound(g, two_terminal(0, 1), get(&line::p, g), get(&line::capacity, g))
          .lower_bound;
    };
    CHECK(bound_of(scaled) / flow_unit == close_to(bound_of(plain), 1e-12));
  }
}

TEST_CASE("a link that is not yet built is bought, whatever the budget") {
  for (const double budget : {1e-30, 1e-9, 1.0, 1e9, 2e9, 1e30})
    for (const double p : {0.9, 1e-20}) {
      INFO("budget ", budget, ", p ", p);
      graph g(3);
      add_edge(0, 2, line{p, 4e9}, g);
      add_edge(2, 1, line{0.9, 0, 1}, g);
      for (const auto chosen : {investment_model::capacity, investment_model::flomax}) {
        const line_plan plan = plan_for(g, budget, chosen);
        CHECK(plan.status == solver_status::optimal);
        CHECK(flow_of(plan) == close_to(p * 0.9 * std::min(budget, 4e9), 1e-12));
      }
    }
}

TEST_CASE("chains of mixed magnitudes meet their closed form") {
  // Each chain's next unit of flow costs the prices of its full links, so the greedy plan is best.
  std::mt19937 random(3);
  for (int trial = 0; trial < 150; ++trial) {
    const double decades = 1 + trial % 12;
    const auto any_size = [&] {
      return std::pow(10.0, decades * (static_cast<double>(random()) / 0x1p31 - 1));
    };
    struct stretch {
      double reliability, length, price;
    };
    std::vector<stretch> stretches;
    graph g(2);
    double best = 0;
    for (int chain = 0; chain < 4; ++chain) {
      std::array<line, 2> pair;
      for (line& each : pair)
        each = {std::min(0.9, any_size()), random() % 4 == 0 ? 0 : any_size(), any_size()};
      const auto middle = add_vertex(g);
      add_edge(0, middle, pair[0], g);
      add_edge(middle, 1, pair[1], g);
      const auto [narrow, wide] = std::ranges::minmax(pair, {}, &line::capacity);
      const double reliability = narrow.p * wide.p;
      best += reliability * narrow.capacity;
      stretches.push_back({reliability, wide.capacity - narrow.capacity, narrow.capacity_cost});
      stretches.push_back({reliability, infinite, narrow.capacity_cost + wide.capacity_cost});
    }
    std::ranges::stable_sort(stretches, {},
                             [](const stretch& s) { return s.price / s.reliability; });
    const double budget = any_size();
    double left = budget;
    for (const stretch& next : stretches) {
      const double spent = std::min(left, next.length * next.price);
      best += next.reliability * spent / next.price;
      left -= spent;
    }
    INFO("trial ", trial);
    const line_plan plan = plan_for(g, budget);
    CHECK(plan.status == solver_status::optimal);
    CHECK(flow_of(plan) == close_to(best));
  }
}

TEST_CASE("a small budget is spent well beside a vast flow") {
  for (const std::optional<double> lot : {std::optional<double>(), std::optional(2.0)})
    for (const double trunk_price : {infinite, 3.0}) {
      const graph g = in_parallel({{0.99, 1e12, trunk_price}, {0.5, 1, 1}, {0.8, 4e9, 1}});
      const line_plan plan = plan_for(g, 5, investment_model::capacity, {.capacity_step = lot});
      CHECK(plan.status == solver_status::optimal);
      REQUIRE(plan.links.size() == 1);
      CHECK(g[plan.links[0].element].p == 0.8);
      CHECK(plan.links[0].added_capacity == close_to(lot ? 4 : 5));
    }
}

TEST_CASE("lots may be countless, or nearly free") {
  const line_plan bits =
      plan_for(in_parallel({{0.9, 0, 3}}), 1e10, investment_model::capacity, {.capacity_step = 1});
  CHECK(bits.status == solver_status::optimal);
  CHECK(bits.links.at(0).added_capacity == 3'333'333'333);

  // Three dear lots would leave nothing for the cheap link that they need.
  graph g(3);
  add_edge(0, 2, line{1, 0, 1}, g);
  add_edge(2, 1, line{1, 0, 1e-10}, g);
  CHECK(flow_of(plan_for(g, 3, investment_model::capacity, {.capacity_step = 1})) == 2);
  CHECK(flow_of(plan_for(g, 3.001, investment_model::capacity, {.capacity_step = 1})) == 3);
}

TEST_CASE("lots of mixed sizes equal exhaustive search") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const double unit = std::pow(1e3, static_cast<double>(seed) - 6);
    graph g = random_bridge(seed, unit, 1);
    const double lot = 2.5 * unit;
    constexpr double budget = 13;
    const line_plan plan = plan_for(g, budget, investment_model::capacity, {.capacity_step = lot});
    const std::vector links(edges(g).first, edges(g).second);
    double best = 0;
    const auto search = [&](const auto& self, std::size_t first, double left) -> void {
      best = std::max(
          best, flow_lower_bound(g, two_terminal(0, 1), get(&line::p, g), get(&line::capacity, g))
                    .lower_bound);
      for (std::size_t i = first; i < links.size(); ++i)
        if (const line before = g[links[i]]; lot * before.capacity_cost <= left) {
          g[links[i]].capacity += lot;
          self(self, i, left - lot * before.capacity_cost);
          g[links[i]] = before;
        }
    };
    search(search, 0, budget);
    INFO("seed ", seed);
    CHECK(plan.status == solver_status::optimal);
    CHECK(flow_of(plan) == close_to(best));
  }
}

TEST_CASE("the nonlinear models weigh prices that lie far apart") {
  // Capacity is all but free up to its ceiling, so all but nothing goes on probability.
  const line_plan both = plan_for(in_parallel({{0.5, 0, 1e-22, 1}}), 3, investment_model::flomax,
                                  {.max_capacity = 1e9});
  CHECK(flow_of(both) == close_to(0.8e9, 1e-6));

  // The same trade as (0.5 + x) (100 - 100 x), which is greatest at 0.25, beside a trunk.
  const line_plan beside =
      plan_for(in_parallel({{0.9, 1e7}, {0.5, 0, 1, 10}}), 100, investment_model::flomax);
  CHECK(beside.links.at(0).added_probability == close_to(0.25, 1e-3));
}

TEST_CASE("only a path with no limit is unbounded") {
  CHECK(plan_for(in_parallel({{1e-30, 0, 0}, {0.9, 1e12}}), 0).status == solver_status::unbounded);
  CHECK(plan_for(in_parallel({{0, 0, 0}, {0.9, 1, 1}}), 1e200).status == solver_status::optimal);
  CHECK_THROWS_AS(plan_for(in_parallel({{0.9, 0, 1e-200}}), 1e200), input_error);
}

} // namespace
} // namespace netrel::test::units
