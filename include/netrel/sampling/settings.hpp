// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/estimate.hpp>

#include <cstdint>
#include <limits>
#include <optional>

namespace netrel {

/// A number of samples that leaves a time limit or a stop request to end the run.
inline constexpr std::uint64_t unlimited_samples = std::numeric_limits<std::uint64_t>::max();

/// Saafin's stopping rule: stop once `step` more samples move the estimate by at most `change`.
/// It says nothing of the error; read the interval for that.
struct settling_rule {
  double change = 0;           ///< In the estimate, from one look to the next.
  std::uint64_t step = 10'000; ///< The samples between two looks.
  bool relative = false;       ///< `change` is a share of the reliability.
};

/// The settings of every sampling method. A run ends at the first goal or limit that it meets:
/// these, or those of `options`, whose tolerances are widths of the confidence interval.
struct sampling_settings {
  /// The most samples to draw; `unlimited_samples` to stop by time alone. Each method has a
  /// default for when no other goal is given.
  std::optional<std::uint64_t> samples{};
  std::uint64_t seed = default_seed;      ///< One seed gives one answer.
  double confidence = default_confidence; ///< The level of the interval, in (0, 1).
  std::optional<settling_rule> settle{};  ///< Stop once the estimate has settled.
  /// Whether `monte_carlo` and `rare_event` first take out what the exact reductions can solve.
  bool reduce = true;
};

} // namespace netrel
