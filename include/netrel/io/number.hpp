// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/core/probability.hpp>
#include <netrel/io/detail/decimal.hpp>

#include <limits>
#include <optional>
#include <string>
#include <string_view>

// Text to scalars, never by way of double. Each takes time linear in the digits for built-in types.
namespace netrel::io {

/// What separates a number's whole part from its fraction. It decides only whether `1,200` and
/// `1.200` are 1.2 or 1200.
enum class decimal_mark { point, comma, unknown };

/// Whether `text` stands for an unlimited amount, such as a capacity of `inf`.
[[nodiscard]] inline bool is_infinity(std::string_view text) {
  using namespace detail::io;
  return is_one_of(lowercase(trim(text)), "inf|+inf|infinity|infinite|unlimited|\xE2\x88\x9E");
}

/// Reads a decimal, a percentage, a fraction such as `2/3`, or infinity where `T` has one.
/// Throws `input_error` for anything else, and for a number that `mark` leaves in doubt.
template <Scalar T>
[[nodiscard]] T parse_number(std::string_view text, decimal_mark mark = decimal_mark::point) {
  using namespace detail::io;
  text = trim(text);
  bool grouped = false;
  if (has_doubtful_mark(text)) {
    if (mark == decimal_mark::unknown)
      throw input_error(cite(text) + " may have a decimal mark or a thousands separator; write it "
                                     "without the separator, or with a fourth decimal");
    grouped = (text.find(',') == npos) == (mark == decimal_mark::comma);
  }
  if (const auto number = grouped ? std::nullopt : scan_decimal(text))
    return to_scalar<T>(*number, text);
  if (const auto number = scan_grouped(text))
    return to_scalar<T>(*number, text);
  if (const std::size_t slash = text.find('/'); slash != npos) {
    const auto above = scan_decimal(text.substr(0, slash));
    const auto below = scan_decimal(text.substr(slash + 1));
    if (above && below && !below->digits.empty())
      return T(to_scalar<T>(*above, text) / to_scalar<T>(*below, text));
  }
  if constexpr (std::numeric_limits<T>::has_infinity) {
    if (is_infinity(text))
      return std::numeric_limits<T>::infinity();
  }
  throw input_error(cite(text) + (is_infinity(text) ? " is not finite" : " is not a number"));
}

/// Reads the chance of working, as `0.9`, `0,9`, `9e-1`, `90%` or `9/10`. The chance of failing is
/// worked out on the digits, so both are the nearest `T` to their true values. Throws
/// `invalid_probability` unless the text is a number in [0, 1].
template <Scalar T>
[[nodiscard]] probability<T> parse_probability(std::string_view text) {
  using namespace detail::io;
  text = trim(text);
  if (const std::size_t slash = text.find('/'); slash != npos) {
    const auto above = scan_decimal(text.substr(0, slash));
    const auto below = scan_decimal(text.substr(slash + 1));
    if (above && below && !above->negative && !below->negative && !below->digits.empty()) {
      const T whole = to_scalar<T>(*below, text);
      if (const auto rest = difference(*below, *above))
        return {T(to_scalar<T>(*above, text) / whole), T(to_scalar<T>(*rest, text) / whole)};
    }
  } else if (const auto number = scan_decimal(text)) {
    if (number->is_probability())
      return {to_scalar<T>(*number, text), to_scalar<T>(number->complement(), text)};
    throw invalid_probability(
        "the probability " + cite(text) + " lies outside [0, 1]" +
        (number->negative || text.ends_with('%') ? "" : " (a percentage needs its % sign)"));
  }
  throw invalid_probability(cite(text) + " is not a probability");
}

/// Likewise for the chance of failing.
template <Scalar T>
[[nodiscard]] probability<T> parse_failure_probability(std::string_view text) {
  const probability<T> read = parse_probability<T>(text);
  return {read.q, read.p};
}

/// Reads `true`, `yes`, `1` and their opposites, in any case. Throws `input_error` otherwise.
[[nodiscard]] inline bool parse_flag(std::string_view text) {
  using namespace detail::io;
  const std::string word = lowercase(trim(text));
  if (is_one_of(word, "true|1|yes|y|t|1.0|directed|wahr|vrai|verdadero|ja"))
    return true;
  if (is_one_of(word, "false|0|no|n|f|0.0|undirected|falsch|faux|falso|nein"))
    return false;
  throw input_error(cite(text) + " is neither true nor false");
}

} // namespace netrel::io
