// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/intervals.hpp>
#include <netrel/core/detail/unfused.hpp>
#include <netrel/core/result.hpp>
#include <netrel/sampling/sampled_result.hpp>

#include <algorithm>
#include <cstdint>
#include <string_view>

namespace netrel::detail::sampling {

/// What a run of samples says. Each side is estimated from its own terms.
struct outcome {
  estimate works{};
  estimate fails{};
  stop_reason stopped = stop_reason::finished;
};

[[nodiscard]] inline outcome counted_outcome(std::uint64_t failures, std::uint64_t samples,
                                             double confidence) {
  return {proportion_estimate(samples - failures, samples, confidence),
          proportion_estimate(failures, samples, confidence)};
}

inline constexpr estimate unknown_chance{0.5, 0.5, 0, 1, 0};

/// Of 1 - x, where x is the smaller side.
[[nodiscard]] inline estimate complement(const estimate& x) noexcept {
  return {1 - x.value, x.standard_error, 1 - x.upper, 1 - x.lower, x.samples};
}

/// The estimate of `offset + scale * x`, which is a probability. Its error is never said to be
/// less than what rounding may have done to the exactly known `offset`.
[[nodiscard]] inline estimate rescaled(const estimate& x, double offset, double scale) {
  constexpr double rounding = 1e-12;
  const auto moved = [&](double value, double slack) {
    return std::clamp(times(offset + times(scale, value), 1 + slack), 0.0, 1.0);
  };
  return {moved(x.value, 0), std::max(scale * x.standard_error, rounding * offset),
          moved(x.lower, -2 * rounding), moved(x.upper, 2 * rounding), x.samples};
}

/// The outcome of a sampled system in series with an independent one that is known.
[[nodiscard]] inline outcome in_series(const probability<double>& known, const outcome& rest) {
  return {rescaled(rest.works, 0, known.p), rescaled(rest.fails, known.q, known.p), rest.stopped};
}

/// The larger side is rebuilt from the smaller, since a `double` may have rounded it to 1.
template <Scalar T>
[[nodiscard]] sampled_result<T> to_result(const outcome& found, std::string_view method,
                                          double confidence) {
  const bool failure_is_rarer = found.fails.value <= found.works.value;
  const estimate& rarer = failure_is_rarer ? found.fails : found.works;
  const auto sides = [&](double chance) {
    return failure_is_rarer ? fails_with(from_double<T>(chance))
                            : works_with(from_double<T>(chance));
  };
  const probability<T> value = sides(rarer.value);
  const probability<T> worst = sides(failure_is_rarer ? rarer.upper : rarer.lower);
  const probability<T> best = sides(failure_is_rarer ? rarer.lower : rarer.upper);
  return {{value.p, value.q, worst.p, best.p, best.q, worst.q, false, method, found.stopped},
          from_double<T>(rarer.standard_error),
          rarer.samples,
          confidence};
}

} // namespace netrel::detail::sampling
