// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/core/scalar.hpp>
#include <netrel/io/detail/strings.hpp>
#include <netrel/io/limits.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <concepts>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace netrel::detail::io {

/// A number exactly as it was written: `digits` times ten to the `exponent`.
struct decimal {
  std::string digits{}; ///< With no zero at either end, so empty for 0.
  int exponent = 0;
  bool negative = false;

  void normalise() {
    digits.erase(0, digits.find_first_not_of('0'));
    for (; !digits.empty() && digits.back() == '0'; digits.pop_back())
      ++exponent;
    if (digits.empty())
      *this = {};
  }

  [[nodiscard]] bool is_one() const { return digits == "1" && exponent == 0 && !negative; }

  [[nodiscard]] bool is_probability() const {
    return is_one() || (!negative && static_cast<int>(digits.size()) + exponent <= 0);
  }

  /// One minus this, which must be a probability.
  [[nodiscard]] decimal complement() const {
    if (digits.empty())
      return {"1"};
    if (is_one())
      return {};
    decimal rest{std::string(static_cast<std::size_t>(-exponent) - digits.size(), '9'), exponent};
    for (const char digit : digits)
      rest.digits += static_cast<char>('9' - digit + '0');
    ++rest.digits.back();
    rest.normalise();
    return rest;
  }
};

/// `larger - smaller`, for two numbers that are not negative. Nothing if that would be.
[[nodiscard]] inline std::optional<decimal> difference(decimal larger, decimal smaller) {
  const int exponent = std::min(larger.exponent, smaller.exponent);
  for (decimal* number : {&larger, &smaller})
    number->digits.append(static_cast<std::size_t>(number->exponent - exponent), '0');
  const std::size_t length = std::max(larger.digits.size(), smaller.digits.size());
  for (decimal* number : {&larger, &smaller})
    number->digits.insert(0, length - number->digits.size(), '0');
  int borrow = 0;
  for (std::size_t at = length; at-- > 0;) {
    const int digit = larger.digits[at] - smaller.digits[at] - borrow;
    borrow = digit < 0 ? 1 : 0;
    larger.digits[at] = static_cast<char>('0' + digit + 10 * borrow);
  }
  larger.exponent = exponent;
  larger.normalise();
  return borrow == 0 ? std::optional(larger) : std::nullopt;
}

/// `npos` if it is no whole number.
[[nodiscard]] inline std::size_t index_in(std::string_view text) {
  std::size_t index = npos;
  if (all_digits(text))
    std::from_chars(text.data(), text.data() + text.size(), index);
  return index;
}

/// Takes a leading sign off `text`, and tells whether it was a minus.
inline bool take_sign(std::string_view& text) {
  for (const std::string_view sign : {"-", "+", "\xE2\x88\x92"}) // U+2212 is a minus
    if (text.starts_with(sign)) {
      text.remove_prefix(sign.size());
      return sign != "+";
    }
  return false;
}

/// Reads `-12.5e3` or `12,5 %`: a point or a comma is the decimal mark. Nothing if it is no number.
[[nodiscard]] inline std::optional<decimal> scan_decimal(std::string_view text) {
  decimal number;
  if (text.ends_with('%')) {
    text = trim(text.substr(0, text.size() - 1));
    number.exponent = -2;
  }
  number.negative = take_sign(text);
  if (text.size() > io::max_digits)
    return std::nullopt;
  bool in_fraction = false;
  for (; !text.empty() && to_lower(text.front()) != 'e'; text.remove_prefix(1)) {
    if (is_digit(text.front())) {
      number.digits += text.front();
      number.exponent -= in_fraction ? 1 : 0;
    } else if (!in_fraction && (text.front() == '.' || text.front() == ',')) {
      in_fraction = true;
    } else {
      return std::nullopt;
    }
  }
  if (number.digits.empty())
    return std::nullopt;
  if (!text.empty()) {
    text.remove_prefix(1);
    const bool down = take_sign(text);
    int power = 0;
    if (!all_digits(text) ||
        std::from_chars(text.data(), text.data() + text.size(), power).ec != std::errc{} ||
        power > io::max_exponent)
      return std::nullopt;
    number.exponent += down ? -power : power;
  }
  number.normalise();
  return number;
}

/// With a decimal point, and with no exponent unless that is far shorter.
[[nodiscard]] inline std::string to_text(const decimal& number) {
  constexpr int most_zeros = 30;
  std::string text = number.digits.empty() ? "0" : number.digits;
  const int whole_digits = static_cast<int>(text.size()) + number.exponent;
  if (number.exponent > most_zeros || whole_digits < -most_zeros)
    text += 'e' + std::to_string(number.exponent);
  else if (number.exponent >= 0)
    text.append(static_cast<std::size_t>(number.exponent), '0');
  else if (whole_digits > 0)
    text.insert(static_cast<std::size_t>(whole_digits), 1, '.');
  else
    text = "0." + std::string(static_cast<std::size_t>(-whole_digits), '0') + text;
  return number.negative ? '-' + text : text;
}

/// The shortest text that reads back as `value`.
[[nodiscard]] inline std::string round_trip_text(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

template <Scalar T>
[[nodiscard]] T power_of_ten(int exponent) {
  T power(1);
  for (T square(10); exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1)
      power *= square;
    if (exponent > 1)
      square = T(square * square);
  }
  return power;
}

/// Digits over or times a power of ten. It rounds at most once where both are exact in `T`.
template <Scalar T>
[[nodiscard]] T scaled_digits(const decimal& number) {
  T whole(0);
  for (const char digit : number.digits)
    whole = T(T(whole * T(10)) + T(digit - '0'));
  if (number.exponent < 0)
    return T(whole / power_of_ten<T>(-number.exponent));
  return T(whole * power_of_ten<T>(number.exponent));
}

/// The nearest `T` to digits with an exponent. With no decimal mark, the locale does not matter.
/// `from_chars` would do, but libc++ lacks it for these types.
template <std::floating_point T>
[[nodiscard]] T nearest_float(const std::string& digits) {
  if constexpr (std::same_as<T, float>)
    return std::strtof(digits.c_str(), nullptr);
  else if constexpr (std::same_as<T, double>)
    return std::strtod(digits.c_str(), nullptr);
  else
    return static_cast<T>(std::strtold(digits.c_str(), nullptr));
}

/// The nearest `T`. Throws `input_error`, citing `text`, if that would be 0 or infinity.
template <Scalar T>
[[nodiscard]] T to_scalar(const decimal& number, std::string_view text) {
  constexpr int exact_digits = std::numeric_limits<T>::digits10;
  const auto written = [&] { return number.digits + 'e' + std::to_string(number.exponent); };
  T value(0);
  if (number.digits.empty())
    return value;
  if constexpr (std::floating_point<T>) {
    if (static_cast<int>(number.digits.size()) <= exact_digits &&
        std::max(number.exponent, -number.exponent) <= exact_digits) {
      value = scaled_digits<T>(number);
    } else if (value = nearest_float<T>(written());
               value == T(0) || value == std::numeric_limits<T>::infinity()) {
      throw input_error(cite(text) + " is beyond the range of the scalar; use a wider one");
    }
  } else if constexpr (!ExactScalar<T> && std::constructible_from<T, const char*>) {
    value = T(written().c_str());
  } else {
    value = scaled_digits<T>(number);
  }
  return number.negative ? T(T(0) - value) : value;
}

/// `whole` without the marks between its groups of three digits. Nothing if it is not so grouped.
[[nodiscard]] inline std::optional<std::string> ungroup(std::string_view whole,
                                                        std::string_view mark) {
  const std::size_t first = whole.find(mark);
  if (first > 3 || !all_digits(whole.substr(0, first)) || whole.front() == '0')
    return std::nullopt;
  std::string digits(whole.substr(0, first));
  for (whole.remove_prefix(first); !whole.empty(); whole.remove_prefix(mark.size() + 3)) {
    if (!whole.starts_with(mark) || whole.size() < mark.size() + 3 ||
        !all_digits(whole.substr(mark.size(), 3)))
      return std::nullopt;
    digits += whole.substr(mark.size(), 3);
  }
  return digits;
}

/// Whether `text` reads as two different numbers, as `1,200` and `1.200` do.
[[nodiscard]] inline bool has_doubtful_mark(std::string_view text) {
  take_sign(text);
  return text.size() >= 5 && text.size() <= 7 && (ungroup(text, ",") || ungroup(text, "."));
}

/// Reads `1,234.5`, `1.234,5`, `1 234` and their like.
[[nodiscard]] inline std::optional<decimal> scan_grouped(std::string_view text) {
  const std::string sign = take_sign(text) ? "-" : "";
  // The last three are the typographer's apostrophe and the no-break spaces.
  for (const std::string_view mark :
       {",", ".", " ", "'", "\xE2\x80\x99", "\xC2\xA0", "\xE2\x80\xAF"}) {
    const std::size_t point = text.find_first_of(mark == "," ? "." : mark == "." ? "," : ".,");
    if (const auto digits = ungroup(text.substr(0, point), mark))
      return scan_decimal(sign + *digits + std::string(point == npos ? "" : text.substr(point)));
  }
  return std::nullopt;
}

} // namespace netrel::detail::io
