// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/decomposition/detail/part_solver.hpp>
#include <netrel/reduce/detail/reduce.hpp>

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// Shares the effort between the parts of a reduced problem, and between exact and truncated
/// runs. It works in rounds of growing effort, so that bounds are at hand whenever it is stopped
/// and yet add little to the time of an exact answer.
template <Scalar T>
class solver {
public:
  /// `reduced` must outlive it.
  solver(const reduction<T>& reduced, const budget& limits)
      : limits_(&limits), settled_(enclosure<T>::exactly(reduced.factor)) {
    for (const problem<T>& part : reduced.parts) {
      if (reduced.stopped || limits.exhausted()) {
        settled_ = shortened(settled_).or_less();
        return;
      }
      open_.push_back(std::make_unique<part_solver<T>>(part, limits));
      try_exact(*open_.back(), first_effort);
      if (open_.back()->known().exact) {
        settled_ = both_in_time(settled_, open_.back()->known(), limits);
        open_.pop_back();
      }
    }
  }

  [[nodiscard]] result<T> finish() && {
    std::optional<stop_reason> stopped = reason_to_stop();
    for (double effort = growth * first_effort; !stopped; effort *= growth) {
      const bool exact_first = !limits_->accepts_bounds() && hopes_for_exact();
      tighten(exact_first && !is_doubtful() ? effort * share_for_bounds : effort);
      for (const auto& part : open_)
        if (!part->known().exact && part->may_be_exact() && !reason_to_stop())
          try_exact(*part, effort);
      stopped = reason_to_stop();
      if (!stopped && (!hopes_for_exact() || effort > last_effort))
        stopped = dead_end();
    }
    const enclosure<T> all = total();
    if (!all.exact && stopped == stop_reason::finished) // there was no time for the last product
      stopped = limits_->exhausted().value_or(stop_reason::time_limit);
    return to_result(all, "decomposition", *stopped);
  }

private:
  /// In transitions: the effort of the first round, and more than any run could take.
  static constexpr double first_effort = 1e6;
  static constexpr double last_effort = 1e15;
  static constexpr double growth = 4;
  /// Of a round's effort, while the aim is the exact answer.
  static constexpr double share_for_bounds = 1.0 / 16;

  void try_exact(part_solver<T>& part, double effort) const {
    // Where bounds will do, the exact answer gets an eighth of the search and a quarter of the run.
    constexpr double cost_per_effort = 8;
    if (limits_->accepts_bounds())
      part.try_exact(effort / cost_per_effort, 2 * cost_per_effort);
    else
      part.try_exact(effort, cost_per_effort);
  }

  [[nodiscard]] enclosure<T> total() const {
    enclosure<T> all = settled_;
    for (const auto& part : open_)
      all = both_in_time(all, part->known(), *limits_);
    return all;
  }

  [[nodiscard]] bool hopes_for_exact() const {
    return std::all_of(open_.begin(), open_.end(), [](const auto& part) {
      return part->known().exact || part->may_be_exact();
    });
  }

  [[nodiscard]] bool is_doubtful() const {
    return std::any_of(open_.begin(), open_.end(),
                       [](const auto& part) { return part->has_overrun(); });
  }

  [[nodiscard]] std::optional<stop_reason> reason_to_stop() const {
    const bool solved = std::all_of(open_.begin(), open_.end(),
                                    [](const auto& part) { return part->known().exact; });
    if (solved && settled_.exact)
      return stop_reason::finished;
    const enclosure<T> all = total();
    if (limits_->met_by(in_doubles(all.decided), all.gap()))
      return stop_reason::tolerance;
    // With no part left to work on, only a lack of time can have left the answer inexact.
    return solved ? limits_->exhausted().value_or(stop_reason::time_limit) : limits_->exhausted();
  }

  /// The bounds agree in every digit that the scalar has.
  [[nodiscard]] static bool is_sharp(const enclosure<T>& all) {
    return all.undecided <= T(epsilon_of<T>() * std::min(all.decided.p, all.decided.q));
  }

  [[nodiscard]] part_solver<T>* loosest() const {
    part_solver<T>* found = nullptr;
    for (const auto& part : open_)
      if (!part->known().exact &&
          (found == nullptr || part->known().undecided > found->known().undecided))
        found = part.get();
    if (found == nullptr || found->can_tighten())
      return found;
    // That one is stuck. Others are worth more work only while they still add to the gap.
    constexpr int negligible_ratio = 100;
    for (const auto& part : open_)
      if (part->can_tighten() &&
          T(T(negligible_ratio) * part->known().undecided) > found->known().undecided)
        return part.get();
    return nullptr;
  }

  [[nodiscard]] std::optional<stop_reason> dead_end() const {
    if (is_sharp(total()))
      return stop_reason::tolerance;
    if (loosest() != nullptr)
      return std::nullopt;
    for (const auto& part : open_)
      if (!part->known().exact && !part->can_tighten())
        return part->obstacle();
    return stop_reason::work_limit;
  }

  void tighten(double effort) {
    while (effort > 0 && !reason_to_stop()) {
      const enclosure<T> before = total();
      part_solver<T>* part = loosest();
      if (part == nullptr || is_sharp(before))
        return;
      const double shrink =
          limits_->allowed_gap(in_doubles(before.decided)) / approximate(before.undecided);
      effort -= part->tighten(shrink * approximate(part->known().undecided));
      const result<T> now = to_result(total(), {}, {});
      limits_->report({.unreliability_lower = approximate(now.unreliability_lower),
                       .unreliability_upper = approximate(now.unreliability_upper)});
    }
  }

  const budget* limits_;
  enclosure<T> settled_;
  std::vector<std::unique_ptr<part_solver<T>>> open_;
};

/// Reduces the problem and solves what is left: exactly, or within the bounds that `limits` allow.
template <Scalar T>
[[nodiscard]] result<T> solve(problem<T> whole, const budget& limits) {
  if constexpr (VariablePrecision<T>) {
    // Boost keeps the precision in a setting that other threads would not share, or would race for.
    if (limits.threads() > 1) {
      options alone = limits.rest();
      alone.threads = 1;
      return decomposition::solve(std::move(whole), budget(std::move(alone)));
    }
  }
  return solver<T>(reduce_problem(std::move(whole), limits), limits).finish();
}

#ifdef NETREL_PREBUILT
extern template result<double> solve(problem<double>, const budget&);
extern template result<long double> solve(problem<long double>, const budget&);
#endif

} // namespace netrel::detail::decomposition
