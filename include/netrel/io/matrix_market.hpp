// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/records.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

[[nodiscard]] inline bool opens_matrix_market(const io::text_file& file) {
  const std::string start = lowercase(trim(file.text).substr(0, 16));
  return start.starts_with("%%matrixmarket") || start.starts_with("%matrixmarket");
}

class matrix_market_parser {
public:
  explicit matrix_market_parser(const io::text_file& file)
      : file_(&file), words_(file, {.comments = "%"}), net_(file.name) {}

  [[nodiscard]] io::network parse(const io::read_settings& settings) && {
    take_banner();
    directed_ = !symmetric_ || settings.directed;
    if (!words_.next())
      throw words_.fault("the size of the matrix is missing");
    words_.expect(dense_ ? 2 : 3, dense_ ? "the numbers of rows and columns"
                                         : "the numbers of rows, columns and entries");
    const std::size_t side = words_.whole(0, "the number of rows");
    if (words_.whole(1, "the number of columns") != side)
      throw words_.fault("an adjacency matrix is square, but this is not");
    add_numbered_nodes(net_, side, *file_, words_.line());
    if (dense_)
      take_columns();
    else
      take_entries(words_.whole(2, "the number of entries"));
    if (words_.next())
      throw words_.fault("there are more entries than the file declares");
    store_values();
    return std::move(net_);
  }

private:
  void take_banner() {
    word_lines banner(*file_, {});
    banner.next();
    const auto word = [&](std::size_t i) { return lowercase(banner.word(i)); };
    if (!opens_matrix_market(*file_) || word(1) != "matrix" ||
        !is_one_of(word(2), "coordinate|array") ||
        !is_one_of(word(3), "real|double|integer|pattern|complex") ||
        !is_one_of(word(4), "general|symmetric|skew-symmetric|hermitian"))
      throw banner.fault(
          "expected a Matrix Market banner, as '%%MatrixMarket matrix coordinate real general'");
    dense_ = word(2) == "array";
    parts_ = word(3) == "complex" ? 2 : 1;
    parts_ = word(3) == "pattern" && !dense_ ? 0 : parts_;
    symmetric_ = word(4) != "general";
    has_diagonal_ = word(4) != "skew-symmetric";
  }

  void next_entry(std::size_t indices) {
    if (!words_.next())
      throw words_.fault("the file ends before the last entry that it declares");
    words_.expect(indices + parts_, std::to_string(indices + parts_) + " values for an entry");
  }

  void take_entries(std::size_t count) {
    if (count > io::max_rows)
      throw words_.fault("more entries are declared than the limit of " +
                         std::to_string(io::max_rows));
    for (; count > 0; --count) {
      next_entry(2);
      const std::size_t row = numbered_node(net_, words_, 0);
      add_entry(row, numbered_node(net_, words_, 1), 2);
    }
  }

  /// Of a symmetric matrix, only the lower triangle is there.
  void take_columns() {
    const std::size_t below = has_diagonal_ ? 0 : 1;
    for (std::size_t column = 0; column < net_.node_count(); ++column)
      for (std::size_t row = symmetric_ ? column + below : 0; row < net_.node_count(); ++row) {
        next_entry(0);
        add_entry(row, column, 0);
      }
  }

  void add_entry(std::size_t row, std::size_t column, std::size_t first_value) {
    bool is_zero = parts_ > 0;
    for (std::size_t i = first_value; i < words_.size(); ++i)
      is_zero = words_.number(i, "a number").digits.empty() && is_zero;
    if (is_zero || row == column)
      return;
    const bool both_ways = symmetric_ && directed_;
    for (int turn = both_ways ? 2 : 1; turn > 0; --turn, std::swap(row, column)) {
      net_.add_link(row, column, directed_, words_.line());
      if (parts_ == 1)
        values_.push_back(words_[first_value]);
    }
  }

  /// As in any adjacency matrix, fractions are probabilities.
  void store_values() {
    bool all_chances = has_diagonal_;
    bool all_ones = true;
    bool all_low = true;
    for (const std::string_view text : values_) {
      const decimal value = scan_decimal(text).value_or(decimal{});
      all_chances = all_chances && value.is_probability();
      all_ones = all_ones && value.is_one();
      all_low = all_low && all_chances && to_text(value) < "0.5";
    }
    const bool are_chances = all_chances && !all_ones;
    for (std::size_t link = 0; link < values_.size(); ++link)
      set_values(net_.link_data, link, {{are_chances ? "p" : "weight", values_[link]}});
    if (are_chances && all_low)
      net_.warn(
          "low-entries", 0,
          "the entries of the matrix were read as chances of working, though all are below 0.5",
          "if they are chances of failing, give --q-column p");
  }

  const io::text_file* file_;
  word_lines words_;
  io::network net_;
  std::vector<std::string_view> values_;
  std::size_t parts_ = 0; ///< How many numbers an entry's value has.
  bool dense_ = false;
  bool symmetric_ = false;
  bool has_diagonal_ = true;
  bool directed_ = false;
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads a square Matrix Market file, whose row i and column j is the link from i to j. A `general`
/// matrix is directed. Zeros and the diagonal are no links. Values become `p` if they are fractions
/// in [0, 1], and `weight` otherwise. Linear time. Throws `file_error`.
[[nodiscard]] inline network parse_matrix_market(const text_file& file,
                                                 const read_settings& settings = {}) {
  return review(detail::io::matrix_market_parser(file).parse(settings), settings);
}

} // namespace netrel::io
