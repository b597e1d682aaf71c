#include "analysis/lattices.hpp"
#include "support/random_problem.hpp"

#include <netrel/analysis/all_pairs.hpp>
#include <netrel/analysis/sample_pairs.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <optional>
#include <vector>

using netrel::uniform;
using netrel::detail::id;
using netrel::test::agrees;
using netrel::test::rational;

TEST_CASE("one shared run gives every pair's enumerated reliability") {
  for (unsigned seed = 0; seed < netrel::test::seeds(100); ++seed) {
    auto problem = netrel::test::random_problem(seed, {.max_links = 10,
                                                       .max_uncertain = 7,
                                                       .hop_limits = seed % 4 == 0,
                                                       .shared_risks = seed % 3 == 0});
    INFO("seed ", seed, ": ", netrel::test::describe(problem));
    const id nodes = problem.net.graph.node_count;
    const std::vector<id> sources = problem.ask.targets;
    const auto rows = netrel::detail::solve_pairs_together(
                          problem.net, sources, problem.ask.max_hops, netrel::detail::budget())
                          .value();
    for (std::size_t at = 0; at < rows.size(); ++at) {
      problem.ask = {netrel::detail::goal::reach_all,
                     {sources[at / nodes]},
                     {static_cast<id>(at % nodes)},
                     problem.ask.max_hops};
      REQUIRE(rows[at].decided.p == netrel::test::enumerated_reliability(problem));
      REQUIRE(rows[at].decided.q == 1 - rows[at].decided.p);
    }
  }
}

TEST_CASE("the average and the worst pairs of a path") {
  const auto path = netrel::test::grid(1, 4);
  const auto found = netrel::all_pairs(path, uniform(0.5L), {}, {.worst = 2});
  CHECK(found.average.exact);
  CHECK(agrees(found.average.reliability, (3 * 0.5L + 2 * 0.25L + 0.125L) / 6));
  CHECK(found.at(3, 1).reliability == 0.25L);
  REQUIRE(found.worst.size() == 2);
  CHECK(std::pair(found.worst[0].source, found.worst[0].sink) ==
        std::pair<std::size_t, std::size_t>(0, 3));
  CHECK(found.worst[1].reliability == 0.25L);

  const auto row = netrel::all_pairs(path, uniform(0.5L), {}, {.sources = {3}, .max_hops = 2});
  CHECK(agrees(row.average.reliability, 0.75L / 3));
  CHECK(row.worst.front().sink == 0);
  CHECK_THROWS_AS((void)netrel::all_pairs(netrel::test::plain_graph(1), uniform(0.5L)),
                  netrel::input_error);
}

TEST_CASE("pairs that do not fit one run are solved one by one") {
  const auto g = netrel::test::grid(4, 4);
  const auto together = netrel::all_pairs(g, uniform(0.9L));
  const auto apart = netrel::all_pairs(g, uniform(0.9L), {.memory_limit = 80'000, .threads = 1});
  for (std::size_t at = 0; at < together.values.size(); ++at)
    REQUIRE(agrees(apart.values[at].unreliability, together.values[at].unreliability));
}

TEST_CASE("rows that are solved as supply are the enumerated ones") {
  for (unsigned seed = 0; seed < netrel::test::seeds(30); ++seed) {
    auto problem = netrel::test::random_problem(
        seed, {.max_links = 10, .max_uncertain = 6, .shared_risks = seed % 3 == 0});
    INFO("seed ", seed, ": ", netrel::test::describe(problem));
    const id nodes = problem.net.graph.node_count;
    const std::vector<id> sources = problem.ask.targets;
    const auto rows =
        netrel::detail::analysis::solve_rows(problem.net, sources, {}, netrel::detail::budget());
    for (std::size_t at = 0; at < rows.values.size(); ++at) {
      problem.ask = {
          netrel::detail::goal::reach_all, {sources[at / nodes]}, {static_cast<id>(at % nodes)}};
      REQUIRE(rows.values[at].reliability == netrel::test::enumerated_reliability(problem));
      REQUIRE(rows.values[at].uncertainty == 0);
    }
  }
}

TEST_CASE("sampled pairs lie within their bounds, and mostly within their margins") {
  const auto g = netrel::test::grid(3, 4);
  const auto net = netrel::detail::flatten(g, netrel::all_terminal(), uniform(0.7)).net;
  const std::vector<id> sources{0, 5, 11};
  for (const auto& hops : std::vector<std::optional<std::size_t>>{std::nullopt, 3, 4}) {
    const auto truth = netrel::all_pairs(g, uniform(0.7), {}, {{0, 5, 11}, hops});
    netrel::detail::analysis::pair_rows<double> rows;
    netrel::detail::analysis::sample_rows<double>(
        net, sources, hops, {}, netrel::detail::budget({.precision = 0.02}), rows);
    int missed = 0;
    for (std::size_t at = 0; at < truth.values.size(); ++at) {
      const netrel::pair_value<double>& found = rows.values[at];
      const double error = std::abs(found.unreliability - truth.values[at].unreliability);
      REQUIRE(error <= found.uncertainty + 1e-15);
      REQUIRE(found.margin < 0.03);
      missed += static_cast<int>(error > 1.5 * found.margin + 1e-15);
    }
    CHECK(missed <= 2);
    const netrel::estimate mean = rows.mean.value().fails;
    CHECK(std::abs(mean.value - truth.average.unreliability) < 4 * mean.standard_error);
  }
}

TEST_CASE("the bounds of sampled pairs and of their mean hold in exact fractions") {
  using netrel::test::rational;
  const auto g = netrel::test::grid(2, 3);
  const std::vector<id> sources{0, 4};
  for (const rational& q : {rational(3, 10), rational(1, 100'000'000'000), rational(999, 1000)}) {
    const auto model = uniform(netrel::fails_with(q));
    const auto truth = netrel::all_pairs(g, model, {}, {{0, 4}});
    netrel::detail::analysis::pair_rows<rational> rows;
    netrel::detail::analysis::sample_rows<rational>(
        netrel::detail::in_doubles(netrel::detail::flatten(g, netrel::all_terminal(), model).net),
        sources, {}, {}, netrel::detail::budget({.precision = 100}), rows);
    for (std::size_t at = 0; at < truth.values.size(); ++at) {
      const netrel::pair_value<rational>& found = rows.values[at];
      const rational error = found.unreliability - truth.values[at].unreliability;
      CHECK(rational(abs(error)) <= found.uncertainty);
      CHECK(rational(found.reliability + found.unreliability) == 1);
    }
    const auto mean = rows.certified_mean(10);
    CHECK(mean.decided.p <= truth.average.reliability);
    CHECK(mean.decided.q <= truth.average.unreliability);
    CHECK(rational(mean.decided.q + mean.undecided) >= truth.average.unreliability);
    CHECK(mean.undecided < rational(4 * q));
  }
}

TEST_CASE("rows that no exact method has room for are estimated") {
  const auto g = netrel::test::grid(7, 7);
  const auto truth = netrel::all_pairs(g, uniform(0.7), {}, {{0, 24}});
  const auto found = netrel::all_pairs(
      g, uniform(0.7), {.memory_limit = 60'000, .threads = 1, .precision = 0.03}, {{0, 24}});
  CHECK(found.values[48].margin > 0);
  for (std::size_t at = 0; at < truth.values.size(); ++at) {
    const netrel::pair_value<double>& pair = found.values[at];
    const double error = std::abs(pair.unreliability - truth.values[at].unreliability);
    CHECK(error <= std::min(pair.uncertainty, 2.5 * pair.margin) + 1e-15);
  }
}

TEST_CASE("a stratified sample of pairs covers the true average") {
  auto g = netrel::test::grid(2, 6);
  add_vertex(g); // unreachable
  const auto truth = static_cast<double>(netrel::all_pairs(g, uniform(0.8L)).average.unreliability);
  int covered = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const auto found =
        netrel::sample_pairs(g, uniform(0.8L), {.threads = 1}, {.samples = 30, .seed = seed})
            .unreliability;
    covered += static_cast<int>(found.lower <= truth && truth <= found.upper &&
                                found.upper - found.lower < 0.05);
  }
  CHECK(covered >= 17);
  const auto whole = netrel::sample_pairs(g, uniform(0.8L), {}, {.samples = 1000});
  CHECK(agrees(whole.unreliability.value, truth));
  CHECK(whole.unreliability.standard_error == 0);
}

TEST_CASE("a sample of pairs covers an average that a few weak nodes dominate") {
  auto g = netrel::test::grid(4, 5);
  add_edge(7, add_vertex(g), g); // one node on a single link
  const auto links = uniform(netrel::fails_with(1e-3));
  const auto all = netrel::all_pairs(g, links);
  const auto net = netrel::detail::flatten(g, netrel::all_terminal(), links).net;
  constexpr int runs = 200;
  int covered = 0;
  for (std::uint64_t seed = 0; seed < runs; ++seed) {
    const netrel::pair_sampling_settings settings{.samples = 25, .seed = seed};
    const auto sample = netrel::detail::analysis::draw_pairs(
        net, {}, netrel::detail::sample_request(settings), netrel::detail::budget());
    std::vector<netrel::pair_value<double>> values;
    for (const auto& stratum : sample.strata)
      for (const auto [source, sink] : stratum.drawn)
        values.push_back(all.at(source, sink));
    const auto found = netrel::detail::average_of(sample, values, 0.95).unreliability;
    const double truth = all.average.unreliability;
    covered += static_cast<int>(found.lower <= truth && truth <= found.upper &&
                                found.upper - found.lower < truth / 10);
  }
  CHECK(covered >= 0.93 * runs);
}
