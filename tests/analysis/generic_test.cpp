#include "analysis/lattices.hpp"

#include <netrel/analysis/reliability.hpp>

#include <boost/graph/adjacency_matrix.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/filtered_graph.hpp>
#include <boost/graph/grid_graph.hpp>
#include <boost/graph/reverse_graph.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <doctest/doctest.h>

#include <array>
#include <iterator>
#include <utility>
#include <vector>

// Every kind of graph and scalar, on the bridge at p = 0.9.
namespace {

constexpr long double bridge_both_ways = 0.97848L;
constexpr long double bridge_one_way = 0.97119L; // 2p^2 + p^3 - 3p^4 + p^5

const std::array<std::pair<std::size_t, std::size_t>, 5> bridge_ends{
    {{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}}};

template <netrel::Graph G>
long double across(const G& g, const netrel::vertex_t<G>& from, const netrel::vertex_t<G>& to) {
  return netrel::reliability(g, netrel::two_terminal(from, to), netrel::uniform(0.9L)).reliability;
}

template <netrel::Graph G>
long double first_to_last(const G& g) {
  const std::vector<netrel::vertex_t<G>> all(vertices(g).first, vertices(g).second);
  return across(g, all.front(), all.back());
}

/// A user's own graph: no edge list, no index map, and vertices that are not numbers.
struct lettered_bridge {
  enum class site : char { west = 'w', north = 'n', south = 's', east = 'e' };
  using vertex_descriptor = site;
  using edge_descriptor = std::pair<site, site>;
  using directed_category = boost::directed_tag;
  using edge_parallel_category = boost::disallow_parallel_edge_tag;
  struct traversal_category : boost::incidence_graph_tag, boost::vertex_list_graph_tag {};

  std::vector<site> sites{site::west, site::north, site::south, site::east};
  std::vector<edge_descriptor> roads{{site::west, site::north},
                                     {site::west, site::south},
                                     {site::north, site::south},
                                     {site::north, site::east},
                                     {site::south, site::east}};

  friend auto vertices(const lettered_bridge& g) {
    return std::pair(g.sites.begin(), g.sites.end());
  }
  friend auto out_edges(site from, const lettered_bridge& g) {
    const auto leaves = [&](const edge_descriptor& road) { return road.first == from; };
    const auto first = std::find_if(g.roads.begin(), g.roads.end(), leaves);
    return std::pair(first, std::find_if_not(first, g.roads.end(), leaves));
  }
  friend site source(const edge_descriptor& road, const lettered_bridge& /*g*/) {
    return road.first;
  }
  friend site target(const edge_descriptor& road, const lettered_bridge& /*g*/) {
    return road.second;
  }
};

struct without_node_4 {
  bool operator()(std::size_t v) const { return v != 4; }
};

} // namespace

using netrel::test::agrees;

TEST_CASE("adjacency lists with any selectors") {
  const auto [first, last] = std::pair(bridge_ends.begin(), bridge_ends.end());
  CHECK(agrees(first_to_last(boost::adjacency_list<boost::listS, boost::listS, boost::undirectedS>(
                   first, last, 4)),
               bridge_both_ways));
  CHECK(agrees(first_to_last(boost::adjacency_list<boost::setS, boost::vecS, boost::directedS>(
                   first, last, 4)),
               bridge_one_way));
  const boost::adjacency_list<boost::vecS, boost::vecS, boost::bidirectionalS> g(first, last, 4);
  CHECK(agrees(across(boost::make_reverse_graph(g), 3, 0), bridge_one_way));
  CHECK(across(boost::make_reverse_graph(g), 0, 3) == 0);
}

TEST_CASE("matrices, compressed rows, grids, filters and a user's own graph") {
  const auto [first, last] = std::pair(bridge_ends.begin(), bridge_ends.end());
  CHECK(agrees(first_to_last(boost::adjacency_matrix<boost::undirectedS>(first, last, 4)),
               bridge_both_ways));
  CHECK(agrees(
      first_to_last(boost::compressed_sparse_row_graph<>(boost::edges_are_sorted, first, last, 4)),
      bridge_one_way));
  CHECK(agrees(first_to_last(boost::grid_graph<2>(boost::array<std::size_t, 2>{{2, 2}})),
               1 - 0.19L * 0.19L));
  CHECK(agrees(first_to_last(lettered_bridge()), bridge_one_way));

  auto larger = netrel::test::bridge();
  add_edge(0, 4, larger);
  add_edge(4, 3, larger);
  const boost::filtered_graph filtered(larger, boost::keep_all(), without_node_4());
  CHECK(agrees(across(filtered, 0, 3), bridge_both_ways));
  CHECK_THROWS_AS(across(filtered, 0, 4), netrel::unknown_element);
}

TEST_CASE_TEMPLATE("each scalar is as precise as it can be", T, float, double,
                   boost::multiprecision::cpp_bin_float_50,
                   boost::multiprecision::cpp_dec_float_50) {
  // The complete graph on five nodes is irreducible. Dotson's 0.999795 is exactly 0.9997948026.
  const auto found = netrel::reliability(netrel::test::complete(5), netrel::two_terminal(0, 1),
                                         netrel::uniform(netrel::fails_with(T(T(1) / T(10)))));
  const T truth = T(2051974) / T(100000) / T(100000);
  const T error =
      found.unreliability > truth ? T(found.unreliability - truth) : T(truth - found.unreliability);
  CHECK(error <= T(T(20) * truth * std::numeric_limits<T>::epsilon()));
}

TEST_CASE("a long double answer may be far smaller than any double") {
  const auto found = netrel::reliability(netrel::test::complete(5), netrel::two_terminal(0, 1),
                                         netrel::uniform(netrel::fails_with(1e-200L)));
  CHECK(agrees(found.unreliability, 2e-800L));
}

TEST_CASE("integer probabilities, one terminal and disconnected graphs are ordinary") {
  auto g = netrel::test::bridge();
  const auto nodes = netrel::failure_model(netrel::uniform(0)).with_nodes(netrel::uniform(0.75));
  CHECK(netrel::reliability(g, netrel::all_terminal(), netrel::uniform(1)).reliability == 1);
  CHECK(netrel::reliability(g, netrel::k_terminal({2}), nodes).reliability == 0.75);
  CHECK(netrel::reliability(g, netrel::two_terminal(2, 2), nodes).unreliability == 0.25);
  add_vertex(g);
  CHECK(netrel::reliability(g, netrel::all_terminal(), netrel::uniform(1)).unreliability == 1);
}
