#include "support/random_problem.hpp"

#include <netrel/reduce/detail/reduce.hpp>

#include <doctest/doctest.h>

#include <chrono>
#include <thread>

TEST_CASE("a reduction that is stopped leaves a problem with the same answer") {
  using netrel::test::rational;
  const netrel::detail::budget spent({.time_limit = std::chrono::seconds(0)});
  std::this_thread::sleep_for(netrel::detail::arithmetic_pacer<rational>::grace_to_prepare);
  int stopped = 0;
  for (unsigned seed = 0; seed < netrel::test::seeds(300); ++seed) {
    const auto whole = netrel::test::random_problem(
        seed, {.hop_limits = seed % 4 == 0, .shared_risks = seed % 3 == 0});
    INFO("seed ", seed, ": ", netrel::test::describe(whole));
    const auto reduced = netrel::detail::reduce_problem(whole, spent);
    rational value = reduced.factor.p;
    for (const auto& part : reduced.parts)
      value *= netrel::test::enumerated_reliability(part);
    REQUIRE(value == netrel::test::enumerated_reliability(whole));
    REQUIRE(reduced.factor.p + reduced.factor.q == 1);
    REQUIRE(reduced.stopped.has_value() == !reduced.parts.empty());
    stopped += static_cast<int>(reduced.stopped == netrel::stop_reason::time_limit);
  }
  if (netrel::test::all_seeds())
    CHECK(stopped > 100);
}
