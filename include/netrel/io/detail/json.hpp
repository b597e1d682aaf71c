// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/encoding.hpp>
#include <netrel/io/detail/tokens.hpp>

#include <charconv>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace netrel::detail::io {

/// A place in JSON text, before a value. A copy is a bookmark. Numbers stay text and values know
/// their lines, which Boost's readers do not offer. Python's `NaN` and `Infinity` are numbers.
class json_reader {
public:
  /// Keeps a reference to `file`.
  explicit json_reader(const io::text_file& file) : file_(&file.name), rest_(file.text) {
    skip_space();
  }

  [[nodiscard]] const std::string& file() const noexcept { return *file_; }
  [[nodiscard]] std::size_t line() const noexcept { return line_; }
  [[nodiscard]] bool at_end() const noexcept { return rest_.empty(); }
  [[nodiscard]] bool at_object() const noexcept { return rest_.starts_with('{'); }
  [[nodiscard]] bool at_array() const noexcept { return rest_.starts_with('['); }
  [[nodiscard]] bool at_string() const noexcept { return rest_.starts_with('"'); }
  [[nodiscard]] bool at_scalar() const noexcept { return !at_object() && !at_array(); }
  [[nodiscard]] file_error fault(const std::string& cause) const { return {*file_, line_, cause}; }

  /// Reads an object or an array. `visit` gets each member's key, or its position, and must read
  /// the member.
  void members(std::invocable<const std::string&> auto&& visit) {
    const bool keyed = at_object();
    if (at_scalar())
      throw malformed("an object or a list");
    if (++depth_ > io::max_nesting)
      throw too_deep(*file_, line_);
    accept(rest_.front());
    const char closing = keyed ? '}' : ']';
    for (std::size_t position = 0; !accept(closing); ++position) {
      if (position > 0 && !accept(','))
        throw malformed("',' or " + cite({&closing, 1}));
      const std::string key = keyed ? take_string() : std::to_string(position);
      if (keyed && !accept(':'))
        throw malformed("':'");
      visit(key);
    }
    --depth_;
  }

  /// Reads a string, a number, `true` or `false` as text, and `null` as nothing.
  std::string scalar() {
    if (at_string())
      return take_string();
    std::size_t length = 0;
    while (length < rest_.size() && is_word_character(rest_[length]))
      ++length;
    const std::string_view word = rest_.substr(0, length);
    if (!is_number(word) && !is_one_of(word, "true|false|null|NaN|Infinity|-Infinity"))
      throw malformed("a value");
    rest_.remove_prefix(length);
    skip_space();
    return word == "null" ? std::string() : std::string(word);
  }

  /// Passes over a value of any kind.
  void skip() {
    if (at_scalar())
      scalar();
    else
      members([this](const std::string& /*key*/) { skip(); });
  }

  [[nodiscard]] file_error malformed(const std::string& wanted) const {
    return fault("malformed JSON: expected " + wanted + ", but found " +
                 (at_end() ? "the end of the file" : cite(rest_.substr(0, rest_.find('\n')))));
  }

private:
  [[nodiscard]] static bool is_word_character(char c) noexcept {
    return is_digit(c) || is_letter(c) || c == '.' || c == '-' || c == '+';
  }

  [[nodiscard]] static bool is_number(std::string_view word) noexcept {
    const auto take = [&](auto fits, std::size_t most = npos) {
      std::size_t count = 0;
      for (; count < most && !word.empty() && fits(word.front()); ++count)
        word.remove_prefix(1);
      return count > 0;
    };
    take([](char c) { return c == '-'; }, 1);
    if (!take(is_digit) || (take([](char c) { return c == '.'; }, 1) && !take(is_digit)))
      return false;
    if (!take([](char c) { return to_lower(c) == 'e'; }, 1))
      return word.empty();
    take([](char c) { return c == '-' || c == '+'; }, 1);
    return all_digits(word);
  }

  void skip_space() noexcept {
    for (; !rest_.empty() && is_space(rest_.front()); rest_.remove_prefix(1))
      line_ += rest_.front() == '\n' ? 1U : 0U;
  }

  bool accept(char symbol) noexcept {
    if (!rest_.starts_with(symbol))
      return false;
    rest_.remove_prefix(1);
    skip_space();
    return true;
  }

  /// Reads `\u` and four hexadecimal digits.
  char32_t take_code_unit() {
    constexpr std::size_t length = 6;
    std::uint32_t unit = 0;
    if (!rest_.starts_with("\\u") || rest_.size() < length ||
        std::from_chars(rest_.data() + 2, rest_.data() + length, unit, 16).ptr !=
            rest_.data() + length)
      throw malformed("an escaped character");
    rest_.remove_prefix(length);
    return unit;
  }

  char32_t take_escape() {
    constexpr std::string_view letters = "\"\\/bfnrt";
    constexpr std::string_view meanings = "\"\\/\b\f\n\r\t";
    if (const std::size_t at = rest_.size() > 1 ? letters.find(rest_[1]) : npos; at != npos) {
      rest_.remove_prefix(2);
      return static_cast<char32_t>(meanings[at]);
    }
    char32_t code = take_code_unit();
    if (is_high_surrogate(code))
      code = join_surrogates(code, take_code_unit());
    if (!is_code_point(code))
      throw fault("malformed JSON: half of a surrogate pair stands alone");
    return code;
  }

  std::string take_string() {
    if (!at_string())
      throw malformed("a string");
    rest_.remove_prefix(1);
    for (std::string text;;) {
      std::size_t plain = 0;
      while (plain < rest_.size() && rest_[plain] != '"' && rest_[plain] != '\\' &&
             rest_[plain] != '\n')
        ++plain;
      text += rest_.substr(0, plain);
      rest_.remove_prefix(plain);
      if (accept('"'))
        return text;
      if (!rest_.starts_with('\\'))
        throw fault("malformed JSON: a quotation mark is never closed");
      append_utf8(text, take_escape());
    }
  }

  const std::string* file_;
  std::string_view rest_;
  std::size_t line_ = 1;
  std::size_t depth_ = 0;
};

} // namespace netrel::detail::io
