#include "flow/random_flow.hpp"
#include "spend.hpp"

#include <netrel/flow/distribution.hpp>
#include <netrel/invest.hpp>

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <limits>
#include <tuple>

namespace {

using namespace netrel;
using doctest::Approx;
using test::flow_after;
using test::spend;

TEST_CASE("generated columns give what all the paths give, and no more than the expected flow") {
  using namespace detail::invest;
  unsigned positive = 0;
  for (unsigned seed = 0; seed < test::seeds(200); ++seed) {
    const auto given =
        test::random_flow_problem(seed, {.max_nodes = 8, .max_links = 18, .max_uncertain = 30});
    INFO("seed ", seed, ": ", test::describe(given));
    if (std::isinf(detail::flow::greatest_flow(given.net.graph, given.ask, given.capacity)))
      continue;
    const chance_list chances = detail::in_doubles(detail::in_one_row(given.net.chances));
    const routing found =
        route_program(given.net.graph, given.ask, capacity_supply::fixed(given.capacity))
            .solve(chances, 0, detail::budget());
    CHECK(found.status == solver_status::optimal);

    packing_model listed{.row_limit = given.capacity};
    for (double& limit : listed.row_limit)
      limit = std::min(limit, 1e3);
    for (const auto& path : test::every_path(given)) {
      for (const detail::id e : path)
        listed.add_entry(static_cast<int>(e), 1);
      listed.end_column(detail::flow::path_chance(path, chances).p, unlimited);
    }
    double truth = 0;
    if (linear_solver solver; !listed.gain.empty()) {
      REQUIRE(solver.solve(listed, detail::budget()) == solver_status::optimal);
      for (std::size_t path = 0; path < listed.gain.size(); ++path)
        truth += listed.gain[path] * solver.values()[path];
    }
    CHECK(found.value == Approx(truth).epsilon(1e-9));
    const detail::flow::flow_problem<double> plain{test::in_scalar<double>(given), given.capacity};
    CHECK(found.value <=
          detail::flow::distribution(plain, detail::budget(), {}).expected_flow.value + 1e-9);
    positive += truth > 0 ? 1U : 0U;
  }
  if (test::all_seeds())
    CHECK(positive > 50);
}

TEST_CASE("Yim's lower bound has the published values") {
  for (const auto& [name, value] :
       {std::pair{"example", 4.608}, {"a", 167.0817383424}, {"b", 343.885634375}}) {
    const test::jansen_network j(name);
    const auto found = flow_lower_bound(j.net, j.asked, j.model(), j.capacity);
    CHECK(found.lower_bound == Approx(value).epsilon(1e-10));
    double sum = 0;
    for (const auto& used : found.routes)
      sum += used.flow * used.path.value.p;
    CHECK(sum == Approx(value).epsilon(1e-10));
  }
}

TEST_CASE("the Jain-Gopal model gives Jansen's table 9") {
  const test::jansen_network a("a");
  const auto reliability_for = [&](double budget) {
    return spend(a, investment_model::jain_gopal, budget, {.index = {path_length::all_nodes}})
        .after.reliability.reliability;
  };
  CHECK(reliability_for(2000) == Approx(0.300).epsilon(1e-3)); // node 14
  CHECK(reliability_for(2800) == Approx(0.376).epsilon(1e-3)); // node 16
  CHECK(reliability_for(3600) == Approx(0.376).epsilon(1e-3)); // node 15
  CHECK(reliability_for(6400) == Approx(0.376).epsilon(1e-3)); // node 2

  // For the last two rows he breaks a tie in favour of one path; here the rest is not for sale.
  std::vector<double> links(a.net.links().size(), std::numeric_limits<double>::infinity());
  std::vector<double> nodes(a.net.node_count(), 400);
  nodes[a.net.node("17")] = nodes[a.net.node("18")] = links.front();
  for (const auto& [from, to, expected] : {std::tuple{"19", "16", 0.6956}, {"14", "19", 1.0}}) {
    links[a.link(from, to).index] = 400;
    const auto plan = invest(a.net, a.asked, a.model(), a.capacity,
                             funds(10'800).with_step_cost(links_and_nodes(
                                 io::link_map<double>(links), io::node_map<double>(nodes))),
                             investment_model::jain_gopal, {}, {.index = {path_length::all_nodes}});
    CHECK(plan.after.reliability.reliability == Approx(expected).epsilon(1e-4));
  }
}

TEST_CASE("Relmax gives Jansen's tables 12 and 15") {
  const test::jansen_network b("b");
  constexpr std::array reliability{0.6011, 0.6809, 0.7607, 0.8404, 0.9202, 1.0};
  constexpr std::array flow{1343, 1363, 1303, 1163, 943, 643};
  for (std::size_t row = 0; row < flow.size(); ++row)
    for (const std::optional<double> step : {std::optional<double>(), std::optional(0.1)}) {
      const auto plan =
          spend(b, investment_model::relmax, 2000,
                {.probability_step = step, .survivability_budget = 400 * static_cast<double>(row)});
      CHECK(plan.after.reliability.reliability == Approx(reliability.at(row)).epsilon(1e-4));
      CHECK(std::floor(flow_after(plan)) == flow.at(row));
      REQUIRE(plan.links.size() == 1);
      CHECK((plan.links.front().element == b.link("4", "24")));
    }
  // His first row holds capacities to the network's largest.
  CHECK(flow_after(spend(b, investment_model::capacity, 2000, {.max_capacity = 2400})) ==
        Approx(1261.80).epsilon(1e-5));
  const auto plenty = spend(b, investment_model::relmax, 4000);
  CHECK(plenty.after.reliability.unreliability == 0);
  CHECK(flow_after(plenty) == Approx(2643.885634375));
}

TEST_CASE("capacity in lots equals exhaustive search") {
  const test::jansen_network example("example");
  constexpr double lot = 1.5;
  constexpr std::size_t links = 7;
  double best = 0;
  for (std::size_t choice = 0; choice < links * links * links; ++choice) {
    std::vector<double> capacity = example.capacity.values();
    for (const std::size_t place : {std::size_t{1}, links, links * links})
      capacity[choice / place % links] += lot;
    best = std::max(best, flow_lower_bound(example.net, example.asked, example.model(),
                                           io::link_map<double>(capacity))
                              .lower_bound);
  }
  const auto plan = spend(example, investment_model::capacity, 5.9, {.capacity_step = lot});
  CHECK(plan.status == solver_status::optimal);
  CHECK(flow_after(plan) == Approx(best).epsilon(1e-9));
  for (const auto& bought : plan.links)
    CHECK(std::fmod(bought.added_capacity, lot) == 0);
  CHECK(flow_after(spend(example, investment_model::capacity, 5.9)) > best + 0.01);
}

TEST_CASE("infeasible, unbounded and timed-out are each a status") {
  const test::jansen_network a("a");
  const auto perfect = spend(a, investment_model::perfect_path, 8000);
  CHECK(perfect.status == solver_status::optimal);
  CHECK(perfect.cost == 7200); // nodes 14 and 16, and the links through node 19
  CHECK(perfect.after.reliability.unreliability == 0);
  CHECK(spend(a, investment_model::perfect_path, 7200).status == solver_status::optimal);
  const auto poor = spend(a, investment_model::perfect_path, 7199);
  CHECK(poor.status == solver_status::infeasible);
  CHECK(poor.budget_needed.value_or(0) == 7200);
  CHECK(poor.cost == 0);
  CHECK(spend(a, investment_model::flomax, 400, {.min_reliability = 0.9}).status ==
        solver_status::infeasible);

  netrel::stop_source stop;
  stop.request_stop();
  const auto gratis = funds(100).with_step_cost(400).with_capacity_cost(0);
  for (const auto chosen : {investment_model::capacity, investment_model::flomax}) {
    CHECK(invest(a.net, a.asked, a.model(), a.capacity, gratis, chosen).status ==
          solver_status::unbounded);
    const auto stopped = invest(a.net, a.asked, a.model(), a.capacity, gratis.with_capacity_cost(1),
                                chosen, {.stop_token = stop.get_token()});
    CHECK(stopped.status == solver_status::timed_out);
    CHECK(stopped.stopped == stop_reason::requested);
  }
  CHECK_THROWS_AS(spend(a, investment_model::capacity, -1), input_error);
  CHECK_THROWS_AS(spend(a, investment_model::capacity, 1, {.min_reliability = 0.5}), input_error);
}

} // namespace
