// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/detail/strings.hpp>
#include <netrel/io/file.hpp>

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace netrel::detail::io {

/// Walks a file whose lines are short lists of words, passing over empty lines and `#` comments.
class word_lines {
public:
  /// Keeps a reference to `file`.
  explicit word_lines(const io::text_file& file) : file_(&file), rest_(file.text) {}

  /// Moves to the next line with words. False at the end.
  bool next() {
    words_.clear();
    while (words_.empty() && !rest_.empty()) {
      const std::string_view whole = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(whole.size() + 1, rest_.size()));
      ++line_;
      const std::string_view text = whole.substr(0, whole.find('#'));
      split(text, " \t;");
      if (words_.size() == 1) // between blanks, a comma is a decimal mark
        split(text, ",");
    }
    return !words_.empty();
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

  [[nodiscard]] file_error fault(const std::string& cause) const {
    return {file_->name, line_, cause};
  }

  /// Throws unless the line has `wanted` words, which `meaning` describes.
  void expect(std::size_t wanted, const std::string& meaning) const {
    if (size() != wanted)
      throw fault("expected " + meaning + ", but the line has " + std::to_string(size()) +
                  (size() == 1 ? " value" : " values"));
  }

  /// Word `i` as a whole number, which stands for `meaning`.
  [[nodiscard]] std::size_t whole(std::size_t i, const std::string& meaning) const {
    const std::string_view word = words_.at(i);
    std::size_t value = 0;
    if (!all_digits(word) ||
        std::from_chars(word.data(), word.data() + word.size(), value).ec != std::errc{})
      throw fault(cite(word) + " is not " + meaning);
    return value;
  }

private:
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
  std::size_t line_ = 0;
  std::vector<std::string_view> words_;
};

} // namespace netrel::detail::io
