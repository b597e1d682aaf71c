// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/scalar.hpp>

#include <utility>

namespace netrel {

/// The chance that an element works and the chance that it fails. Both are kept, so that a
/// failure probability of 1e-30 survives in a type where 1 - 1e-30 is 1.
template <detail::Semiring T>
struct probability {
  using scalar_type = T; ///< The type of both.

  T p = T(1); ///< Works.
  T q = T(0); ///< Fails.

  /// Whether p and q are both equal.
  friend bool operator==(const probability&, const probability&) = default;
};

/// An element that works with probability `p`. A method that is given one outside [0, 1] throws
/// `invalid_probability`.
template <Scalar T>
[[nodiscard]] probability<T> works_with(const T& p) {
  return {p, T(T(1) - p)};
}

/// An element that fails with probability `q`, which keeps all its digits however small it is.
template <Scalar T>
[[nodiscard]] probability<T> fails_with(const T& q) {
  return {T(T(1) - q), q};
}

namespace detail {

/// Both of two independent elements work. Like `either`, it never subtracts.
template <Semiring T>
[[nodiscard]] probability<T> both(const probability<T>& a, const probability<T>& b) {
  return {T(a.p * b.p), T(a.q + T(a.p * b.q))};
}

/// At least one of two independent elements works.
template <Semiring T>
[[nodiscard]] probability<T> either(const probability<T>& a, const probability<T>& b) {
  return {T(a.p + T(a.q * b.p)), T(a.q * b.q)};
}

template <Semiring T>
[[nodiscard]] probability<T> never() {
  return {T(0), T(1)};
}

} // namespace detail
} // namespace netrel
