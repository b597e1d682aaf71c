#include "analysis/lattices.hpp"
#include "support/random_problem.hpp"

#include <netrel/analysis/availability.hpp>
#include <netrel/analysis/importance.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/decomposition/detail/record.hpp>

#include <boost/property_map/function_property_map.hpp>
#include <doctest/doctest.h>

#include <cmath>
#include <vector>

using netrel::uniform;
using netrel::test::agrees;

namespace {

/// Too little memory for an exact recording of the graphs below.
const netrel::options cramped{.relative_tolerance = 1e-4, .memory_limit = 3U << 20U, .threads = 1};

/// The importance of `asked` on a model that must be truncated, and on an exact one.
template <class Graph, class Question, class Model>
auto truncated_and_exact(const Graph& g, const Question& asked, const Model& model) {
  auto truncated = netrel::importance(g, asked, model, cramped);
  REQUIRE_FALSE(truncated.exact);
  return std::pair(std::move(truncated), netrel::importance(g, asked, model));
}

} // namespace

TEST_CASE("a truncated model keeps an unreliability far below the rounding of 1") {
  const auto g = netrel::test::complete(11);
  const auto links = uniform(netrel::fails_with(1e-4L));
  const auto found = netrel::importance(g, netrel::all_terminal(), links, cramped);
  REQUIRE_FALSE(found.exact);
  CHECK(found.stopped == netrel::stop_reason::tolerance);
  const long double one_node_alone = 11e-40L; // the next cuts have 18 links
  CHECK(found.unreliability_lower <= one_node_alone * (1 + 1e-12L));
  CHECK(found.unreliability_upper >= one_node_alone * (1 - 1e-12L));
  CHECK(found.unreliability_upper <= found.unreliability_lower * (1 + 1e-4L));
  CHECK(agrees(found.links[7].criticality.value_or(0), 2.0L / 11, 1e-3L));

  // An outage ends when the first of ten links is repaired.
  const auto model = netrel::compile(g, netrel::all_terminal(), links, cramped);
  const netrel::per_element<netrel::repairable<long double>> elements{
      std::vector(55, netrel::repairable<long double>{39'996, 4})};
  CHECK(agrees(netrel::availability(model, elements).mean_outage.value_or(0), 0.4L, 1e-3L));

  auto poorer = netrel::probabilities_of(g, links);
  poorer.links.assign(55, netrel::fails_with(0.3L));
  CHECK(model.evaluate(poorer).stopped != netrel::stop_reason::tolerance);
}

TEST_CASE("importance on a truncated model is continuous down to certain elements") {
  const auto g = netrel::test::grid(8, 8);
  for (const long double rare : {1e-9L, 1e-20L, 0.0L}) {
    INFO(rare);
    std::vector<netrel::probability<long double>> nodes(64);
    nodes[1] = netrel::fails_with(rare);
    std::vector<netrel::shared_risk<netrel::test::plain_graph, long double>> risks{
        {netrel::fails_with(rare), {edge(8, 9, g).first, edge(8, 16, g).first}}};
    const auto links = boost::make_function_property_map<netrel::edge_t<decltype(g)>>([&](auto e) {
      if (source(e, g) == 1 && target(e, g) == 9)
        return netrel::works_with(rare);
      return netrel::fails_with(source(e, g) == 0 && target(e, g) == 1 ? rare : 1e-3L);
    });
    const auto [found, exact] = truncated_and_exact(
        g, netrel::k_terminal<std::size_t>({0, 7, 63}),
        netrel::failure_model(links).with_nodes(nodes.data()).with_shared_risks(risks));
    for (std::size_t l = 0; l < 4; ++l)
      CHECK(std::abs(found.links[l].birnbaum - exact.links[l].birnbaum) < 2e-6L);
    CHECK(agrees(found.links[0].birnbaum, exact.links[0].birnbaum, 1e-2L));
    CHECK(agrees(found.nodes[1].birnbaum, exact.nodes[1].birnbaum, 1e-2L));
    CHECK(agrees(found.groups[0].birnbaum, exact.groups[0].birnbaum, 1e-2L));
  }
}

TEST_CASE("the dropped mass of a recording covers what is missing, at any probabilities") {
  namespace engine = netrel::detail::decomposition;
  unsigned truncated = 0;
  for (unsigned seed = 0; seed < netrel::test::seeds(60); ++seed) {
    const auto exact = netrel::test::random_problem(
        seed, {.max_nodes = 7, .max_links = 13, .shared_risks = seed % 2 == 0});
    INFO(netrel::test::describe(exact));
    const auto problem = netrel::test::in_scalar<double>(exact);
    const auto chances = netrel::detail::in_one_row(problem.net.chances);
    const std::vector ranked(chances.size(), netrel::fails_with(0.003));
    const auto run = engine::record_within_tolerance(engine::instance_of(problem), ranked, 1, false,
                                                     netrel::detail::budget({.tolerance = 0.5}));
    if (!run.steps || !run.truncated)
      continue;
    ++truncated;
    const engine::replay<double> pass(*run.steps, chances, false);
    const auto truth = static_cast<double>(netrel::test::enumerated_reliability(exact));
    CHECK(pass.value().p + pass.dropped() >= truth - 1e-14);
    CHECK(pass.value().q + pass.dropped() >= 1 - truth - 1e-14);
  }
  if (netrel::test::all_seeds())
    CHECK(truncated > 20);
}
