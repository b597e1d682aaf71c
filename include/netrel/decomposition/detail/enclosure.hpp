// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>

namespace netrel::detail::decomposition {

/// What is known of a probability: at least `decided.p` succeeds, at least `decided.q` fails, and
/// at most `undecided` is left.
template <Scalar T>
struct enclosure {
  probability<T> decided{T(0), T(0)};
  T undecided = T(1);
  bool exact = false;

  [[nodiscard]] static enclosure exactly(const probability<T>& value) {
    return {value, T(0), true};
  }

  /// `at_most` bounds the undecided mass. So does the complement of what is decided, which is
  /// sharper where much is left, and in exact arithmetic always. That complement may have been
  /// rounded so many times.
  [[nodiscard]] static enclosure partly(const probability<T>& decided, const T& at_most,
                                        std::size_t roundings = std::size_t{1} << 26U) {
    const T rest = T(T(1) - decided.p) - decided.q;
    if constexpr (ExactScalar<T>) {
      return {decided, rest, false};
    } else {
      const T rounding = static_cast<T>(roundings) * std::numeric_limits<T>::epsilon();
      return {decided, std::min(at_most, T(std::max(rest, T(0)) + rounding)), false};
    }
  }
};

/// Both of two independent parts work.
template <Scalar T>
[[nodiscard]] enclosure<T> both_enclosed(const enclosure<T>& a, const enclosure<T>& b) {
  // 1 - q errs by a unit in the last place of 1, but only as a factor of another failure term.
  const T a_may_work = a.exact ? a.decided.p : T(T(1) - a.decided.q);
  const T b_may_work = std::min(T(b.decided.p + b.undecided), T(1));
  return {{T(a.decided.p * b.decided.p), T(a.decided.q + T(a_may_work * b.decided.q))},
          T(T(a.undecided * b_may_work) + T(a.decided.p * b.undecided)),
          a.exact && b.exact};
}

/// Combines two accounts of the same probability.
template <Scalar T>
[[nodiscard]] enclosure<T> tighter(const enclosure<T>& a, const enclosure<T>& b) {
  if (a.exact || b.exact)
    return a.exact ? a : b;
  const T least_q = std::max(a.decided.q, b.decided.q);
  // What the other has found to fail is no longer undecided.
  const auto left_of = [&](const enclosure<T>& x) {
    const T rounding = std::numeric_limits<T>::epsilon() * least_q;
    return std::min(x.undecided,
                    T(std::max(T(x.undecided - T(least_q - x.decided.q)), T(0)) + rounding));
  };
  return enclosure<T>::partly({std::max(a.decided.p, b.decided.p), least_q},
                              std::min(left_of(a), left_of(b)));
}

template <Scalar T>
[[nodiscard]] result<T> to_result(const enclosure<T>& known, std::string_view method,
                                  stop_reason stopped) {
  return known.exact ? exact_result(known.decided, method)
                     : bounded_result(known.decided, known.undecided, method, stopped);
}

} // namespace netrel::detail::decomposition
