// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/enclosure.hpp>
#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/decomposition/detail/long_fractions.hpp>
#include <netrel/decomposition/detail/run_planner.hpp>
#include <netrel/decomposition/detail/subset_recursion.hpp>
#include <netrel/decomposition/detail/summation.hpp>
#include <netrel/decomposition/detail/sweep_weights.hpp>
#include <netrel/decomposition/detail/working_scalar.hpp>

#include <concepts>
#include <new>
#include <vector>

namespace netrel::detail::decomposition {

/// Works towards the answer of one irreducible part, by an exact run or by truncated ones.
template <Scalar T>
class part_solver final : public run_planner {
public:
  /// `part` must outlive it.
  part_solver(const problem<T>& part, const budget& limits)
      : run_planner(part.net.graph, part.net.groups, part.ask, usages_of(part.net.chances),
                    std::floating_point<T>, limits),
        chances_(in_one_row(part.net.chances)) {}

  [[nodiscard]] const enclosure<T>& known() const noexcept { return known_; }
  [[nodiscard]] bool can_tighten() const noexcept { return !known_.exact && !obstacle(); }

private:
  void learn(const enclosure<T>& more) { known_ = tighter(known_, more); }

  [[nodiscard]] std::vector<probability<double>> rough_chances() const override {
    return in_doubles(chances_);
  }

  void learn_between(const probability<double>& worst, const probability<double>& best) override {
    if constexpr (!BoostRational<T> || BigRational<T>) // they would overflow a built-in integer
      learn(enclosure<T>::between(from_doubles<T>(worst), from_doubles<T>(best)));
  }

  run_report attempt(const schedule& plan, const run_settings& settings) override {
    return learn_from(
        [&]<Weight W>(const std::vector<probability<W>>& chances, run_report& report) {
          summation<W> sums(chances, &limits());
          report = run_schedule(plan, sums, settings, limits());
          return sums.decided();
        });
  }

  run_report attempt(const subset_plan& plan) override {
    return learn_from(
        [&]<Weight W>(const std::vector<probability<W>>& chances, run_report& report) {
          try {
            return subset_recursion<W>(plan, limits()).solve(chances);
          } catch (const interruption& stop) {
            report.stopped = stop.reason;
          } catch (const std::bad_alloc&) {
            report.stopped = stop_reason::memory_limit;
          }
          return probability<W>{W(0), W(0)};
        });
  }

  run_report attempt([[maybe_unused]] const sweep_plan& plan,
                     [[maybe_unused]] double max_work) override {
    if constexpr (std::floating_point<T>) {
      return learn_from(
          [&]<Weight W>(const std::vector<probability<W>>& chances, run_report& report) {
            sweep_weights<W> sums(chances);
            report = run_sweep(plan, sums, max_work, limits());
            return sums.decided();
          });
    } else {
      return {.stopped = stop_reason::work_limit};
    }
  }

  /// `run(chances, report)` returns the probability that it decided, in the type of the chances.
  run_report learn_from(const std::copy_constructible auto& run) {
    run_report report;
    const auto is_complete = [&] {
      return report.stopped == stop_reason::finished && report.dropped == 0;
    };
    const auto sum = [&](const auto& chances) { return run(chances, report); };
    if constexpr (BigRational<T>) {
      const auto found = sum(to_working<typename working_scalar<T>::type>(chances_));
      const auto& [p, q] = found;
      constexpr double fractions = 2;
      if (is_complete() && reduces_in_time(p.top(), p.bottom(), fractions, limits())) {
        known_ = enclosure<T>::exactly(from_working<T>(found));
        return report;
      }
      learn(enclosure<T>::partly(
          {shortened<T>(p.top(), p.bottom()), shortened<T>(q.top(), q.bottom())}, T(1)));
      known_ = shortened(known_);
      if (is_complete())
        give_up(stop_reason::time_limit);
    } else if (const probability<T> decided = in_working_scalar(chances_, sum, is_complete);
               is_complete()) {
      known_ = enclosure<T>::exactly(decided);
    } else {
      learn(enclosure<T>::partly(
          decided, mass_at_most<T>(report.stopped == stop_reason::finished ? report.dropped : 1)));
    }
    return report;
  }

  std::vector<probability<T>> chances_;
  enclosure<T> known_;
};

} // namespace netrel::detail::decomposition
