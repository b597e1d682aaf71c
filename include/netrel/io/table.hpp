// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/headings.hpp>
#include <netrel/io/limits.hpp>
#include <netrel/io/number.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::io {

/// One column of a table, or one attribute of a network's elements, as text. A row without a value
/// takes no room. The typed readers give nothing for it, and throw `file_error` for a bad value.
class column {
public:
  /// An empty column. Its errors will name `file`.
  column(std::string name, std::string file)
      : name_(std::move(name)), heading_(name_), file_(std::move(file)) {}

  /// The name by which a table finds it.
  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  /// The name that errors give.
  [[nodiscard]] const std::string& file() const noexcept { return file_; }

  /// What stands in brackets after the name, in lower case, or `%`.
  [[nodiscard]] const std::string& unit() const noexcept { return heading_.unit; }

  /// Whether the name, without case, spaces, punctuation and unit, is one of `source|from|src`.
  [[nodiscard]] bool is_named(std::string_view names) const noexcept {
    return detail::io::is_one_of(heading_.key, names);
  }

  /// Whether it has neither a cell nor a default.
  [[nodiscard]] bool empty() const noexcept { return cells_.empty() && fallback_.empty(); }

  /// Constant time if no earlier row is empty, and logarithmic otherwise.
  [[nodiscard]] std::string_view text(std::size_t row) const {
    const cell* found = find(row);
    return found == nullptr ? fallback_ : std::string_view(text_).substr(found->start, found->size);
  }

  /// The first value that is set, or else the default.
  [[nodiscard]] std::string_view first_text() const {
    return cells_.empty() ? fallback_ : text(cells_.front().row);
  }

  /// The rows that were set, in rising order.
  [[nodiscard]] std::vector<std::size_t> rows() const {
    std::vector<std::size_t> numbers;
    numbers.reserve(cells_.size());
    for (const cell& each : cells_)
      numbers.push_back(each.row);
    return numbers;
  }

  /// Where the value stands in `file()`; 0 if that is not known.
  [[nodiscard]] std::size_t line(std::size_t row) const {
    const cell* found = find(row);
    return found == nullptr ? 0 : found->line;
  }

  /// A cell as a number, or nothing if it is blank. Throws `file_error` if it is not one.
  template <Scalar T>
  [[nodiscard]] std::optional<T> number(std::size_t row) const {
    return read<T>(row, [&](std::string_view value) { return parse_number<T>(value, mark_); });
  }

  /// The value as the chance of working. Under a heading with `%`, `90` is 90%.
  template <Scalar T>
  [[nodiscard]] std::optional<probability<T>> chance(std::size_t row) const {
    return read<probability<T>>(row, [&](std::string_view value) {
      return unit() == "%" && !value.ends_with('%') ? parse_probability<T>(std::string(value) + '%')
                                                    : parse_probability<T>(value);
    });
  }

  /// The value as a `double`, for a glance at its size. Nothing if it is empty or no number.
  [[nodiscard]] std::optional<double> rough(std::size_t row) const {
    if (!detail::io::scan_decimal(text(row)))
      return std::nullopt;
    try {
      return parse_number<double>(text(row), mark_);
    } catch (const input_error&) {
      return std::nullopt;
    }
  }

  /// The value as true or false.
  [[nodiscard]] std::optional<bool> flag(std::size_t row) const {
    return read<bool>(row, parse_flag);
  }

  /// An error to throw about one value.
  [[nodiscard]] file_error fault(std::size_t row, const std::string& cause) const {
    return {file_, line(row), "column " + detail::io::cite(name_) + ": " + cause};
  }

  /// Rows must be set in rising order. Setting the last one again replaces its value.
  void set(std::size_t row, std::string_view value, std::size_t line = 0) {
    if (!cells_.empty() && cells_.back().row > row)
      throw input_error("the rows of a column must be set in rising order");
    if (!cells_.empty() && cells_.back().row == row)
      cells_.pop_back();
    if (value.empty() && fallback_.empty())
      return;
    cells_.push_back({text_.size(), static_cast<std::uint32_t>(value.size()),
                      static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(line)});
    text_ += value;
  }

  /// The value of the rows that are not set.
  void set_default(std::string value) { fallback_ = std::move(value); }

  /// The decimal mark with which its numbers are read.
  [[nodiscard]] decimal_mark mark() const noexcept { return mark_; }
  /// Changes that mark.
  void set_mark(decimal_mark mark) noexcept { mark_ = mark; }

  /// Why the column may not be what its name says, where a reader had to make the name up. It
  /// follows the words `column NAME` in a warning, if the column is used.
  [[nodiscard]] const std::string& doubt() const noexcept { return doubt_; }
  /// Sets `doubt`.
  void set_doubt(std::string why) { doubt_ = std::move(why); }

private:
  friend class table;

  struct cell {
    std::size_t start;
    std::uint32_t size;
    std::uint32_t row;
    std::uint32_t line;
  };

  void move_rows(const std::vector<std::size_t>& places, std::size_t count) {
    std::erase_if(cells_, [&](const cell& each) { return places[each.row] >= count; });
    for (cell& each : cells_)
      each.row = static_cast<std::uint32_t>(places[each.row]);
    std::stable_sort(cells_.begin(), cells_.end(),
                     [](const cell& a, const cell& b) { return a.row < b.row; });
    cells_.erase(std::unique(cells_.begin(), cells_.end(),
                             [](const cell& a, const cell& b) { return a.row == b.row; }),
                 cells_.end());
  }

  [[nodiscard]] const cell* find(std::size_t row) const {
    if (row < cells_.size() && cells_[row].row == row)
      return &cells_[row];
    const auto at = std::partition_point(cells_.begin(), cells_.end(),
                                         [&](const cell& each) { return each.row < row; });
    return at != cells_.end() && at->row == row ? &*at : nullptr;
  }

  template <std::movable Value>
  [[nodiscard]] std::optional<Value> read(std::size_t row,
                                          std::invocable<std::string_view> auto parse) const {
    const std::string_view value = text(row);
    if (value.empty())
      return std::nullopt;
    try {
      return parse(value);
    } catch (const input_error& cause) {
      throw fault(row, cause.what());
    }
  }

  std::string name_;
  detail::io::heading heading_;
  std::string file_;
  std::string text_;
  std::string fallback_;
  std::string doubt_;
  std::vector<cell> cells_;
  decimal_mark mark_ = decimal_mark::point;
};

/// Named columns of text, whose rows remember their lines in a file.
class table {
public:
  /// An empty table. Its errors will name `file`.
  explicit table(std::string file = {}) : file_(std::move(file)) {}

  /// The name that errors give.
  [[nodiscard]] const std::string& file() const noexcept { return file_; }
  /// The number of rows.
  [[nodiscard]] std::size_t size() const noexcept { return lines_.size(); }
  /// The line of the file that a row came from.
  [[nodiscard]] std::size_t line(std::size_t row) const { return lines_.at(row); }
  /// In the order in which they were added.
  [[nodiscard]] const std::vector<column>& columns() const noexcept { return columns_; }

  /// The column with one of `names` (see `column::is_named`), or null. One with no values gives
  /// way to one that has some. Throws `file_error` if two fit. Linear in the columns.
  [[nodiscard]] const column* find(std::string_view names) const {
    using detail::io::cite;
    const column* found = nullptr;
    for (const column& each : columns_) {
      if (!each.is_named(names) || (found != nullptr && each.empty()))
        continue;
      if (found != nullptr && !found->empty())
        throw file_error(each.file(), 0,
                         "the columns " + cite(found->name()) + " and " + cite(each.name()) +
                             " mean the same; rename one");
      found = &each;
    }
    return found;
  }

  /// Whether any column has one of `names`. Linear in the columns.
  [[nodiscard]] bool has(std::string_view names) const noexcept {
    return std::any_of(columns_.begin(), columns_.end(),
                       [&](const column& each) { return each.is_named(names); });
  }

  /// Like `find`, but throws `file_error` if there is none.
  [[nodiscard]] const column& require(std::string_view names) const {
    if (const column* found = find(names))
      return *found;
    throw no_column(detail::io::first_of(names));
  }

  /// The column that a user named: exactly, or else as `find` compares. Throws `file_error`.
  [[nodiscard]] const column& named(std::string_view name) const {
    if (const auto exact = index_.find(name); exact != index_.end())
      return columns_[exact->second];
    if (const column* found = find(detail::io::heading(name).key))
      return *found;
    throw no_column(name);
  }

  /// An error to throw about one row.
  [[nodiscard]] file_error fault(std::size_t row, const std::string& cause) const {
    return {file_, line(row), cause};
  }

  /// Returns the new row's number.
  std::size_t add_row(std::size_t line = 0) {
    if (size() == max_rows)
      throw file_error(file_, line, "more than " + std::to_string(max_rows) + " rows or elements");
    lines_.push_back(static_cast<std::uint32_t>(line));
    return size() - 1;
  }

  /// The column of exactly this name, which is added if it is new. That moves the others.
  column& operator[](std::string_view name) {
    auto at = index_.find(name);
    if (at == index_.end()) {
      if (columns_.size() == max_columns)
        throw file_error(file_, lines_.empty() ? 0 : lines_.back(),
                         "more than " + std::to_string(max_columns) + " columns or attributes");
      at = index_.emplace(name, columns_.size()).first;
      columns_.emplace_back(at->first, file_);
    }
    return columns_[at->second];
  }

  /// Removes the columns with one of `names`.
  void erase(std::string_view names) {
    std::erase_if(columns_, [&](const column& each) { return each.is_named(names); });
    index_columns();
  }

  /// Removes a column, which must be one of `columns()`. That moves the others.
  void remove(const column& which) {
    BOOST_ASSERT(index_.contains(which.name()));
    columns_.erase(columns_.begin() + (&which - columns_.data()));
    index_columns();
  }

  /// Moves each row r to `places[r]`, or drops it if that is not below `count`. Where rows meet,
  /// each column keeps the first value. Requires a place for each row. Takes O(n log n).
  void move_rows(const std::vector<std::size_t>& places, std::size_t count) {
    BOOST_ASSERT(places.size() == size());
    std::vector<std::uint32_t> lines(count);
    for (std::size_t row = size(); row-- > 0;)
      if (places[row] < count)
        lines[places[row]] = lines_[row];
    lines_ = std::move(lines);
    for (column& each : columns_)
      each.move_rows(places, count);
  }

private:
  void index_columns() {
    index_.clear();
    for (const column& each : columns_)
      index_.emplace(each.name(), index_.size());
  }

  [[nodiscard]] file_error no_column(std::string_view name) const {
    std::vector<std::string_view> present;
    present.reserve(columns_.size());
    for (const column& each : columns_)
      present.emplace_back(each.name());
    return {file_, 0,
            "there is no column or attribute " + detail::io::cite(name) +
                (present.empty() ? "" : "; there are " + detail::io::cite_some(present))};
  }

  std::string file_;
  std::vector<std::uint32_t> lines_;
  std::vector<column> columns_;
  std::map<std::string, std::size_t, std::less<>> index_;
};

} // namespace netrel::io
