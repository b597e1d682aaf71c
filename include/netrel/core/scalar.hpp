// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <concepts>
#include <limits>

namespace netrel {

/// A number type for probabilities: `float`, `double`, `long double`, or a Boost.Multiprecision
/// floating-point or rational type. Operators may return expression templates.
template <class T>
concept Scalar = std::regular<T> && std::totally_ordered<T> && std::constructible_from<T, int> &&
                 std::numeric_limits<T>::is_specialized && !std::numeric_limits<T>::is_integer &&
                 requires(T a, const T b) {
  { b + b } -> std::convertible_to<T>;
  { a - b } -> std::convertible_to<T>;
  { b* b } -> std::convertible_to<T>;
  { a / b } -> std::convertible_to<T>;
  a += b;
  a *= b;
  static_cast<double>(b);
};

/// A scalar whose arithmetic never rounds, such as `cpp_rational`.
template <class T>
concept ExactScalar = Scalar<T> && std::numeric_limits<T>::is_exact;

namespace detail {

/// What sums of products need. Wider than `Scalar`: it admits recording and modular types.
template <class T>
concept Semiring = std::copyable<T> && std::constructible_from<T, int> && requires(T a, const T b) {
  { b + b } -> std::convertible_to<T>;
  { b* b } -> std::convertible_to<T>;
  a += b;
};

/// For heuristics, stopping rules and messages, never for a reported value.
template <Scalar T>
[[nodiscard]] double approximate(const T& value) {
  return static_cast<double>(value);
}

} // namespace detail
} // namespace netrel
