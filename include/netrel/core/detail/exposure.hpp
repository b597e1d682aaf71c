// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/probability.hpp>

#include <cmath>
#include <limits>

namespace netrel::detail {

/// Survival and failure after `exposure`, a rate times a time. A small failure probability is
/// summed as a series, since not every scalar has a precise `expm1`.
template <Scalar T>
[[nodiscard]] probability<T> after_exposure(const T& exposure) {
  using std::exp;
  const T survives = exp(T(-exposure));
  if (exposure > T(T(1) / T(2)))
    return works_with(survives);
  T sum(0);
  T term = exposure;
  for (int k = 2; term > T(sum * std::numeric_limits<T>::epsilon()); ++k) {
    sum += term;
    term *= T(exposure / T(k));
  }
  return fails_with(T(sum * survives));
}

} // namespace netrel::detail
