// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/escape.hpp>
#include <netrel/io/format_range.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

namespace netrel::detail::report {

using netrel::io::rounding;

/// In UTF-8, whatever the compiler takes its own character set to be.
namespace glyph {
inline constexpr const char* no_break_space = "\xC2\xA0";
inline constexpr const char* plus_minus = "\xC2\xB1";
inline constexpr const char* middle_dot = "\xC2\xB7";
inline constexpr const char* times = "\xC3\x97";
inline constexpr const char* en_dash = "\xE2\x80\x93";
inline constexpr const char* ellipsis = "\xE2\x80\xA6";
inline constexpr const char* right_arrow = "\xE2\x86\x92";
inline constexpr const char* minus = "\xE2\x88\x92";
inline constexpr const char* raised_minus = "\xE2\x81\xBB";
inline constexpr std::array<const char*, 10> raised_digits{
    "\xE2\x81\xB0", "\xC2\xB9",     "\xC2\xB2",     "\xC2\xB3",     "\xE2\x81\xB4",
    "\xE2\x81\xB5", "\xE2\x81\xB6", "\xE2\x81\xB7", "\xE2\x81\xB8", "\xE2\x81\xB9"};
} // namespace glyph

[[nodiscard]] inline std::string spaced(const char* sign, const char* space = " ") {
  return std::string(space) + sign + space;
}

/// A coordinate or a length, in any locale.
[[nodiscard]] inline std::string two_decimals(double value) {
  std::array<char, 64> text{};
  const auto [end, fault] =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::fixed, 2);
  return fault == std::errc() ? std::string(text.data(), end) : "?";
}

struct attribute {
  attribute(std::string_view key, std::string text) : name(key), value(std::move(text)) {}
  attribute(std::string_view key, double number) : attribute(key, two_decimals(number)) {}

  std::string_view name;
  std::string value;
};

/// Builds HTML and SVG. Text and attribute values are always escaped; only `raw` is not.
class markup {
public:
  using attributes = std::initializer_list<attribute>;

  markup& raw(std::string_view trusted) {
    text_ += trusted;
    return *this;
  }

  markup& text(std::string_view plain) { return raw(io::escape_xml(plain)); }

  /// An attribute with an empty value is left out.
  markup& open(std::string_view tag, attributes all = {}) {
    raw("<").raw(tag);
    for (const attribute& each : all)
      if (!each.value.empty())
        raw(" ").raw(each.name).raw("=\"").text(each.value).raw("\"");
    return raw(">");
  }

  markup& close(std::string_view tag) { return raw("</").raw(tag).raw(">"); }

  markup& element(std::string_view tag, attributes all, std::string_view plain = {}) {
    return open(tag, all).text(plain).close(tag);
  }

  [[nodiscard]] std::string finish() && { return std::move(text_); }

private:
  std::string text_;
};

[[nodiscard]] inline std::string power_of_ten(int exponent) {
  std::string text = "10";
  for (const char c : std::to_string(exponent))
    text +=
        c == '-' ? glyph::raised_minus : glyph::raised_digits[static_cast<std::size_t>(c - '0')];
  return text;
}

/// Sets a number such as `2.15e-07` as print does.
[[nodiscard]] inline std::string with_raised_power(const std::string& text) {
  const std::size_t e = text.find('e');
  if (e == std::string::npos)
    return text;
  const std::string power = power_of_ten(std::stoi(text.substr(e + 1)));
  return text.substr(0, e) == "1"
             ? power
             : text.substr(0, e) + spaced(glyph::times, glyph::no_break_space) + power;
}

/// With so many significant digits, as in 0.0215, or 2.15 times a power of ten.
[[nodiscard]] inline std::string figure(long double value, int significant = 3,
                                        rounding way = rounding::nearest) {
  constexpr long double least_with_a_power = 1e7L;
  const bool plain = std::abs(value) >= 1 && std::abs(value) < least_with_a_power;
  const int whole = plain ? static_cast<int>(std::log10(std::abs(value))) + 1 : 0;
  return with_raised_power(netrel::io::format_number(value, std::max(significant, whole), way));
}

[[nodiscard]] inline std::string percent(long double share) {
  constexpr long double least_shown = 1e-5L;
  return share > 0 && share < least_shown ? "<" + std::string(glyph::no_break_space) + "0.001%"
                                          : figure(100 * share) + "%";
}

/// Enough digits to tell two bounds apart, within reason. Requires `lower < upper`.
[[nodiscard]] inline int digits_to_part(long double lower, long double upper) {
  constexpr int fewest = 3;
  constexpr int most = 6;
  const auto agreeing = static_cast<int>(-std::log10((upper - lower) / upper));
  return std::clamp(agreeing + 2, fewest, most);
}

/// Both ends, rounded outward.
[[nodiscard]] inline std::string outward(long double lower, long double upper, int significant) {
  return figure(lower, significant, rounding::down) + " to " +
         figure(upper, significant, rounding::up);
}

/// One figure, or both ends with enough digits to tell them apart.
[[nodiscard]] inline std::string range(long double lower, long double upper, int significant = 3) {
  return lower < upper ? outward(lower, upper, digits_to_part(lower, upper))
                       : figure(lower, significant);
}

/// An estimate with its margin and no digit that is noise; or else, if it has no digit that is not,
/// the ends of its interval.
[[nodiscard]] inline std::string give_or_take(long double value, long double lower,
                                              long double upper) {
  constexpr int most_digits = 12;
  const long double margin = std::max(upper - value, value - lower);
  if (margin > value)
    return outward(lower, upper, 2);
  return figure(value, std::min(netrel::io::digits_down_to(value, margin, 2), most_digits)) +
         spaced(glyph::plus_minus) + figure(margin, 2, rounding::up);
}

/// A figure that may be exact, close or hardly known.
[[nodiscard]] inline std::string ranged_figure(const ranged_value<long double>& amount,
                                               int significant = 4) {
  const auto [value, lower, upper] = amount;
  if (netrel::io::is_wide(amount))
    return outward(lower, upper, 2);
  return netrel::io::digits_down_to(value, (upper - lower) / 2) > significant
             ? figure(value, significant)
             : give_or_take(value, lower, upper);
}

[[nodiscard]] inline std::string counted(std::size_t amount, const std::string& noun) {
  return std::to_string(amount) + " " + noun + (amount == 1 ? "" : "s");
}

} // namespace netrel::detail::report
