#include <netrel/flow.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <cstdint>

namespace netrel::test::flow_estimates {
namespace {

using lattice = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

/// From one side to the other of a grid of 3 by 4 nodes. The sweep has the exact figures.
struct crossing {
  static constexpr std::size_t rows = 3;
  static constexpr std::size_t columns = 4;

  explicit crossing(double link_failure) : q(link_failure) {
    for (std::size_t v = 0; v < rows * columns; ++v) {
      if (v % columns + 1 < columns)
        add_edge(v, v + 1, g);
      if (v + columns < rows * columns)
        add_edge(v, v + columns, g);
    }
  }

  [[nodiscard]] flow_result<double> exactly() const {
    return flow_distribution(g, asked, uniform(fails_with(q)), uniform(1), {},
                             {.demand = 2, .method = flow_method::sweep});
  }

  /// Without the sweep, and with a partition that splits only so many events.
  [[nodiscard]] flow_result<double> held_back(const options& options,
                                              std::size_t events = 5) const {
    namespace flow = detail::flow;
    const flow_settings settings{.demand = 2, .max_events = events};
    const auto given = flow::flatten_flow(g, detail::indexed_graph<lattice>(g), asked,
                                          uniform(fails_with(q)), uniform(1));
    const flow::whole_units units = flow::in_finite_units(given, settings.demand);
    const flow::stochastic_arcs<double> arcs(given, units);
    const detail::budget limits(options);
    return flow::distribution_finder<double>(
               arcs, units, settings, flow::flow_precision::of(options.precision, true), limits)
        .by_partition_and_samples();
  }

  question<std::size_t> asked = any_to_any<std::size_t>({0, 4, 8}, {3, 7, 11});
  lattice g{rows * columns};
  double q;
};

bool holds(const estimate& figure, double truth) {
  return figure.lower <= truth * (1 + 1e-12) && figure.upper >= truth * (1 - 1e-12);
}

void check_bounds(const ranged_value<double>& figure, double truth) {
  CHECK(figure.lower <= truth * (1 + 1e-12));
  CHECK(figure.upper >= truth * (1 - 1e-12));
  CHECK(figure.lower <= figure.value);
  CHECK(figure.value <= figure.upper);
}

TEST_CASE("estimates of the flow cover the truth as often as they say") {
  const crossing network(0.3);
  const flow_result<double> truth = network.exactly();
  constexpr unsigned runs = 20;
  unsigned covered = 0;
  double errors = 0;
  for (std::uint64_t seed = 1; seed <= runs; ++seed) {
    const auto found =
        network.held_back({.threads = 1, .precision = 0.2, .seed = seed, .confidence = 0.8});
    REQUIRE(found.estimate);
    const flow_estimate sampled = found.estimate.value_or(flow_estimate{});
    CHECK(found.stopped == stop_reason::tolerance);
    check_bounds(found.expected_flow, truth.expected_flow.value);
    check_bounds(found.demand_unreliability, truth.demand_unreliability.value);
    CHECK(found.expected_flow.value == sampled.expected_flow.value);
    covered += holds(sampled.expected_flow, truth.expected_flow.value) ? 1U : 0U;
    covered += holds(sampled.demand_reliability, truth.demand_reliability.value) ? 1U : 0U;
    errors += (sampled.expected_flow.value - truth.expected_flow.value) /
              sampled.expected_flow.standard_error;
  }
  CHECK(covered >= 26); // of 40, where 32 are expected
  CHECK(covered < 2 * runs);
  CHECK(std::abs(errors) < 3.5 * std::sqrt(runs));
}

TEST_CASE("with no goal, the flow is estimated to the usual precision, level by level") {
  const crossing network(0.3);
  const flow_result<double> truth = network.exactly();
  const auto found = network.held_back({.threads = 1, .confidence = 0.99});
  const flow_estimate sampled = found.estimate.value_or(flow_estimate{});
  CHECK(found.stopped == stop_reason::tolerance);
  CHECK(holds(sampled.expected_flow, truth.expected_flow.value));
  CHECK(holds(sampled.performance_index, truth.performance_index.value));
  CHECK(sampled.expected_flow.upper - sampled.expected_flow.lower <=
        2 * usual_flow_precision * truth.expected_flow.value);
  REQUIRE(found.levels.size() == truth.levels.size());
  for (std::size_t i = 1; i < truth.levels.size(); ++i)
    CHECK(holds(found.levels[i].at_least_estimate.value_or(estimate{}),
                truth.levels[i].at_least.value));
}

TEST_CASE("a seed gives one estimate of the flow on any number of threads") {
  const crossing network(0.3);
  const auto mean = [&](unsigned threads, std::uint64_t seed) {
    return network.held_back({.threads = threads, .precision = 0.2, .seed = seed})
        .expected_flow.value;
  };
  CHECK(mean(1, 1) == mean(3, 1));
  CHECK(mean(1, 1) != mean(1, 2));
}

TEST_CASE("a rare shortfall takes far fewer samples than its odds") {
  const crossing network(3e-4);
  const double truth = network.exactly().demand_unreliability.value;
  const auto found = network.held_back({.precision = 0.01, .confidence = 0.999}, 12);
  const estimate sampled = found.estimate.value_or(flow_estimate{}).demand_unreliability;
  CHECK(found.stopped == stop_reason::tolerance);
  CHECK(holds(sampled, truth));
  CHECK(static_cast<double>(sampled.samples) * truth < 1);
}

TEST_CASE("a demand gets work of its own where the whole distribution is out of reach") {
  // The sweep cannot hold the 2^24 sums of these capacities. One link meets the demand.
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, double> g(
      2);
  constexpr int links = 24;
  for (int i = 0; i < links; ++i)
    add_edge(0, 1, std::ldexp(1, links) + std::ldexp(1, i), g);
  const auto found = flow_distribution(
      g, two_terminal(0, 1), uniform(0.5), get(boost::edge_bundle, g),
      {.memory_limit = 1 << 18, .precision = 0.05}, {.demand = 1, .max_events = 30});
  CHECK(!found.exact);
  CHECK(found.stopped == stop_reason::tolerance);
  CHECK(found.demand_unreliability.value == std::ldexp(1, -links));
  CHECK(found.demand_unreliability.upper == found.demand_unreliability.lower);
  CHECK(found.expected_flow.value / std::ldexp(12.5, links) == doctest::Approx(1).epsilon(0.02));
}

TEST_CASE("a chance of falling short of 1e-20 meets a precision") {
  const crossing network(3e-11);
  const double truth = network.exactly().demand_unreliability.value;
  REQUIRE(truth < 1e-20);
  const auto found = network.held_back({.precision = 0.1, .confidence = 0.999}, 40);
  CHECK(found.stopped == stop_reason::tolerance);
  check_bounds(found.demand_unreliability, truth);
  CHECK(found.demand_unreliability.value / truth == doctest::Approx(1).epsilon(0.1));
}

} // namespace
} // namespace netrel::test::flow_estimates
