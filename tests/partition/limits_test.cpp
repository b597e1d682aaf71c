#include "partition/fixtures.hpp"
#include "support/bounds.hpp"
#include "support/scratch.hpp"

#include <doctest/doctest.h>

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>

namespace netrel::test {
namespace {

options no_time() {
  return {.time_limit = std::chrono::seconds(0)};
}

TEST_CASE("a split that is stopped among its children leaves true bounds") {
  const posed_pair bridge("bridge.csv", "s", "t");
  const auto posed =
      detail::flatten(bridge.net, bridge.asked, io::make_model<rational>(bridge.net));
  const auto graph = detail::partition::make_search_graph(posed, false);
  const detail::partition::weights<rational> chances(graph.space, posed.net.chances,
                                                     detail::partition::bundles(graph.space));
  stop_source stop;
  const detail::budget limits({.stop_token = stop.get_token()});
  detail::partition::partitioner<dynamic_event, rational> partition(
      graph, chances, detail::partition::split_rule::path, queue_order::fifo, {}, limits);
  constexpr std::size_t room = 1 << 20;
  REQUIRE(!partition.step(room));
  stop.request_stop();
  std::optional<stop_reason> stopped;
  while (!stopped && !partition.finished())
    stopped = partition.step(room);
  CHECK(stopped == stop_reason::requested);
  CHECK(brackets(partition.bounds(), rational(97848, 100000)));
}

TEST_CASE("kept events are loaded, evaluated and spelled within limits") {
  const posed_pair radio("radio9.csv", "1", "2");
  const auto events =
      ela(radio.net, radio.asked, radio.p, {}, {.keep_events = true}).events.value();

  const auto tiny = io::make_model<double>(radio.net, {.link_p = "0.99999999999999999999"});
  const auto cut_short = events.evaluate(radio.net, tiny, no_time());
  CHECK(!cut_short.exact);
  CHECK(cut_short.stopped == stop_reason::time_limit);
  CHECK(cut_short.unreliability_upper >= events.evaluate(radio.net, tiny).unreliability);

  const formula_text whole = to_formula(events, outcome::failure);
  CHECK(whole.terms == 27);
  CHECK(whole.stopped == stop_reason::finished);
  const formula_text part = to_formula(events, outcome::failure, {}, {.memory_limit = 2400});
  CHECK(part.stopped == stop_reason::memory_limit);
  CHECK(part.terms > 0);
  CHECK(part.text.size() <= 200);
  CHECK(whole.text.starts_with(part.text + "\n  + "));
  CHECK(to_formula(events, outcome::failure, {}, no_time()).text == "0");

  const scratch_folder folder;
  save_events(folder.path("events"), events);
  const auto load = [&](const netrel::options& options) {
    return load_events(folder.path("events"), radio.net, radio.asked, radio.p, options);
  };
  CHECK(load({}) == events);
  CHECK_THROWS_AS(load(no_time()), limit_error);
  CHECK_THROWS_AS(load({.memory_limit = 1000}), limit_error);
}

TEST_CASE("a tolerance is met by the bounds on a tiny reliability too") {
  const posed_pair radio("radio9.csv", "1", "9");
  const auto poor = io::make_model<double>(radio.net, {.link_p = "1e-6"});
  for (const method which : all_methods) {
    const auto found = detail::partition::answer<automatic_event>(which, radio.net, radio.asked,
                                                                  poor, {.tolerance = 1e-26}, {});
    CHECK(found.upper - found.lower <= 1e-26);
    const auto precise = detail::partition::answer<automatic_event>(which, radio.net, radio.asked,
                                                                    poor, {.precision = 1e-3}, {});
    CHECK(precise.upper - precise.lower <= 2e-3 * precise.lower);
    CHECK(found.reliability / 6e-24 == doctest::Approx(1).epsilon(2e-3)); // six paths of four links
  }
}

} // namespace
} // namespace netrel::test
