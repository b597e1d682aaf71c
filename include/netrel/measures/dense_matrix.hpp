// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <vector>

namespace netrel {

/// A table stored row by row. Nodes and links are indexed by their positions in the graph.
template <std::copyable Value>
class dense_matrix {
public:
  dense_matrix() = default;

  /// Every cell is value-initialised.
  dense_matrix(std::size_t row_count, std::size_t column_count)
      : rows_(row_count), columns_(column_count), cells_(row_count * column_count) {}

  /// Throws `input_error` if the rows differ in length.
  dense_matrix(std::initializer_list<std::initializer_list<Value>> given)
      : columns_(given.size() == 0 ? 0 : given.begin()->size()) {
    for (const std::initializer_list<Value>& cells : given)
      append_row({cells.begin(), cells.size()});
  }

  /// Throws `input_error` unless it has one cell for each column.
  void append_row(std::span<const Value> cells) {
    if (cells.size() != columns_)
      throw input_error("the rows of a matrix must be of one length");
    cells_.insert(cells_.end(), cells.begin(), cells.end());
    ++rows_;
  }

  /// The number of rows.
  [[nodiscard]] std::size_t rows() const noexcept { return rows_; }
  /// The number of columns.
  [[nodiscard]] std::size_t columns() const noexcept { return columns_; }

  /// A cell. The position is not checked.
  [[nodiscard]] Value& operator()(std::size_t row, std::size_t column) {
    return cells_[row * columns_ + column];
  }

  /// A cell of a constant matrix.
  [[nodiscard]] const Value& operator()(std::size_t row, std::size_t column) const {
    return cells_[row * columns_ + column];
  }

  friend bool operator==(const dense_matrix&, const dense_matrix&) = default;

private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<Value> cells_;
};

} // namespace netrel
