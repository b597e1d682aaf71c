#include "plain_number.hpp"
#include "support/random_problem.hpp"

#include <netrel/analysis.hpp>
#include <netrel/factoring.hpp>
#include <netrel/partition/methods.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <boost/math/differentiation/autodiff.hpp>
#include <boost/multiprecision/gmp.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <boost/rational.hpp>
#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

// Every kind of scalar that the manual names, through the four exact methods.
namespace {

namespace mp = boost::multiprecision;
using graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property,
                                    boost::property<boost::edge_index_t, std::size_t>>;
using dual = boost::math::differentiation::autodiff_fvar<double, 1>;
using netrel::test::rational;

/// A two-terminal question on a mixed graph, as a user would hold it.
template <netrel::Scalar T>
struct sample {
  graph g;
  std::vector<netrel::probability<T>> links{};
  std::vector<netrel::probability<T>> nodes{};
  std::vector<char> directed{};
  std::size_t source = 0;
  std::size_t sink = 0;

  void add(std::size_t from, std::size_t to, const T& p, bool one_way = false) {
    add_edge(from, to, links.size(), g);
    links.push_back(netrel::works_with(p));
    directed.push_back(static_cast<char>(one_way));
  }

  [[nodiscard]] auto model() const {
    const auto index = get(boost::edge_index, g);
    return netrel::failure_model(boost::make_iterator_property_map(links.data(), index))
        .with_nodes(nodes.data())
        .with_directed(boost::make_iterator_property_map(directed.data(), index));
  }

  [[nodiscard]] std::vector<netrel::result<T>> by_each_method() const {
    const auto asked = netrel::two_terminal(source, sink);
    return {netrel::reliability(g, asked, model()), netrel::ela(g, asked, model()),
            netrel::ela2(g, asked, model()), netrel::factoring(g, asked, model())};
  }
};

template <netrel::Scalar T>
sample<T> lattice(std::size_t rows, std::size_t columns, const T& p) {
  sample<T> made{graph(rows * columns)};
  made.nodes.resize(rows * columns);
  made.sink = rows * columns - 1;
  for (std::size_t v = 0; v <= made.sink; ++v) {
    if ((v + 1) % columns != 0)
      made.add(v, v + 1, p);
    if (v + columns <= made.sink)
      made.add(v, v + columns, p);
  }
  return made;
}

/// The bridge has the unreliability 2q^2 + 2q^3 - 5q^4 + 2q^5.
template <netrel::Scalar T>
void check_scalar(const T& error) {
  const T q = T(1) / T(10);
  const T p = T(1) - q;
  sample<T> bridge = lattice<T>(2, 2, p);
  bridge.add(1, 2, p);
  const T truth = T(2152) / T(100000);
  for (const netrel::result<T>& found : bridge.by_each_method()) {
    CHECK(found.exact);
    CHECK(static_cast<bool>(found.unreliability <= T(truth + error)));
    CHECK(static_cast<bool>(found.unreliability >= T(truth - error)));
    CHECK(static_cast<bool>(T(found.reliability + truth) >= T(T(1) - error)));
  }
}

/// The middle link of the bridge matters if each side has just one link up, and those differ.
template <netrel::Scalar T>
void check_analyses() {
  const T p = T(9) / T(10);
  sample<T> bridge = lattice<T>(2, 2, p);
  bridge.add(1, 2, p);
  const auto near = [](const T& value, double truth) {
    return std::abs(netrel::detail::approximate(value) - truth) < 1e-14;
  };
  const auto asked = netrel::two_terminal(bridge.source, bridge.sink);
  CHECK(near(netrel::importance(bridge.g, asked, bridge.model()).links[3].birnbaum, 0.0162));
  CHECK(near(netrel::likeliest_cuts(bridge.g, asked, bridge.model()).cuts[0].probability, 0.01));
  CHECK(near(netrel::all_pairs(bridge.g, bridge.model()).at(0, 3).unreliability, 0.02152));
  CHECK(netrel::polynomial(bridge.g, asked, bridge.model()).counts[3] == 8);
  const netrel::compiled_model model = netrel::compile(bridge.g, asked, bridge.model());
  const auto chances = netrel::probabilities_of(bridge.g, bridge.model());
  CHECK(near(sweep_links(model, chances, {netrel::works_with(p)})[0].unreliability, 0.02152));
  const netrel::per_element<netrel::repairable<T>> times{{5, netrel::repairable<T>{T(9), T(1)}}};
  CHECK(near(availability(model, times).failure_frequency, 0.0441));
}

/// The 12 by 12 grid, all-terminal, at p = 0.9, from a separate frontier solver.
template <netrel::Scalar T>
void check_bounds() {
  constexpr double truth = 0.0969972648625779;
  const sample<T> wide = lattice<T>(12, 12, T(T(9) / T(10)));
  const auto found =
      netrel::reliability(wide.g, netrel::all_terminal(), wide.model(), {.tolerance = 0.3});
  CHECK(found.stopped == netrel::stop_reason::tolerance);
  CHECK(netrel::detail::approximate(found.unreliability_lower) <= truth);
  CHECK(netrel::detail::approximate(found.unreliability_upper) >= truth);
}

/// Neighbouring elements move at different rates, so equal values do not make equal derivatives.
double rate_of(std::size_t element) {
  return 1 + static_cast<double>(element % 3);
}

/// The derivative by enumeration: the reliability is linear in each element.
double enumerated_derivative(const netrel::test::exact_problem& problem, bool of_nodes) {
  double sum = 0;
  const auto& chances = problem.net.chances;
  for (std::size_t i = 0; i < (of_nodes ? chances.nodes : chances.links).size(); ++i) {
    netrel::test::exact_problem changed = problem;
    auto& chance = (of_nodes ? changed.net.chances.nodes : changed.net.chances.links)[i];
    chance = {rational(1), rational(0)};
    const rational up = netrel::test::enumerated_reliability(changed);
    chance = {rational(0), rational(1)};
    sum += rate_of(i) *
           static_cast<double>(rational(up - netrel::test::enumerated_reliability(changed)));
  }
  return sum;
}

sample<dual> moving(const netrel::test::exact_problem& problem, bool nodes_move) {
  const auto vary = [](const rational& p, double rate) {
    return dual(boost::math::differentiation::make_fvar<double, 1>(0.0) * rate +
                static_cast<double>(p));
  };
  sample<dual> made{graph(problem.net.graph.node_count)};
  made.source = problem.ask.sources.front();
  made.sink = problem.ask.targets.front();
  for (std::size_t i = 0; const netrel::detail::link& l : problem.net.graph.links) {
    made.add(l.from, l.to, vary(problem.net.chances.links[i].p, nodes_move ? 0 : rate_of(i)),
             l.directed);
    ++i;
  }
  for (const auto& chance : problem.net.chances.nodes)
    made.nodes.push_back(
        netrel::works_with(vary(chance.p, nodes_move ? rate_of(made.nodes.size()) : 0)));
  return made;
}

} // namespace

TEST_CASE("GMP's and Boost's rationals give exact answers") {
  check_scalar(mp::mpq_rational(0));
  check_scalar(boost::rational<long long>(0));
  check_scalar(boost::rational<mp::cpp_int>(0));
  check_bounds<mp::mpq_rational>();
}

TEST_CASE("a double goes into a fraction and back unchanged") {
  using netrel::detail::approximate;
  using netrel::detail::from_double;
  for (const double value : {0.0, 0.1, 3.0, 0x1p52, 0x1p53, 1e-20, 1e-300, -0.3, -7.25e40}) {
    CHECK(from_double<mp::mpq_rational>(value) == mp::mpq_rational(value));
    CHECK(approximate(from_double<mp::cpp_rational>(value)) == value);
    CHECK(approximate(from_double<boost::rational<mp::cpp_int>>(value)) == value);
  }
  CHECK(approximate(mp::cpp_rational(1, 10)) == 0.1);
}

TEST_CASE("MPFR's numbers keep their precision, fixed or set at run time") {
  check_scalar(mp::mpfr_float_50("1e-48"));
  mp::mpfr_float::default_precision(120);
  check_scalar(mp::mpfr_float("1e-118"));
  check_bounds<mp::mpfr_float>();
}

TEST_CASE("a type with only the operations of Scalar will do") {
  using number = netrel::test::plain_number<>;
  static_assert(netrel::Scalar<number> && !netrel::Scalar<netrel::test::plain_number<false>>);
  static_assert(!netrel::Scalar<int> && !netrel::Scalar<mp::cpp_int> &&
                !netrel::Scalar<mp::mpz_int>);
  check_scalar(number::of(1e-15));
  check_bounds<number>();
  check_analyses<number>();
  for (const double value : {0.0, 0.1, 3.0, 1e-300, -7.25e40})
    CHECK(static_cast<double>(netrel::detail::from_double<number>(value)) == value);
}

TEST_CASE("automatic derivatives agree with enumeration, at probabilities of 0 and 1 too") {
  int refused = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    const auto problem =
        netrel::test::random_problem(seed, {.max_nodes = 5,
                                            .max_links = 8,
                                            .max_uncertain = 7,
                                            .kind = netrel::question_kind::two_terminal});
    INFO("seed ", seed, ": ", netrel::test::describe(problem));
    const bool nodes_move = seed % 4 == 0;
    const double slope = enumerated_derivative(problem, nodes_move);
    try {
      for (const netrel::result<dual>& found : moving(problem, nodes_move).by_each_method()) {
        INFO(found.method);
        REQUIRE(std::abs(found.reliability.derivative(1) - slope) < 1e-11);
        REQUIRE(std::abs(found.unreliability.derivative(1) + slope) < 1e-11);
      }
    } catch (const netrel::unsupported_question&) {
      REQUIRE(nodes_move);
      ++refused;
    }
  }
  CHECK(refused < 10);
}
