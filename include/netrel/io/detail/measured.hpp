// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/units.hpp>
#include <netrel/io/table.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Cells that carry their own unit: `5 years`, `0.2/yr`, `2h 30min`, `4:00`, `PT4H`.
namespace netrel::detail::io {

/// A number as it was written, and its unit. A cell is the sum of its terms.
struct term {
  std::string_view number;
  unit in;
};

[[nodiscard]] inline bool has_own_unit(std::string_view cell) {
  const auto is_sign = [](char c) { return c == ':' || (is_letter(c) && to_lower(c) != 'e'); };
  return (std::any_of(cell.begin(), cell.end(), is_sign) || cell.ends_with("\u2030")) &&
         !io::is_infinity(cell);
}

/// Takes the digits, marks and exponent of a number off the front of `text`.
[[nodiscard]] inline std::string_view take_numeral(std::string_view& text) {
  const auto digit_at = [&](std::size_t i) { return i < text.size() && is_digit(text[i]); };
  std::size_t size = 0;
  for (; size < text.size(); ++size) {
    const char c = to_lower(text[size]);
    if (c == 'e' && size > 0 && digit_at(size + 2) && text.find_first_of("+-", size) == size + 1)
      ++size;
    else if (!is_digit(c) && !(std::string_view(".,' e").find(c) != npos && digit_at(size + 1)))
      break;
  }
  const std::string_view numeral = text.substr(0, size);
  text = trim(text.substr(size));
  return numeral;
}

[[nodiscard]] inline std::optional<unit> unit_named(std::string_view text) {
  const unit_parser parsed(words_of(text));
  return parsed.found.given && parsed.unknown.empty() ? std::optional(parsed.found) : std::nullopt;
}

inline constexpr unit in_hours{{}, 1, 0, true};
inline constexpr unit in_minutes{{1, 60}, 1, 0, true};
inline constexpr unit in_seconds{{1, 3600}, 1, 0, true};

/// Adds `h:mm` or `h:mm:ss`, or `m:ss` where `first` is minutes.
[[nodiscard]] inline bool add_clock_terms(std::string_view text, const unit& first,
                                          std::vector<term>& terms) {
  const auto fields = static_cast<std::size_t>(std::count(text.begin(), text.end(), ':')) + 1;
  constexpr std::array<unit, 3> units{in_hours, in_minutes, in_seconds};
  const std::size_t start = fields == 2 && first == in_minutes ? 1 : 0;
  for (std::size_t i = start; fields <= units.size() && i < start + fields; ++i) {
    const std::string_view field = text.substr(0, text.find(':'));
    if (!scan_decimal(field))
      return false;
    terms.push_back({field, units[i]});
    text.remove_prefix(std::min(field.size() + 1, text.size()));
  }
  return fields <= units.size();
}

/// `1 day, 4:00:00`, `2h30m`, or ISO 8601's `P1DT4H`, where M is a month before T. None if it is
/// not such. A lone `5m` may be minutes or months, so it is not read.
[[nodiscard]] inline std::vector<term> duration_terms(std::string_view text, const unit& usual) {
  const bool is_iso = text.starts_with('P');
  bool past_date = false;
  text.remove_prefix(is_iso ? 1 : 0);
  std::vector<term> terms;
  while (!text.empty()) {
    if (is_iso && text.starts_with('T')) {
      past_date = true;
      text.remove_prefix(1);
    }
    if (const std::size_t after = text.find_first_not_of("0123456789");
        after != npos && text[after] == ':')
      return add_clock_terms(text, usual, terms) ? terms : std::vector<term>();
    const std::string_view number = take_numeral(text);
    const std::size_t end = is_iso ? std::min<std::size_t>(1, text.size())
                                   : std::min(text.find_first_of("0123456789"), text.size());
    std::string name = squeezed(text.substr(0, end));
    text.remove_prefix(end);
    if (name == "m" && (past_date || (!terms.empty() && terms.back().in == in_hours)))
      name = "min";
    else if (is_iso && (name == "m" || name == "w"))
      name = name == "m" ? "month" : "week";
    const auto in = unit_named(name);
    if (number.empty() || !in || in->time != 1 || in->length != 0)
      return {};
    terms.push_back({number, *in});
  }
  return terms;
}

/// The terms of a cell with a unit of its own. None if that is not known.
[[nodiscard]] inline std::vector<term> terms_of(std::string_view cell, const unit& usual = {}) {
  if (cell.size() > io::max_key_bytes)
    return {};
  if (std::vector<term> terms = duration_terms(cell, usual); !terms.empty())
    return terms;
  const std::string_view number = take_numeral(cell);
  const auto in = number.empty() || cell.find(':') != npos ? std::nullopt : unit_named(cell);
  return in ? std::vector<term>{{number, *in}} : std::vector<term>();
}

/// The units of the same kind as `like` that columns such as `MTBF unit` name in the first rows.
[[nodiscard]] inline std::vector<scale> stated_units(const io::table& data, const unit& like) {
  constexpr std::size_t sampled_rows = 200;
  std::vector<scale> sizes;
  for (const io::column& each : data.columns()) {
    const bool states = has_word(words_of(each.name()), "unit|units|uom|einheit");
    for (std::size_t row = 0; states && row < std::min(data.size(), sampled_rows); ++row)
      if (const auto in = unit_named(each.text(row));
          in && in->time == like.time && in->length == like.length &&
          std::find(sizes.begin(), sizes.end(), in->size) == sizes.end())
        sizes.push_back(in->size);
  }
  return sizes;
}

template <Scalar T>
[[nodiscard]] std::optional<T> amount_in(const io::column& values, std::size_t row) {
  std::optional<T> value = values.number<T>(row);
  if (value && *value < T(0))
    throw values.fault(row, cite(values.text(row)) + " is negative");
  return value;
}

/// A cell in hours and kilometres. A plain number is in the unit `usual`; any other unit must
/// measure the same. Throws `file_error`.
template <Scalar T>
[[nodiscard]] std::optional<T> measured_in(const io::column& values, std::size_t row,
                                           const unit& usual) {
  const std::string_view cell = values.text(row);
  if (!has_own_unit(cell)) {
    const std::optional<T> value = amount_in<T>(values, row);
    return value ? std::optional<T>(usual.size.apply(*value)) : std::nullopt;
  }
  const std::vector<term> terms = terms_of(cell, usual);
  if (terms.empty() || terms.front().in.time != usual.time ||
      terms.front().in.length != usual.length)
    throw values.fault(row, cite(cell) + " is not a number, nor one with a unit that fits here");
  T sum(0);
  try {
    for (const term& each : terms)
      sum += each.in.size.apply(io::parse_number<T>(each.number, values.mark()));
  } catch (const input_error& cause) {
    throw values.fault(row, cause.what());
  }
  return sum;
}

} // namespace netrel::detail::io
