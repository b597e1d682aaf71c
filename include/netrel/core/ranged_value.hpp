// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/scalar.hpp>

namespace netrel {

/// A figure with its bounds, or with its confidence interval if it was sampled. All three are
/// equal where it is exact.
template <Scalar T>
struct ranged_value {
  T value = T(0); ///< The figure, or the best guess at it.
  T lower = T(0); ///< It is at least this,
  T upper = T(0); ///< and at most this.
};

} // namespace netrel
