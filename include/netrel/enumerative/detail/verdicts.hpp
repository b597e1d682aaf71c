// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/compensated_sum.hpp>
#include <netrel/core/detail/work_meter.hpp>
#include <netrel/core/result.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>

namespace netrel::detail::enumerative {

/// The probability of the states that have been judged.
template <Scalar T>
struct verdicts {
  compensated_sum<T> success;
  compensated_sum<T> failure;

  void add(bool holds, const T& mass) { (holds ? success : failure) += mass; }
  [[nodiscard]] probability<T> value() const { return {success.value(), failure.value()}; }

  /// That of the other states, of `elements` factors each. `sum_terms()` adds it up, which in a
  /// multiprecision type takes as long as the work so far. There it is taken as the complement,
  /// plus what rounding may have hidden, unless that would cost digits that matter.
  [[nodiscard]] T undecided(std::size_t elements, std::invocable auto sum_terms) const {
    if constexpr (!std::floating_point<T>) {
      constexpr double margin = 0x1p64;
      const T rest = T(T(1) - success.value()) - failure.value();
      const T hidden = epsilon_of<T>() * from_double<T>(2 * static_cast<double>(elements + 2));
      if (rest >= T(hidden * from_double<T>(margin)))
        return rest + hidden;
    }
    return sum_terms();
  }
};

/// Reports bounds, and stops the work if they meet the tolerance.
template <Scalar T>
void review(work_meter& pace, const T& failure, const T& undecided) {
  const double lower = approximate(failure);
  const double gap = approximate(undecided);
  pace.limits().report(
      {.unreliability_lower = lower, .unreliability_upper = std::min(lower + gap, 1.0)});
  if (pace.limits().met_by(lower, gap))
    pace.stop(stop_reason::tolerance);
}

/// Whether a review that costs as much as the states so far is due. Such reviews add a constant
/// share to the work, and overshoot a tolerance by an eighth at most.
class review_schedule {
public:
  [[nodiscard]] bool is_due(std::size_t states) noexcept {
    if (states < next_)
      return false;
    next_ = states + states / 8 + 1;
    return true;
  }

private:
  std::size_t next_ = 1;
};

} // namespace netrel::detail::enumerative
