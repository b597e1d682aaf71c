// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/scalar.hpp>

namespace netrel::detail::partition {

/// A sum that carries its rounding error in a second word. A plain one would drop each of the
/// millions of events that weigh less than its last digit.
template <Scalar T>
class mass_sum {
public:
  void add(const T& term) {
    if constexpr (ExactScalar<T>) {
      high_ += term;
    } else {
      const T sum = high_ + term;
      const T taken = sum - high_;
      const T rest = T(T(high_ - T(sum - taken)) + T(term - taken)) + low_;
      high_ = sum + rest;
      low_ = rest - T(high_ - sum);
    }
  }

  [[nodiscard]] const T& value() const noexcept { return high_; }

private:
  T high_ = T(0);
  T low_ = T(0);
};

} // namespace netrel::detail::partition
