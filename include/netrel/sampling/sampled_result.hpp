// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>

#include <cstdint>

namespace netrel {

/// The answer of a sampling method. It is never `exact`, and its bounds are not certified: they
/// are a confidence interval around the estimate.
template <Scalar T>
struct sampled_result : result<T> {
  T standard_error = T(0);   ///< Of the reliability and the unreliability alike.
  std::uint64_t samples = 0; ///< How many were drawn.
  double confidence = 0;     ///< The interval's level.
};

} // namespace netrel
