// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/decimal.hpp>
#include <netrel/io/detail/folding.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

// One name that is spelt in two ways makes two nodes, and so cuts a network apart.
namespace netrel::detail::io {

/// A whole number in plain digits, however it is written; nothing for any other text.
[[nodiscard]] inline std::optional<std::string> plain_integer(std::string_view name) {
  constexpr int longest = 20;
  const auto number = scan_decimal(name);
  if (!number || number->exponent < 0 || number->exponent > longest || name.ends_with('%') ||
      has_doubtful_mark(name))
    return std::nullopt;
  return number->digits.empty() ? "0"
                                : (number->negative ? "-" : "") + number->digits +
                                      std::string(static_cast<std::size_t>(number->exponent), '0');
}

/// `7` for `7.0`, `7,0` and `7.000e+00`; nothing for any other text.
[[nodiscard]] inline std::optional<std::string> whole_number_in(std::string_view name) {
  return name.find_first_of(".,") == npos || name.starts_with('-') ? std::nullopt
                                                                   : plain_integer(name);
}

/// A name without case, accents, leading zeros, and the blanks and marks between its words.
[[nodiscard]] inline std::string spelling_key(std::string_view name) {
  if (name.size() > 2 && name.starts_with('\'') && name.ends_with('\''))
    name = name.substr(1, name.size() - 2);
  if (name.size() > 1 && name.ends_with('*')) // a footnote's mark
    name.remove_suffix(1);
  if (auto whole = whole_number_in(name))
    return std::move(*whole);
  if (name.find(',') != npos && has_doubtful_mark(name)) // a number's format in a spreadsheet
    return std::string(name).erase(name.find(','), 1);
  const bool is_fraction = name.find('.') != npos && scan_decimal(name);
  const std::string text =
      std::all_of(name.begin(), name.end(), is_ascii) ? std::string(name) : fold_accents(name);
  const auto is_gap = [](char c) { return is_space(c) || c == '_' || c == '-' || c == '.'; };
  std::string key;
  bool had_digit = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const char next = i + 1 < text.size() ? text[i + 1] : '\0';
    const bool parts_digits = !key.empty() && is_digit(key.back()) && is_digit(next);
    const bool is_sign = c != '.' && (key.empty() || next == '\0');
    if (is_gap(c) && !is_sign && !parts_digits && !key.empty())
      continue;
    if (c == '0' && !had_digit && is_digit(next))
      continue;
    had_digit = is_digit(c) || (had_digit && is_fraction);
    key += to_lower(c);
  }
  return key;
}

[[nodiscard]] inline std::string spelt_twice(std::string_view plural, std::string_view first,
                                             std::string_view second) {
  const auto is_plain = [](std::string_view s) {
    return std::all_of(s.begin(), s.end(), is_ascii);
  };
  const bool look_alike =
      !is_plain(first) && !is_plain(second) && fold_accents(first) == fold_accents(second);
  return cite(second) + " and " + cite(first) + " are two " + std::string(plural) +
         ", but may be one name spelt two ways" +
         (look_alike ? " (Unicode can compose a letter in several)" : "");
}

inline constexpr std::string_view spell_alike = "spell them alike, or rename one";

/// The name as it is often written elsewhere: a host without its domain, an umlaut as two
/// letters, or `+7` and `1e3` in plain digits. Nothing if it has no such form.
[[nodiscard]] inline std::optional<std::string> other_form(std::string_view name) {
  if (auto plain = plain_integer(name)) // these are no keys, for `1E2` and `10E1` may be rooms
    return *plain == spelling_key(name) ? std::nullopt : std::move(plain);
  if (const std::size_t dot = name.find('.');
      dot != npos && dot != name.rfind('.') && is_letter(name.back()) && name.find(' ') == npos)
    return std::string(name.substr(0, dot));
  if (name.find('\xC3') == npos)
    return std::nullopt;
  std::string text;
  for (; !name.empty(); name.remove_prefix(1)) {
    const std::size_t umlaut = name.starts_with('\xC3') && name.size() > 1
                                   ? std::string_view("\xA4\xB6\xBC\x84\x96\x9C").find(name[1])
                                   : npos;
    text +=
        umlaut == npos ? name.substr(0, 1) : std::string_view("aeoeueAeOeUe").substr(2 * umlaut, 2);
    name.remove_prefix(umlaut == npos ? 0 : 1);
  }
  return text;
}

/// Linear expected time.
inline void warn_of_spellings(io::network& net) {
  std::unordered_map<std::string, std::size_t> by_key; // only names that differ from their keys
  const auto warn = [&](std::size_t v, std::size_t other) {
    if (other != v)
      net.warn("node-spelling", net.node_data.line(std::max(v, other)),
               spelt_twice("nodes", net.id(std::min(v, other)), net.id(std::max(v, other))),
               std::string(spell_alike));
  };
  for (std::size_t v = 0; v < net.node_count(); ++v) {
    const std::string& name = net.id(v);
    if (!name.starts_with('0') && all_digits(name))
      continue;
    if (const auto other = other_form(name))
      warn(v, net.find_id(*other).value_or(v));
    std::string key = spelling_key(name);
    if (key == name)
      continue;
    if (by_key.empty())
      by_key.reserve(net.node_count() - v);
    const std::optional<std::size_t> plain = net.find_id(key);
    warn(v, plain ? *plain : by_key.try_emplace(std::move(key), v).first->second);
  }
}

/// A cell such as `a, b`, where both of those are nodes, was probably meant as two links.
inline void warn_of_lists(io::network& net) {
  constexpr std::string_view marks = ",;|/+&\n";
  for (std::size_t v = 0; v < net.node_count(); ++v) {
    std::string_view rest = net.id(v);
    const std::string_view separators = rest.find_first_of(marks) == npos ? " " : marks;
    if (rest.find_first_of(separators) == npos || scan_decimal(rest))
      continue;
    bool all_known = true;
    while (all_known && !rest.empty()) {
      const std::string_view part = rest.substr(0, rest.find_first_of(separators));
      all_known = part == "and" || net.find_id(trim(part));
      rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    }
    if (all_known)
      net.warn("node-list", net.node_data.line(v),
               cite(net.id(v)) + " is read as one node, but looks like a list of others",
               "give each link a row of its own");
  }
}

/// A spreadsheet turns the name `1-2` into `2-Jan`, and rounds a long number to `1.23E+11`.
inline void warn_of_converted_names(io::network& net) {
  constexpr std::size_t longest = 12;
  for (std::size_t v = 0; v < net.node_count(); ++v) {
    const std::string_view name = net.id(v);
    if (name.size() > longest || !is_digit(name.front()) || all_digits(name))
      continue;
    const std::size_t dash = name.find('-');
    if ((name.find("E+1") != npos && scan_decimal(name)) ||
        (dash <= 2 &&
         is_one_of(name.substr(dash + 1), "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec")))
      net.warn("node-converted", net.node_data.line(v),
               cite(name) + " looks like a name that a spreadsheet took for a date or a number",
               "format the column as text, and enter the names again");
  }
}

/// Data tools write a column of whole numbers as `7.0` once it has a gap. Beside a `7` that would
/// split a node; where all are so written, `7` becomes the label.
inline void tidy_decimal_names(io::network& net) {
  bool all_whole = true;
  for (std::size_t v = 0; v < net.node_count(); ++v) {
    const std::string_view name = net.id(v);
    const std::string_view whole = name.substr(0, name.size() - 2);
    if (name.ends_with(".0") && all_digits(whole) && net.find_id(whole))
      throw net.node_data.fault(v, "there are nodes " + cite(name) + " and " + cite(whole) + "; " +
                                       std::string(spell_alike));
    all_whole = all_whole && (all_digits(name) || whole_number_in(name));
  }
  for (std::size_t v = 0; all_whole && v < net.node_count(); ++v)
    if (const auto whole = whole_number_in(net.id(v)); whole && !net.find_id(*whole))
      net.set_label(v, *whole);
}

} // namespace netrel::detail::io
