#include "analysis/lattices.hpp"
#include "support/random_problem.hpp"

#include <netrel/analysis/reliability.hpp>
#include <netrel/decomposition/detail/schedule.hpp>
#include <netrel/decomposition/detail/seed_trees.hpp>

#include <doctest/doctest.h>

#include <chrono>
#include <stop_token>
#include <vector>

using netrel::uniform;
using netrel::test::rational;

namespace {

template <netrel::Scalar T>
void check_encloses(const netrel::result<T>& bounds, const T& unreliability) {
  CHECK(bounds.unreliability_lower <= unreliability);
  CHECK(bounds.unreliability_upper >= unreliability);
  CHECK(bounds.lower <= T(1 - unreliability));
  CHECK(bounds.upper >= T(1 - unreliability));
}

} // namespace

TEST_CASE("packing bounds and every truncated step enclose the truth") {
  const netrel::detail::budget limits;
  int inexact = 0;
  for (unsigned seed = 0; seed < netrel::test::seeds(200); ++seed) {
    const auto whole = netrel::test::random_problem(seed, {.max_nodes = 7,
                                                           .max_links = 20,
                                                           .max_uncertain = 22,
                                                           .hop_limits = seed % 4 == 0,
                                                           .shared_risks = seed % 3 == 0});
    INFO("seed ", seed, ": ", netrel::test::describe(whole));
    for (const auto& part : netrel::detail::reduce_problem(whole).parts) {
      const rational truth = netrel::detail::solve(part, limits).unreliability;
      netrel::detail::decomposition::part_solver<rational> steps(part, limits);
      while (steps.can_tighten()) {
        steps.tighten(0);
        inexact += static_cast<int>(!steps.known().exact);
        check_encloses(to_result(steps.known(), {}, {}), truth);
      }
      REQUIRE(steps.known().exact);
    }
  }
  if (netrel::test::all_seeds())
    CHECK(inexact > 50);
}

TEST_CASE("a wide grid is bounded to the tolerance, and the gap is shown closing") {
  // The 12 by 12 grid, all-terminal, at p = 0.9, from a separate frontier solver.
  const long double truth = 0.0969972648625779L;
  std::vector<double> gaps;
  const auto bounds = netrel::reliability(
      netrel::test::grid(12, 12), netrel::all_terminal(), uniform(0.9L),
      {.relative_tolerance = 1e-2, .on_progress = [&](const netrel::progress& now) {
         gaps.push_back(now.unreliability_upper - now.unreliability_lower);
       }});
  CHECK_FALSE(bounds.exact);
  CHECK(bounds.stopped == netrel::stop_reason::tolerance);
  check_encloses(bounds, truth);
  CHECK(bounds.upper - bounds.lower <= 1e-2L * truth);
  CHECK(gaps.size() > 1);
  CHECK(std::ranges::is_sorted(gaps, std::greater<>()));
}

TEST_CASE("every limit ends in bounds that hold") {
  const auto g = netrel::test::grid(12, 12);
  const auto within = [&](const netrel::options& limits, netrel::stop_reason reason) {
    const auto bounds = netrel::reliability(g, netrel::all_terminal(), uniform(0.9L), limits);
    CHECK_FALSE(bounds.exact);
    CHECK(bounds.stopped == reason);
    check_encloses(bounds, 0.0969972648625779L);
    return bounds.upper - bounds.lower;
  };
  within({.time_limit = std::chrono::seconds(0)}, netrel::stop_reason::time_limit);
  within({.memory_limit = 0}, netrel::stop_reason::work_limit);
  CHECK(within({.memory_limit = 300'000, .may_sample = false}, netrel::stop_reason::memory_limit) <
        0.05L);
  std::stop_source stop;
  CHECK(within({.relative_tolerance = 1e-12,
                .stop_token = stop.get_token(),
                .on_progress = [&](const netrel::progress&) { stop.request_stop(); }},
               netrel::stop_reason::requested) < 1);
  CHECK_THROWS_AS(within({.tolerance = -1}, {}), netrel::input_error);
}

TEST_CASE("states of every length give bounds that hold") {
  // Two links cut off each corner, which is all but the whole unreliability.
  for (const std::size_t side : {20U, 36U, 66U}) {
    const auto g = netrel::test::grid(side, side);
    const long double q = 1e-7L;
    const auto problem =
        netrel::detail::flatten(g, netrel::all_terminal(), uniform(netrel::fails_with(q)));
    const netrel::detail::budget limits;
    const auto instance = netrel::detail::decomposition::instance_of(problem);
    netrel::detail::decomposition::split_mix random(1);
    const netrel::detail::decomposition::piece_graph pieces(instance);
    const netrel::detail::decomposition::schedule plan(
        instance, sweep_tree(pieces, neighbours_in(pieces, pieces.node_count()), random));
    const auto chances =
        netrel::detail::in_doubles(netrel::detail::in_one_row(problem.net.chances));
    netrel::detail::decomposition::summation<double> sums(chances);
    const auto report =
        netrel::detail::decomposition::run_schedule(plan, sums, {1e-10, chances}, limits);
    CHECK(plan.node_slots() > side);
    CHECK(sums.decided().q <= 4.01e-14);
    CHECK(sums.decided().q + report.dropped >= 4e-14);
    CHECK(report.dropped < 1e-7);
    CHECK(sums.decided().p + report.dropped >= 1 - 1e-11);
  }
}

TEST_CASE("thirty local shared risks cost far less than 2^30 solves") {
  // Each group holds two opposite sides of one square of a ladder, which it alone then cuts.
  const std::size_t rungs = 31;
  const auto g = netrel::test::grid(rungs, 2);
  std::vector<netrel::shared_risk<netrel::test::plain_graph, long double>> ducts;
  for (std::size_t v = 0; v + 2 < 2 * rungs; v += 2)
    ducts.push_back(
        {netrel::works_with(0.99L), {edge(v, v + 2, g).first, edge(v + 1, v + 3, g).first}});
  const auto asked = netrel::two_terminal(0, 2 * rungs - 1);
  const auto found =
      netrel::reliability(g, asked, netrel::failure_model(uniform(0.9L)).with_shared_risks(ducts));
  CHECK(found.exact);
  CHECK(netrel::test::agrees(found.reliability,
                             std::pow(0.99L, 30) *
                                 netrel::reliability(g, asked, uniform(0.9L)).reliability));
}
