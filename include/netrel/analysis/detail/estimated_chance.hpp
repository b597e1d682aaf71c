// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/enclosure.hpp>
#include <netrel/sampling/detail/outcome.hpp>

#include <algorithm>
#include <cmath>

namespace netrel::detail {

/// A probability of working, with its doubts as distances. They keep their digits whichever side is
/// the small one.
struct estimated_chance {
  probability<double> value{1, 0};
  double below = 0; ///< The confidence interval reaches so far under the reliability,
  double above = 0; ///< and so far over it.
  double standard_error = 0;
  double slack = 0; ///< Half the gap between certified bounds whose midpoint is in `value`.

  [[nodiscard]] static estimated_chance of(const enclosure<double>& known) {
    const double half = known.undecided / 2;
    return {.value = {known.decided.p + half, known.decided.q + half}, .slack = half};
  }

  [[nodiscard]] static estimated_chance of(const sampling::outcome& seen) {
    const auto& [works, fails, stopped] = seen;
    if (fails.value <= works.value)
      return {fails_with(fails.value), fails.upper - fails.value, fails.value - fails.lower,
              fails.standard_error};
    return {works_with(works.value), works.value - works.lower, works.upper - works.value,
            works.standard_error};
  }

  [[nodiscard]] double rarer() const noexcept { return std::min(value.p, value.q); }
  [[nodiscard]] double margin() const noexcept { return std::max(below, above) + slack; }
  [[nodiscard]] bool is_within(double precision) const noexcept {
    return rarer() > 0 && margin() <= precision * rarer(); // 0 may be an underflow
  }

  /// How much more reliable it is than `other`.
  [[nodiscard]] double lead_over(const probability<double>& other) const noexcept {
    return value.p + other.p < value.q + other.q ? value.p - other.p : other.q - value.q;
  }

  /// The same with `factor` times the statistical error.
  [[nodiscard]] estimated_chance scaled(double factor) const noexcept {
    return {value, factor * below, factor * above, factor * standard_error, slack};
  }
};

/// Both of two independent parts work. Statistical errors add in squares, each side of the interval
/// on its own (Zou and Donner, 2008), and slack adds in full.
[[nodiscard]] inline estimated_chance in_series(const estimated_chance& a,
                                                const estimated_chance& b) {
  const auto combined = [&](double estimated_chance::*error) {
    return std::hypot(a.*error * b.value.p, b.*error * a.value.p);
  };
  return {
      both(a.value, b.value), combined(&estimated_chance::below),
      combined(&estimated_chance::above) + a.above * b.above,
      std::hypot(combined(&estimated_chance::standard_error), a.standard_error * b.standard_error),
      a.slack * (b.value.p + b.above + b.slack) + b.slack * (a.value.p + a.above)};
}

} // namespace netrel::detail
