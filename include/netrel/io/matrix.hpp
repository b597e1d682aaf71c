// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/grid.hpp>
#include <netrel/io/detail/title_doubts.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// One node for each row; without names they are numbered from 1.
[[nodiscard]] inline io::network matrix_nodes(const std::string& file, const grid& matrix,
                                              const std::vector<std::string>& names) {
  io::network net(file);
  if (matrix.height() == 0)
    throw file_error(file, 0, "the file holds no matrix");
  for (std::size_t i = 0; i < matrix.height(); ++i) {
    const std::string name = names.empty() ? std::to_string(i + 1) : names[i];
    if (name.empty() || net.add_node(name, matrix.rows()[i].line) != i)
      throw matrix.fault(i, "the node name " + cite(name) + " is empty or repeats");
  }
  return net;
}

struct adjacency_form {
  bool has_upper = false; ///< Something is written above the diagonal, if only 0.
  bool has_lower = false;
  bool has_fractions = false;
  std::size_t entries = 0;
  std::vector<std::pair<std::size_t, std::size_t>> unmatched{}; ///< Entries unlike their mirrors.

  explicit adjacency_form(const grid& matrix) {
    for (std::size_t i = 0; i < matrix.height(); ++i)
      for (std::size_t j = 0; j < matrix.rows()[i].cells.size(); ++j)
        if (i != j && !matrix.at(i, j).empty())
          note(matrix, i, j);
  }

private:
  void note(const grid& matrix, std::size_t i, std::size_t j) {
    (i < j ? has_upper : has_lower) = true;
    if (is_blank_entry(matrix.at(i, j)))
      return;
    const auto entry = scan_decimal(matrix.at(i, j));
    if (!entry || !entry->is_probability())
      throw matrix.fault(i, "the entry " + cite(matrix.at(i, j)) +
                                " of an adjacency matrix is not 0, 1 or a probability; write "
                                "weights or parallel links as a table of links");
    const auto mirror = scan_decimal(matrix.at(j, i));
    ++entries;
    if (!mirror || mirror->digits != entry->digits || mirror->exponent != entry->exponent)
      unmatched.emplace_back(i, j);
    has_fractions = has_fractions || !entry->is_one();
  }
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads a square matrix of 0 and 1, or of probabilities, whose row i and column j is the link from
/// i to j. It is undirected if it is symmetric, or if one triangle is left empty. The diagonal is
/// ignored. Linear time. Throws `file_error`.
[[nodiscard]] inline network parse_adjacency_matrix(const text_file& file,
                                                    const read_settings& settings = {}) {
  using namespace detail::io;
  const grid matrix(file);
  const auto& names = matrix.column_names();
  if (matrix.width() != matrix.height() || (!names.empty() && names.size() != matrix.height()))
    throw matrix.fault(0, "an adjacency matrix is square, but this has " +
                              std::to_string(matrix.height()) + " rows and " +
                              std::to_string(matrix.width()) + " columns");
  if (!matrix.row_names().empty() && matrix.row_names() != names)
    throw matrix.fault(0, "the rows and the columns must name the same nodes in the same order");
  network net = matrix_nodes(file.name, matrix, names);
  const adjacency_form form(matrix);
  const bool is_triangle = form.has_upper != form.has_lower;
  const bool directed = settings.directed || !(form.unmatched.empty() || is_triangle);
  constexpr std::size_t few = 5; // at most one entry in so many
  if (directed && !settings.directed && !settings.undirected && !settings.merge_opposite &&
      form.unmatched.size() * few <= form.entries) {
    const auto [i, j] = form.unmatched.front();
    net.warn("nearly-symmetric", matrix.rows()[i].line,
             "the matrix is symmetric but for a few entries, as from " + cite(net.id(i)) + " to " +
                 cite(net.id(j)) + ", so every link is read as directed",
             "mend them, or give --directed or --undirected");
  }
  for (std::size_t i = 0; i < matrix.height(); ++i) {
    const row& entries = matrix.rows()[i];
    for (std::size_t j = directed || is_triangle ? 0 : i; j < entries.cells.size(); ++j) {
      if (i == j || is_blank_entry(entries.cells[j]))
        continue;
      const std::size_t index = net.add_link(i, j, directed, entries.line);
      if (form.has_fractions)
        net.link_data["p"].set(index, entries.cells[j], entries.line);
    }
  }
  if (const column* chances = net.link_data.find("p")) {
    const preamble above(file.text, matrix.rows().front().line - (names.empty() ? 0 : 1));
    doubt_unnamed(net.link_data, doubt_about_unnamed(*chances, net.links().size(), above));
  }
  read_settings applied = settings; // an entry and its mirror are one undirected link
  applied.merge_opposite = settings.merge_opposite || settings.undirected;
  return review(std::move(net), applied);
}

/// Reads a matrix with a row for each node and a column for each link. Two 1s are an undirected
/// link; 1 and -1 are a link that leaves the first and enters the second. Linear time. Throws
/// `file_error`.
[[nodiscard]] inline network parse_incidence_matrix(const text_file& file,
                                                    const read_settings& settings = {}) {
  using namespace detail::io;
  const grid matrix(file);
  network net = matrix_nodes(file.name, matrix, matrix.row_names());
  std::vector<std::vector<std::pair<bool, std::size_t>>> ends(matrix.width()); // is head, node
  for (std::size_t i = 0; i < matrix.height(); ++i)
    for (std::size_t j = 0; j < matrix.rows()[i].cells.size(); ++j) {
      std::string_view entry = matrix.at(i, j);
      if (is_unit_entry(entry))
        ends[j].emplace_back(take_sign(entry), i);
      else if (!is_blank_entry(entry))
        throw matrix.fault(i, "the entry " + cite(entry) +
                                  " of an incidence matrix is not 0, 1 or -1");
    }
  for (std::size_t j = 0; j < ends.size(); ++j) {
    std::sort(ends[j].begin(), ends[j].end());
    if (ends[j].size() != 2 || ends[j][0].first || (settings.directed && !ends[j][1].first))
      throw matrix.fault(ends[j].empty() ? 0 : ends[j].back().second,
                         "column " + std::to_string(j + 1) + " of an incidence matrix needs " +
                             (settings.directed ? "" : "two 1s, or ") + "a 1 and a -1");
    net.add_link(ends[j][0].second, ends[j][1].second, ends[j][1].first,
                 matrix.rows()[ends[j][0].second].line);
    if (j < matrix.column_names().size())
      net.link_data["name"].set(j, matrix.column_names()[j]);
  }
  return review(std::move(net), settings);
}

} // namespace netrel::io
