#include "analysis/lattices.hpp"
#include "supply/enumeration.hpp"
#include "support/bounds.hpp"

#include <netrel/analysis/reliability.hpp>
#include <netrel/analysis/supply_model.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <vector>

using netrel::perfect_nodes;
using netrel::uniform;
using netrel::detail::budget;
using netrel::test::agrees;
using netrel::test::enumerated_supply;
using netrel::test::random_supply;
using netrel::test::rational;
using netrel::test::with_chance;

TEST_CASE("a supply model gives every node's enumerated chance") {
  for (unsigned seed = 0; seed < netrel::test::seeds(150); ++seed) {
    const auto problem = random_supply(seed);
    INFO("seed ", seed, ": ", netrel::test::describe({problem.net}));
    const enumerated_supply truth(problem);
    const netrel::supply_model model(problem, budget());
    const auto found = model.evaluate(problem.net.chances);
    REQUIRE(found.exact);
    for (std::size_t v = 0; v < truth.cut_off.size(); ++v)
      REQUIRE(netrel::test::is_exactly(found.nodes[v], 1 - truth.cut_off[v]));
    REQUIRE(found.unserved_demand.value == truth.unserved);
    REQUIRE(model.unserved_demand(problem.net.chances).value == truth.unserved);
  }
}

TEST_CASE("the gradient is the unserved demand with an element down, less that with it up") {
  for (unsigned seed = 0; seed < netrel::test::seeds(24); ++seed) {
    const auto problem = random_supply(seed, 3);
    INFO("seed ", seed, ": ", netrel::test::describe({problem.net}));
    const netrel::supply_model model(
        problem, budget(),
        {seed % 2 == 0 ? perfect_nodes::differentiable : perfect_nodes::variable});
    const auto slopes = netrel::detail::in_one_row(model.gradient(problem.net.chances).birnbaum);
    for (std::size_t e = 0; e < slopes.size(); ++e) {
      const auto down = with_chance(problem, e, {0, 1});
      const rational if_down = enumerated_supply(down).unserved;
      REQUIRE(slopes[e] == if_down - enumerated_supply(with_chance(problem, e, {1, 0})).unserved);
      if (seed % 2 == 1)
        REQUIRE(model.unserved_demand(down.net.chances).value == if_down);
    }
  }
}

TEST_CASE("every truncated supply circuit holds the truth") {
  std::size_t truncated = 0;
  for (unsigned seed = 0; seed < netrel::test::seeds(60); ++seed) {
    const auto problem = random_supply(seed);
    INFO("seed ", seed, ": ", netrel::test::describe({problem.net}));
    const enumerated_supply truth(problem);
    auto ranked = netrel::detail::in_doubles(problem); // by other chances, so that much is dropped
    ranked.net.chances.links.assign(ranked.net.graph.links.size(), netrel::fails_with(0.01));
    const budget limits;
    netrel::detail::supply_compiler compiler(
        ranked, netrel::detail::decomposition::usages_of(problem.net.chances), limits);
    const auto circuit = compiler.tighter(0, 1).value();
    truncated += circuit.truncated ? 1U : 0U;
    const auto found = to_supply_result(
        circuit.evaluate(netrel::detail::in_one_row(problem.net.chances), problem.demands),
        problem.demands, circuit.stopped);
    for (std::size_t v = 0; v < truth.cut_off.size(); ++v)
      REQUIRE(netrel::test::brackets(found.nodes[v], 1 - truth.cut_off[v]));
    REQUIRE(found.unserved_demand.lower <= truth.unserved);
    REQUIRE(truth.unserved <= found.unserved_demand.upper);
  }
  if (netrel::test::all_seeds())
    CHECK(truncated >= 10);
}

TEST_CASE("a supply model that does not fit is refused, or truncated to a tolerance") {
  const auto g = netrel::test::grid(7, 7);
  const netrel::uniform p(0.999);
  const double truth = netrel::supply(g, {{0}}, p).unserved_demand.value;
  netrel::options options{.memory_limit = 1U << 20U, .threads = 1};
  CHECK_THROWS_AS((void)netrel::compile_supply(g, {{0}}, p, options), netrel::limit_error);
  options.relative_tolerance = 1e-3;
  const auto model = netrel::compile_supply(g, {{0}}, p, options);
  CHECK_FALSE(model.exact());
  const auto found = model.unserved_demand(netrel::probabilities_of(g, p));
  CHECK(found.lower <= truth);
  CHECK(found.upper >= truth);
  CHECK(found.upper - found.lower <= 1e-3 * truth);
}

TEST_CASE("both chances of a node keep their digits, however small") {
  // On a ring, node k is cut off when both ways round are: (1 - p^k) (1 - p^(n - k)).
  auto ring = netrel::test::grid(1, 9);
  add_edge(0, 8, ring);
  for (const long double q : {1e-20L, 1e-200L}) {
    const auto model = uniform(netrel::fails_with(q));
    const auto found =
        netrel::compile_supply(ring, {{0}}, model).gradient(netrel::probabilities_of(ring, model));
    CHECK(found.nodes[0].unreliability == 0);
    for (unsigned k = 1; k < 9; ++k)
      CHECK(agrees(found.nodes[k].unreliability, k * (9 - k) * q * q));
    CHECK(agrees(found.birnbaum.links[0].value(), 36 * q));
    CHECK_FALSE(found.birnbaum.nodes[3]);
  }
  const auto path = netrel::test::grid(1, 40);
  const auto model = uniform(1e-10L);
  const auto far =
      netrel::compile_supply(path, {{0}}, model).evaluate(netrel::probabilities_of(path, model));
  CHECK(agrees(far.nodes[39].reliability, 1e-390L));
}

TEST_CASE("each node of a network whose tree is searched for agrees with its own solve") {
  auto g = netrel::test::grid(5, 6);
  for (const std::size_t v : {3U, 14U, 14U, 29U})
    add_edge(v, add_vertex(g), g);
  const auto model = uniform(0.9L);
  const std::vector<std::size_t> sources{0, 16};
  const auto found =
      netrel::compile_supply(g, {sources}, model).evaluate(netrel::probabilities_of(g, model));
  for (std::size_t v = 1; v < num_vertices(g); v += 4)
    CHECK(agrees(
        found.nodes[v].unreliability,
        netrel::reliability(g, netrel::any_to_any(sources, std::vector{v}), model).unreliability));
}

TEST_CASE("a supply question is checked") {
  const auto g = netrel::test::bridge();
  const auto compile = [&](const netrel::supply_question<std::size_t, long double>& asked) {
    return netrel::compile_supply(g, asked, uniform(0.5L));
  };
  CHECK_THROWS_WITH(compile({}), "the question names no source");
  CHECK_THROWS_AS(compile({{7}}), netrel::unknown_element);
  CHECK_THROWS_WITH(compile({{0}, {1, 2}}),
                    "the network has 4 nodes, but 2 demands were given for them");
  CHECK_THROWS_WITH(compile({{0}, {1, 2, std::nanl(""), 1}}),
                    "the demand of node 2 is too large, or no number");
  const std::vector<long double> loads{1, -2, 0, 3};
  const auto by_node =
      boost::make_iterator_property_map(loads.begin(), get(boost::vertex_index, g));
  CHECK(compile(netrel::served_from(g, {0}, by_node)).demands() ==
        std::vector<long double>{1, 0, 0, 3});
}
