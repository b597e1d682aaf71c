// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/probability.hpp>

#include <cmath>
#include <concepts>

namespace netrel::detail {

namespace exponential {
using std::exp;

template <class T>
concept HasExp = requires(const T& value) {
  { exp(value) } -> std::convertible_to<T>;
};
} // namespace exponential

/// A scalar with an `exp`, in `std` or beside the type.
template <class T>
concept ExponentialScalar = Scalar<T> && !ExactScalar<T> && exponential::HasExp<T>;

/// Survival and failure after `exposure`, a rate times a time. A small failure probability is
/// summed as a series, since not every scalar has a precise `expm1`.
template <ExponentialScalar T>
[[nodiscard]] probability<T> after_exposure(const T& exposure) {
  using std::exp;
  const T survives = exp(T(T(0) - exposure));
  if (exposure > T(T(1) / T(2)))
    return works_with(survives);
  T sum(0);
  T term = exposure;
  for (int k = 2; term > T(sum * epsilon_of<T>()); ++k) {
    sum += term;
    term *= T(exposure / T(k));
  }
  return fails_with(T(sum * survives));
}

} // namespace netrel::detail
