#include "analysis/lattices.hpp"

#include <netrel/analysis/all_pairs.hpp>
#include <netrel/analysis/importance.hpp>
#include <netrel/analysis/placement.hpp>
#include <netrel/analysis/sweeps.hpp>

#include <doctest/doctest.h>

#include <chrono>
#include <cstddef>
#include <vector>

namespace {

netrel::options stopped_at_once() {
  netrel::stop_source source;
  source.request_stop();
  return {.threads = 1, .stop_token = source.get_token()};
}

netrel::test::plain_graph ring_of(std::size_t nodes) {
  netrel::test::plain_graph g(nodes);
  for (std::size_t v = 0; v < nodes; ++v)
    add_edge(v, (v + 1) % nodes, g);
  return g;
}

} // namespace

TEST_CASE("passes in exact fractions end at a limit, on the tape as in a recording") {
  using netrel::test::rational;
  // Either would take hours.
  const auto fine = netrel::fails_with(
      rational(rational(1) / (pow(boost::multiprecision::cpp_int(10), 300) + 1)));
  for (const auto& g : {ring_of(3000), netrel::test::grid(6, 150)}) {
    const auto model = netrel::compile(g, netrel::all_terminal(), netrel::uniform(0.9));
    const netrel::per_element<netrel::probability<rational>> chances{{num_edges(g), fine}};
    const auto cut_short = model.evaluate(chances, {.time_limit = std::chrono::seconds(0)});
    CHECK(cut_short.stopped == netrel::stop_reason::time_limit);
    CHECK(cut_short.lower == 0);
    CHECK(cut_short.unreliability_lower == 0);
    CHECK_THROWS_AS((void)importance(model, chances, stopped_at_once()), netrel::limit_error);
  }
}

TEST_CASE("a gradient in exact fractions keeps to the memory limit") {
  using netrel::test::rational;
  const auto g = netrel::test::grid(4, 8);
  const auto links = netrel::uniform(rational(9, 10));
  const auto model = netrel::compile(g, netrel::all_terminal(), links);
  CHECK_THROWS_WITH_AS(
      (void)model.gradient(netrel::probabilities_of(g, links), {.memory_limit = 1000}),
      doctest::Contains("memory limit"), netrel::limit_error);
}

TEST_CASE("a sweep that is stopped keeps the points that it has") {
  const auto g = netrel::test::bridge();
  const auto links = netrel::uniform(0.9L);
  const auto model = netrel::compile(g, netrel::two_terminal(0, 3), links);
  netrel::stop_source source;
  const auto answers = sweep_links(
      model, netrel::probabilities_of(g, links), std::vector(3, netrel::works_with(0.9L)),
      {.stop_token = source.get_token(),
       .on_progress = [&](const netrel::progress&) { source.request_stop(); }});
  REQUIRE(answers.size() == 3);
  CHECK(netrel::test::agrees(answers[0].unreliability, 0.02152L));
  CHECK(answers[2].stopped == netrel::stop_reason::requested);
  CHECK(answers[2].upper - answers[2].lower == 1);
}

TEST_CASE("importance that is stopped before it compiles still answers what takes a moment") {
  const auto found = netrel::importance(netrel::test::bridge(), netrel::two_terminal(0, 3),
                                        netrel::uniform(0.9L), stopped_at_once());
  CHECK(found.exact);
  CHECK(netrel::test::agrees(found.links[2].birnbaum, 0.0162L));
}

TEST_CASE("an answer that could not even be written down in time is refused before any work") {
  const netrel::options second{.time_limit = std::chrono::seconds(1),
                               .memory_limit = ~std::size_t{0}};
  const auto ring = ring_of(4000);
  CHECK_THROWS_WITH_AS((void)netrel::all_pairs(ring, netrel::uniform(0.9), second),
                       "a matrix of 16000000 pairs takes longer to make than the time limit allows",
                       netrel::limit_error);
  CHECK_THROWS_WITH_AS(
      (void)netrel::placement(ring, 2, netrel::uniform(0.9), second),
      "a list of every set of 2 of 4000 nodes takes longer to make than the time limit allows",
      netrel::limit_error);
}
