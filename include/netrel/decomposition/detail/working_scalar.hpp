// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/core/probability.hpp>
#include <netrel/decomposition/detail/double_double.hpp>
#include <netrel/decomposition/detail/lazy_fraction.hpp>
#include <netrel/decomposition/detail/long_fractions.hpp>

#include <algorithm>
#include <concepts>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

// The type in which the engine sums, where that is not the user's own.
namespace netrel::detail::decomposition {

template <Semiring T>
struct working_scalar {
  /// Millions of terms go into one sum, which is too many for a float.
  using type = std::conditional_t<std::same_as<T, float>, double, T>;
};

template <Semiring T>
  requires BigRational<T>
struct working_scalar<T> {
  using type = lazy_fraction<decltype(numerator_of(std::declval<T>()))>;
};

template <Semiring W, Semiring T>
[[nodiscard]] probability<W> to_working(const probability<T>& chance) {
  if constexpr (BigRational<T> && !std::same_as<W, T>) {
    return {{numerator_of(chance.p), denominator_of(chance.p)},
            {numerator_of(chance.q), denominator_of(chance.q)}};
  } else if constexpr (std::same_as<W, double_double>) {
    // The smaller side is the precise one. Derivatives gain from a sum of 1 to the last bit.
    const W smaller(std::min(chance.p, chance.q));
    const W larger = W(1) - smaller;
    return chance.p < chance.q ? probability<W>{smaller, larger} : probability<W>{larger, smaller};
  } else {
    return {static_cast<W>(chance.p), static_cast<W>(chance.q)};
  }
}

template <Semiring T, Semiring W>
[[nodiscard]] T from_working(const W& value) {
  if constexpr (BigRational<T> && !std::same_as<W, T>)
    return T(value.top(), value.bottom());
  else
    return static_cast<T>(value);
}

template <Semiring T, Semiring W>
[[nodiscard]] probability<T> from_working(const probability<W>& chance) {
  return {from_working<T>(chance.p), from_working<T>(chance.q)};
}

template <Semiring W, Semiring T>
[[nodiscard]] std::vector<probability<W>> to_working(const std::vector<probability<T>>& chances) {
  std::vector<probability<W>> converted;
  converted.reserve(chances.size());
  for (const probability<T>& chance : chances)
    converted.push_back(to_working<W>(chance));
  return converted;
}

/// Calls `compute` with the chances in the best type to sum them in. It returns the probability
/// that it found, and is called again in a wider type if that may have underflowed. Underflow
/// does no harm to a mere lower bound, so that is only if `is_complete()`.
template <Semiring T>
probability<T> in_working_scalar(const std::vector<probability<T>>& chances,
                                 const std::copy_constructible auto& compute,
                                 [[maybe_unused]] const std::predicate auto& is_complete) {
#if NETREL_DETAIL_X86_DISPATCH
  if constexpr (std::same_as<T, long double>) {
    if (cpu_supports(cpu_feature::fma)) {
      constexpr long double least_trusted = 1e-270L;
      const auto found = from_working<T>(compute(to_working<double_double>(chances)));
      if (!is_complete() || std::min(found.p, found.q) > least_trusted)
        return found;
    }
  }
#endif
  return from_working<T>(compute(to_working<typename working_scalar<T>::type>(chances)));
}

template <Semiring T>
probability<T> in_working_scalar(const std::vector<probability<T>>& chances,
                                 const std::copy_constructible auto& compute) {
  return in_working_scalar(chances, compute, [] { return true; });
}

} // namespace netrel::detail::decomposition
