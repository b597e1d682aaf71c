// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/rounded.hpp>
#include <netrel/core/scalar.hpp>

namespace netrel::detail {

/// A sum that carries its rounding error in a second word (Knuth's two-sum). A plain one would drop
/// each of the millions of terms that weigh less than its last digit.
template <Scalar T>
class compensated_sum {
public:
  void operator+=(const T& term) {
    if constexpr (ExactScalar<T>) {
      high_ += term;
    } else {
      const T added = rounded<T>(term);
      const T sum = plus(high_, added);
      const T taken = minus(sum, high_);
      const T error = plus(minus(high_, minus(sum, taken)), minus(added, taken));
      const T rest = plus(error, low_);
      high_ = plus(sum, rest);
      low_ = minus(rest, minus(high_, sum));
    }
  }

  [[nodiscard]] const T& value() const noexcept { return high_; }

private:
  // Algebra says that the error is 0, and -fassociative-math would believe it.
  static T plus(const T& a, const T& b) { return rounded<T>(a + b); }
  static T minus(const T& a, const T& b) { return rounded<T>(a - b); }

  T high_ = T(0);
  T low_ = T(0);
};

} // namespace netrel::detail
