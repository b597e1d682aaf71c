// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>
#include <netrel/reduce/reduction_counts.hpp>

#include <concepts>
#include <limits>

namespace netrel::detail::reduce {

// The values of a mere semiring are opaque, so none of them is known to be 0 or 1.
template <Semiring T>
[[nodiscard]] bool always_works([[maybe_unused]] const probability<T>& chance) {
  if constexpr (Scalar<T>)
    return chance.q == T(0);
  else
    return false;
}

template <Semiring T>
[[nodiscard]] bool never_works([[maybe_unused]] const probability<T>& chance) {
  if constexpr (Scalar<T>)
    return chance.p == T(0);
  else
    return false;
}

/// What the reductions have taken out of a problem.
template <Semiring T>
struct ledger {
  probability<T> factor{};
  reduction_counts counts{};
  bool hopeless = false; ///< The question never holds.

  /// Moves the chance of something that must work into the factor, and leaves it perfect.
  void require(probability<T>& chance) {
    if (!always_works(chance))
      factor = both(factor, chance);
    // A long product would stick at a subnormal value, which is slow to work with and has no
    // digits.
    if constexpr (std::floating_point<T>)
      factor.p = factor.p < std::numeric_limits<T>::min() ? T(0) : factor.p;
    hopeless = hopeless || never_works(chance);
    chance = {};
  }
};

} // namespace netrel::detail::reduce
