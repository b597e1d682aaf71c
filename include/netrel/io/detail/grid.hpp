// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/decorations.hpp>
#include <netrel/io/detail/rows.hpp>
#include <netrel/io/detail/words.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/headings.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// An empty cell, a dash, `NA` and 0 all mean that there is no link.
[[nodiscard]] inline bool is_blank_entry(std::string_view cell) {
  if (cell.empty() || cell == "0" || cell == "." || is_missing_value(cell))
    return true;
  const auto number = scan_decimal(cell);
  return number && number->digits.empty();
}

/// A matrix as text, with or without a row and a column of names.
class grid {
public:
  /// With `only_start` it reads a few more rows than columns, which is enough to recognise one.
  explicit grid(const io::text_file& file, bool only_start = false) : file_(&file.name) {
    const std::optional<std::string> plain = undecorated(file.text);
    const std::string_view text = plain ? *plain : file.text;
    char delimiter = ' ';
    for (const char candidate : {'\t', ';', ',', ' '})
      if (row_reader probe(text, delimiter = candidate); is_delimited(probe, candidate))
        break;
    row_reader reader(text, delimiter);
    for (row next; reader.next(next);) {
      if (next.comment || (rows_.empty() && is_title(next)))
        continue;
      if (next.fault != nullptr && !only_start)
        throw file_error(file.name, next.line, next.fault);
      width_ = std::max(width_, next.cells.size());
      rows_.push_back(std::move(next));
      if (only_start && rows_.size() > rows_.front().cells.size() + 8)
        break;
    }
    take_names();
  }

  [[nodiscard]] std::size_t height() const noexcept { return rows_.size(); }
  [[nodiscard]] std::size_t width() const noexcept { return width_; }
  [[nodiscard]] const std::vector<row>& rows() const noexcept { return rows_; }
  [[nodiscard]] const std::vector<std::string>& row_names() const noexcept { return row_names_; }
  [[nodiscard]] const std::vector<std::string>& column_names() const noexcept { return header_; }
  [[nodiscard]] bool has_empty_corner() const noexcept { return empty_corner_; }

  [[nodiscard]] std::string_view at(std::size_t i, std::size_t j) const {
    return j < rows_[i].cells.size() ? std::string_view(rows_[i].cells[j]) : std::string_view();
  }

  [[nodiscard]] bool all_cells(std::predicate<std::string_view> auto holds) const {
    return std::all_of(rows_.begin(), rows_.end(), [&](const row& each) {
      return std::all_of(each.cells.begin(), each.cells.end(), holds);
    });
  }

  [[nodiscard]] file_error fault(std::size_t i, const std::string& cause) const {
    return {*file_, i < rows_.size() ? rows_[i].line : 0, cause};
  }

private:
  static bool is_title(const row& candidate) {
    return candidate.cells.size() == 1 && !is_numeric(candidate.cells[0]);
  }

  static bool heads_links(const row& candidate) {
    return is_one_of(heading(candidate.cells[0]).key, io::headings::source) &&
           is_one_of(heading(candidate.cells[1]).key, io::headings::target);
  }

  /// Blanks and decimal commas do not make a row of numbers.
  static bool holds_numbers(const row& candidate, char delimiter) {
    return std::all_of(
               candidate.cells.begin() + 1, candidate.cells.end(),
               [](const std::string& cell) { return is_blank_entry(cell) || is_numeric(cell); }) &&
           !(delimiter == ',' && candidate.cells[0].starts_with("0 "));
  }

  /// Whether a row splits into numbers after perhaps a name, or into the header of a table.
  static bool is_delimited(row_reader& probe, char delimiter) {
    row next;
    for (int tried = 0; tried < 20 && probe.next(next); tried += next.comment ? 0 : 1)
      if (!next.comment && next.cells.size() > 1 &&
          (heads_links(next) || holds_numbers(next, delimiter)))
        return true;
    return false;
  }

  void take_names() {
    const auto is_name = [](const std::string& cell) {
      return !is_blank_entry(cell) && !is_numeric(cell);
    };
    if (rows_.size() < 2)
      return;
    const std::vector<std::string>& top = rows_.front().cells;
    const bool numbered = has_numbered_top();
    // A triangle starts with an empty cell too, but then so does the next row.
    empty_corner_ = top[0].empty() && !rows_[1].cells[0].empty() &&
                    std::none_of(top.begin() + 1, top.end(), [](auto& c) { return c.empty(); }) &&
                    (is_name(top[1]) || top[1] == rows_[1].cells[0] || is_name(rows_[1].cells[0]));
    if (empty_corner_ || std::any_of(top.begin(), top.end(), is_name) || numbered) {
      header_ = top;
      rows_.erase(rows_.begin());
    }
    if (header_.empty())
      return;
    if (empty_corner_ || is_name(rows_[0].cells[0]) || width_ > header_.size() ||
        (header_.size() > 1 && header_[1] == rows_[0].cells[0] &&
         !(numbered && rows_.size() == width_))) {
      if (header_.size() == width_)
        header_.erase(header_.begin());
      for (row& each : rows_) {
        row_names_.push_back(std::move(each.cells[0]));
        each.cells.erase(each.cells.begin());
      }
      --width_;
    }
    // R calls unnamed columns V1, V2, and puts an X before a name that is a number.
    const auto is_r_name = [](const std::string& column, const std::string& name) {
      return column == 'V' + name || column == 'X' + name;
    };
    if (std::equal(header_.begin(), header_.end(), row_names_.begin(), row_names_.end(), is_r_name))
      header_ = row_names_;
  }

  /// Whether the first row counts the columns, and there are as many rows below it.
  [[nodiscard]] bool has_numbered_top() const {
    const std::vector<std::string>& top = rows_.front().cells;
    const std::size_t start = top[0] == "0" ? 0 : 1;
    for (std::size_t j = 0; j < top.size(); ++j)
      if (top[j] != std::to_string(start + j))
        return false;
    return top.size() > 2 && rows_.size() == top.size() + 1;
  }

  const std::string* file_;
  std::vector<row> rows_;
  std::vector<std::string> header_;
  std::vector<std::string> row_names_;
  std::size_t width_ = 0;
  bool empty_corner_ = false;
};

[[nodiscard]] inline bool is_unit_entry(std::string_view cell) {
  take_sign(cell);
  const auto number = scan_decimal(cell);
  return number && number->is_one();
}

[[nodiscard]] inline bool has_table_header(const grid& matrix) {
  return std::any_of(matrix.column_names().begin(), matrix.column_names().end(),
                     [](const std::string& name) {
                       const std::string key = heading(name).key;
                       return is_one_of(key, io::headings::source) ||
                              is_one_of(key, io::headings::p) || is_one_of(key, io::headings::q);
                     });
}

[[nodiscard]] inline bool looks_like_adjacency(const grid& matrix) {
  // The links `a b` and `b c` have the names of a matrix of one cell too.
  if (!matrix.row_names().empty() && matrix.row_names() == matrix.column_names())
    return matrix.height() > 1 || is_blank_entry(matrix.at(0, 0)) || is_numeric(matrix.at(0, 0));
  const std::size_t size = matrix.height();
  if (size < 3 || has_table_header(matrix) || matrix.width() != size ||
      !matrix.all_cells(
          [](std::string_view cell) { return is_blank_entry(cell) || is_numeric(cell); }))
    return false;
  bool blank_diagonal = true;
  bool unit_diagonal = matrix.column_names().empty();
  for (std::size_t i = 0; i < size; ++i) {
    blank_diagonal = blank_diagonal && is_blank_entry(matrix.at(i, i));
    unit_diagonal = unit_diagonal && is_unit_entry(matrix.at(i, i));
  }
  return blank_diagonal || unit_diagonal;
}

[[nodiscard]] inline bool looks_like_incidence(const grid& matrix) {
  return matrix.width() > 2 && matrix.height() > 1 && !has_table_header(matrix) &&
         (matrix.column_names().empty() || matrix.has_empty_corner()) &&
         matrix.all_cells(
             [](std::string_view cell) { return is_blank_entry(cell) || is_unit_entry(cell); });
}

} // namespace netrel::detail::io
