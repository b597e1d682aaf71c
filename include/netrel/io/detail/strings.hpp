// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace netrel::io {}

namespace netrel::detail {
namespace io {
using namespace netrel::io; // so that `io::network` means the same in here as outside
} // namespace io
namespace reading = io; // programs of release 1.0 use this name
} // namespace netrel::detail

// Text helpers that ignore the locale.
namespace netrel::detail::io {

inline constexpr std::size_t npos = std::string_view::npos;

[[nodiscard]] constexpr bool is_digit(char c) noexcept {
  return c >= '0' && c <= '9';
}

[[nodiscard]] constexpr char to_lower(char c) noexcept {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

[[nodiscard]] constexpr bool is_letter(char c) noexcept {
  return to_lower(c) >= 'a' && to_lower(c) <= 'z';
}

[[nodiscard]] constexpr bool is_space(char c) noexcept {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

[[nodiscard]] constexpr bool is_ascii(char c) noexcept {
  return static_cast<unsigned char>(c) < 0x80U;
}

[[nodiscard]] constexpr bool is_continuation(char c) noexcept {
  return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
}

[[nodiscard]] inline bool all_digits(std::string_view text) noexcept {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

[[nodiscard]] inline std::string lowercase(std::string_view text) {
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(), to_lower);
  return lower;
}

/// Drops the spaces around a text, no-break and zero-width ones included.
[[nodiscard]] inline std::string_view trim(std::string_view text) noexcept {
  for (std::size_t before = 0; before != text.size();) {
    while (!text.empty() && is_space(text.front()))
      text.remove_prefix(1);
    while (!text.empty() && is_space(text.back()))
      text.remove_suffix(1);
    before = text.size();
    if (text.empty() || (is_ascii(text.front()) && is_ascii(text.back())))
      break;
    for (const std::string_view space : {"\u00A0", "\u202F", "\u2009", "\u200B", "\u3000"}) {
      if (text.starts_with(space))
        text.remove_prefix(space.size());
      if (text.ends_with(space))
        text.remove_suffix(space.size());
    }
  }
  return text;
}

/// A user's text as a message shows it: quoted, cut short, and free of control characters.
[[nodiscard]] inline std::string cite(std::string_view text) {
  std::size_t shown = std::min<std::size_t>(text.size(), 60);
  while (shown > 0 && shown < text.size() && is_continuation(text[shown]))
    --shown;
  std::string cited = "'";
  for (const char c : text.substr(0, shown))
    cited += static_cast<unsigned char>(c) < 0x20U || c == '\x7F' ? '?' : c;
  return cited + (shown < text.size() ? "...'" : "'");
}

/// The first few of `texts`, cited and separated by commas.
[[nodiscard]] inline std::string cite_some(std::span<const std::string_view> texts) {
  constexpr std::size_t most = 12;
  std::string list;
  for (const std::string_view text : texts.first(std::min(texts.size(), most)))
    list += (list.empty() ? "" : ", ") + cite(text);
  return texts.size() > most ? list + " and " + std::to_string(texts.size() - most) + " more"
                             : list;
}

/// A heading without its case, spaces, punctuation and unit: `MTBF (h)` is `mtbf` in `h`.
struct heading {
  std::string key;
  std::string unit;

  explicit heading(std::string_view name) {
    const std::size_t open = name.find_first_of("([");
    const auto squeeze = [](std::string_view text) {
      std::string kept;
      for (const char c : text)
        if (is_letter(c) || is_digit(c) || !is_ascii(c))
          kept += to_lower(c);
      return kept;
    };
    key = squeeze(name.substr(0, open));
    unit = open == npos ? "" : squeeze(name.substr(open));
    if (name.find('%') != npos || unit == "percent")
      unit = "%";
  }
};

/// Whether `word` is one of `alternatives`, which are written `from|source|src`.
[[nodiscard]] inline bool is_one_of(std::string_view word, std::string_view alternatives) noexcept {
  while (!alternatives.empty()) {
    const std::size_t end = std::min(alternatives.find('|'), alternatives.size());
    if (alternatives.substr(0, end) == word)
      return true;
    alternatives.remove_prefix(std::min(end + 1, alternatives.size()));
  }
  return false;
}

[[nodiscard]] inline std::string_view first_of(std::string_view alternatives) noexcept {
  return alternatives.substr(0, alternatives.find('|'));
}

} // namespace netrel::detail::io
