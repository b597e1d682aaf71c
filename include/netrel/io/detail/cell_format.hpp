// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/decimal.hpp>
#include <netrel/io/detail/strings.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <utility>

namespace netrel::detail::io {

/// What a workbook's number format adds to a value: 0.999 may stand for 99.9%, and 0.25 for six
/// hours. Its rounding is not applied. The codes are those of ECMA-376, part 1, 18.8.30 and 31.
class cell_format {
public:
  cell_format() = default;

  explicit cell_format(std::string_view code) {
    for (const std::string_view condition : {"[<", "[>", "[="})
      if (code.find(condition) != npos)
        code = code.find('%') == npos ? "" : "0%";
    if (code.find_first_not_of('0') == npos)
      least_digits_ = code.size();
    while (!code.empty() && code.front() != ';') // later sections are for negatives, 0 and text
      code.remove_prefix(std::min(take_symbol(code), code.size()));
    for (std::string* words : {&prefix_, &suffix_})
      if (std::none_of(words->begin(), words->end(),
                       [](char c) { return is_letter(c) || c == '%'; }))
        words->clear(); // blanks, brackets and currency signs
  }

  /// The code of a format that workbooks give only by its number.
  [[nodiscard]] static std::string_view built_in(std::size_t number) {
    const auto in = [&](std::size_t first, std::size_t last) {
      return first <= number && number <= last;
    };
    if (in(9, 10))
      return "0%";
    if (in(18, 21) || in(32, 33) || in(45, 47))
      return "h:mm:ss";
    return in(14, 22) || in(27, 36) || in(50, 58) ? "yyyy-mm-dd" : "";
  }

  /// The text for the value that a cell stores. Dates count days from `epoch`.
  [[nodiscard]] std::string show(std::string_view stored, std::chrono::sys_days epoch) const {
    auto number = scan_decimal(stored);
    if (!number)
      return std::string(stored);
    const auto value =
        nearest_float<double>(number->digits + 'e' + std::to_string(number->exponent));
    constexpr double last_day = 2'958'465; // in the year 9999
    if ((has_date_ || has_time_ || has_month_) && !number->negative && value <= last_day)
      return has_date_ || !has_time_ ? date(value, epoch) : duration(value);
    if (number->digits.size() > std::numeric_limits<double>::digits10 && std::isfinite(value)) {
      // Excel stores the 0.9999 that was typed as 0.99990000000000001.
      const bool negative = number->negative;
      number = scan_decimal(round_trip_text(value)).value_or(decimal{});
      number->negative = negative;
    }
    number->exponent += number->digits.empty() ? 0 : shift_;
    std::string text = to_text(*number);
    if (all_digits(text) && text.size() < least_digits_)
      text.insert(0, least_digits_ - text.size(), '0');
    return prefix_ + text + suffix_;
  }

private:
  /// Notes what the start of `code` means, and returns its length.
  std::size_t take_symbol(std::string_view code) {
    std::string& words = has_digits_ ? suffix_ : prefix_;
    const char symbol = to_lower(code.front());
    const auto is_in = [&](std::string_view set) { return set.find(symbol) != npos; };
    if (symbol == '"' || symbol == '[') {
      const std::string_view within = code.substr(1, code.find(symbol == '"' ? '"' : ']', 1) - 1);
      if (symbol == '"')
        words += within;
      else if (is_one_of(lowercase(within), "h|hh|m|mm|s|ss"))
        has_time_ = true;
      return within.size() + 2;
    }
    if (is_in("\\_*")) {
      words += symbol == '\\' ? code.substr(1, 1) : "";
      return 2;
    }
    if (is_in("0#?") || lowercase(code.substr(0, general.size())) == general) {
      has_digits_ = true;
      shift_ += 3 * std::exchange(commas_, 0); // those were between groups of digits
      suffix_.clear();
      return symbol == 'g' ? general.size() : 1;
    }
    if (symbol == ',') { // after the last digit, it divides by 1000
      ++commas_;
      shift_ -= 3;
    }
    shift_ += symbol == '%' ? 2 : 0;
    words += is_in("% ") ? code.substr(0, 1) : "";
    has_date_ = has_date_ || is_in("yd");
    has_time_ = has_time_ || is_in("hs");
    has_month_ = has_month_ || symbol == 'm'; // or minutes, beside hours or seconds
    return 1;
  }

  [[nodiscard]] static std::string padded(std::int64_t number, std::size_t digits) {
    const std::string text = std::to_string(number);
    return std::string(digits - std::min(digits, text.size()), '0') + text;
  }

  [[nodiscard]] static std::string duration(double days) {
    const std::chrono::hh_mm_ss time(std::chrono::milliseconds(std::llround(days * 86'400'000)));
    return std::to_string(time.hours().count()) + ':' + padded(time.minutes().count(), 2) + ':' +
           padded(time.seconds().count(), 2) +
           (time.subseconds().count() == 0 ? "" : '.' + padded(time.subseconds().count(), 3));
  }

  [[nodiscard]] static std::string date(double days, std::chrono::sys_days epoch) {
    const double whole = std::floor(days);
    const std::chrono::year_month_day day(epoch + std::chrono::days(static_cast<int>(whole)));
    return std::to_string(static_cast<int>(day.year())) + '-' +
           padded(static_cast<unsigned>(day.month()), 2) + '-' +
           padded(static_cast<unsigned>(day.day()), 2) +
           (days == whole ? "" : ' ' + duration(days - whole));
  }

  static constexpr std::string_view general = "general";

  std::string prefix_;
  std::string suffix_;
  std::size_t least_digits_ = 0; ///< `000` shows 7 as 007.
  int shift_ = 0;                ///< Of the decimal point.
  int commas_ = 0;               ///< Since the last digit.
  bool has_digits_ = false;
  bool has_date_ = false;
  bool has_time_ = false;
  bool has_month_ = false;
};

} // namespace netrel::detail::io
