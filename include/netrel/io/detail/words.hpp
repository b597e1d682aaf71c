// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/folding.hpp>
#include <netrel/io/limits.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Splits a heading into words, however it joins them: `From Bus`, `from_bus`, `fromBus`, `bus1`.
namespace netrel::detail::io {

struct word {
  std::string text;       ///< In lower case and without accents. `/` is `per`, and `%` `percent`.
  bool bracketed = false; ///< It stands after an opening bracket.
};

/// Takes a whole number off `text`. A power of ten, as `10^6` or `1e-6`, comes out as the latter.
[[nodiscard]] inline std::string take_number_word(std::string_view& text) {
  const auto take_digits = [&] {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return std::string(digits);
  };
  std::string number = take_digits();
  while (text.starts_with(",000") || text.starts_with(" 000")) {
    text.remove_prefix(1);
    number += take_digits();
  }
  const bool is_power =
      !text.empty() && ((number == "10" && text[0] == '^') ||
                        ((number == "1" || number == "10") && to_lower(text[0]) == 'e'));
  const std::size_t start = text.find_first_not_of("+-", 1);
  if (!is_power || start > 2 || !is_digit(text[start]))
    return number;
  const std::string sign = text[1] == '-' ? "-" : "";
  text.remove_prefix(start);
  return "1e" + sign + take_digits();
}

[[nodiscard]] inline std::string take_letter_word(std::string_view& text) {
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  std::size_t size = 1;
  for (; size < text.size() && (is_letter(text[size]) || !is_ascii(text[size])); ++size)
    if (size > 1 && is_small(text[size - 1]) && to_lower(text[size]) != text[size])
      break; // camelCase, but not `kW`
  std::string taken = lowercase(text.substr(0, size));
  text.remove_prefix(size);
  return taken;
}

/// None for a text that is too long to be a heading.
[[nodiscard]] inline std::vector<word> words_of(std::string_view name) {
  constexpr std::size_t most_words = 16;
  std::vector<word> words;
  if (name.size() > io::max_key_bytes)
    return words;
  std::string folded(name);
  if (const std::size_t raised = folded.find("10\u2076"); raised != npos)
    folded.insert(raised + 2, "^");
  if (const std::size_t raised = folded.find("10\u207B"); raised != npos)
    folded.insert(raised + 2, "^");
  folded = fold_accents(folded);
  bool bracketed = false;
  for (std::string_view text = folded; !text.empty();) {
    const char c = text.front();
    if (is_digit(c)) {
      words.push_back({take_number_word(text), bracketed});
    } else if (is_letter(c) || !is_ascii(c)) {
      words.push_back({take_letter_word(text), bracketed});
    } else {
      bracketed = bracketed || c == '(' || c == '[';
      if (c == '/' || c == '%')
        words.push_back({c == '/' ? "per" : "percent", bracketed});
      text.remove_prefix(1);
    }
  }
  if (words.size() > most_words)
    words.clear();
  return words;
}

[[nodiscard]] inline std::string joined(std::span<const word> words, std::string_view gap = {}) {
  std::string text;
  for (const word& each : words)
    (text += text.empty() ? std::string_view() : gap) += each.text;
  return text;
}

[[nodiscard]] inline bool has_word(std::span<const word> words, std::string_view alternatives) {
  return std::any_of(words.begin(), words.end(),
                     [&](const word& each) { return is_one_of(each.text, alternatives); });
}

/// The words of a heading or a cell in one piece, as `inservice` for `In Service`.
[[nodiscard]] inline std::string squeezed(std::string_view text) {
  return joined(words_of(text));
}

/// What tools and people write where they have no value.
[[nodiscard]] inline bool is_missing_value(std::string_view cell) {
  constexpr std::size_t longest = 4;
  return !cell.empty() && cell.size() <= longest && !is_digit(cell.front()) &&
         is_one_of(lowercase(cell), "na|n/a|n.a.|#n/a|<na>|nan|null|none|nil|-|--|\u2013|\u2014");
}

} // namespace netrel::detail::io
