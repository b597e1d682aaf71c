// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/decimal.hpp>
#include <netrel/io/detail/encoding.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>

namespace netrel::detail::io {

[[nodiscard]] constexpr bool is_control(char c) noexcept {
  return static_cast<unsigned char>(c) < 0x20U || c == '\x7F';
}

inline constexpr const char* replacement_character = "\xEF\xBF\xBD"; ///< U+FFFD.

/// Puts `replace(c)` for each ASCII character for which that is not empty, and U+FFFD for each
/// byte that is not UTF-8.
[[nodiscard]] std::string replace_ascii(std::string_view text, std::invocable<char> auto replace) {
  std::string escaped;
  escaped.reserve(text.size());
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    const std::string other = length == 1 ? std::string(replace(text.front())) : "";
    if (length == 0)
      escaped += replacement_character;
    else
      escaped += other.empty() ? text.substr(0, length) : other;
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return escaped;
}

/// Whether a spreadsheet would run `text`, once any apostrophes before it are gone.
[[nodiscard]] inline bool is_formula(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of("' \t\n"), text.size()));
  return !text.empty() && std::string_view("=+-@").find(text.front()) != npos &&
         !scan_decimal(text);
}

} // namespace netrel::detail::io

// Names from a file stay text in whatever is written. Each function takes linear time.
namespace netrel::io {

/// For the text and attribute values of XML, HTML and SVG.
[[nodiscard]] inline std::string escape_xml(std::string_view text) {
  std::string escaped = detail::io::replace_ascii(text, [](char c) -> std::string {
    switch (c) {
    case '&':
      return "&amp;";
    case '<':
      return "&lt;";
    case '>':
      return "&gt;";
    case '"':
      return "&quot;";
    case '\'':
    case '\t':
    case '\n':
    case '\r':
      return "&#" + std::to_string(int{c}) + ";";
    default:
      return detail::io::is_control(c) ? detail::io::replacement_character
                                       : ""; // XML has no way to write these
    }
  });
  for (const std::string_view barred : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) // nor U+FFFE and U+FFFF
    for (std::size_t at = 0; (at = escaped.find(barred, at)) != std::string::npos;)
      escaped.replace(at, barred.size(), detail::io::replacement_character);
  return escaped;
}

/// For LaTeX's text mode.
[[nodiscard]] inline std::string escape_latex(std::string_view text) {
  return detail::io::replace_ascii(text, [](char c) -> std::string {
    switch (c) {
    case '\\':
      return "\\textbackslash{}";
    case '^':
      return "\\textasciicircum{}";
    case '~':
      return "\\textasciitilde{}";
    case '<':
      return "\\textless{}";
    case '>':
      return "\\textgreater{}";
    case '|':
      return "\\textbar{}";
    default:
      if (std::string_view("#$%&_{}").find(c) != std::string_view::npos)
        return {'\\', c};
      return detail::io::is_control(c) ? " " : "";
    }
  });
}

/// For a terminal, where control characters would be commands.
[[nodiscard]] inline std::string escape_terminal(std::string_view text) {
  return detail::io::replace_ascii(text, [](char c) {
    return detail::io::is_control(c) ? detail::io::replacement_character : "";
  });
}

/// A JSON string with its quotes. It is safe inside an HTML `<script>` too.
[[nodiscard]] inline std::string quote_json(std::string_view text) {
  const auto escape = [](char c) -> std::string {
    constexpr std::string_view hex = "0123456789abcdef";
    const auto code = static_cast<unsigned char>(c);
    if (c == '"' || c == '\\')
      return {'\\', c};
    if (detail::io::is_control(c) || c == '<')
      return {'\\', 'u', '0', '0', hex[code / 16U], hex[code % 16U]};
    return {};
  };
  return '"' + detail::io::replace_ascii(text, escape) + '"';
}

/// A DOT string with its quotes.
[[nodiscard]] inline std::string quote_dot(std::string_view text) {
  const auto escape = [](char c) {
    return c == '"' || c == '\\' ? std::string{'\\', c} : std::string();
  };
  return '"' + detail::io::replace_ascii(text, escape) + '"';
}

/// A CSV cell, quoted if need be. What a spreadsheet would run as a formula gets an apostrophe
/// before it, which `parse_table` takes off again.
[[nodiscard]] inline std::string quote_csv(std::string_view text) {
  using namespace detail::io;
  std::string cell = is_formula(text) ? "'" : "";
  cell += replace_ascii(text, [](char c) { return c == '"' ? "\"\"" : ""; });
  const bool plain = text.find_first_of(",;|\"\t\n\r#%/") == npos && trim(text) == text;
  return plain ? cell : '"' + cell + '"';
}

} // namespace netrel::io
