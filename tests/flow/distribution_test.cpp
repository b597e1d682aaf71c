#include "jansen.hpp"
#include "random_flow.hpp"

#include <netrel/flow.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <doctest/doctest.h>

#include <cmath>
#include <map>
#include <stop_token>

namespace {

using namespace netrel;
using test::rational;

struct flow_link {
  double p;
  double capacity;
};
using flow_graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS,
                                         boost::no_property, flow_link>;

flow_graph parallel_links(const std::vector<flow_link>& links) {
  flow_graph g(2);
  for (const flow_link& link : links)
    add_edge(0, 1, link, g);
  return g;
}

flow_result<double> across(const flow_graph& g, const flow_settings& settings = {},
                           const options& goals = {}) {
  return flow_distribution(g, two_terminal(0, 1), get(&flow_link::p, g),
                           get(&flow_link::capacity, g), goals, settings);
}

void check_encloses(const ranged_value<rational>& bounds, const rational& truth) {
  CHECK(bounds.lower <= truth);
  CHECK(truth <= bounds.upper);
}

TEST_CASE("both methods give the distribution that enumeration gives, and bounds hold") {
  unsigned varied = 0;
  for (unsigned seed = 0; seed < test::seeds(400); ++seed) {
    const auto given = test::random_flow_problem(
        seed, {.max_nodes = 5, .max_uncertain = 8, .shared_risks = seed % 4 == 3});
    INFO("seed ", seed, ": ", test::describe(given));
    const auto solve = [&](flow_method method, std::optional<std::size_t> events = {}) {
      return detail::flow::distribution(given, detail::budget(), {2.5, method, events});
    };
    const double most =
        test::least_cut(given, {std::vector<bool>(given.net.graph.links.size(), true),
                                std::vector<bool>(given.net.graph.node_count, true)});
    if (std::isinf(most)) {
      CHECK_THROWS_AS(static_cast<void>(solve(flow_method::automatic)), input_error);
      continue;
    }
    std::map<double, rational> truth;
    test::for_each_state(given.net, [&](const test::state& up, const rational& chance) {
      truth[test::least_cut(given, up)] += chance;
    });
    varied += truth.size() > 2 ? 1U : 0U;
    rational mean;
    rational met;
    rational share;
    for (const auto& [flow, chance] : truth) {
      mean += rational(flow) * chance;
      met += flow >= 2.5 ? chance : rational(0);
      share += rational(std::min(flow, 2.5)) * 2 / 5 * chance;
    }

    for (const flow_method method : {flow_method::sweep, flow_method::partition}) {
      const flow_result<rational> found = solve(method);
      std::map<double, rational> levels;
      for (const auto& level : found.levels)
        levels[level.flow] = level.probability;
      CHECK(found.exact);
      CHECK(found.max_flow == most);
      CHECK((levels == truth));
      CHECK(found.expected_flow.value == mean);
      CHECK(found.demand_reliability.value == met);
      CHECK(found.performance_index.value == share);
    }
    if (most > 2.5) { // capped at the demand, as the default does for the figures about it
      auto units = detail::flow::in_finite_units(given, 2.5);
      units.max_flow = units.demand.value_or(0);
      const detail::flow::stochastic_arcs<rational> arcs(given, units);
      const detail::budget limits;
      for (const auto& masses : {detail::flow::sweep_cuts(arcs, limits),
                                 detail::flow::flow_partition<rational>(arcs).run(limits, 1000)}) {
        const auto found = detail::flow::summarise(masses, units, "");
        CHECK(found.demand_unreliability.value == 1 - met);
        CHECK(found.performance_index.value == share);
      }
    }
    for (const std::size_t events : {0U, 1U, 2U, 5U}) {
      const flow_result<rational> found = solve(flow_method::partition, events);
      check_encloses(found.expected_flow, mean);
      check_encloses(found.demand_reliability, met);
      check_encloses(found.demand_unreliability, 1 - met);
      check_encloses(found.performance_index, share);
    }
    CHECK(detail::flow::flow_of_mean_capacities(
              given.net.graph, given.ask, detail::in_one_row(given.net.chances), given.capacity) >=
          static_cast<double>(mean) - 1e-12);
  }
  if (test::all_seeds())
    CHECK(varied > 60);
}

TEST_CASE("Jansen's example has the figures of his table 1, with state 38 corrected") {
  const test::jansen_network example("example");
  const auto at = [&](std::optional<double> demand) {
    return flow_distribution(example.net, example.asked, example.model(), example.capacity, {},
                             {.demand = demand});
  };
  CHECK(maximum_flow(example.net, example.asked, example.model(), example.capacity) == 9);
  CHECK(flow_upper_bound(example.net, example.asked, example.model(), example.capacity) ==
        doctest::Approx(7.2));
  CHECK(at({}).expected_flow.value == doctest::Approx(4.8586752).epsilon(1e-12));
  CHECK(at({}).demand_reliability.value == doctest::Approx(0.2097).epsilon(1e-4));
  CHECK(at({}).performance_index.value == doctest::Approx(0.5398).epsilon(1e-4));
  CHECK(at(7).performance_index.value == doctest::Approx(0.6341).epsilon(1e-4));
  CHECK(at(7).demand_reliability.value == doctest::Approx(0.3801088).epsilon(1e-12));
  CHECK(at(10).demand_reliability.upper == 0);
}

TEST_CASE("networks A, B and C are exact, and the other methods agree") {
  for (const auto& [name, reliability] :
       {std::pair{"a", 0.150432672}, {"b", 0.6011662987569417}, {"c", 0.6156992428276512}}) {
    const test::jansen_network j(name);
    const auto exact = flow_distribution(j.net, j.asked, j.model(), j.capacity);
    REQUIRE(exact.exact);
    CHECK(exact.levels.at(1).at_least.value == doctest::Approx(reliability).epsilon(1e-12));
    const double mean = exact.expected_flow.value;

    const auto bounds = flow_distribution(j.net, j.asked, j.model(), j.capacity, {},
                                          {.method = flow_method::partition, .max_events = 5000});
    CHECK(bounds.expected_flow.lower <= mean * (1 + 1e-12));
    CHECK(bounds.expected_flow.upper >= mean * (1 - 1e-12));

    const auto sampled = [&](unsigned threads) {
      return sample_flow(j.net, j.asked, j.model(), j.capacity, {.threads = threads},
                         {.samples = 20'000});
    };
    const estimate guess = sampled(1).expected_flow;
    CHECK(guess.samples == 20'000);
    CHECK(std::abs(guess.value - mean) < 4 * guess.standard_error);
    CHECK(guess.standard_error < 0.03 * mean);
    CHECK(sampled(3).expected_flow == guess);
  }
}

TEST_CASE("decimal capacities add up without rounding") {
  const flow_result<double> found =
      across(parallel_links({{0.5, 0.1}, {0.5, 0.7}}), {.demand = 0.8});
  CHECK(found.max_flow == 0.8);
  CHECK(found.demand_reliability.value == 0.25);

  const auto thirds =
      parallel_links({{0.5, 1.0 / 3}, {0.5, 1.0 / 3}, {0.5, 2.0 / 3}, {0.5, 1.0 / 3}});
  for (const flow_method method : {flow_method::sweep, flow_method::partition}) {
    const flow_result<double> rounded = across(thirds, {1, method});
    CHECK(rounded.levels.size() == 6);
    CHECK(rounded.demand_reliability.value == 0.5);
  }
}

TEST_CASE("a small chance of falling short keeps its digits") {
  const flow_graph g = parallel_links({{1e-12, 1}, {1e-12, 1}, {1e-12, 1}});
  const auto found =
      flow_distribution(g, two_terminal(0, 1), failure_probabilities(get(&flow_link::p, g)),
                        uniform(1), {}, {.demand = 2});
  CHECK(found.demand_unreliability.value / 3e-24 == doctest::Approx(1).epsilon(1e-11));
}

TEST_CASE("tolerances and limits end the work with bounds") {
  const flow_graph g = parallel_links(std::vector<flow_link>(24, {0.99, 1}));
  const flow_settings partition{.method = flow_method::partition};
  const auto close = across(g, partition, {.relative_tolerance = 1e-4});
  CHECK(close.stopped == stop_reason::tolerance);
  CHECK(close.expected_flow.lower <= 23.76);
  CHECK(close.expected_flow.upper >= 23.76);
  CHECK(close.expected_flow.upper - close.expected_flow.lower <= 1.001e-4 * 23.76);
  CHECK(across(g, partition, {.memory_limit = 1 << 16}).stopped == stop_reason::memory_limit);

  const std::stop_source stop;
  std::stop_source(stop).request_stop();
  const auto stopped = across(g, {}, {.stop_token = stop.get_token()});
  CHECK(stopped.stopped == stop_reason::requested);
  CHECK(stopped.expected_flow.upper == 24);
  CHECK_THROWS_AS(across(g, {.method = flow_method::sweep}, {.stop_token = stop.get_token()}),
                  limit_error);
}

TEST_CASE("flow refuses what it cannot answer") {
  const flow_graph g = parallel_links({{0.5, 1}});
  const auto p = get(&flow_link::p, g);
  CHECK_THROWS_AS(static_cast<void>(maximum_flow(g, all_terminal(), p, uniform(1))),
                  unsupported_question);
  CHECK_THROWS_AS(
      static_cast<void>(maximum_flow(g, two_terminal(0, 1).within_hops(0), p, uniform(1))),
      unsupported_question);
  CHECK_THROWS_WITH(across(parallel_links({{0.5, -1}})),
                    "link 0 (0 to 1) has the capacity -1; it must be zero or more");
  CHECK_THROWS_AS(across(g, {.demand = 0}), input_error);
  CHECK(maximum_flow(g, two_terminal(0, 1), p, links_and_nodes(uniform(5), uniform(2))) == 2);
}

} // namespace
