#include "analysis/lattices.hpp"
#include "support/random_problem.hpp"

#include <netrel/analysis/availability.hpp>
#include <netrel/analysis/importance.hpp>
#include <netrel/analysis/reliability.hpp>
#include <netrel/analysis/sweeps.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <thread>
#include <vector>

using netrel::uniform;
using netrel::test::agrees;
using netrel::test::rational;

namespace {

netrel::test::exact_problem problem_to_compile(unsigned seed) {
  return netrel::test::random_problem(seed, {.max_nodes = 7,
                                             .max_links = 13,
                                             .max_uncertain = 7,
                                             .hop_limits = seed % 4 == 0,
                                             .shared_risks = seed % 3 == 0});
}

void check_importance(netrel::test::exact_problem& problem, netrel::probability<rational>& element,
                      const netrel::element_importance<rational>& found, const rational& overall) {
  const auto own = element;
  element = {};
  const rational if_up = 1 - netrel::test::enumerated_reliability(problem);
  element = {0, 1};
  const rational if_down = 1 - netrel::test::enumerated_reliability(problem);
  element = own;
  REQUIRE(found.birnbaum == if_down - if_up);
  REQUIRE(found.improvement_potential == overall - if_up);
  const auto ratio = [](const rational& a, const rational& b) {
    return b == 0 ? std::nullopt : std::optional<rational>(a / b);
  };
  REQUIRE(found.criticality == ratio(overall - if_up, overall));
  REQUIRE(found.risk_achievement_worth == ratio(if_down, overall));
  REQUIRE(found.risk_reduction_worth == ratio(overall, if_up));
}

} // namespace

TEST_CASE("a compiled model equals enumeration at other probabilities") {
  for (unsigned seed = 0; seed < netrel::test::seeds(150); ++seed) {
    auto problem = problem_to_compile(seed);
    INFO("seed ", seed, ": ", netrel::test::describe(problem));
    const netrel::compiled_model model(problem, netrel::detail::budget(),
                                       {netrel::perfect_nodes::variable});
    std::ranges::reverse(problem.net.chances.links);
    std::ranges::reverse(problem.net.chances.nodes);
    const auto answer = model.evaluate(problem.net.chances);
    REQUIRE(answer.reliability == netrel::test::enumerated_reliability(problem));
    REQUIRE(answer.unreliability == 1 - answer.reliability);
  }
}

TEST_CASE("every importance equals its definition, for perfect and broken elements too") {
  for (unsigned seed = 0; seed < netrel::test::seeds(120); ++seed) {
    auto problem = problem_to_compile(seed);
    INFO("seed ", seed, ": ", netrel::test::describe(problem));
    auto& chances = problem.net.chances;
    const auto found = netrel::importance(
        {problem, netrel::detail::budget(), {netrel::perfect_nodes::differentiable}}, chances);
    for (std::size_t i = 0; i < chances.links.size(); ++i)
      check_importance(problem, chances.links[i], found.links.at(i), found.unreliability);
    for (std::size_t i = 0; i < chances.nodes.size(); ++i)
      check_importance(problem, chances.nodes[i], found.nodes.at(i), found.unreliability);
    for (std::size_t i = 0; i < chances.groups.size(); ++i)
      check_importance(problem, chances.groups[i], found.groups.at(i), found.unreliability);
  }
}

TEST_CASE("a perfect node's importance is what its loss costs, on networks that do not reduce") {
  for (unsigned seed = 0; seed < netrel::test::seeds(40); ++seed) {
    auto problem = netrel::test::random_problem(seed, {.max_nodes = 12,
                                                       .max_links = 26,
                                                       .max_uncertain = 40,
                                                       .hop_limits = seed % 5 == 0,
                                                       .shared_risks = seed % 3 == 0});
    INFO("seed ", seed, ": ", netrel::test::describe(problem));
    const netrel::detail::budget limits;
    const auto found =
        netrel::compiled_model(problem, limits, {netrel::perfect_nodes::differentiable})
            .gradient(problem.net.chances);
    for (std::size_t v = 0; v < problem.net.graph.node_count; ++v) {
      if (problem.net.chances.nodes[v].q != 0)
        continue;
      auto without = problem;
      without.net.chances.nodes[v] = {0, 1};
      REQUIRE(found.birnbaum.nodes[v] ==
              rational(found.reliability - netrel::detail::solve(without, limits).reliability));
    }
  }
}

TEST_CASE("importance stays accurate when the unreliability is 1e-12") {
  auto g = netrel::test::grid(3, 4);
  add_edge(11, 12, g); // decides nearly every outage
  const auto asked = netrel::two_terminal(5, 12);
  const auto truth =
      netrel::importance(g, asked, uniform(netrel::fails_with(rational(1, 1'000'000'000'000))));
  const auto found = netrel::importance(g, asked, uniform(netrel::fails_with(1e-12L)));
  const auto wide = [](const rational& x) { return static_cast<long double>(x); };
  CHECK(agrees(found.links.back().risk_reduction_worth.value(),
               wide(truth.links.back().risk_reduction_worth.value())));
  for (std::size_t i = 0; i < num_edges(g); ++i)
    if (truth.links[i].birnbaum > rational(1e-30))
      CHECK(agrees(found.links[i].birnbaum, wide(truth.links[i].birnbaum), 1e-9L));
  for (std::size_t v = 0; v < num_vertices(g); ++v)
    if (truth.nodes[v].birnbaum > rational(1e-30))
      CHECK(agrees(found.nodes[v].birnbaum, wide(truth.nodes[v].birnbaum), 1e-9L));
}

TEST_CASE("a truncated model encloses the truth and estimates importance") {
  const auto g = netrel::test::grid(16, 16);
  const auto p = uniform(netrel::fails_with(1e-4L));
  CHECK_THROWS_WITH_AS(
      (void)netrel::compile(g, netrel::all_terminal(), p, {.memory_limit = 1U << 24U}),
      doctest::Contains("tolerance"), netrel::limit_error);
  const auto found = netrel::importance(g, netrel::all_terminal(), p,
                                        {.relative_tolerance = 1e-2, .memory_limit = 1U << 26U});
  // Four corners hang on two links. Three links cut off 56 other rim nodes and 8 pairs at corners.
  CHECK_FALSE(found.exact);
  CHECK(found.unreliability_lower <= 4e-8L + 65e-12L);
  CHECK(found.unreliability_upper >= 4e-8L + 63e-12L);
  CHECK(agrees(found.unreliability_upper, found.unreliability_lower, 1e-2L));
  CHECK(agrees(found.links.front().birnbaum, 1e-4L, 1e-2L));
}

TEST_CASE("threads share a model, and wrong lists are refused") {
  const auto g = netrel::test::grid(5, 5);
  const auto model = netrel::compile(g, netrel::two_terminal(0, 24), uniform(0.9L));
  auto chances = netrel::probabilities_of(g, uniform(0.8L));
  long double other = 0;
  std::thread thread([&] { other = model.evaluate(chances).reliability; });
  const long double own = model.evaluate(chances).reliability;
  thread.join();
  CHECK(own == other);

  chances.nodes[3] = netrel::works_with(0.5L);
  CHECK_THROWS_WITH_AS((void)model.evaluate(chances), doctest::Contains("node 3"),
                       netrel::input_error);
  chances.links.pop_back();
  CHECK_THROWS_WITH_AS((void)model.evaluate(chances), doctest::Contains("40 links"),
                       netrel::input_error);
}

TEST_CASE("sweeps follow the bridge's polynomial") {
  const auto g = netrel::test::bridge();
  const auto model = netrel::compile(g, netrel::two_terminal(0, 3), uniform(0.9L));
  // The bridge is its own dual, so the same polynomial gives the unreliability from q.
  const auto polynomial = [](long double x) { return x * x * (2 + x * (2 + x * (2 * x - 5))); };
  const auto by_p = netrel::sweep_links(model, netrel::probabilities_of(g, uniform(0.9L)),
                                        {netrel::works_with(0.3L), netrel::fails_with(1e-9L)});
  CHECK(agrees(by_p.at(0).reliability, polynomial(0.3L)));
  CHECK(agrees(by_p.at(1).unreliability, polynomial(1e-9L)));
  const auto by_time =
      netrel::sweep_time<long double>(model, {std::vector(5, 0.01L)}, {0, 1e-9L, 30, 200});
  CHECK(by_time.at(0).reliability == 1);
  CHECK(agrees(by_time.at(1).unreliability, polynomial(-std::expm1(-1e-11L))));
  CHECK(agrees(by_time.at(2).reliability, polynomial(std::exp(-0.3L))));
  CHECK(agrees(by_time.at(3).reliability, polynomial(std::exp(-2.0L))));
  CHECK_THROWS_AS((void)netrel::sweep_time<long double>(model, {std::vector(5, -1.0L)}, {1}),
                  netrel::input_error);
}

TEST_CASE("failure frequency is the flow of probability out of the working states") {
  auto problem = netrel::detail::flatten(netrel::test::bridge(), netrel::two_terminal(0, 3),
                                         uniform(rational(1)));
  netrel::per_element<netrel::repairable<rational>> elements;
  for (int i = 0; i < 5; ++i) {
    elements.links.push_back({rational(100 + 30 * i), rational(1 + i)});
    problem.net.chances.links[elements.links.size() - 1] = elements.links.back().chance();
  }
  rational flow = 0;
  netrel::test::for_each_state(problem.net, [&](netrel::test::state up, const rational& mass) {
    if (!netrel::test::holds(problem.net.graph, problem.ask, up))
      return;
    for (std::size_t i = 0; i < 5; ++i) {
      const bool was_up = up.links[i];
      up.links[i] = false;
      if (!netrel::test::holds(problem.net.graph, problem.ask, up))
        flow += mass / elements.links[i].mtbf.value();
      up.links[i] = was_up;
    }
  });
  const auto found = netrel::availability({problem, netrel::detail::budget()}, elements);
  CHECK(found.failure_frequency == flow);
  CHECK(found.mean_outage == rational((1 - netrel::test::enumerated_reliability(problem)) / flow));
}
