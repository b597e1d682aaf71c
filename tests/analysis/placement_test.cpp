#include <netrel/analysis/placement.hpp>
#include <netrel/sampling/generators.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <doctest/doctest.h>

#include <chrono>
#include <cmath>

TEST_CASE("on a path, terminals are best side by side and worst at the ends") {
  using graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;
  const auto path = netrel::generate_grid(1, 5).as<graph>();
  const auto run = [&](std::size_t k, const netrel::options& goals,
                       const netrel::placement_settings& settings) {
    return netrel::placement(path, k, netrel::uniform(0.5), goals, settings);
  };
  const auto span_of = [](const auto& set) { return set.terminals.back() - set.terminals.front(); };

  const auto exact = run(3, {}, {.method = netrel::placement_method::exact});
  const auto sampled = run(3, {.tolerance = 0.01}, {.exact_time = std::chrono::seconds(0)});
  CHECK_FALSE(exact.sampled);
  CHECK(sampled.sampled);
  for (const auto* found : {&exact, &sampled}) {
    REQUIRE(found->sets.size() == 10);
    CHECK(found->sets[3].terminals == std::vector<std::size_t>{0, 2, 3});
    CHECK(span_of(found->sets[found->best]) == 2);
    CHECK(span_of(found->sets[found->worst]) == 4);
    for (const auto& set : found->sets) {
      CHECK(set.exact == !found->sampled);
      CHECK(std::abs(set.reliability - std::pow(0.5, span_of(set))) <= 5 * set.standard_error);
      CHECK(set.upper - set.lower <= 0.01);
    }
  }
  CHECK_FALSE(run(2, {}, {.exact_time = std::chrono::hours(1)}).sampled);
  CHECK_THROWS_AS((void)run(0, {}, {}), netrel::input_error);
  CHECK_THROWS_AS((void)run(6, {}, {}), netrel::input_error);
  CHECK_THROWS_AS((void)run(3, {.memory_limit = 500}, {}), netrel::limit_error);
  CHECK_THROWS_AS((void)run(3, {.time_limit = std::chrono::seconds(0)},
                            {.method = netrel::placement_method::exact}),
                  netrel::limit_error);
}
