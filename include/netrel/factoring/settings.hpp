// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>
#include <netrel/reduce/reduction_counts.hpp>

#include <cstddef>
#include <optional>

namespace netrel {

/// Thresholds trade the exact answer for bounds: the branch in which a link better than the
/// threshold fails is bounded, not solved. Set at most one.
struct factoring_settings {
  /// The same threshold at every depth, from 0 to 1.
  std::optional<double> threshold{};
  /// A threshold that starts at the best link's probability and falls with the depth.
  bool adaptive_threshold = false;
};

/// The value or its bounds, and the work behind it.
template <Scalar T>
struct factoring_result : result<T> {
  std::size_t factorings = 0;    ///< Subproblems that were split.
  std::size_t subproblems = 0;   ///< Networks that were reduced, the given one included.
  reduction_counts reductions{}; ///< Over all of them.
};

} // namespace netrel
