// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/part_solver.hpp>
#include <netrel/reduce/detail/reduce.hpp>

#include <algorithm>
#include <limits>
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
  solver(const reduction<T>& reduced, const budget& limits)
      : limits_(&limits), settled_(enclosure<T>::exactly(reduced.factor)) {
    for (const problem<T>& part : reduced.parts) {
      if (limits.exhausted()) {
        settled_ = both_enclosed(settled_, enclosure<T>{});
        return;
      }
      part_solver<T> next(part, limits);
      try_exact(next, first_effort);
      if (next.known().exact)
        settled_ = both_enclosed(settled_, next.known());
      else
        open_.push_back(std::move(next));
    }
  }

  [[nodiscard]] result<T> finish() && {
    std::optional<stop_reason> stopped = reason_to_stop();
    for (double effort = 4 * first_effort; !stopped; effort *= 4) {
      const bool exact_first = !limits_->accepts_bounds() && hopes_for_exact();
      const bool doubtful = std::ranges::any_of(open_, &part_solver<T>::has_overrun);
      tighten(exact_first && !doubtful ? effort / 16 : effort);
      for (part_solver<T>& part : open_)
        if (!part.known().exact && part.may_be_exact() && !reason_to_stop())
          try_exact(part, effort);
      stopped = reason_to_stop();
      if (!stopped && (!hopes_for_exact() || effort > last_effort))
        stopped = dead_end();
    }
    return to_result(total(), "decomposition", *stopped);
  }

private:
  /// In transitions: the effort of the first round, and more than any run could take.
  static constexpr double first_effort = 1e6;
  static constexpr double last_effort = 1e15;

  void try_exact(part_solver<T>& part, double effort) const {
    if (limits_->accepts_bounds())
      part.try_exact(effort / 8, 16);
    else
      part.try_exact(effort, 8);
  }

  [[nodiscard]] enclosure<T> total() const {
    enclosure<T> all = settled_;
    for (const part_solver<T>& part : open_)
      all = both_enclosed(all, part.known());
    return all;
  }

  [[nodiscard]] bool hopes_for_exact() const {
    return std::ranges::all_of(open_, [](const part_solver<T>& part) {
      return part.known().exact || part.may_be_exact();
    });
  }

  [[nodiscard]] std::optional<stop_reason> reason_to_stop() const {
    const enclosure<T> all = total();
    if (all.exact)
      return stop_reason::finished;
    if (limits_->met_by(approximate(all.decided.q), approximate(all.undecided)))
      return stop_reason::tolerance;
    return limits_->exhausted();
  }

  /// The bounds agree in every digit that the scalar has.
  [[nodiscard]] static bool is_sharp(const enclosure<T>& all) {
    return all.undecided <=
           T(std::numeric_limits<T>::epsilon() * std::min(all.decided.p, all.decided.q));
  }

  [[nodiscard]] part_solver<T>* loosest() {
    part_solver<T>* found = nullptr;
    for (part_solver<T>& part : open_)
      if (!part.known().exact &&
          (found == nullptr || part.known().undecided > found->known().undecided))
        found = &part;
    if (found == nullptr || found->can_tighten())
      return found;
    // That one is stuck. Others are worth more work only while they still add to the gap.
    for (part_solver<T>& part : open_)
      if (part.can_tighten() && T(T(100) * part.known().undecided) > found->known().undecided)
        return &part;
    return nullptr;
  }

  [[nodiscard]] std::optional<stop_reason> dead_end() {
    if (is_sharp(total()))
      return stop_reason::tolerance;
    if (loosest() != nullptr)
      return std::nullopt;
    return std::ranges::find_if(open_,
                                [](const part_solver<T>& part) {
                                  return !part.known().exact && !part.can_tighten();
                                })
        ->obstacle();
  }

  void tighten(double effort) {
    while (effort > 0 && !reason_to_stop()) {
      const enclosure<T> before = total();
      part_solver<T>* part = loosest();
      if (part == nullptr || is_sharp(before))
        return;
      const double shrink =
          limits_->allowed_gap(approximate(before.decided.q)) / approximate(before.undecided);
      effort -= part->tighten(shrink * approximate(part->known().undecided));
      const result<T> now = to_result(total(), {}, {});
      limits_->report({.unreliability_lower = approximate(now.unreliability_lower),
                       .unreliability_upper = approximate(now.unreliability_upper)});
    }
  }

  const budget* limits_;
  enclosure<T> settled_;
  std::vector<part_solver<T>> open_;
};

} // namespace netrel::detail::decomposition
