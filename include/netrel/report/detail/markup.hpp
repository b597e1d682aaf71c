// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/escape.hpp>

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

/// As printf would write it in the C locale.
[[nodiscard]] inline std::string digits(long double value, std::chars_format form, int precision) {
  std::array<char, 64> text{};
  const auto [end, fault] =
      std::to_chars(text.data(), text.data() + text.size(), value, form, precision);
  return fault == std::errc() ? std::string(text.data(), end) : "?";
}

struct attribute {
  attribute(std::string_view key, std::string text) : name(key), value(std::move(text)) {}
  attribute(std::string_view key, double number)
      : attribute(key, digits(number, std::chars_format::fixed, 2)) {}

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
  constexpr std::array<std::string_view, 10> raised{"⁰", "¹", "²", "³", "⁴",
                                                    "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = "10";
  for (const char c : std::to_string(exponent))
    text += c == '-' ? "⁻" : raised[static_cast<std::size_t>(c - '0')];
  return text;
}

/// With so many significant digits, as in 0.0215 or 2.15 × 10⁻⁷.
[[nodiscard]] inline std::string figure(long double value, int significant = 3) {
  const bool plain = std::abs(value) >= 1 && std::abs(value) < 1e7L;
  const int whole = plain ? static_cast<int>(std::log10(std::abs(value))) + 1 : 0;
  std::string text = digits(value, std::chars_format::general, std::max(significant, whole));
  const std::size_t e = text.find('e');
  if (e == std::string::npos)
    return text;
  const std::string power = power_of_ten(std::stoi(text.substr(e + 1)));
  return text.substr(0, e) == "1" ? power : text.substr(0, e) + "\u00A0×\u00A0" + power;
}

[[nodiscard]] inline std::string percent(long double share) {
  return share > 0 && share < 1e-5L ? "<\u00A00.001%" : figure(100 * share) + "%";
}

/// Moved to so many significant digits, up or down, so that a bound stays a bound.
[[nodiscard]] inline long double rounded(long double value, int significant, bool up) {
  if (!(value > 1e-4900L))
    return up && value > 0 ? 1e-4900L : 0;
  const long double unit = std::pow(10.0L, std::floor(std::log10(value)) + 1 - significant);
  constexpr long double noise = 1e-9L; // of the division, in units of the last digit kept
  return unit * (up ? std::ceil(value / unit - noise) : std::floor(value / unit + noise));
}

/// One figure, or both ends with enough digits to tell them apart.
[[nodiscard]] inline std::string range(long double lower, long double upper, int significant = 3) {
  if (!(lower < upper))
    return figure(lower, significant);
  const auto agreeing = static_cast<int>(-std::log10((upper - lower) / upper));
  const int kept = std::clamp(agreeing + 2, 3, 6);
  return figure(rounded(lower, kept, false), kept) + " to " +
         figure(rounded(upper, kept, true), kept);
}

[[nodiscard]] inline std::string counted(std::size_t amount, const std::string& noun) {
  return std::to_string(amount) + " " + noun + (amount == 1 ? "" : "s");
}

} // namespace netrel::detail::report
