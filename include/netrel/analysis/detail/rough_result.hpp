// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/enclosure.hpp>
#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/sampling/detail/outcome.hpp>

#include <algorithm>
#include <limits>
#include <string_view>

// Answers that are not exact. They are found in doubles, whatever the scalar.
namespace netrel::detail::analysis {

/// Covers the rounding of the sums behind a bound that was found in doubles.
inline constexpr double rough_rounding = 1e-12;

[[nodiscard]] inline double margin_of(const estimate& found) {
  return std::max(found.value - found.lower, found.upper - found.value);
}

[[nodiscard]] inline const estimate& rarer_side(const sampling::outcome& seen) {
  return seen.works.value < seen.fails.value ? seen.works : seen.fails;
}

/// Both sides of an estimate of failure.
[[nodiscard]] inline sampling::outcome outcome_of(const estimate& fails) {
  return {{1 - fails.value, fails.standard_error, 1 - fails.upper, 1 - fails.lower, fails.samples},
          fails};
}

[[nodiscard]] inline result_estimate<double>
estimate_of(const sampling::outcome& seen, double confidence, std::string_view method) {
  const auto& [works, fails, stopped] = seen;
  return {works.value, fails.value, rarer_side(seen).standard_error,
          works.lower, works.upper, fails.lower,
          fails.upper, confidence,  fails.samples,
          method};
}

/// When an estimate is good enough: at the caller's precision, or else at a `fine` one while that
/// is cheap and at a `coarse` one after.
struct precision_goal {
  double fine;
  double coarse;

  [[nodiscard]] bool met_by(const estimate& found, double effort, const budget& limits) const {
    constexpr double cheap_effort = 2e8;
    double precision = limits.given().precision;
    if (precision == 0)
      precision = effort < cheap_effort ? fine : coarse;
    return margin_of(found) <= precision * found.value;
  }

  /// Without a time limit, something else must end the pursuit of a precision that is out of reach.
  [[nodiscard]] static bool is_futile(double effort, const budget& limits) {
    constexpr double most_effort = 2e9;
    return !limits.given().time_limit && effort > most_effort;
  }
};

/// The bounds, with the estimate unless they are both close and closer than it. `seen` may be null.
[[nodiscard]] inline result<double> with_estimate(result<double> bounds,
                                                  const sampling::outcome* seen, double confidence,
                                                  std::string_view method) {
  if (seen == nullptr || bounds.exact)
    return bounds;
  constexpr double close = 0.1;
  const bool by_failure = bounds.unreliability < bounds.reliability;
  const double least = by_failure ? bounds.unreliability_lower : bounds.lower;
  const double gap = (by_failure ? bounds.unreliability_upper : bounds.upper) - least;
  const auto& [works, fails, stopped] = *seen;
  if (gap <= close * least && gap <= fails.upper - fails.lower)
    return bounds;
  bounds.reliability = std::max(bounds.lower, std::min(works.value, bounds.upper));
  bounds.unreliability =
      std::max(bounds.unreliability_lower, std::min(fails.value, bounds.unreliability_upper));
  bounds.estimate = estimate_of(*seen, confidence, method);
  return bounds;
}

/// The smaller side has the digits, and is scaled by `1 + stretch` towards failure.
template <Scalar T>
[[nodiscard]] probability<T> in_scalar(double p, double q, double stretch) {
  return q < p ? fails_with(from_double<T>(q * (1 + stretch)))
               : works_with(from_double<T>(p * (1 - stretch)));
}

/// The same answer in `T`. Its bounds move outwards, so that they hold for exact fractions too.
template <Scalar T>
[[nodiscard]] result<T> in_scalar(const result<double>& rough) {
  const probability<T> value = in_scalar<T>(rough.reliability, rough.unreliability, 0);
  if (rough.exact && std::min(rough.reliability, rough.unreliability) == 0)
    return exact_result(value, rough.method);
  constexpr double underflow = std::numeric_limits<double>::min();
  const probability<T> worst =
      in_scalar<T>(rough.lower, std::max(rough.unreliability_upper, underflow), rough_rounding);
  const probability<T> best =
      in_scalar<T>(std::max(rough.upper, underflow), rough.unreliability_lower, -rough_rounding);
  result<T> found{value.p, value.q, worst.p,      best.p,       best.q,
                  worst.q, false,   rough.method, rough.stopped};
  if (rough.estimate)
    found.estimate = from_doubles<T>(*rough.estimate);
  return found;
}

} // namespace netrel::detail::analysis
