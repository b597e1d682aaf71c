#pragma once

#include "support/random_problem.hpp"

#include <netrel/measures/routes.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <algorithm>
#include <cstddef>
#include <random>
#include <vector>

// One graph type and one scalar serve nearly all of these tests, to keep their compile time down.
namespace measures_test {

using netrel::test::rational;

struct site {
  rational p = 1;
  rational delay = 0;
};

struct line {
  rational p = 1;
  rational delay = 0;
  bool directed = false;
  std::size_t number = 0;
};

using graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, site, line>;
using network = netrel::measured_network<graph, rational>;
using part = netrel::network_part;

inline rational percent(int value) {
  return rational(value, 100);
}

inline network measure(const graph& g) {
  const auto model = netrel::failure_model(get(&line::p, g))
                         .with_nodes(get(&site::p, g))
                         .with_directed(get(&line::directed, g));
  return netrel::measured_network(g, model)
      .with_link_delays(get(&line::delay, g))
      .with_node_delays(get(&site::delay, g));
}

/// A mixed multigraph with loops, probabilities of 0 and 1, and delays of 0.
struct random_case {
  explicit random_case(unsigned seed, unsigned max_uncertain = 6)
      : problem(netrel::test::random_problem(
            seed, {.max_nodes = 5, .max_links = 7, .max_uncertain = max_uncertain})),
        g(problem.net.graph.node_count) {
    std::mt19937 random(seed);
    for (std::size_t v = 0; v < size(); ++v)
      g[v] = {problem.net.chances.nodes[v].p, seed % 2 == 0 ? random() % 3 : 0};
    for (const netrel::detail::link& l : problem.net.graph.links) {
      const std::size_t i = lines.size();
      lines.push_back({problem.net.chances.links[i].p, random() % 4 + seed % 2, l.directed, i});
      add_edge(l.from, l.to, lines.back(), g);
    }
  }

  [[nodiscard]] std::size_t size() const { return num_vertices(g); }

  /// Whatever has some chance of working.
  [[nodiscard]] netrel::test::state survivors() const {
    netrel::test::state up;
    for (const line& l : lines)
      up.links.push_back(l.p > 0);
    for (std::size_t v = 0; v < size(); ++v)
      up.nodes.push_back(g[v].p > 0);
    return up;
  }

  struct walk {
    std::vector<std::size_t> nodes;
    std::vector<std::size_t> links;
  };

  /// Every simple path from `source` among the elements that are up.
  [[nodiscard]] std::vector<walk> walks(std::size_t source, const netrel::test::state& up) const {
    std::vector<walk> found;
    if (up.nodes[source])
      found.push_back({{source}, {}});
    for (std::size_t done = 0; done < found.size(); ++done)
      for (std::size_t i = 0; i < lines.size(); ++i) {
        const netrel::detail::link& l = problem.net.graph.links[i];
        const auto here = static_cast<netrel::detail::id>(found[done].nodes.back());
        if (!up.links[i] || (l.from != here && (l.directed || l.to != here)))
          continue;
        walk longer = found[done];
        const std::size_t next = l.other(here);
        if (!up.nodes[next] || std::count(longer.nodes.begin(), longer.nodes.end(), next) > 0)
          continue;
        longer.nodes.push_back(next);
        longer.links.push_back(i);
        found.push_back(longer);
      }
    return found;
  }

  [[nodiscard]] walk as_walk(const netrel::element_set<graph>& path) const {
    walk taken{path.nodes, {}};
    for (const auto& e : path.links)
      taken.links.push_back(g[e].number);
    return taken;
  }

  [[nodiscard]] rational delay(const walk& path) const {
    rational sum = 0;
    for (const std::size_t v : path.nodes)
      sum += g[v].delay;
    for (const std::size_t i : path.links)
      sum += lines[i].delay;
    return sum;
  }

  [[nodiscard]] rational chance(const walk& path) const {
    rational product = 1;
    for (const std::size_t v : path.nodes)
      product *= g[v].p;
    for (const std::size_t i : path.links)
      product *= lines[i].p;
    return product;
  }

  netrel::test::exact_problem problem;
  graph g;
  std::vector<line> lines;
};

inline bool operator==(const random_case::walk& a, const random_case::walk& b) {
  return a.nodes == b.nodes && a.links == b.links;
}

/// The network of appendix D in Thomas (1984). His nodes 1 to 3 are 0 to 2.
inline graph thomas_graph() {
  graph g(3);
  g[0] = {percent(95), 1};
  g[1] = {percent(95), 1};
  g[2] = {percent(90), 2};
  add_edge(0, 1, {percent(70), 3, false}, g);
  add_edge(1, 2, {percent(60), 4, true}, g);
  add_edge(2, 0, {percent(80), 6, true}, g);
  return g;
}

} // namespace measures_test
