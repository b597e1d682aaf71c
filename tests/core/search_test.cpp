#include <netrel/core/detail/compensated_sum.hpp>
#include <netrel/core/detail/dijkstra.hpp>
#include <netrel/core/detail/disjoint_paths.hpp>
#include <netrel/core/detail/progress_throttle.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/simple_paths.hpp>
#include <netrel/core/detail/spanning_forest.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <optional>
#include <vector>

namespace {

namespace flat = netrel::detail;

flat::topology scattered_links(flat::word seed) {
  flat::random_stream random(seed, 0);
  flat::topology graph{7};
  const auto node = [&] { return static_cast<flat::id>(random() % graph.node_count); };
  for (flat::word links = 4 + random() % 12; links > 0; --links)
    graph.links.push_back({node(), node(), random() % 3 == 0});
  return graph;
}

/// Every simple path by plain backtracking, in link order.
std::vector<flat::element_path> backtracked_paths(const flat::topology& graph,
                                                  const flat::query& ask, bool minimal) {
  const flat::adjacency arcs(graph, flat::walk::forward);
  const flat::element_row row = flat::element_row::of(graph);
  std::vector<flat::element_path> found;
  std::vector<flat::element_path> open;
  for (auto source = ask.sources.rbegin(); source != ask.sources.rend(); ++source)
    open.push_back({row.node(*source)});
  while (!open.empty()) {
    const flat::element_path path = open.back();
    open.pop_back();
    const flat::id end = path.back() - row.links;
    const bool arrived = std::ranges::binary_search(ask.targets, end);
    if (arrived)
      found.push_back(path);
    if ((arrived && minimal) || path.size() / 2 == ask.max_hops)
      continue;
    for (auto out = arcs[end].rbegin(); out != arcs[end].rend(); ++out)
      if (std::ranges::count(path, row.node(out->node)) == 0 &&
          !(minimal && std::ranges::binary_search(ask.sources, out->node))) {
        open.push_back(path);
        open.back().insert(open.back().end(), {out->link, row.node(out->node)});
      }
  }
  return found;
}

} // namespace

TEST_CASE("simple paths are those of plain backtracking, in its order") {
  for (flat::word seed = 0; seed < 400; ++seed) {
    const flat::topology graph = scattered_links(seed);
    flat::query ask{flat::goal::reach_any, {0}, {6}};
    if (seed % 2 == 0)
      ask = {flat::goal::reach_any, {0, 1, 4}, {4, 5, 6}};
    if (seed % 3 != 0)
      ask.max_hops = seed % 5;
    for (const flat::path_kind kind : {flat::path_kind::minimal, flat::path_kind::any}) {
      flat::simple_paths paths(graph, ask, kind);
      std::vector<flat::element_path> found;
      while (const flat::element_path* path = paths.next([] { return true; }))
        found.push_back(*path);
      CHECK(found == backtracked_paths(graph, ask, kind == flat::path_kind::minimal));
    }
  }
}

TEST_CASE("Dijkstra's search with unit costs agrees with the breadth-first search") {
  flat::breadth_first_search by_hops(7);
  flat::dijkstra_search<flat::id> by_cost(7);
  for (flat::word seed = 0; seed < 100; ++seed) {
    const flat::adjacency arcs(scattered_links(seed), flat::walk::forward);
    by_hops.clear();
    by_hops.start_at(0);
    by_hops.run(arcs);
    by_cost.clear();
    by_cost.offer(0, {0});
    std::size_t reached = 0;
    for (; const auto path = by_cost.settle(); ++reached) {
      const flat::id node = by_cost[path->number].node;
      CHECK(path->cost == by_hops.hops(node));
      for (const flat::adjacency::arc out : arcs[node])
        by_cost.offer(path->cost + 1, {out.node, out.link, path->number});
    }
    CHECK(reached == by_hops.order().size());
  }
}

TEST_CASE("a spanning forest has a tree for each piece") {
  const flat::topology graph{5, {{0, 1, true}, {2, 1, true}, {0, 2}, {3, 3}}};
  const flat::breadth_first_search forest = flat::spanning_forest(graph, 1);
  CHECK(std::ranges::equal(forest.order(), std::vector<flat::id>{1, 0, 2, 3, 4}));
  CHECK(flat::is_branch(forest, graph, 1));
  CHECK_FALSE(flat::is_branch(forest, graph, 2));
  CHECK(forest.parent(3) == flat::no_id);
}

TEST_CASE("disjoint paths are in parallel") {
  int left = 2;
  const auto next = [&] { return left-- > 0 ? std::optional(std::vector{0, 1}) : std::nullopt; };
  const auto half = [](int) { return netrel::works_with(0.5); };
  CHECK(flat::chance_of_disjoint_paths<double>(next, half).q == 0.5625);
}

TEST_CASE("a compensated sum keeps terms below its last digit") {
  flat::compensated_sum<double> sum;
  sum += 1;
  for (int i = 0; i < 1024; ++i)
    sum += 0x1p-60;
  CHECK(sum.value() == 1 + 0x1p-50);
}

TEST_CASE("progress is described only for a listener") {
  int described = 0;
  const auto describe = [&] { return netrel::progress{.done = ++described}; };
  const flat::budget deaf;
  flat::progress_throttle(deaf).report(describe);
  CHECK(described == 0);
  const flat::budget heard({.on_progress = [](const netrel::progress&) {}});
  flat::progress_throttle(heard).report(describe);
  CHECK(described == 1);
}
