#include "support/random_problem.hpp"

#include <netrel/core/detail/max_flow.hpp>

#include <doctest/doctest.h>

#include <optional>
#include <random>
#include <vector>

namespace max_flow_test {

using netrel::detail::count;
using netrel::detail::id;
using netrel::detail::topology;
using limits = std::vector<std::optional<int>>; // links, then nodes

bool separates(const topology& graph, const netrel::detail::query& ask,
               const std::vector<bool>& cut) {
  netrel::test::state up;
  for (id i = 0; i < count(cut); ++i)
    (i < count(graph.links) ? up.links : up.nodes).push_back(!cut[i]);
  return !netrel::test::holds(graph, {netrel::detail::goal::reach_any, ask.sources, ask.targets},
                              up);
}

std::optional<int> cheapest_cut(const topology& graph, const netrel::detail::query& ask,
                                const limits& capacity) {
  std::optional<int> best;
  for (unsigned chosen = 0; chosen < 1U << capacity.size(); ++chosen) {
    std::vector<bool> cut(capacity.size());
    int cost = 0;
    for (id i = 0; i < count(cut); ++i) {
      cut[i] = (chosen >> i & 1U) != 0;
      cost += cut[i] ? capacity[i].value_or(1000) : 0;
    }
    if (cost < best.value_or(1000) && separates(graph, ask, cut))
      best = cost;
  }
  return best;
}

template <class C>
void check_flow(netrel::detail::max_flow<C>& solver, const topology& graph,
                const netrel::detail::query& ask, const limits& capacity, bool nodes_limited) {
  const id links = count(graph.links);
  for (id i = 0; i < links; ++i)
    solver.set_link_capacity(i, std::optional<C>(capacity[i]));
  for (id v = 0; nodes_limited && v < graph.node_count; ++v)
    solver.set_node_capacity(v, std::optional<C>(capacity[links + v]));
  const std::optional<C> flow = solver.solve(ask.sources, ask.targets);
  const std::optional<int> expected = cheapest_cut(graph, ask, capacity);
  REQUIRE(flow.has_value() == expected.has_value());
  if (!flow)
    return;
  CHECK(*flow == C(*expected));

  const netrel::detail::element_cut found = solver.min_cut();
  std::vector<bool> cut(capacity.size());
  int cost = 0;
  for (const id i : found.links)
    cut[i] = true;
  for (const id v : found.nodes)
    cut[links + v] = true;
  for (id i = 0; i < count(cut); ++i)
    cost += cut[i] ? capacity[i].value() : 0;
  CHECK(cost == *expected);
  CHECK(separates(graph, ask, cut));

  std::vector<C> surplus(graph.node_count, C(0));
  for (id i = 0; i < links; ++i) {
    const C carried = solver.link_flow(i);
    CHECK(carried <= C(capacity[i].value_or(1000)));
    CHECK(carried >= C(graph.links[i].directed ? 0 : -capacity[i].value_or(1000)));
    surplus[graph.links[i].to] += carried;
    surplus[graph.links[i].from] -= carried;
  }
  for (const auto& terminals : {ask.sources, ask.targets})
    for (const id v : terminals)
      surplus[v] = C(0);
  CHECK(surplus == std::vector<C>(graph.node_count, C(0)));
}

TEST_CASE_TEMPLATE("the maximum flow equals the cheapest cut", C, double, netrel::test::rational) {
  using netrel::detail::node_capacities;
  for (unsigned seed = 0; seed < netrel::test::seeds(150); ++seed) {
    const auto problem = netrel::test::random_problem(
        seed, {.max_nodes = 5,
               .max_links = 7,
               .kind = seed % 3 == 0 ? netrel::question_kind::any_to_any
                                     : netrel::question_kind::two_terminal});
    INFO(netrel::test::describe(problem));
    const topology& graph = problem.net.graph;
    const bool nodes_limited = seed % 2 == 0;
    netrel::detail::max_flow<C> solver(graph,
                                       nodes_limited ? node_capacities::yes : node_capacities::no);
    std::mt19937 random(seed);
    for (int round = 0; round < 2; ++round) {
      limits capacity(graph.links.size() + graph.node_count);
      for (id i = 0; i < count(capacity); ++i)
        if (random() % 5 != 0 && (nodes_limited || i < count(graph.links)))
          capacity[i] = static_cast<int>(random() % 9);
      check_flow(solver, graph, problem.ask, capacity, nodes_limited);
    }
  }
}

} // namespace max_flow_test
