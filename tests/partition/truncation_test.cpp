#include "partition/fixtures.hpp"

#include <doctest/doctest.h>

#include <chrono>
#include <cstdint>
#include <vector>

namespace netrel::test {
namespace {

constexpr double radio34_unreliability = 0.0006276111574463048;

void check_encloses_radio34(const partition_result<double>& found, stop_reason reason) {
  CHECK(!found.exact);
  CHECK(found.stopped == reason);
  CHECK(found.undecided_events > 0);
  CHECK(found.unreliability_lower <= radio34_unreliability);
  CHECK(found.unreliability_upper >= radio34_unreliability);
  CHECK(found.reliability == (found.lower + found.upper) / 2);
}

TEST_CASE("truncated bounds enclose the truth, and narrow, at every step") {
  for (unsigned seed = 0; seed < test::seeds(120); ++seed) {
    const exact_problem problem = varied_problem(seed);
    INFO(describe(problem));
    const rational truth = enumerated_reliability(problem);
    for (const method which : all_methods) {
      partition_settings settings{.order = static_cast<queue_order>(seed / 6 % 4), .max_events = 0};
      for (result<rational> last; !last.exact; ++*settings.max_events) {
        const auto now = partition_exactly(which, problem, settings);
        REQUIRE(now.success_events + now.failure_events == *settings.max_events);
        REQUIRE((last.lower <= now.lower && now.lower <= truth));
        REQUIRE((truth <= now.upper && now.upper <= last.upper));
        REQUIRE(now.unreliability_lower == 1 - now.upper);
        REQUIRE(now.stopped == (now.exact ? stop_reason::finished : stop_reason::work_limit));
        last = static_cast<const result<rational>&>(now);
      }
    }
  }
}

TEST_CASE("every method meets an absolute and a relative tolerance") {
  const posed_pair radio("radio34.csv", "25", "20");
  for (const method which : all_methods) {
    const auto solve = [&](const options& goals) {
      auto found = detail::partition::answer<automatic_event>(which, radio.net, radio.asked,
                                                              radio.p, goals, {});
      check_encloses_radio34(found, stop_reason::tolerance);
      return found;
    };
    const auto absolute = solve({.tolerance = 1e-3});
    CHECK(absolute.unreliability_upper - absolute.unreliability_lower <= 1e-3);
    const auto relative = solve({.relative_tolerance = 0.5});
    CHECK(relative.unreliability_upper <= 1.5 * relative.unreliability_lower);
  }
}

TEST_CASE("each rule stops the run, with bounds") {
  const posed_pair radio("radio34.csv", "25", "20");
  const auto solve = [&](const options& goals, const partition_settings& settings) {
    return ela(radio.net, radio.asked, radio.p, goals, settings);
  };
  SUBCASE("least events") {
    const auto found = solve({.tolerance = 0.9}, {.min_events = 100});
    check_encloses_radio34(found, stop_reason::tolerance);
    CHECK(found.success_events + found.failure_events == 100);
  }
  SUBCASE("coverage, which is the decided probability where every link has 1/2") {
    const auto halves = io::make_model<double>(radio.net, {.link_p = "0.5"});
    const auto found = ela(radio.net, radio.asked, halves, {}, {.coverage = 0.25});
    CHECK(found.stopped == stop_reason::work_limit);
    CHECK(found.coverage >= 0.25);
    CHECK(found.coverage == doctest::Approx(found.lower + found.unreliability_lower));
    CHECK_THROWS_AS(solve({}, {.coverage = 70}), input_error);
  }
  SUBCASE("time") {
    check_encloses_radio34(solve({.time_limit = std::chrono::milliseconds(5)}, {}),
                           stop_reason::time_limit);
  }
  SUBCASE("memory") {
    check_encloses_radio34(solve({.memory_limit = 1 << 20}, {.order = queue_order::fifo}),
                           stop_reason::memory_limit);
  }
  SUBCASE("a request, made from the progress callback") {
    stop_source stop;
    const options goals{.stop_token = stop.get_token(),
                        .on_progress = [&](const progress&) { stop.request_stop(); }};
    check_encloses_radio34(solve(goals, {}), stop_reason::requested);
  }
}

TEST_CASE("the orders trade bounds against memory") {
  const posed_pair radio("radio34.csv", "25", "20");
  const auto solve = [&](queue_order order) {
    return ela(radio.net, radio.asked, radio.p, {}, {.order = order, .max_events = 2000});
  };
  const auto best = solve(queue_order::most_probable);
  const auto fifo = solve(queue_order::fifo);
  const auto deep = solve(queue_order::depth_first);
  CHECK(best.upper - best.lower < fifo.upper - fifo.lower);
  CHECK(deep.undecided_events * 10 < fifo.undecided_events);
}

TEST_CASE("a run with only a time limit changes its order on the way, but not its events") {
  const posed_pair radio("radio34.csv", "25", "20");
  const auto asked = radio.asked.within_hops(8);
  const auto plain = ela(radio.net, asked, radio.p);
  const auto timed = ela(radio.net, asked, radio.p, {.time_limit = std::chrono::hours(1)});
  CHECK(timed.exact);
  CHECK(timed.failure_events == plain.failure_events);
  CHECK(timed.unreliability == doctest::Approx(plain.unreliability).epsilon(1e-16));
}

TEST_CASE("the trace has a point for each event") {
  const posed_pair radio("radio9.csv", "1", "2");
  std::vector<partition_step> steps;
  const auto found = ela(radio.net, radio.asked, radio.p, {},
                         {.on_event = [&](const partition_step& step) { steps.push_back(step); }});
  REQUIRE(steps.size() == 38);
  CHECK(steps.front().lower == 0.785157); // the direct link
  CHECK(steps.back().upper == found.reliability);
  CHECK(steps.back().coverage == 1);
}

} // namespace
} // namespace netrel::test
