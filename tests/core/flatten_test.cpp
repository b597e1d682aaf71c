#include <netrel/core.hpp>
#include <netrel/core/detail/flatten.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <doctest/doctest.h>

#include <array>
#include <limits>

namespace {

struct flatten_fixture {
  struct line {
    double p = 0;
    bool one_way = false;
  };
  using graph =
      boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, line>;

  graph g{3};
  netrel::edge_t<graph> first = add_edge(0, 1, {0.75, true}, g).first;
  netrel::edge_t<graph> second = add_edge(1, 2, {0.5, false}, g).first;
};

} // namespace

using netrel::detail::flatten;

TEST_CASE_FIXTURE(flatten_fixture, "a failure model carries nodes, directions and shared risks") {
  const std::array<double, 3> node_p{1, 0.25, 1};
  const auto model = netrel::failure_model(get(&line::p, g))
                         .with_nodes(node_p.data())
                         .with_directed(get(&line::one_way, g))
                         .with_shared_risks<graph, double>(
                             {{netrel::works_with(0.5), {edge(2, 1, g).first}, {0}}});
  const auto flat = flatten(g, netrel::broadcast(0, {2, 1, 2}).within_hops(1), model);
  CHECK(flat.net.graph.links == std::vector<netrel::detail::link>{{0, 1, true}, {1, 2, false}});
  CHECK(flat.net.chances.links[0].q == 0.25);
  CHECK(flat.net.chances.nodes[1].q == 0.75);
  CHECK(flat.net.groups.at(0).links == std::vector<netrel::detail::id>{1});
  CHECK(flat.ask == netrel::detail::query{netrel::detail::goal::reach_all, {0}, {1, 2}, 1});
}

TEST_CASE_FIXTURE(flatten_fixture, "a failure probability given directly keeps its precision") {
  const auto flat =
      flatten(g, netrel::all_terminal(), netrel::failure_probabilities(netrel::uniform(1e-30)));
  CHECK(flat.net.chances.links[0].q == 1e-30);
}

TEST_CASE_FIXTURE(flatten_fixture, "a bad probability is refused by the name of its element") {
  for (const double bad : {1.5, -0.1, std::numeric_limits<double>::quiet_NaN()}) {
    g[second].p = bad;
    CHECK_THROWS_WITH_AS((void)flatten(g, netrel::all_terminal(), get(&line::p, g)),
                         doctest::Contains("link 1 (1 to 2)"), netrel::invalid_probability);
  }
  const netrel::uniform lopsided(netrel::probability<double>{0.5, 0.25});
  CHECK_THROWS_AS((void)flatten(g, netrel::all_terminal(), lopsided), netrel::invalid_probability);
}

TEST_CASE_FIXTURE(flatten_fixture, "a question with unknown or no terminals is refused") {
  const netrel::uniform p(1);
  CHECK_THROWS_WITH_AS((void)flatten(g, netrel::two_terminal(0, 7), p), doctest::Contains("7"),
                       netrel::unknown_element);
  CHECK_THROWS_AS((void)flatten(g, netrel::k_terminal(std::vector<int>{}), p), netrel::input_error);
}

TEST_CASE("wrong types fail the concepts") {
  using graph = flatten_fixture::graph;
  static_assert(netrel::Graph<graph> && !netrel::Graph<std::vector<int>>);
  static_assert(netrel::Scalar<float> && !netrel::Scalar<int> && !netrel::Scalar<std::string>);
  static_assert(!netrel::FailureModelFor<netrel::uniform<std::string>, graph>);
  static_assert(!netrel::QuestionFor<netrel::question<std::string>, graph>);
  CHECK(!netrel::FailureModelFor<double, graph>);
}
