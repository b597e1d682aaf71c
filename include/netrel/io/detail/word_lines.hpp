// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/detail/decimal.hpp>
#include <netrel/io/detail/strings.hpp>
#include <netrel/io/file.hpp>

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// How a format splits a line into words. Each member is a set of characters.
struct word_syntax {
  std::string_view comments{}; ///< Start a comment to the end of the line.
  std::string_view blanks{};   ///< Part words, as spaces do.
  std::string_view symbols{};  ///< Are words by themselves.
  std::string_view quotes{};   ///< Enclose a word.
};

/// Walks a file whose lines are short lists of words. A copy is a bookmark.
class word_lines {
public:
  /// For lists as people type them, with `#` comments. Keeps a reference to `file`.
  explicit word_lines(const io::text_file& file) : file_(&file), rest_(file.text) {}

  /// For a format with rules of its own.
  word_lines(const io::text_file& file, const word_syntax& syntax)
      : file_(&file), rest_(file.text), syntax_(syntax) {}

  /// Moves to the next line, even if it has no words. False at the end.
  bool next_line() {
    words_.clear();
    if (rest_.empty())
      return false;
    text_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(text_.size() + 1, rest_.size()));
    ++line_;
    if (syntax_) {
      split(*syntax_);
      return true;
    }
    const std::string_view text = text_.substr(0, text_.find('#'));
    split(text, " \t;");
    if (words_.size() == 1) // between blanks, a comma is a decimal mark
      split(text, ",");
    return true;
  }

  /// Moves to the next line with words. False at the end.
  bool next() {
    while (next_line())
      if (!words_.empty())
        return true;
    return false;
  }

  /// The same place with other words.
  [[nodiscard]] word_lines with(std::vector<std::string_view> words) const {
    word_lines other(*file_);
    other.rest_ = rest_;
    other.syntax_ = syntax_;
    other.line_ = line_;
    other.words_ = std::move(words);
    return other;
  }

  /// Moves to the next line that starts with two whole numbers, passing over titles.
  bool next_after_titles() {
    while (next())
      if (words_.size() > 1 && all_digits(words_[0]) && all_digits(words_[1]))
        return true;
    return false;
  }

  [[nodiscard]] std::size_t line() const noexcept { return line_; }
  [[nodiscard]] std::size_t size() const noexcept { return words_.size(); }
  [[nodiscard]] std::string_view operator[](std::size_t i) const { return words_.at(i); }

  [[nodiscard]] const std::string& file() const noexcept { return file_->name; }

  /// The whole line, with any comment.
  [[nodiscard]] std::string_view text() const noexcept { return text_; }

  /// Word `i`; empty if the line is shorter.
  [[nodiscard]] std::string_view word(std::size_t i) const { return i < size() ? words_[i] : ""; }

  /// Whether word `i` is one of the characters `symbols`.
  [[nodiscard]] bool is_symbol(std::size_t i, std::string_view symbols) const {
    return word(i).size() == 1 && symbols.find(word(i)) != npos;
  }

  [[nodiscard]] file_error fault(const std::string& cause) const {
    return {file_->name, line_, cause};
  }

  /// Throws unless the line has `wanted` words, which `meaning` describes.
  void expect(std::size_t wanted, const std::string& meaning) const {
    if (size() != wanted)
      throw fault("expected " + meaning + ", but the line has " + std::to_string(size()) +
                  (size() == 1 ? " value" : " values"));
  }

  void expect_at_least(std::size_t wanted, const std::string& meaning) const {
    if (size() < wanted)
      expect(wanted, meaning);
  }

  /// Word `i` as a whole number, which stands for `meaning`.
  [[nodiscard]] std::size_t whole(std::size_t i, std::string_view meaning) const {
    const std::string_view digits = word(i);
    std::size_t value = 0;
    if (!all_digits(digits) ||
        std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc{})
      throw is_not(i, meaning);
    return value;
  }

  /// Word `i` as a number with a decimal point, which stands for `meaning`.
  [[nodiscard]] decimal number(std::size_t i, std::string_view meaning) const {
    auto value = word(i).find_first_of(",%") == npos ? scan_decimal(word(i)) : std::nullopt;
    if (!value)
      throw is_not(i, meaning);
    return std::move(*value);
  }

  /// Likewise, but as it was written.
  [[nodiscard]] std::string_view numeral(std::size_t i, std::string_view meaning) const {
    static_cast<void>(number(i, meaning));
    return word(i);
  }

private:
  [[nodiscard]] file_error is_not(std::size_t i, std::string_view meaning) const {
    return fault((i < size() ? cite(word(i)) + " is not " : "the line ends without ") +
                 std::string(meaning));
  }

  void split(const word_syntax& syntax) {
    const auto in = [](std::string_view set, char c) {
      return !is_digit(c) && set.find(c) != npos;
    };
    const auto is_blank = [&](char c) { return is_space(c) || in(syntax.blanks, c); };
    for (std::string_view rest = text_; !rest.empty() && !in(syntax.comments, rest.front());) {
      std::size_t length = 1;
      if (in(syntax.quotes, rest.front())) {
        length = std::min(rest.find(rest.front(), 1), rest.size());
        words_.push_back(trim(rest.substr(1, length - 1)));
        length = std::min(length + 1, rest.size());
      } else if (!is_blank(rest.front())) {
        while (!in(syntax.symbols, rest.front()) && length < rest.size() &&
               !is_blank(rest[length]) && !in(syntax.comments, rest[length]) &&
               !in(syntax.symbols, rest[length]))
          ++length;
        words_.push_back(trim(rest.substr(0, length)));
      }
      rest.remove_prefix(length);
    }
  }

  void split(std::string_view text, std::string_view separators) {
    words_.clear();
    while (!text.empty()) {
      const std::size_t end = std::min(text.find_first_of(separators), text.size());
      std::string_view word = trim(text.substr(0, end));
      text.remove_prefix(std::min(end + 1, text.size()));
      while (word.ends_with(','))
        word.remove_suffix(1);
      if (word.size() > 1 && word.starts_with('"') && word.find('"', 1) == word.size() - 1)
        word = word.substr(1, word.size() - 2);
      if (!word.empty())
        words_.push_back(word);
    }
  }

  const io::text_file* file_;
  std::string_view rest_;
  std::optional<word_syntax> syntax_;
  std::string_view text_;
  std::size_t line_ = 0;
  std::vector<std::string_view> words_;
};

} // namespace netrel::detail::io
