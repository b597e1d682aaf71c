// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <limits>
#include <type_traits>
#include <utility>

namespace boost {
template <typename IntType>
class rational;
} // namespace boost

namespace netrel {
namespace detail {

/// `boost::rational` has no `numeric_limits` and no conversion, so its integers stand in for it.
template <class T>
struct converted_to_double {
  using type = T;
};
template <class Integer>
struct converted_to_double<boost::rational<Integer>> {
  using type = Integer;
};

template <class T>
concept BoostRational = !std::same_as<typename converted_to_double<T>::type, T>;

/// A floating-point type of Boost.Multiprecision whose precision is set at run time.
template <class T>
concept VariablePrecision =
    !std::numeric_limits<T>::is_exact && !std::numeric_limits<T>::is_integer &&
    (!std::numeric_limits<T>::is_specialized ||
     std::numeric_limits<T>::digits == std::numeric_limits<int>::max()) &&
    requires {
  T::default_precision();
};

/// A value with its derivatives, as Boost.Math's `autodiff_fvar`. It compares by the value alone.
template <class T>
concept TaylorSeries = requires(const T& series) {
  typename T::root_type;
  T::order_sum;
  series[std::size_t{0}];
};

template <class T>
inline constexpr bool has_numeric_limits =
    std::numeric_limits<T>::is_specialized || BoostRational<T> || VariablePrecision<T>;

template <class T>
concept ConvertsToDouble = requires(const typename converted_to_double<T>::type value) {
  static_cast<double>(value);
};

} // namespace detail

/// A number type for probabilities: `float`, `double`, `long double`, a floating-point or rational
/// type of Boost.Multiprecision, `boost::rational`, Boost.Math's `autodiff_fvar`, or any other with
/// these operations and `std::numeric_limits`. Operators may return expression templates.
template <class T>
concept Scalar = std::regular<T> && std::totally_ordered<T> && std::constructible_from<T, int> &&
    requires(T a, const T b) {
  { b + b } -> std::convertible_to<T>;
  { a - b } -> std::convertible_to<T>;
  { b* b } -> std::convertible_to<T>;
  { a / b } -> std::convertible_to<T>;
  a += b;
  a *= b;
} && detail::ConvertsToDouble<T> && detail::has_numeric_limits<T> &&
    !std::numeric_limits<T>::is_integer;

/// A scalar whose arithmetic never rounds, such as `cpp_rational`.
template <class T>
concept ExactScalar = Scalar<T> &&(std::numeric_limits<T>::is_exact || detail::BoostRational<T>);

namespace detail {

/// What sums of products need. Wider than `Scalar`: it admits recording and modular types.
template <class T>
concept Semiring = std::copyable<T> && std::constructible_from<T, int> && requires(T a, const T b) {
  { b + b } -> std::convertible_to<T>;
  { b* b } -> std::convertible_to<T>;
  a += b;
};

/// An integer of Boost.Multiprecision that grows as needed.
template <class Integer>
concept BigInteger = !std::numeric_limits<Integer>::is_bounded && requires(const Integer& value) {
  msb(value);
};

template <BoostRational T>
[[nodiscard]] auto numerator_of(const T& value) {
  return value.numerator();
}
template <BoostRational T>
[[nodiscard]] auto denominator_of(const T& value) {
  return value.denominator();
}
template <ExactScalar T>
[[nodiscard]] auto numerator_of(const T& value) -> decltype(numerator(value)) {
  return numerator(value);
}
template <ExactScalar T>
[[nodiscard]] auto denominator_of(const T& value) -> decltype(denominator(value)) {
  return denominator(value);
}

/// `cpp_rational` and its relatives.
template <class T>
concept BigRational = ExactScalar<T> && requires(const T& value) {
  { denominator_of(value) } -> BigInteger;
  T(numerator_of(value), denominator_of(value));
};

/// The quotient of two integers, of which `bottom` is positive. Either may be too large for a
/// double.
template <std::regular Integer>
[[nodiscard]] double approximate_ratio(const Integer& top, const Integer& bottom) {
  if constexpr (BigInteger<Integer>) {
    if (top == 0)
      return 0;
    const auto leading = [](const Integer& value) {
      constexpr int kept_bits = 62;
      const auto bits = static_cast<int>(msb(value));
      const int shift = bits > kept_bits ? bits - kept_bits : 0;
      return std::pair(static_cast<double>(Integer(value >> shift)), shift);
    };
    const auto [above, above_shift] = top < 0 ? leading(Integer(-top)) : leading(top);
    const auto [below, below_shift] = leading(bottom);
    return std::ldexp((top < 0 ? -above : above) / below, above_shift - below_shift);
  } else {
    return static_cast<double>(top) / static_cast<double>(bottom);
  }
}

/// For heuristics, stopping rules and messages, never for a reported value.
template <ConvertsToDouble T>
[[nodiscard]] double approximate(const T& value) {
  if constexpr (BoostRational<T>) {
    return approximate_ratio(value.numerator(), value.denominator());
  } else {
    if constexpr (BigRational<T>) { // Boost's own conversion is slow even for short fractions
      constexpr long long exact_in_a_double = 1LL << std::numeric_limits<double>::digits;
      const auto top = numerator_of(value);
      const auto bottom = denominator_of(value);
      if (top >= 0 && top <= exact_in_a_double && bottom <= exact_in_a_double)
        return static_cast<double>(top) / static_cast<double>(bottom);
    }
    return static_cast<double>(value);
  }
}

/// `value` times `base` to the power `exponent`, by squaring.
template <Scalar T>
[[nodiscard]] T scaled(T value, int base, int exponent) {
  T power = exponent < 0 ? T(T(1) / T(base)) : T(base);
  for (; exponent != 0; exponent /= 2) {
    if (exponent % 2 != 0)
      value *= power;
    if (exponent / 2 != 0)
      power = T(power * power);
  }
  return value;
}

/// A finite double as a scalar, which need only be constructible from `int`.
template <Scalar T>
[[nodiscard]] T from_double(double value) {
  if constexpr (std::floating_point<T>) {
    return static_cast<T>(value);
  } else if constexpr (BigRational<T>) { // each product of fractions would cost a gcd
    using integer = decltype(numerator_of(std::declval<T>()));
    constexpr int bits = std::numeric_limits<double>::digits;
    int exponent = 0;
    integer top(static_cast<long long>(std::ldexp(std::frexp(value, &exponent), bits)));
    integer bottom(1);
    (exponent < bits ? bottom : top) *= integer(1)
                                        << static_cast<unsigned>(std::abs(exponent - bits));
    return T(top, bottom);
  } else {
    constexpr int half = 27; // of the bits of a double
    int exponent = 0;
    const double digits = std::ldexp(std::frexp(value, &exponent), half);
    const auto high = static_cast<int>(digits);
    const auto low = static_cast<int>(std::ldexp(digits - high, half));
    return scaled(T(T(high) + scaled(T(low), 2, -half)), 2, exponent - half);
  }
}

/// The relative size of one rounding: zero if there is none.
template <Scalar T>
[[nodiscard]] T epsilon_of() {
  if constexpr (ExactScalar<T>)
    return T(0);
  else if constexpr (VariablePrecision<T>)
    return scaled(T(1), 10, 1 - static_cast<int>(T::default_precision()));
  else
    return T(std::numeric_limits<T>::epsilon());
}

/// Equal, and so are all derivatives. Only then may one value stand in for the other.
template <std::equality_comparable T>
[[nodiscard]] bool identical(const T& a, const T& b) {
  if constexpr (TaylorSeries<T>) {
    using term = std::remove_cvref_t<decltype(a[0])>;
    std::size_t order = T::order_sum;
    if constexpr (TaylorSeries<term>)
      order -= term::order_sum;
    for (std::size_t i = 0; i <= order; ++i)
      if (!identical(a[i], b[i]))
        return false;
    return true;
  } else {
    return a == b;
  }
}

/// Zero, with no derivative either, so that a term with this factor can be left out.
template <Scalar T>
[[nodiscard]] bool vanishes(const T& value) {
  if constexpr (requires { value.backend(), value.is_zero(); })
    return value.is_zero(); // spares a number of Boost.Multiprecision the temporary
  else
    return identical(value, T(0));
}

/// Takes back the rounding that has carried a probability past 1, and keeps its derivatives.
template <Scalar T>
[[nodiscard]] T at_most_one(const T& value) {
  if (!(T(1) < value))
    return value;
  if constexpr (TaylorSeries<T>)
    return value - T(static_cast<typename T::root_type>(value)) + T(1);
  else
    return T(1);
}

} // namespace detail
} // namespace netrel
