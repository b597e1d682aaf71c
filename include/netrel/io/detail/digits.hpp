// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/decimal.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

// Scalars to decimal digits, with no rounding on the way. The standard library cannot round in a
// chosen direction, and not every one keeps the digits of a long double.
namespace netrel::detail::io {

/// A whole number of any size, in base 1e9.
class decimal_limbs {
public:
  void multiply_add(std::uint32_t factor, std::uint32_t addend) {
    std::uint64_t carry = addend;
    for (std::uint32_t& limb : limbs_) {
      carry += std::uint64_t{limb} * factor;
      limb = static_cast<std::uint32_t>(carry % base);
      carry /= base;
    }
    for (; carry > 0; carry /= base)
      limbs_.push_back(static_cast<std::uint32_t>(carry % base));
  }

  void multiply_by_power(std::uint32_t radix, int exponent) {
    while (exponent > 0) {
      std::uint32_t factor = 1;
      for (; exponent > 0 && factor <= base / radix; --exponent)
        factor *= radix;
      multiply_add(factor, 0);
    }
  }

  /// May begin with zeros.
  [[nodiscard]] std::string digits() const {
    std::string text;
    for (std::size_t i = limbs_.size(); i-- > 0;)
      text += std::to_string(base + limbs_[i]).substr(1);
    return text;
  }

private:
  static constexpr std::uint32_t base = 1'000'000'000;
  std::vector<std::uint32_t> limbs_; // the least first
};

/// A finite value's digits: all of them, since they end.
template <std::floating_point T>
[[nodiscard]] decimal leading_digits(T value, int /*wanted*/) {
  constexpr int bits_at_once = 16;
  int twos = 0;
  decimal_limbs whole;
  for (T rest = std::frexp(std::abs(value), &twos); rest > 0; twos -= bits_at_once) {
    rest = std::ldexp(rest, bits_at_once);
    const auto bits = static_cast<std::uint32_t>(rest);
    whole.multiply_add(std::uint32_t{1} << unsigned{bits_at_once}, bits);
    rest -= static_cast<T>(bits);
  }
  whole.multiply_by_power(twos < 0 ? 5 : 2, std::abs(twos)); // a half is five tenths
  decimal number{whole.digits(), std::min(twos, 0), value < 0};
  number.normalise();
  return number;
}

/// A rational of Boost.Multiprecision.
template <class T>
concept BigFraction = requires(const T& value) {
  { numerator(value).str() } -> std::convertible_to<std::string>;
  { msb(denominator(value)) } -> std::convertible_to<double>;
};

/// More than `wanted` of a fraction's digits, and then a 1 if there are others. That rounds to
/// `wanted` digits just as the fraction does.
template <BigFraction T>
[[nodiscard]] decimal leading_digits(const T& value, int wanted) {
  if (value == 0)
    return {};
  using integer = decltype(numerator(value));
  integer above = abs(numerator(value));
  integer below = denominator(value);
  const double least_bits = static_cast<double>(msb(above)) - static_cast<double>(msb(below)) - 1;
  const int shift = wanted + 1 - static_cast<int>(std::floor(least_bits * std::log10(2.0)));
  (shift < 0 ? below : above) *= integer(pow(integer(10), static_cast<unsigned>(std::abs(shift))));
  integer quotient;
  integer remainder;
  divide_qr(above, below, quotient, remainder);
  decimal number{quotient.str() + (remainder == 0 ? '0' : '1'), -shift - 1, value < 0};
  number.normalise();
  return number;
}

/// The power of ten that the first digit stands for.
[[nodiscard]] inline int leading_power(const decimal& number) noexcept {
  return static_cast<int>(number.digits.size()) + number.exponent - 1;
}

/// As printf's %g lays it out.
[[nodiscard]] inline std::string general_format(const decimal& number, int precision) {
  constexpr int least_plain_power = -4;
  if (number.digits.empty())
    return "0";
  const int power = leading_power(number);
  std::string text = number.digits;
  if (power < least_plain_power || power >= precision) {
    if (text.size() > 1)
      text.insert(1, 1, '.');
    text += power < 0 ? "e-" : "e+";
    text += (std::abs(power) < 10 ? "0" : "") + std::to_string(std::abs(power));
  } else if (power < 0) {
    text = "0." + std::string(static_cast<std::size_t>(-power - 1), '0') + text;
  } else if (number.exponent < 0) {
    text.insert(static_cast<std::size_t>(power) + 1, 1, '.');
  } else {
    text.append(static_cast<std::size_t>(number.exponent), '0');
  }
  return number.negative ? '-' + text : text;
}

} // namespace netrel::detail::io
