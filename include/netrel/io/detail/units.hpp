// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/repairable.hpp>
#include <netrel/io/detail/decimal.hpp>
#include <netrel/io/detail/words.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Units of time, of length and of shares, and their quotients, as `min/yr` or `per 100 km a year`.
namespace netrel::detail::io {

/// A factor that is exact in any scalar: `above` over `below`, times ten to the `exponent`.
struct scale {
  std::uint64_t above = 1;
  std::uint64_t below = 1;
  int exponent = 0;

  [[nodiscard]] scale inverse() const noexcept { return {below, above, -exponent}; }

  template <Scalar T>
  [[nodiscard]] T apply(const T& value) const {
    const auto whole = [](std::uint64_t digits, int power) {
      return scaled_digits<T>({std::to_string(digits), std::max(power, 0)});
    };
    return *this == scale{} ? value
                            : T(T(value * whole(above, exponent)) / whole(below, -exponent));
  }

  friend bool operator==(const scale&, const scale&) = default;
};

struct unit {
  scale size{};       ///< In hours and kilometres.
  int time = 0;       ///< The power of time: 1 for a duration, -1 for a rate, 0 for a share.
  int length = 0;     ///< Likewise.
  bool given = false; ///< Otherwise no unit was written.

  friend bool operator==(const unit&, const unit&) = default;
};

struct named_unit {
  std::string_view names;
  unit is;
};

inline constexpr auto named_units = std::to_array<named_unit>({
    {"ms|msec|milliseconds", {{1, 3600, -3}, 1}},
    {"s|sec|secs|second|seconds|sekunden", {{1, 3600}, 1}},
    {"min|mins|minute|minutes|minuten|minutos", {{1, 60}, 1}},
    {"h|hr|hrs|hour|hours|hh|std|stunde|stunden|heure|heures|hora|horas", {{}, 1}},
    {"kh|khr|khrs|khours", {{1, 1, 3}, 1}},
    {"d|day|days|tag|tage|jour|jours|dia|dias", {{24}, 1}},
    {"wk|wks|week|weeks|woche|wochen", {{168}, 1}},
    {"mo|mos|mon|mth|mths|month|months|monat|monate|mois|mes|meses", {{hours_a_year, 12}, 1}},
    {"a|y|yr|yrs|year|years|annum|jahr|jahre|an|ans|ano|anos", {{hours_a_year}, 1}},
    {"annual|annually|yearly|afr", {{1, hours_a_year}, -1}},
    {"monthly", {{12, hours_a_year}, -1}},
    {"weekly", {{1, 168}, -1}},
    {"daily", {{1, 24}, -1}},
    {"hourly", {{}, -1}},
    {"fit|fits", {{1, 1, -9}, -1}},
    {"fpmh", {{1, 1, -6}, -1}},
    {"km|kms|kilometre|kilometres|kilometer|kilometers", {{}, 0, 1}},
    {"m|metre|metres|meter|meters", {{1, 1, -3}, 0, 1}},
    {"mi|mile|miles", {{1'609'344, 1, -6}, 0, 1}},
    {"ft|foot|feet", {{3048, 1, -7}, 0, 1}},
    {"kft", {{3048, 1, -4}, 0, 1}},
    {"yd|yards", {{9144, 1, -7}, 0, 1}},
    {"nmi", {{1852, 1, -3}, 0, 1}},
    {"percent|percentage|pct|perc|pc|prozent", {{1, 1, -2}}},
    {"permille|promille|\u2030", {{1, 1, -3}}},
    {"ppm", {{1, 1, -6}}},
    {"fraction|frac|ratio|decimal|share|pu", {}},
});

/// Words that count what a rate is a rate of, and so add nothing to its unit.
inline constexpr std::string_view count_words =
    "f|fail|fails|failure|failures|fault|faults|occ|occurrences|events|outages|times|cuts|breaks|"
    "int|repairs|x";

/// Multiplies up the words of a unit from left to right. All that follows `per` divides.
class unit_parser {
public:
  explicit unit_parser(std::span<const word> words) {
    for (std::size_t i = 0; i < words.size(); ++i) {
      const std::string_view next = i + 1 < words.size() ? words[i + 1].text : std::string_view();
      if (!take_link(words[i].text, next) && !take_unit(words[i].text, next) &&
          !take_number(words[i], next))
        unknown.push_back(words[i]);
    }
    found.given = found.given || found.size != scale{};
  }

  unit found{};
  std::vector<word> unknown{}; ///< The words that are no part of a unit.
  bool has_number = false;     ///< As in `1000 h`.
  bool has_odd_factor = false; ///< As in `5 years`, which is a period rather than a unit.
  int times = 0;               ///< How many units of time it has.

private:
  static const unit* lookup(std::string_view name) {
    for (const named_unit& each : named_units)
      if (is_one_of(name, each.names))
        return &each.is;
    return nullptr;
  }

  bool take_link(std::string_view text, std::string_view next) {
    if (is_one_of(text, "per|pro|par|por|each|every") ||
        (is_one_of(text, "a|an|p") && lookup(next) != nullptr)) {
      divides_ = true;
      return true;
    }
    return is_one_of(text, count_words) || (text == "1" && (next == "per" || after_time_));
  }

  bool take_unit(std::string_view text, std::string_view next) {
    const unit* named = lookup(text);
    if (named == nullptr)
      return false;
    if (named->time < 0 && found.time < 0 && named->size == found.size)
      return true; // said twice, as in `FIT (FITs)`
    // `h_yr` has lost its stroke, and `yr^-1` is a reciprocal.
    const bool is_time = named->time > 0;
    const bool can_divide = is_time || named->length > 0; // nothing is per percent
    multiply(*named, can_divide && (divides_ || (is_time && (after_time_ || next == "1"))));
    found.given = true;
    times += is_time ? 1 : 0;
    after_time_ = is_time;
    return true;
  }

  /// A number counts after `per`, before a time or a length, and as a bracketed `1e-6`.
  bool take_number(const word& written, std::string_view next) {
    constexpr std::size_t most_digits = 10;
    constexpr int largest_power = 12;
    std::string_view text = written.text;
    text = text == "thousand"  ? "1e3"
           : text == "million" ? "1e6"
           : text == "billion" ? "1e9"
                               : text;
    const auto number = text.size() > most_digits ? std::nullopt : scan_decimal(text);
    if (!number || number->digits.empty() || number->digits.size() > 3 ||
        std::max(number->exponent, -number->exponent) > largest_power)
      return false;
    const unit* counted = lookup(next);
    if (!divides_ && !(written.bracketed && number->exponent < 0) &&
        (counted == nullptr || (counted->time == 0 && counted->length == 0)))
      return false;
    has_odd_factor = has_odd_factor || (!divides_ && number->digits != "1");
    multiply({{std::stoull(number->digits), 1, number->exponent}}, divides_);
    has_number = true;
    after_time_ = false;
    return true;
  }

  void multiply(const unit& by, bool inverted) {
    constexpr std::uint64_t largest = std::uint64_t{1} << 40U; // so that no product overflows
    const scale size = inverted ? by.size.inverse() : by.size;
    if (std::max(found.size.above, found.size.below) > largest)
      unknown.push_back({"..."});
    else
      found.size = {found.size.above * size.above, found.size.below * size.below,
                    found.size.exponent + size.exponent};
    found.time += inverted ? -by.time : by.time;
    found.length += inverted ? -by.length : by.length;
  }

  bool divides_ = false;
  bool after_time_ = false;
};

/// Units of what has nothing to do with failures, which tell `P (MW)` and `Q (l/s)` from chances.
inline constexpr std::string_view foreign_units =
    "w|kw|mw|gw|va|kva|mva|var|kvar|mvar|wh|kwh|mwh|v|kv|ka|amp|amps|ohm|ohms|pa|hpa|kpa|mpa|bar|"
    "barg|mbar|psi|psig|atm|mca|l|lps|lpm|gpm|mgd|mld|cfs|cms|cmh|scfm|mmscfd|kg|veh|pcu|db|dbm|"
    "nm|mm|cm|hz|khz|mhz|ghz|thz|bps|kbps|mbps|gbps|mbit|gbit|eur|usd|gbp|kn|deg";

} // namespace netrel::detail::io
