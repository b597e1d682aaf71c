// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/enclosure.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <limits>

// Exact fractions can grow until one operation, which nothing interrupts, outlasts a time limit. So
// bounds are kept short, and an exact answer is brought to lowest terms only if there is time.
namespace netrel::detail::decomposition {

/// A bound is cut to so many binary places once it has twice as many.
inline constexpr unsigned bound_places = 2048;

template <BigInteger Integer>
[[nodiscard]] bool is_long(const Integer& bottom) {
  return msb(bottom) > 2 * bound_places;
}

/// `top / bottom`, which is not negative, or a little less if that is much shorter.
template <BigRational T, BigInteger Integer>
[[nodiscard]] T shortened(const Integer& top, const Integer& bottom) {
  if (!is_long(bottom))
    return T(top, bottom);
  return T(Integer(Integer(top << bound_places) / bottom), Integer(Integer(1) << bound_places));
}

/// The same bounds or slightly wider ones, on which any arithmetic is quick.
template <Scalar T>
[[nodiscard]] enclosure<T> shortened(const enclosure<T>& known) {
  if constexpr (BigRational<T>) {
    const auto& [p, q] = known.decided;
    if (is_long(denominator_of(p)) || is_long(denominator_of(q)))
      return enclosure<T>::partly({shortened<T>(numerator_of(p), denominator_of(p)),
                                   shortened<T>(numerator_of(q), denominator_of(q))},
                                  T(1));
  }
  return known;
}

/// Whether there is time to bring so many fractions of this size to lowest terms. Their leading
/// bits are timed, and the cost is at most quadratic.
template <BigInteger Integer>
[[nodiscard]] bool reduces_in_time(const Integer& top, const Integer& bottom, double fractions,
                                   const budget& limits) {
  constexpr std::size_t probe_bits = 8192;
  constexpr std::size_t always_quick_bits = 2 * probe_bits;
  constexpr double tolerated_seconds = 0.1;
  constexpr int probes = 3;
  const std::size_t bits = msb(bottom);
  if (bits < always_quick_bits || top == 0)
    return true;
  if (limits.given().stop_token.stop_requested())
    return false;
  if (!limits.given().time_limit)
    return true;
  const auto leading = [&](const Integer& value) {
    return Integer(value >> (std::max<std::size_t>(msb(value), probe_bits) - probe_bits));
  };
  const Integer a = leading(top);
  const Integer b = leading(bottom);
  double seconds = std::numeric_limits<double>::max();
  for (int probe = 0; probe < probes; ++probe) {
    const auto start = limits.elapsed();
    if (Integer(gcd(a, b)) != 0)
      seconds = std::min(seconds, (limits.elapsed() - start).count());
  }
  const double scale = static_cast<double>(bits) / probe_bits;
  return fractions * seconds * scale * scale < limits.seconds_left() + tolerated_seconds;
}

/// `both_enclosed`, but in shortened bounds unless it is exact and there is time for that.
template <Scalar T>
[[nodiscard]] enclosure<T> both_in_time(const enclosure<T>& a, const enclosure<T>& b,
                                        [[maybe_unused]] const budget& limits) {
  if constexpr (BigRational<T>) {
    const auto is_certain = [](const enclosure<T>& x) { return x.exact && vanishes(x.decided.q); };
    if (is_certain(a) || is_certain(b))
      return is_certain(a) ? b : a;
    const auto in_time = [&](const enclosure<T>& x) {
      constexpr double divisors_to_find = 4;
      return x.exact && reduces_in_time(numerator_of(x.decided.p), denominator_of(x.decided.p),
                                        divisors_to_find, limits);
    };
    if (!in_time(a) || !in_time(b))
      return shortened(both_enclosed(shortened(a), shortened(b)));
  }
  return both_enclosed(a, b);
}

} // namespace netrel::detail::decomposition
