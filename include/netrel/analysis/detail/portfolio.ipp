// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/part_race.hpp>
#include <netrel/analysis/detail/portfolio.hpp>
#include <netrel/analysis/detail/series_race.hpp>
#include <netrel/decomposition/detail/run.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

namespace netrel::detail {

/// Works in rounds of growing effort, and makes the last as large as the goal or the time calls
/// for. Every choice rests on figures that all ranks share.
class portfolio {
public:
  portfolio(decomposition::certifier& bounds, const budget& limits, const cluster& ranks)
      : bounds_(&bounds), limits_(&limits), ranks_(&ranks), races_(bounds, limits, ranks) {}

  [[nodiscard]] portfolio_outcome run() && {
    if (!has_precision() && is_first_rank())
      bounds_->certify(!limits_->has_tolerance());
    look_at_bounds();
    if (is_certified() || now_.open.empty())
      return {now_.stopped.value_or(stop_reason::time_limit)};
    const std::optional<stop_reason> unmet = now_.stopped;
    const stop_reason stopped = race();
    if (stopped == stop_reason::requested && !races_.has_sampled())
      races_.run({.effort = grace_effort, .horizon = grace_effort, .is_final = true},
                 budget(limits_->grace()));
    const bool missed_tolerance = limits_->has_tolerance() && !has_precision();
    return {missed_tolerance ? unmet.value_or(stopped) : stopped, races_.estimate()};
  }

private:
  static constexpr double effort_a_second = 1e9;
  static constexpr double effort_a_transition =
      effort_a_second / decomposition::transitions_a_second;
  static constexpr double first_effort = 2e6;
  static constexpr double grace_effort = 3e7;
  /// With no goal given, so much effort goes to a finer precision than the default.
  static constexpr double spare_effort = 0.5 * effort_a_second;
  static constexpr double fine_precision = 1e-6;

  [[nodiscard]] bool has_precision() const { return limits_->given().precision > 0; }
  [[nodiscard]] bool is_first_rank() const { return ranks_->rank == 0; }
  [[nodiscard]] bool is_certified() const {
    return now_.stopped == stop_reason::finished || now_.stopped == stop_reason::tolerance;
  }

  [[nodiscard]] double least_precision() const {
    return has_precision() ? limits_->given().precision : default_precision;
  }
  [[nodiscard]] double goal() const {
    return !has_precision() && spent_ < spare_effort ? fine_precision : least_precision();
  }

  /// Where to give up if there is no time limit.
  [[nodiscard]] double most_effort() const {
    constexpr double half_a_minute = 30 * effort_a_second;
    constexpr double an_hour = 3600 * effort_a_second;
    if (limits_->given().time_limit)
      return std::numeric_limits<double>::max();
    return has_precision() ? an_hour : half_a_minute;
  }

  stop_reason race() {
    round_order order{.effort = first_effort, .horizon = first_effort};
    for (;; order = next_order(order.effort)) {
      work_on_bounds(order);
      if (is_certified() || races_.best().is_within(goal()))
        return now_.stopped == stop_reason::finished ? stop_reason::finished
                                                     : stop_reason::tolerance;
      const std::optional<stop_reason> interrupted = races_.run(order, *limits_);
      spent_ += order.effort;
      if (races_.best().is_within(interrupted ? least_precision() : goal()))
        return interrupted == stop_reason::requested ? *interrupted : stop_reason::tolerance;
      if (interrupted || order.fills_time)
        return interrupted.value_or(stop_reason::time_limit);
      // Samples have no use where they do not fit the memory, or past the rounding of a double.
      constexpr double rounding = 1e-11;
      if (!races_.has_sampled() || races_.best().is_within(rounding))
        return leave_to_bounds();
      if (spent_ >= most_effort())
        return stop_reason::work_limit;
    }
  }

  stop_reason leave_to_bounds() {
    if (is_first_rank() && !now_.stopped)
      bounds_->certify(false);
    look_at_bounds();
    return now_.stopped.value_or(stop_reason::work_limit);
  }

  [[nodiscard]] round_order next_order(double last) const {
    constexpr double least_growth = 1.5;
    constexpr double growth = 4;
    constexpr double longest_leap = 24;
    const double least = least_growth * last;
    double wanted = effort_to_reach(least_precision(), least);
    if (goal() < least_precision())
      wanted = std::max(wanted, std::min(effort_to_reach(goal(), least), spare_effort));
    wanted = std::min(wanted, std::max(least, most_effort() - spent_));
    const double speed = races_.speed(wanted);
    const double left =
        ranks_->first_ranks({limits_->seconds_left() * (speed > 0 ? speed : effort_a_second)})[0];
    const double horizon = std::max(std::min(wanted, left), first_effort);
    if (horizon > longest_leap * last)
      return {.effort = std::min(growth * last, 2 * horizon / longest_leap), .horizon = horizon};
    if (wanted < left && horizon > growth * last && !races_.is_predictable(horizon))
      return {.effort = growth * last, .horizon = horizon};
    return {horizon, horizon, true, wanted >= left};
  }

  /// With a little to spare, since a round that just misses is wasted. A forecast does not reach
  /// far.
  [[nodiscard]] double effort_to_reach(double precision, double least) const {
    constexpr double spare = 0.85;
    constexpr double step = 1.25;
    constexpr double farthest = 1e3;
    double effort = least;
    while (effort < farthest * least && !races_.forecast(effort).is_within(spare * precision))
      effort *= step;
    return effort;
  }

  /// Bounds are worth more than an estimate, so they get as much effort while they are near it or
  /// near the goal.
  void work_on_bounds(const round_order& order) {
    if (now_.stopped)
      return;
    constexpr double nearness = 16;
    constexpr double share_when_behind = 1.0 / 32;
    constexpr double share_of_last_round = 1.0 / 4;
    const estimated_chance certain = races_.certain();
    const estimated_chance sampled = races_.forecast(order.effort);
    const bool is_near = certain.margin() < nearness * sampled.margin() &&
                         (certain.is_within(nearness * default_precision) ||
                          (spent_ > 0 && !sampled.is_within(0.5)));
    const double work =
        order.effort / effort_a_transition * (order.fills_time ? share_of_last_round : 1);
    credit_ += limits_->has_tolerance() || is_near || certain.is_within(nearness * goal())
                   ? work
                   : work * share_when_behind;
    if (is_first_rank()) {
      // The last step may be several times all before it, and the search costs twice the runs.
      constexpr double overshoot = 8;
      constexpr double with_search = 3;
      if (credit_ > 0)
        credit_ -= with_search * bounds_->tighten(credit_ / overshoot);
      bounds_->seek_exact(work);
    }
    look_at_bounds();
  }

  void look_at_bounds() {
    now_ = ranks_->size == 1 ? bounds_->stands() : shared(bounds_->stands());
    races_.certify(now_);
  }

  /// The first rank's.
  [[nodiscard]] decomposition::standing shared(const decomposition::standing& mine) const {
    std::vector<double> flat{mine.stopped ? static_cast<double>(*mine.stopped) : -1.0};
    const auto append = [&](const decomposition::standing::part& one) {
      flat.insert(flat.end(), {static_cast<double>(one.index), static_cast<double>(one.width),
                               one.known.decided.p, one.known.decided.q, one.known.undecided});
    };
    for (const auto& one : mine.open)
      append(one);
    append({0, 0, mine.settled});
    flat = ranks_->first_ranks(std::move(flat));
    const double* next = flat.data();
    decomposition::standing first;
    if (const double reason = *next++; reason >= 0)
      first.stopped = static_cast<stop_reason>(static_cast<int>(reason));
    while (next != flat.data() + flat.size()) // a braced list is read in order
      first.open.push_back({static_cast<std::size_t>(*next++),
                            static_cast<std::size_t>(*next++),
                            {{*next++, *next++}, *next++}});
    first.settled = first.open.back().known;
    first.open.pop_back();
    return first;
  }

  decomposition::certifier* bounds_;
  const budget* limits_;
  const cluster* ranks_;
  decomposition::standing now_;
  series_race races_;
  double spent_ = 0;
  double credit_ = 1e6; ///< The transitions that the bounds may still take.
};

double reserve_for_estimate(const budget& limits) {
  constexpr double share = 0.1;
  constexpr double most_seconds = 1.5;
  return std::clamp(share * limits.seconds_left(), 0.0, most_seconds);
}

portfolio_outcome run_portfolio(decomposition::certifier& bounds, const budget& limits,
                                const cluster& ranks) {
  return portfolio(bounds, limits, ranks).run();
}

} // namespace netrel::detail
