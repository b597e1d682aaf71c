#include "support/random_problem.hpp"

#include <netrel/decomposition/detail/solve.hpp>
#include <netrel/decomposition/detail/subset_recursion.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <utility>

namespace subsets_test {
namespace {

namespace decomposition = netrel::detail::decomposition;
using netrel::probability;
using netrel::detail::budget;
using netrel::detail::id;
using netrel::detail::problem;
using netrel::test::rational;

/// Returns how many of the problems the recursion takes.
unsigned check_against_enumeration(const netrel::test::recipe& wanted, unsigned seeds) {
  using fraction = decomposition::working_scalar<rational>::type;
  const budget limits({.threads = 1});
  unsigned taken = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const auto drawn = netrel::test::random_problem(seed, wanted);
    INFO("seed ", seed, ": ", netrel::test::describe(drawn));
    const auto plan = decomposition::plan_subsets(drawn.net.graph, drawn.net.groups, drawn.ask);
    if (!plan)
      continue;
    ++taken;
    const auto found = decomposition::from_working<rational>(
        decomposition::subset_recursion<fraction>(*plan, limits)
            .solve(decomposition::to_working<fraction>(
                netrel::detail::in_one_row(drawn.net.chances))));
    const rational truth = netrel::test::enumerated_reliability(drawn);
    REQUIRE(found.p == truth);
    REQUIRE(found.q == 1 - truth);
  }
  return taken;
}

problem<long double> complete_graph(id nodes, const probability<long double>& link) {
  problem<long double> made;
  made.net.graph.node_count = nodes;
  made.net.chances.nodes.resize(nodes);
  for (id a = 0; a < nodes; ++a) {
    made.ask.targets.push_back(a);
    for (id b = 0; b < a; ++b)
      made.net.graph.links.push_back({a, b});
  }
  made.net.chances.links.assign(made.net.graph.links.size(), link);
  return made;
}

bool is_close(long double found, long double truth) {
  return std::abs(found - truth) <= 256 * std::numeric_limits<long double>::epsilon() * truth;
}

} // namespace

TEST_CASE("the recursion over subsets agrees with enumeration") {
  using netrel::test::directions;
  CHECK(check_against_enumeration({.links = directions::undirected}, 60) == 60);
  CHECK(check_against_enumeration({.max_links = 12}, 100) > 50);
  CHECK(check_against_enumeration({.shared_risks = true}, 40) > 20);
  check_against_enumeration({.hop_limits = true}, 10); // it must not ignore a limit
}

TEST_CASE("a complete graph keeps its digits when either side is tiny") {
  constexpr id nodes = 13;
  const long double tiny = std::ldexp(1.0L, -70);
  // A node is cut off; or one of Cayley's n^(n - 2) trees is all that works.
  const auto sound = decomposition::solve(complete_graph(nodes, {1, tiny}), budget());
  CHECK(sound.exact);
  CHECK(is_close(sound.unreliability, nodes * std::pow(tiny, nodes - 1)));
  const auto frail = decomposition::solve(complete_graph(nodes, {tiny, 1}), budget());
  CHECK(frail.exact);
  CHECK(is_close(frail.reliability, std::pow(1.0L * nodes, nodes - 2) * std::pow(tiny, nodes - 1)));
}

TEST_CASE("without a cycle, a broadcast needs only some arc into each node") {
  constexpr id nodes = 13;
  const auto name = [](id rank) { return (5 * rank + 3) % nodes; };
  auto acyclic = complete_graph(nodes, {});
  acyclic.ask = {netrel::detail::goal::reach_all, {name(0)}, acyclic.ask.targets};
  std::vector<long double> unfed(nodes, 1);
  for (std::size_t l = 0; auto& [from, to, directed] : acyclic.net.graph.links) {
    const long double q = static_cast<long double>(1 + l % 7) / 8;
    unfed[from] *= q;
    from = name(std::exchange(to, name(from)));
    directed = true;
    acyclic.net.chances.links[l++] = netrel::fails_with(q);
  }
  long double truth = 1;
  for (id rank = 1; rank < nodes; ++rank)
    truth *= 1 - unfed[rank];
  const budget limits;
  const auto plan = decomposition::plan_subsets(acyclic.net.graph, {}, acyclic.ask);
  const auto found = decomposition::subset_recursion<long double>(
                         plan.value_or(decomposition::subset_plan{}), limits)
                         .solve(netrel::detail::in_one_row(acyclic.net.chances));
  CHECK(is_close(found.p, truth));
  CHECK(is_close(found.q, 1 - truth));
}

TEST_CASE("the default counts the connected graphs on 16 nodes, on several threads") {
  using boost::multiprecision::cpp_int;
  constexpr id nodes = 16;
  const auto graphs_on = [](id n) { return cpp_int(cpp_int(1) << (n * (n - 1) / 2)); };
  std::vector<cpp_int> connected(nodes + 1);
  for (id n = 1; n <= nodes; ++n) {
    connected[n] = graphs_on(n);
    cpp_int ways = 1; // to choose the rest of the first node's component
    for (id k = 1; k < n; ways = ways * (n - k) / k, ++k)
      connected[n] -= ways * connected[k] * graphs_on(n - k);
  }
  const cpp_int apart = graphs_on(nodes) - connected[nodes];
  const auto found =
      decomposition::solve(complete_graph(nodes, {0.5, 0.5}), budget({.threads = 3}));
  CHECK(found.exact);
  CHECK(is_close(found.unreliability, std::ldexp(static_cast<long double>(apart), -120)));
}

TEST_CASE("the recursion over subsets stops at its limits") {
  const auto dense = complete_graph(20, {0.5, 0.5});
  const auto plan = decomposition::plan_subsets(dense.net.graph, {}, dense.ask);
  REQUIRE(plan);
  const auto chances = netrel::detail::in_doubles(netrel::detail::in_one_row(dense.net.chances));
  const auto reason_under = [&](const budget& limits) {
    try {
      (void)decomposition::subset_recursion<double>(plan.value(), limits).solve(chances);
    } catch (const decomposition::interruption& stop) {
      return stop.reason;
    }
    return netrel::stop_reason::finished;
  };
  CHECK(reason_under(budget({.memory_limit = 1 << 20})) == netrel::stop_reason::memory_limit);
  CHECK(reason_under(budget({.time_limit = std::chrono::milliseconds(1)})) ==
        netrel::stop_reason::time_limit);
}

} // namespace subsets_test
