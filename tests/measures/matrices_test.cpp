#include "measures/fixture.hpp"

#include <netrel/measures/from_matrices.hpp>
#include <netrel/measures/matrices.hpp>
#include <netrel/measures/units.hpp>

#include <doctest/doctest.h>

#include <optional>

namespace measures_test {

using int_matrix = netrel::dense_matrix<int>;

bool orthogonal_modulo_2(const int_matrix& a, const int_matrix& b) {
  for (std::size_t i = 0; i < a.rows(); ++i)
    for (std::size_t j = 0; j < b.rows(); ++j) {
      int sum = 0;
      for (std::size_t k = 0; k < a.columns(); ++k)
        sum += a(i, k) * b(j, k);
      if (sum % 2 != 0)
        return false;
    }
  return true;
}

graph complete_graph(std::size_t nodes) {
  int_matrix ones(nodes, nodes);
  for (std::size_t i = 0; i < nodes; ++i)
    for (std::size_t j = 0; j < nodes; ++j)
      ones(i, j) = i == j ? 0 : 1;
  return netrel::graph_from_adjacency<graph>(ones);
}

TEST_CASE("the matrices of a mixed network") {
  const graph g = thomas_graph();
  const network net = measure(g);
  CHECK(netrel::adjacency_matrix_of(net) == int_matrix{{0, 1, 0}, {1, 0, 1}, {1, 0, 0}});
  CHECK(netrel::incidence_matrix_of(net) == int_matrix{{1, 0, -1}, {1, 1, 0}, {0, -1, 1}});
  CHECK(netrel::reachability_matrix_of(net, 1) == int_matrix{{1, 1, 0}, {1, 1, 1}, {1, 0, 1}});
  CHECK(netrel::circuit_matrix_of(net) == int_matrix{{1, 1, 1}});
  const std::optional<rational> none;
  CHECK(netrel::connection_matrix_of(net) ==
        netrel::dense_matrix<std::optional<rational>>{{1, 3, none}, {3, 1, 4}, {6, none, 2}});
}

TEST_CASE("circuits are orthogonal to nodes and to cut-sets, modulo 2") {
  for (unsigned seed = 0; seed < netrel::test::seeds(100); ++seed) {
    const random_case sample(seed);
    INFO(seed);
    const network net = measure(sample.g);
    for (const auto rows : {netrel::matrix_rows::all, netrel::matrix_rows::fundamental}) {
      const int_matrix circuits = netrel::circuit_matrix_of(net, rows);
      CHECK(orthogonal_modulo_2(netrel::incidence_matrix_of(net), circuits));
      CHECK(orthogonal_modulo_2(circuits, netrel::cut_set_matrix_of(net, rows)));
    }
  }
}

TEST_CASE("circuits and cut-sets number as the closed forms say") {
  const graph five = complete_graph(5);
  const network net = measure(five);
  CHECK(netrel::circuit_matrix_of(net).rows() == 10 + 15 + 12);
  CHECK(netrel::cut_set_matrix_of(net).rows() == 15);
  CHECK(netrel::circuit_matrix_of(net, netrel::matrix_rows::fundamental).rows() == 6);
  CHECK(netrel::cut_set_matrix_of(net, netrel::matrix_rows::fundamental).rows() == 4);

  const auto ring = netrel::graph_from_arrays<graph>({0, 1, 2, 3, 4}, {1, 2, 3, 4, 0}, 6);
  CHECK(num_vertices(ring) == 6);
  CHECK(netrel::cut_set_matrix_of(measure(ring)).rows() == 10);
  const graph nine = complete_graph(9);
  CHECK_THROWS_AS((void)netrel::circuit_matrix_of(measure(nine)), netrel::limit_error);
}

TEST_CASE("a graph comes back from its matrices") {
  for (unsigned seed = 0; seed < netrel::test::seeds(60); ++seed) {
    const random_case sample(seed);
    INFO(seed);
    const network net = measure(sample.g);
    const int_matrix adjacency = netrel::adjacency_matrix_of(net);
    const auto mixed =
        netrel::graph_from_incidence<graph>(netrel::incidence_matrix_of(net), &line::directed);
    CHECK(netrel::adjacency_matrix_of(measure(mixed)) == adjacency);
    if (sample.problem.net.graph.has_directed_link())
      continue;
    for (const graph& back :
         {netrel::graph_from_adjacency<graph>(adjacency),
          netrel::graph_from_incidence<graph>(netrel::incidence_matrix_of(net))})
      CHECK(netrel::adjacency_matrix_of(measure(back)) == adjacency);
  }
}

TEST_CASE("a matrix that is no graph of the kind asked for is refused") {
  using netrel::input_error;
  CHECK_THROWS_AS((void)netrel::graph_from_adjacency<graph>({{0, 1}, {0, 0}}), input_error);
  CHECK_THROWS_AS((void)netrel::graph_from_adjacency<graph>({{0, -1}, {-1, 0}}), input_error);
  CHECK_THROWS_AS((void)netrel::graph_from_adjacency<graph>(int_matrix(2, 3)), input_error);
  CHECK_THROWS_AS((void)netrel::graph_from_incidence<graph>({{1, 1}, {1, -1}}), input_error);
  CHECK_THROWS_AS((void)netrel::graph_from_incidence<graph>({{1, 1}, {1, 0}}), input_error);
  CHECK_THROWS_AS((void)netrel::graph_from_arrays<graph>({0, 1}, {1}), input_error);
  CHECK_THROWS_AS(int_matrix({{1, 2}, {3}}), input_error);
}

TEST_CASE("the conversions give the paper's examples") {
  const netrel::standard_rate fast(56'000.0);
  CHECK(fast.weight_of_bit_rate(19'200) == doctest::Approx(2.917).epsilon(1e-3));
  CHECK(fast.bit_rate_of_weight(2) == 28'000);
  CHECK(fast.seconds_of_weight(7, 1000) == 0.125);
  CHECK(fast.weight_of_seconds(0.125, 1000) == 7);
  const netrel::standard_rate slow(9600.0);
  CHECK(slow.bit_rate_of_throughput(1.2) == doctest::Approx(11'520));
  CHECK(slow.throughput_of_bit_rate(11'520) == doctest::Approx(1.2));
  CHECK_THROWS_AS((void)slow.weight_of_bit_rate(0), netrel::input_error);
  CHECK_THROWS_AS((void)slow.seconds_of_weight(-1, 8), netrel::input_error);
}

} // namespace measures_test
