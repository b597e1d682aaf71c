// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/scalar.hpp>

namespace netrel {

/// A figure with its bounds, or with its confidence interval if it was sampled. All three are
/// equal where it is exact.
template <Scalar T>
struct ranged_value {
  T value = T(0);
  T lower = T(0);
  T upper = T(0);
};

} // namespace netrel
