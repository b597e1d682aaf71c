// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/decomposition/detail/certifier.hpp>
#include <netrel/decomposition/detail/part_solver.hpp>
#include <netrel/reduce/detail/reduce.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// Shares the effort between the parts of a reduced problem, and between exact and truncated
/// runs. It works in rounds of growing effort, so that bounds are at hand whenever it is stopped
/// and yet add little to the time of an exact answer.
template <Scalar T>
class solver final : public certifier {
public:
  /// `limits` must outlive it.
  solver(reduction<T> reduced, const budget& limits)
      : reduced_(std::move(reduced)), limits_(&limits),
        settled_(enclosure<T>::exactly(reduced_.factor)) {
    for (std::size_t index = 0; index < reduced_.parts.size(); ++index) {
      if (reduced_.stopped || limits.exhausted()) {
        settled_ = shortened(settled_).or_less();
        return;
      }
      auto part = std::make_unique<part_solver<T>>(reduced_.parts[index], limits);
      try_exact(*part, first_effort);
      if (part->known().exact) {
        settled_ = both_in_time(settled_, part->known(), limits);
      } else {
        open_.push_back(std::move(part));
        indices_.push_back(index);
      }
    }
  }

  void certify(bool exact_only) override {
    for (; !reason_to_stop() && (!exact_only || hopes_for_exact()); effort_ *= growth) {
      const bool exact_first = !limits_->accepts_bounds() && hopes_for_exact();
      tighten(exact_first && !is_doubtful() ? effort_ * share_for_bounds : effort_);
      seek_exact(effort_);
      if (!reason_to_stop() && (!hopes_for_exact() || effort_ > last_effort))
        dead_end_ = dead_end();
    }
  }

  double tighten(double effort) override {
    constexpr double overshoot = 8;
    const double patience =
        limits_->has_tolerance() ? std::numeric_limits<double>::infinity() : overshoot * effort;
    double spent = 0;
    while (spent < effort && !reason_to_stop()) {
      const enclosure<T> before = total();
      part_solver<T>* part = loosest();
      if (part == nullptr || is_sharp(before)) {
        dead_end_ = hopes_for_exact() ? std::nullopt : dead_end();
        break;
      }
      const double shrink =
          limits_->allowed_gap(in_doubles(before.decided)) / approximate(before.undecided);
      spent += part->tighten(shrink * approximate(part->known().undecided), patience);
      const result<T> now = to_result(total(), {}, {});
      limits_->report({.unreliability_lower = approximate(now.unreliability_lower),
                       .unreliability_upper = approximate(now.unreliability_upper)});
    }
    return spent;
  }

  void seek_exact(double effort) override {
    for (const auto& part : open_)
      if (!part->known().exact && part->may_be_exact() && !reason_to_stop())
        try_exact(*part, effort);
  }

  [[nodiscard]] standing stands() const override {
    const auto rough = [](const enclosure<T>& known) {
      return enclosure<double>{in_doubles(known.decided), known.gap(), known.exact};
    };
    standing now{rough(settled_), {}, reason_to_stop()};
    for (std::size_t i = 0; i < open_.size(); ++i)
      now.open.push_back({indices_[i], open_[i]->width(), rough(open_[i]->known())});
    return now;
  }

  [[nodiscard]] problem<double> rough_part(std::size_t index) const override {
    return in_doubles(reduced_.parts[index]);
  }

  [[nodiscard]] result<T> answer(stop_reason stopped) const {
    const enclosure<T> all = total();
    if (!all.exact && stopped == stop_reason::finished) // there was no time for the last product
      stopped = limits_->exhausted().value_or(stop_reason::time_limit);
    return to_result(all, "decomposition", stopped);
  }

  /// All the way, with no other use for the time.
  [[nodiscard]] result<T> finish() {
    certify(false);
    return answer(reason_to_stop().value_or(stop_reason::work_limit));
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
    if (dead_end_)
      return dead_end_;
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

  reduction<T> reduced_;
  const budget* limits_;
  enclosure<T> settled_;
  std::vector<std::unique_ptr<part_solver<T>>> open_;
  std::vector<std::size_t> indices_; ///< Of those, among all parts.
  double effort_ = growth * first_effort;
  std::optional<stop_reason> dead_end_;
};

/// The limits for a solve in `T`. Boost keeps a variable precision in a setting that other threads
/// would not share, or would race for.
template <Scalar T>
[[nodiscard]] budget limits_for(const budget& limits) {
  if constexpr (VariablePrecision<T>) {
    options alone = limits.rest();
    alone.threads = 1;
    return budget(std::move(alone));
  } else {
    return limits;
  }
}

/// Reduces the problem and solves what is left: exactly, or within the bounds that `limits` allow.
template <Scalar T>
[[nodiscard]] result<T> solve(problem<T> whole, const budget& limits) {
  const budget own = limits_for<T>(limits);
  return solver<T>(reduce_problem(std::move(whole), own), own).finish();
}

#ifdef NETREL_PREBUILT
extern template result<double> solve(problem<double>, const budget&);
extern template result<long double> solve(problem<long double>, const budget&);
#endif

} // namespace netrel::detail::decomposition
