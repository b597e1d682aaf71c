// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/detail/strings.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace netrel::detail::io {

[[nodiscard]] constexpr bool is_code_point(char32_t c) noexcept {
  return c <= 0x10FFFFU && (c < 0xD800U || c > 0xDFFFU);
}

[[nodiscard]] constexpr bool is_high_surrogate(char32_t unit) noexcept {
  return (unit & 0xFC00U) == 0xD800U;
}

/// The character that two units of UTF-16 stand for; `high` itself, which is none, if they do not.
[[nodiscard]] constexpr char32_t join_surrogates(char32_t high, char32_t low) noexcept {
  return (low & 0xFC00U) == 0xDC00U ? 0x10000U + ((high & 0x3FFU) << 10U) + (low & 0x3FFU) : high;
}

inline void append_utf8(std::string& text, char32_t c) {
  if (c < 0x80U) {
    text += static_cast<char>(c);
    return;
  }
  unsigned following = c < 0x800U ? 1 : 2;
  following += c < 0x10000U ? 0 : 1;
  text += static_cast<char>((0xFF80U >> following) | (c >> (6 * following)));
  while (following-- > 0)
    text += static_cast<char>(0x80U | ((c >> (6 * following)) & 0x3FU));
}

/// The length of the UTF-8 sequence that starts `text`, or 0 if it is malformed.
[[nodiscard]] inline std::size_t utf8_length(std::string_view text) noexcept {
  const unsigned lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80U)
    return 1;
  std::size_t length = lead < 0xE0U ? 2 : 3;
  length += lead < 0xF0U ? 0 : 1;
  if (lead < 0xC2U || lead > 0xF4U || text.size() < length)
    return 0;
  char32_t c = lead & (0x7FU >> length);
  for (const char next : text.substr(1, length - 1)) {
    if (!is_continuation(next))
      return 0;
    c = (c << 6U) | (static_cast<unsigned char>(next) & 0x3FU);
  }
  const bool overlong = (length == 3 && c < 0x800U) || (length == 4 && c < 0x10000U);
  return is_code_point(c) && !overlong ? length : 0;
}

[[nodiscard]] inline char32_t from_windows_1252(char byte) noexcept {
  constexpr std::u16string_view unlike_latin1 =
      u"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D"
      u"\uFFFD\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD"
      u"\u017E\u0178";
  const unsigned code = static_cast<unsigned char>(byte);
  return code >= 0x80U && code < 0xA0U ? unlike_latin1[code - 0x80U] : code;
}

struct code_units {
  std::size_t width = 1;
  bool big_endian = false;
};

/// From the byte-order mark, or else from where the zero bytes of ASCII characters stand.
[[nodiscard]] inline code_units detect_units(std::string_view bytes) noexcept {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
    return {4, bytes[0] == '\0'};
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"))
    return {2, bytes[0] == '\xFE'};
  const std::string_view start = bytes.substr(0, 512);
  std::size_t even = 0;
  std::size_t odd = 0;
  for (std::size_t i = 0; i < start.size(); ++i)
    (i % 2 == 0 ? even : odd) += start[i] == '\0' ? 1U : 0U;
  if (std::max(even, odd) > start.size() / 4 && std::min(even, odd) <= start.size() / 32)
    return {2, even > odd};
  return {};
}

/// UTF-16 or UTF-32 as UTF-8.
[[nodiscard]] inline std::string narrow(const std::string& file, std::string_view bytes,
                                        code_units units) {
  const auto take = [&] {
    if (bytes.size() < units.width)
      throw file_error(file, 0, "the file ends in the middle of a character");
    char32_t unit = 0;
    for (std::size_t i = 0; i < units.width; ++i)
      unit = (unit << 8U) |
             static_cast<unsigned char>(bytes[units.big_endian ? i : units.width - 1 - i]);
    bytes.remove_prefix(units.width);
    return unit;
  };
  std::string text;
  while (!bytes.empty()) {
    char32_t c = take();
    if (units.width == 2 && is_high_surrogate(c))
      c = join_surrogates(c, take());
    if (!is_code_point(c))
      throw file_error(file, 0, "the file is not valid UTF-" + std::to_string(8 * units.width));
    append_utf8(text, c);
  }
  return text;
}

/// Valid UTF-8 with `\n` line ends and no byte-order marks. Other bytes count as Windows-1252.
/// A no-break space becomes a space, or it would tell apart two names that look the same.
[[nodiscard]] inline std::string tidy(std::string bytes) {
  const auto is_plain = [](char c) { return is_ascii(c) && c != '\r'; };
  if (std::all_of(bytes.begin(), bytes.end(), is_plain))
    return bytes;
  std::string text;
  text.reserve(bytes.size());
  for (std::string_view rest = bytes; !rest.empty();) {
    auto length = static_cast<std::size_t>(std::find_if_not(rest.begin(), rest.end(), is_plain) -
                                           rest.begin());
    if (length == 0 && rest.front() == '\r') {
      text += '\n';
      length = rest.starts_with("\r\n") ? 2 : 1;
    } else if (length == 0 && utf8_length(rest) == 0) {
      append_utf8(text, rest.front() == '\xA0' ? U' ' : from_windows_1252(rest.front()));
      length = 1;
    } else {
      length = length == 0 ? utf8_length(rest) : length;
      if (rest.starts_with("\xC2\xA0")) // a no-break space
        text += ' ';
      else if (!rest.starts_with("\xEF\xBB\xBF"))
        text += rest.substr(0, length);
    }
    rest.remove_prefix(length);
  }
  return text;
}

} // namespace netrel::detail::io
