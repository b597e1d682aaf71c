// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/record.hpp>
#include <netrel/decomposition/detail/replay.hpp>
#include <netrel/decomposition/detail/schedule.hpp>
#include <netrel/decomposition/detail/search.hpp>
#include <netrel/decomposition/detail/summation.hpp>
#include <netrel/decomposition/detail/threshold_ladder.hpp>

#include <algorithm>
#include <limits>
#include <utility>

namespace netrel::detail::decomposition {

/// A dropped mass under this is only the allowance for underflow.
inline constexpr double least_meaningful_mass = 1e-290;

recorded_run record_exactly(const instance& problem, double share, double max_work,
                            const budget& limits) {
  recorder notes;
  const double fits = static_cast<double>(limits.memory_limit()) /
                      static_cast<double>(notes.bytes_per_transition());
  const stop_reason obstacle =
      max_work < fits ? stop_reason::work_limit : stop_reason::memory_limit;
  const double most = std::min(max_work, fits);
  tree_search search(problem, false, limits);
  constexpr double first_effort = 1e6;
  constexpr double model_error = 4;
  for (double effort = first_effort;
       effort < model_error * most && search.hoped_cost() < model_error * most; effort *= 4)
    search.improve(std::min(effort, most / 2), share);
  if (!search.found() || search.width() > widest_state(problem) ||
      (problem.is_predictable() && search.cost() > model_error * most))
    return {.stopped = limits.exhausted().value_or(obstacle)};
  const auto plan = schedule::within(problem, search.best().tree(), limits);
  if (!plan || !has_rules(*plan))
    return {.stopped = limits.exhausted().value_or(obstacle)};
  const run_report report = run_schedule(*plan, notes, {.max_work = max_work}, limits);
  if (report.stopped != stop_reason::finished)
    return {.stopped = report.stopped};
  return {std::move(notes).take()};
}

std::vector<probability<double>> ranking_chances(std::span<const probability<double>> chances) {
  constexpr double highest_floor = 1e-3;
  std::vector<probability<double>> ranked(chances.begin(), chances.end());
  for (double probability<double>::*side : {&probability<double>::p, &probability<double>::q}) {
    // Weighted by the chances themselves, the mean ignores the very rare however many they are.
    double largest = 0;
    for (const probability<double>& chance : chances)
      largest = std::max(largest, chance.*side);
    double sum = 0;
    double weighted = 0;
    for (const probability<double>& chance : chances) {
      sum += chance.*side;
      weighted += largest > 0 ? chance.*side / largest * chance.*side : 0;
    }
    const double floor =
        sum > 0 ? std::min(highest_floor, largest * (weighted / sum)) : highest_floor;
    for (probability<double>& chance : ranked)
      chance.*side = std::max(chance.*side, floor);
  }
  return ranked;
}

recorded_run record_within_tolerance(const instance& problem,
                                     std::span<const probability<double>> actual, double share,
                                     bool may_yield, const budget& limits) {
  const std::vector<probability<double>> chances = ranking_chances(actual);
  tree_search search(problem, true, limits);
  threshold_ladder ladder;
  recorded_run best{.stopped = stop_reason::work_limit};
  double wanted_gap = 0;
  double work = 0;
  while (const std::optional<double> threshold = ladder.next(wanted_gap, limits.seconds_left())) {
    search.improve(work, std::numeric_limits<double>::infinity());
    const auto plan = search.found() && search.width() <= widest_state(problem)
                          ? schedule::within(problem, search.best().tree(), limits)
                          : nullptr;
    if (!plan || !has_rules(*plan)) {
      best.stopped = limits.exhausted().value_or(stop_reason::work_limit);
      return best;
    }
    summation<double> sums(chances);
    recorder notes(&sums);
    const auto start = limits.elapsed();
    const run_report report =
        run_schedule(*plan, notes, {*threshold, chances, ladder.max_work()}, limits);
    if (report.stopped != stop_reason::finished) {
      ladder.failed(*threshold, report.stopped);
      continue;
    }
    work += report.work;
    ladder.climbed({*threshold, report.dropped, report.work, (limits.elapsed() - start).count()});
    best = {std::move(notes).take(), report.dropped > 0, stop_reason::tolerance};
    const replay<double> check(*best.steps, actual, false);
    const double shrink = share * std::min(limits.allowed_gap(sums.decided()) / report.dropped,
                                           limits.allowed_gap(check.value()) / check.dropped());
    // If it never fails at the actual chances, no relative gap can be met there.
    const bool never_fails = check.dropped() < least_meaningful_mass;
    wanted_gap = never_fails ? share * limits.allowed_gap(sums.decided()) : shrink * report.dropped;
    if (report.dropped == 0 || report.dropped <= wanted_gap)
      return best;
    constexpr double first_look = 1e6;
    constexpr double most_work = 1e8;
    constexpr double seen_by_samples = 1e-4;
    if (may_yield && work > first_look && check.value().q > seen_by_samples &&
        !(ladder.work_to_reach(wanted_gap) < most_work)) {
      best.stopped = stop_reason::work_limit;
      return best;
    }
  }
  best.stopped = limits.exhausted().value_or(ladder.obstacle());
  return best;
}

} // namespace netrel::detail::decomposition
