// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/strings.hpp>
#include <netrel/io/escape.hpp>
#include <netrel/io/limits.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace netrel::detail::io {

/// As a delimiter, stands for a tab or a run of two blanks or more, so that names may hold one.
inline constexpr char wide_blank = '\x1F';

[[nodiscard]] inline bool is_spreadsheet_error(std::string_view cell) {
  constexpr std::size_t longest = 16;
  // Each language has words of its own, as in `#REF!`, `#BEZUG!` and `#NAME?`.
  return cell.starts_with('#') && (is_one_of(cell, "#N/A|#NV|#N/D|#N/B|#I/T") ||
                                   (cell.size() > 3 && cell.size() <= longest &&
                                    (cell.back() == '!' || cell.back() == '?') &&
                                    std::none_of(cell.begin(), cell.end(), [](char c) {
                                      return is_space(c) || (c >= 'a' && c <= 'z');
                                    })));
}

/// A piece of a line that is drawn across a table.
[[nodiscard]] inline bool is_rule_cell(std::string_view cell) {
  return cell.size() > 1 && cell.find_first_not_of("-=_~*+ ") == npos;
}

struct row {
  std::vector<std::string> cells{}; ///< Trimmed and unquoted; the last is not empty.
  std::size_t line = 0;
  bool comment = false;        ///< Then `cells` holds what follows the comment's mark.
  const char* fault = nullptr; ///< Why the row is malformed, if it is.
  bool indented = false;
  bool starts_quoted = false;
};

/// Splits text into rows of cells. A space as the delimiter stands for any run of blanks.
class row_reader {
public:
  row_reader(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  /// Reads the next row that is not empty, and tells whether there was one.
  bool next(row& into) {
    while (!rest_.empty()) {
      into.cells.clear();
      into.line = line_;
      into.fault = nullptr;
      into.indented = rest_.starts_with(' ');
      into.comment = take_comment_mark();
      into.starts_quoted = rest_.starts_with('"');
      while (take_cell(into)) {
      }
      while (!into.cells.empty() && into.cells.back().empty())
        into.cells.pop_back();
      if (!into.cells.empty())
        return true;
    }
    return false;
  }

private:
  [[nodiscard]] bool is_blank(char c) const noexcept {
    return c == ' ' || (c == '\t' && delimiter_ != '\t');
  }

  void skip_blanks() noexcept {
    while (!rest_.empty() && is_blank(rest_.front()))
      rest_.remove_prefix(1);
  }

  bool take_comment_mark() noexcept {
    skip_blanks();
    for (const std::string_view mark : {"#", "%", "//", "```"})
      if (rest_.starts_with(mark)) {
        if (delimiter_ != ' ' && rest_.substr(mark.size()).starts_with(delimiter_))
          return false; // `#` heads a column of row numbers
        if (is_spreadsheet_error(rest_.substr(0, rest_.find_first_of(",;|\t \n"))))
          return false;
        rest_.remove_prefix(mark.size());
        return true;
      }
    return false;
  }

  std::string_view take_until(auto is_end) noexcept {
    const std::string_view taken(rest_.begin(), std::find_if(rest_.begin(), rest_.end(), is_end));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view take_bare() noexcept {
    if (delimiter_ != wide_blank)
      return take_until(
          [&](char c) { return c == delimiter_ || c == '\n' || (delimiter_ == ' ' && c == '\t'); });
    std::size_t size = 0;
    while (size < rest_.size() && rest_[size] != '\n' && rest_[size] != '\t' &&
           rest_.substr(size, 2) != "  ")
      ++size;
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  /// Tells whether the closing quote was there.
  bool take_quoted(std::string& cell) {
    while (rest_.starts_with('"')) {
      rest_.remove_prefix(1);
      const std::string_view part = take_until([](char c) { return c == '"'; });
      line_ += static_cast<std::size_t>(std::count(part.begin(), part.end(), '\n'));
      cell += part;
      if (rest_.empty())
        return false;
      rest_.remove_prefix(1);
      if (rest_.starts_with('"'))
        cell += '"';
    }
    return true;
  }

  /// Tells whether the row goes on.
  bool take_cell(row& into) {
    const auto ends_line = [](char c) { return c == '\n'; };
    skip_blanks();
    if (into.cells.size() > io::max_columns) {
      into.fault = "the row has more cells than the limit on columns";
      take_until(ends_line);
    } else if ((delimiter_ == ' ' || delimiter_ == wide_blank) && rest_.starts_with("# ")) {
      take_until(ends_line);
    }
    std::string& cell = into.cells.emplace_back();
    const bool quoted = !into.comment && rest_.starts_with('"');
    if (quoted && !take_quoted(cell))
      into.fault = "a quotation mark is never closed";
    const std::string_view bare = trim(take_bare());
    if (quoted && !bare.empty())
      into.fault = "text follows a closing quotation mark; write \"\" for a mark within a cell";
    cell = quoted ? std::string(trim(cell)) : bare;
    if (cell.starts_with('\'') && is_formula(cell))
      cell.erase(0, 1);
    if (rest_.empty())
      return false;
    const bool goes_on = rest_.front() != '\n';
    line_ += goes_on ? 0 : 1;
    rest_.remove_prefix(1);
    return goes_on;
  }

  std::string_view rest_;
  char delimiter_;
  std::size_t line_ = 1;
};

[[nodiscard]] inline bool is_numeric(std::string_view cell) {
  const std::size_t slash = cell.find('/');
  return scan_decimal(cell.substr(0, slash)) &&
         (slash == npos || all_digits(cell.substr(slash + 1)));
}

} // namespace netrel::detail::io
