// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <cstdint>

namespace netrel {

/// The seed of every sampling method unless its settings give another.
inline constexpr std::uint64_t default_seed = 1;
/// Likewise, the level of the confidence intervals.
inline constexpr double default_confidence = 0.95;
/// The `options::precision` that is accepted where no goal is given and the exact answer is out of
/// reach.
inline constexpr double default_precision = 0.01;

/// A quantity that was sampled. Its interval is one of confidence, not a certified bound.
struct estimate {
  double value = 0;          ///< The estimate itself.
  double standard_error = 0; ///< Not 0 merely because all samples agreed.
  double lower = 0;          ///< The confidence interval runs from here
  double upper = 0;          ///< to here.
  std::uint64_t samples = 0; ///< How many it rests on.

  /// Compares every member.
  friend bool operator==(const estimate&, const estimate&) = default;
};

} // namespace netrel
