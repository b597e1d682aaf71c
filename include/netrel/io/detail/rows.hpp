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

struct row {
  std::vector<std::string> cells{}; ///< Trimmed and unquoted; the last is not empty.
  std::size_t line = 0;
  bool comment = false;        ///< Then `cells` holds what follows the comment's mark.
  const char* fault = nullptr; ///< Why the row is malformed, if it is.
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
      into.comment = take_comment_mark();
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
    for (const std::string_view mark : {"#", "%", "//"})
      if (rest_.starts_with(mark)) {
        if (delimiter_ != ' ' && rest_.substr(mark.size()).starts_with(delimiter_))
          return false; // `#` heads a column of row numbers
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
    } else if (delimiter_ == ' ' && rest_.starts_with("# ")) {
      take_until(ends_line);
    }
    std::string& cell = into.cells.emplace_back();
    const bool quoted = !into.comment && rest_.starts_with('"');
    if (quoted && !take_quoted(cell))
      into.fault = "a quotation mark is never closed";
    const std::string_view bare = trim(take_until(
        [&](char c) { return c == delimiter_ || c == '\n' || (delimiter_ == ' ' && c == '\t'); }));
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
