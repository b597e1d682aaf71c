// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/tokens.hpp>

#include <cstddef>
#include <string>
#include <string_view>

// DOT's names, numbers and strings.
namespace netrel::detail::io {

/// The length of the unquoted word that starts `text`. Numbers may have exponents, as tools write.
[[nodiscard]] inline std::size_t dot_word_length(std::string_view text) {
  std::size_t length = 0;
  for (; length < text.size(); ++length) {
    const char c = text[length];
    const bool is_sign =
        (c == '-' || c == '+') && length + 1 < text.size() &&
        (is_digit(text[length + 1]) || text[length + 1] == '.') &&
        (length == 0 || (to_lower(text[length - 1]) == 'e' && !is_letter(text[0])));
    if (!is_letter(c) && !is_digit(c) && is_ascii(c) && c != '_' && c != '.' && !is_sign)
      break;
  }
  return length;
}

inline bool accept_dot_keyword(cursor& at, std::string_view keyword) {
  const std::string_view text = at.peek();
  return dot_word_length(text) == keyword.size() &&
         lowercase(text.substr(0, keyword.size())) == keyword && !at.take(keyword.size()).empty();
}

inline void append_dot_string(cursor& at, std::string& into) {
  const std::string_view text = at.peek();
  if (!text.starts_with('"'))
    throw at.unexpected("a string");
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == '"') {
      at.take(i + 1);
      return;
    }
    if (const std::string_view pair = text.substr(i, 2); pair == "\\\n")
      ++i;
    else if (pair == "\\\\") // both stay, but the second escapes nothing
      into += text.substr(i++, 2);
    else
      into += text[pair == "\\\"" ? ++i : i];
  }
  throw at.fault("a quotation mark is never closed");
}

[[nodiscard]] inline std::string take_dot_id(cursor& at) {
  const std::string_view text = at.peek();
  if (text.starts_with('"')) {
    std::string joined;
    do
      append_dot_string(at, joined);
    while (at.accept("+"));
    return joined;
  }
  if (text.starts_with('<')) {
    std::size_t depth = 0;
    for (std::size_t i = 0; (i = text.find_first_of("<>", i)) != npos; ++i)
      if ((text[i] == '<' ? ++depth : --depth) == 0)
        return std::string(at.take(i + 1).substr(1, i - 1));
    throw at.fault("this '<' is never closed");
  }
  const std::size_t length = dot_word_length(text);
  if (length == 0)
    throw at.unexpected("a name");
  return std::string(at.take(length));
}

/// A name or a label as Graphviz draws it, with one backslash for each two.
[[nodiscard]] inline std::string halve_backslashes(std::string_view text) {
  std::string halved;
  for (std::size_t i = 0; i < text.size(); ++i)
    halved += text[text.substr(i, 2) == "\\\\" ? ++i : i];
  return halved;
}

/// Whether a file is laid out just as `to_dot` writes. DOT cannot quote every name, so there each
/// backslash is doubled; and a `key` is an attribute like any other.
[[nodiscard]] inline bool is_own_dot(std::string_view text) {
  const auto accept = [&](std::string_view symbol) {
    const bool found = text.starts_with(symbol);
    text.remove_prefix(found ? symbol.size() : 0);
    return found;
  };
  const auto string = [&] {
    if (!accept("\""))
      return false;
    while (!accept("\"")) {
      if (accept("\\\\") || accept("\\\""))
        continue;
      if (text.empty() || text.front() == '\\')
        return false;
      text.remove_prefix(1);
    }
    return true;
  };
  const auto attributes = [&] {
    do {
      if (!accept("dir=none") && !((accept("label") || string()) && accept("=") && string()))
        return false;
    } while (accept(", "));
    return accept("]");
  };
  if (!accept("graph {\n") && !accept("digraph {\n"))
    return false;
  for (bool is_first = true; accept("  "); is_first = false) {
    const bool has_ends = string() && (is_first || !(accept(" -- ") || accept(" -> ")) || string());
    if (!has_ends || (accept(" [") && !attributes()) || !accept(";\n"))
      return false;
  }
  return trim(text) == "}";
}

} // namespace netrel::detail::io
