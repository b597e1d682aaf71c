#include "support/random_problem.hpp"

#include <netrel/decomposition/detail/long_fractions.hpp>
#include <netrel/decomposition/detail/record.hpp>
#include <netrel/decomposition/detail/replay.hpp>

#include <doctest/doctest.h>

#include <chrono>

TEST_CASE("long fractions are cut to short bounds that hold them, and kept if there is time") {
  namespace engine = netrel::detail::decomposition;
  using netrel::test::rational;
  using integer = boost::multiprecision::cpp_int;
  const rational p = rational(1, 7) + rational(1, integer(pow(integer(3), 3000)));
  const auto exact = netrel::detail::enclosure<rational>::exactly(netrel::works_with(p));
  const auto bounds = engine::shortened(exact);
  CHECK(!bounds.exact);
  CHECK(bounds.decided.p < p);
  CHECK(bounds.decided.p + bounds.undecided > p);
  CHECK(bounds.decided.q < 1 - p);
  CHECK(bounds.undecided < rational(1, integer(1) << 2000));
  CHECK(engine::both_in_time(exact, exact, netrel::detail::budget()).decided.p == p * p);

  const integer huge = pow(integer(3), 600'000);
  CHECK(!engine::reduces_in_time(integer(huge / 7), huge, 1e4,
                                 netrel::detail::budget({.time_limit = std::chrono::seconds(0)})));
  CHECK(engine::reduces_in_time(integer(huge / 7), huge, 1e4, netrel::detail::budget()));
}

TEST_CASE("a replay ends when its limits have run out") {
  namespace engine = netrel::detail::decomposition;
  const auto problem = netrel::test::in_scalar<double>(netrel::test::random_problem(1));
  const netrel::detail::budget ample;
  const auto run = engine::record_exactly(engine::instance_of(problem), 1, 1e9, ample);
  const engine::recording steps = run.steps.value_or(engine::recording());
  REQUIRE(!steps.empty());
  const auto chances = netrel::detail::in_one_row(problem.net.chances);
  const auto value = engine::replay<double>(steps, chances, false, &ample).value();
  CHECK(value.p + value.q == doctest::Approx(1));
  const netrel::detail::budget spent({.time_limit = std::chrono::seconds(0)});
  CHECK_THROWS_AS(engine::replay<double>(steps, chances, false, &spent), netrel::limit_error);
}
