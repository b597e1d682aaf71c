// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/arithmetic_pacer.hpp>
#include <netrel/core/detail/budget.hpp>
#include <netrel/factoring/detail/search.hpp>
#include <netrel/factoring/settings.hpp>

#include <algorithm>
#include <chrono>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::factoring {

/// The thresholds that `settings` ask for, if any.
template <Scalar T>
[[nodiscard]] std::optional<shortcuts> thresholds(const factoring_settings& settings,
                                                  const std::vector<probability<T>>& links) {
  if (settings.threshold && settings.adaptive_threshold)
    throw input_error("give a fixed threshold or the adaptive one, not both");
  if (settings.threshold) {
    if (const bool in_range = *settings.threshold >= 0 && *settings.threshold <= 1; !in_range)
      throw input_error("a factoring threshold must lie in [0, 1]");
    return shortcuts{.threshold = *settings.threshold};
  }
  if (!settings.adaptive_threshold)
    return std::nullopt;
  double best = 0;
  double mean = 0;
  for (const probability<T>& chance : links) {
    best = std::max(best, approximate(chance.p));
    mean += approximate(chance.p) / static_cast<double>(links.size());
  }
  // Equation 2-19 of the 1993 report.
  const double depth_of_mean = std::min(100 * (1.01 - mean), 26.0);
  return shortcuts{best, (best - mean) / depth_of_mean};
}

/// Runs searches over one reduced problem, and keeps the tightest bounds that any has given.
template <Scalar T>
class solver {
public:
  /// Keeps a reference to `limits`.
  solver(problem<T> whole, strategy how, const budget& limits)
      : whole_(reduce_problem(std::move(whole), limits)), how_(how),
        limits_(&limits), spent_{.subproblems = 1, .reductions = whole_.counts},
        known_(enclosure<T>::exactly(whole_.factor)), stopped_(whole_.stopped) {
    arithmetic_pacer<T> pace(&limits);
    for (const problem<T>& part : whole_.parts) {
      if (stopped_ || pace.stopped()) {
        known_ = known_.or_less();
        break;
      }
      known_ = both_enclosed(known_, quick_bounds(part, search<T>::most_witnesses, pace));
    }
  }

  void cut_off_at(const shortcuts& cuts) {
    search<T> pass(whole_, how_, cuts, spent_, *limits_);
    advance(pass, no_pause);
  }

  /// Searches again and again, each time neglecting less, until the tolerance is met. The work
  /// grows geometrically, so the last search costs about as much as all the others.
  void deepen(double pause_at_seconds_left = no_pause) {
    constexpr double ratio = 8;
    for (double negligible = known_.gap() / ratio; !is_over(); negligible /= ratio) {
      search<T> pass(whole_, how_, {.negligible = negligible}, spent_, *limits_);
      if (!advance(pass, pause_at_seconds_left))
        return;
    }
  }

  /// A depth-first search that is stopped has poor bounds. So if it has not finished early in a
  /// limited time, part of that time goes to good ones.
  void exhaust() {
    constexpr double left_after_first_try = 0.75; // of the time
    constexpr double left_after_bounds = 0.4;
    search<T> full(whole_, how_, {}, spent_, *limits_);
    if (const double seconds = limits_->seconds_left();
        limits_->given().time_limit && !advance(full, seconds * left_after_first_try))
      deepen(seconds * left_after_bounds);
    advance(full, no_pause);
  }

  [[nodiscard]] factoring_result<T> outcome() const {
    const stop_reason reason =
        meets_tolerance() ? stop_reason::tolerance : stopped_.value_or(stop_reason::work_limit);
    return {
        to_result(known_, how_ == strategy::one_link ? "factoring" : "reduce-partition", reason),
        spent_.factorings, spent_.subproblems, spent_.reductions};
  }

private:
  static constexpr double no_pause = -std::numeric_limits<double>::infinity();

  [[nodiscard]] bool meets_tolerance() const {
    return limits_->met_by({approximate(known_.decided.p), approximate(known_.decided.q)},
                           known_.gap());
  }

  [[nodiscard]] bool is_over() const { return known_.exact || stopped_ || meets_tolerance(); }

  /// True if the search finished.
  bool advance(search<T>& pass, double pause_at_seconds_left) {
    constexpr unsigned steps_between_reports = 4096;
    for (unsigned steps = 1; !pass.is_finished() && !stopped_ && !known_.exact; ++steps) {
      // No pacer: a step costs far more than the clock, and the next may cost a million times more.
      stopped_ = limits_->exhausted(pass.bytes());
      if (stopped_ || limits_->seconds_left() < pause_at_seconds_left)
        break;
      pass.step();
      stopped_ = pass.stopped();
      if (steps % steps_between_reports == 0 && learn_from(pass))
        break;
    }
    learn_from(pass);
    return pass.is_finished();
  }

  /// True if no more is needed.
  bool learn_from(const search<T>& pass) {
    constexpr std::chrono::milliseconds grace{50}; // to sum up a search that was stopped
    known_ = tighter(known_, pass.bounds(stopped_ ? budget({.time_limit = grace}) : *limits_));
    limits_->report(
        {.unreliability_lower = approximate(known_.decided.q),
         .unreliability_upper = std::min(1.0, approximate(known_.decided.q) + known_.gap())});
    return is_over();
  }

  reduction<T> whole_;
  strategy how_;
  const budget* limits_;
  effort spent_;
  enclosure<T> known_;
  std::optional<stop_reason> stopped_;
};

template <Scalar T>
[[nodiscard]] factoring_result<T> solve(problem<T> whole, strategy how, const budget& limits,
                                        const factoring_settings& settings = {}) {
  const std::optional<shortcuts> cuts = thresholds(settings, whole.net.chances.links);
  solver<T> run(std::move(whole), how, limits);
  if (cuts)
    run.cut_off_at(*cuts);
  if (limits.accepts_bounds())
    run.deepen();
  else if (!cuts)
    run.exhaust();
  return run.outcome();
}

} // namespace netrel::detail::factoring
