// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/ranged_value.hpp>
#include <netrel/core/result.hpp>
#include <netrel/io/format_interval.hpp>

#include <algorithm>
#include <string>

// Figures that may be exact, close, or hardly known, as the cells of one table.
namespace netrel::io {

/// The unreliability of `answer`, between its bounds or, where narrower, the ends of the interval
/// of its estimate.
template <Scalar T>
[[nodiscard]] ranged_value<T> likely_unreliability(const result<T>& answer) {
  ranged_value<T> range{answer.unreliability, answer.unreliability_lower,
                        answer.unreliability_upper};
  if (const auto& sampled = answer.estimate) {
    range.lower = std::min(range.value, std::max(range.lower, sampled->unreliability_lower));
    range.upper = std::max(range.value, std::min(range.upper, sampled->unreliability_upper));
  }
  return range;
}

/// Whether a range is too wide for any one value to stand for it.
template <Scalar T>
[[nodiscard]] bool is_wide(const ranged_value<T>& range) {
  return range.upper > T(T(3) * range.lower);
}

/// Writes `0.140052`, `0.1400 +/- 0.0004` or, if it `is_wide`, `0.001 to 0.85`. The first has so
/// many `digits`, and is for a range that would not change them.
template <Scalar T>
[[nodiscard]] std::string format_range(const ranged_value<T>& range, int digits = 6) {
  const auto value = static_cast<long double>(range.value);
  const auto lower = static_cast<long double>(range.lower);
  const auto upper = static_cast<long double>(range.upper);
  if (is_wide(range))
    return format_interval(lower, upper);
  const long double margin = std::max(value - lower, upper - value);
  return !(margin > 0) || digits_down_to(value, margin) > digits + 1
             ? format_number(value, digits)
             : format_estimate(value, margin);
}

} // namespace netrel::io
