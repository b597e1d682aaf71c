#include "partition/fixtures.hpp"

#include <doctest/doctest.h>

#include <cstdint>
#include <utility>

namespace netrel::test {
namespace {

std::pair<int, int> decided(const event_counts& counts) {
  return {static_cast<int>(counts.success_events), static_cast<int>(counts.failure_events)};
}

TEST_CASE("the published event counts on the 3 by 3 grid") {
  const posed_pair radio("radio9.csv", "1", "2");
  for (const auto order : {queue_order::fifo, queue_order::most_probable, queue_order::depth_first})
    for (const auto paths : {path_search::two_way, path_search::one_way})
      for (const auto loops : {loop_control::anti_return, loop_control::anti_pingpong}) {
        const partition_settings settings{.order = order, .paths = paths, .loops = loops};
        CHECK(decided(ela(radio.net, radio.asked, radio.p, {}, settings)) == std::pair(11, 27));
        CHECK(decided(ela2(radio.net, radio.asked, radio.p, {}, settings)) == std::pair(14, 19));
        CHECK(decided(cutpath(radio.net, radio.asked, radio.p, {}, settings)) == std::pair(11, 19));
      }
  CHECK(decided(ela2(radio.net, radio.asked, radio.p, {}, {.cuts = cut_choice::first})) ==
        std::pair(23, 36));
  const auto dual = ela_dual(radio.net, radio.asked, radio.p);
  CHECK(dual.method == "ela-dual");
  CHECK(dual.success_events + dual.failure_events == 2 * 33); // it ends when ela2 does
  CHECK(dual.reliability == doctest::Approx(0.9313311125026298).epsilon(1e-14));
}

TEST_CASE("equivalent links add only the source's failure to the events") {
  const posed_pair radio("radio9.csv", "1", "2");
  const auto p = io::make_model<double>(radio.net, {.node_p = "0.95"});
  const auto lumped = ela(radio.net, radio.asked, p);
  const auto separate = dotson(radio.net, radio.asked, p);
  CHECK(decided(lumped) == std::pair(11, 28));
  CHECK(separate.failure_events > 28);
  CHECK(separate.reliability == doctest::Approx(lumped.reliability).epsilon(1e-14));
}

TEST_CASE("Dotson's counts and value for the complete network of order 4") {
  const posed_pair complete("complete4.csv", "1", "2");
  const auto found = dotson(complete.net, complete.asked, complete.p);
  CHECK(decided(found) == std::pair(6, 6));
  CHECK(found.reliability == doctest::Approx(0.997848).epsilon(1e-14));
}

TEST_CASE("every method equals enumeration") {
  for (unsigned seed = 0; seed < test::seeds(600); ++seed) {
    const exact_problem problem = varied_problem(seed);
    INFO(describe(problem));
    const rational truth = enumerated_reliability(problem);
    const partition_settings settings{.order = static_cast<queue_order>(seed / 6 % 4),
                                      .paths = static_cast<path_search>(seed / 24 % 2),
                                      .cuts = static_cast<cut_choice>(seed / 48 % 2),
                                      .loops = static_cast<loop_control>(seed / 96 % 2)};
    for (const method which : all_methods) {
      const auto found = partition_exactly(which, problem, settings);
      INFO(found.method);
      REQUIRE(found.exact);
      REQUIRE(found.reliability == truth);
      REQUIRE(found.unreliability == 1 - truth);
    }
  }
}

TEST_CASE("hop limits hold where a short free route races a long certain one") {
  for (unsigned seed = 0; seed < test::seeds(150); ++seed) {
    exact_problem problem = random_problem(
        seed,
        {.max_nodes = 9, .max_links = 18, .max_uncertain = 8, .kind = question_kind::two_terminal});
    problem.ask.max_hops = 2 + seed % 4;
    INFO(describe(problem));
    const rational truth = enumerated_reliability(problem);
    for (const method which : all_methods)
      REQUIRE(partition_exactly(which, problem).reliability == truth);
  }
}

TEST_CASE("the 34-node network within 8 hops") {
  const posed_pair radio("radio34.csv", "25", "20");
  CHECK(ela(radio.net, radio.asked.within_hops(8), radio.p).unreliability ==
        doctest::Approx(0.01972932992564404).epsilon(1e-15));
}

TEST_CASE("a tiny unreliability keeps its digits") {
  const posed_pair bridge("bridge.csv", "s", "t");
  const auto p = io::make_model<double>(bridge.net, {.link_p = "0.99999999999999999999"});
  CHECK(ela(bridge.net, bridge.asked, p).unreliability / 2e-40 ==
        doctest::Approx(1).epsilon(1e-14));
  const auto bounded = ela(bridge.net, bridge.asked, p, {.relative_tolerance = 1e-3});
  CHECK(bounded.stopped == stop_reason::tolerance);
  CHECK(bounded.unreliability_lower / 2e-40 == doctest::Approx(1).epsilon(1e-3));
  CHECK(bounded.unreliability_upper / 2e-40 == doctest::Approx(1).epsilon(1e-3));
}

TEST_CASE("shared risks are refused, naming a method that takes them") {
  const exact_problem problem = random_problem(1, {.shared_risks = true});
  CHECK_THROWS_WITH_AS(partition_exactly(method::ela, problem), doctest::Contains("reliability"),
                       unsupported_question);
  CHECK_THROWS_AS(static_cast<void>(detail::partition::quick_bound(problem, detail::budget())),
                  unsupported_question);
}

TEST_CASE("the quick bound encloses the truth") {
  for (unsigned seed = 0; seed < test::seeds(300); ++seed) {
    const exact_problem problem = varied_problem(seed);
    INFO(describe(problem));
    const rational truth = enumerated_reliability(problem);
    const auto found = detail::partition::quick_bound(problem, detail::budget());
    REQUIRE(found.lower <= truth);
    REQUIRE(truth <= found.upper);
    REQUIRE(found.unreliability_upper == 1 - found.lower);
    REQUIRE(found.exact == (found.lower == found.upper));
  }
}

TEST_CASE("the quick bound on the bridge has two paths and two cuts") {
  const posed_pair bridge("bridge.csv", "s", "t");
  const auto links_only = quick_bound(bridge.net, bridge.asked, bridge.p);
  CHECK(links_only.lower == doctest::Approx(1 - 0.19 * 0.19).epsilon(1e-14));
  CHECK(links_only.upper == doctest::Approx(0.99 * 0.99).epsilon(1e-14));
  const auto p = io::make_model<double>(bridge.net, {.node_p = "0.5"});
  CHECK(quick_bound(bridge.net, bridge.asked, p).lower ==
        doctest::Approx(0.25 * (1 - 0.595 * 0.595)).epsilon(1e-14));
}

} // namespace
} // namespace netrel::test
