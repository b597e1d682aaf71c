// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/probability.hpp>
#include <netrel/io/detail/digits.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <string>

// Scalars to text, rounded once and in a chosen direction, whatever the locale. Each takes time at
// most quadratic in the length of the value written out in full, and throws only `std::bad_alloc`.
namespace netrel::io {

/// A lower bound is printed rounded `down` and an upper bound `up`, so that they stay bounds.
enum class rounding {
  nearest, ///< A tie goes to the even digit.
  down,    ///< Towards minus infinity.
  up       ///< Towards plus infinity.
};

/// A built-in floating-point type, or a rational of Boost.Multiprecision.
template <class T>
concept Formattable = std::floating_point<T> || detail::io::BigFraction<T>;

} // namespace netrel::io

namespace netrel::detail::io {

/// Keeps `digits` significant digits.
[[nodiscard]] inline decimal round_digits(decimal number, int digits, rounding way) {
  const int dropped = static_cast<int>(number.digits.size()) - digits;
  if (dropped <= 0)
    return number;
  std::string& text = number.digits;
  text.insert(0, 1, '0'); // room for a carry
  const std::size_t kept = text.size() - static_cast<std::size_t>(dropped);
  const int to_half = text.compare(kept, npos, "5");
  const bool away = way == rounding::nearest
                        ? to_half > 0 || (to_half == 0 && (text[kept - 1] - '0') % 2 == 1)
                        : (way == rounding::up) != number.negative;
  text.erase(kept);
  number.exponent += dropped;
  if (away) {
    for (; text.back() == '9'; text.pop_back())
      ++number.exponent;
    ++text.back();
  }
  number.normalise();
  return number;
}

[[nodiscard]] constexpr rounding opposite(rounding way) noexcept {
  if (way == rounding::nearest)
    return way;
  return way == rounding::up ? rounding::down : rounding::up;
}

} // namespace netrel::detail::io

namespace netrel::io {

/// Writes `value` with at most `digits` significant digits, rounded `way`, in the layout of
/// printf's `%g`. Requires `digits >= 1`.
template <Formattable T>
[[nodiscard]] std::string format_number(const T& value, int digits = 6,
                                        rounding way = rounding::nearest) {
  using namespace detail::io;
  BOOST_ASSERT(digits >= 1);
  if constexpr (std::floating_point<T>) {
    if (std::isnan(value))
      return "nan";
    if (std::isinf(value))
      return value < 0 ? "-inf" : "inf";
  }
  return general_format(round_digits(leading_digits(value, digits), digits, way), digits);
}

/// Writes `lower to upper`, rounded outward to `digits` significant digits, so that the printed
/// interval holds the given one. Requires `digits >= 1`.
template <Formattable T>
[[nodiscard]] std::string format_bounds(const T& lower, const T& upper, int digits = 6) {
  return format_number(lower, digits, rounding::down) + " to " +
         format_number(upper, digits, rounding::up);
}

/// Writes the chance of working, rounded `way`, with `digits` significant digits or else six
/// beyond its leading nines. They are taken from `chance.q`, which still has them where `chance.p`
/// has rounded to 1. Past 20 nines it writes `1 - q`. Requires `digits >= 1`.
template <Formattable T>
[[nodiscard]] std::string format_reliability(const probability<T>& chance, int digits = 6,
                                             rounding way = rounding::nearest) {
  using namespace detail::io;
  constexpr int most_nines = 20;
  constexpr int beyond_nines = 6;
  if (!(chance.q > 0 && chance.q < chance.p))
    return format_number(chance.p, digits, way);
  const decimal failing = leading_digits(chance.q, std::max(digits, beyond_nines));
  const int nines = -leading_power(failing) - 1;
  if (nines > most_nines)
    return "1 - " + format_number(chance.q, digits, opposite(way));
  const int places = std::max(digits, nines + beyond_nines);
  return general_format(round_digits(failing, places - nines, opposite(way)).complement(), places);
}

} // namespace netrel::io
