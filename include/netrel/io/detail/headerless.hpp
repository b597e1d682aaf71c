// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/ends.hpp>
#include <netrel/io/detail/node_lists.hpp>
#include <netrel/io/detail/rows.hpp>
#include <netrel/io/detail/title_doubts.hpp>
#include <netrel/io/warning.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

// Nearly any text splits into rows of two or three words, so a table without a header must show
// that it lists links.
namespace netrel::detail::io {

class headerless_check {
public:
  /// `rows` has the columns source and target, and perhaps more.
  headerless_check(const io::table& rows, io::warning_list& warnings)
      : rows_(&rows), columns_(&rows.columns()), warnings_(&warnings) {}

  /// Throws `file_error` where the rows are plainly something else. Marks in `skipped` a first row
  /// that is plainly no link.
  void run(std::vector<bool>& skipped) const {
    if (rows_->size() < 2)
      return;
    refuse_brackets();
    if (const std::size_t count = leading_node_rows(*rows_); count > 0)
      return warn("node-rows", 0,
                  "the first " + std::to_string(count) +
                      " rows look like a list of nodes, but are read as links",
                  "move them to a file for --nodes, or give the table a header");
    check_fractions();
    skipped[0] = has_counts() || has_numbered_header();
    if (columns_->size() > 2 && !is_square_matrix())
      check_third_column(skipped[0] ? 1 : 0);
  }

  /// Lines of one word pass for titles, which loses a node that has no link.
  void check_titles(const preamble& above) const {
    if (above.lines().size() < 3)
      return;
    std::vector<std::string_view> unlinked(above.lines());
    std::erase_if(unlinked, [](std::string_view line) {
      return line.empty() || line.find(' ') != npos || line.ends_with(':') ||
             is_one_of(lowercase(line), "nodes|vertices|links|edges");
    });
    if (unlinked.size() < 3)
      return;
    const auto names = names_from(0, rows_->size());
    if (std::erase_if(unlinked, [&](std::string_view line) { return names.contains(line); }) > 1 &&
        !unlinked.empty())
      warn("node-rows", 0,
           "the lines above look like a list of nodes, but are skipped, so " + cite_some(unlinked) +
               " is left out",
           "take them out, or write a node that has no link as a link to itself");
  }

  /// Why the third column may be no probability, or nothing.
  [[nodiscard]] std::string doubt_about_third(const preamble& above) const {
    const std::size_t rows = rows_->size();
    if (std::string reason = doubt_about_unnamed((*columns_)[2], rows, above); !reason.empty())
      return reason;
    if (columns_->size() > 3 && all_within((*columns_)[3], rows, 0, 1) &&
        has_fraction((*columns_)[3], rows))
      return "the fourth column could be that too";
    for (std::size_t row = 0; row < rows; ++row)
      if (!cell(row, 2).empty() && !all_digits(cell(row, 2)) && cell(row, 2) != "1.0" &&
          rough(row, 2).value_or(0) <= 1)
        return {};
    return "its numbers look like weights";
  }

private:
  static constexpr std::string_view remedy = "give the table a header, such as source,target,p";
  static constexpr std::size_t sampled_rows = 1000;

  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return column < columns_->size() ? (*columns_)[column].text(row) : std::string_view();
  }

  [[nodiscard]] std::optional<double> rough(std::size_t row, std::size_t column) const {
    return (*columns_)[column].rough(row);
  }

  void warn(const char* kind, std::size_t row, const std::string& cause,
            std::string_view settled_by = remedy) const {
    warnings_->add({kind, rows_->file(), rows_->line(row), cause, std::string(settled_by)});
  }

  [[nodiscard]] std::unordered_set<std::string_view> names_from(std::size_t first_row,
                                                                std::size_t last_row) const {
    std::unordered_set<std::string_view> names;
    for (std::size_t row = first_row; row < last_row; ++row)
      names.insert({cell(row, 0), cell(row, 1)});
    return names;
  }

  /// As in `(1, 2)`, which would split into the names `(1` and `2)`.
  void refuse_brackets() const {
    const std::string_view name = cell(1, 0);
    if (name.find_first_of("([{") == 0 && name.find_first_of(")]}") == npos)
      throw rows_->fault(1, cite(name) + " opens a bracket, so it is no name; write each link as a "
                                         "row of a table with the header source,target");
  }

  /// Names that are no whole numbers seldom stand in one column alone.
  void check_fractions() const {
    const std::size_t last_row = std::min(rows_->size(), sampled_rows);
    if (has_fraction((*columns_)[0], last_row))
      return;
    for (std::size_t row = 0; row < last_row; ++row)
      if (const double name = rough(row, 1).value_or(0); name > 0 && name < 1)
        return warn("headerless-ends", row,
                    cite(cell(row, 1)) + " is read as a node, but looks like a probability");
  }

  /// A first line `n m` is also a link, so it is skipped only if the other rows are longer. The
  /// counts may be swapped, and a line or two may follow the links.
  [[nodiscard]] bool has_counts() const {
    const auto links = static_cast<double>(rows_->size() - 1);
    if (rows_->size() < 3 || !all_digits(cell(0, 0)) || !all_digits(cell(0, 1)))
      return false;
    const double first = rough(0, 0).value_or(0);
    const double second = rough(0, 1).value_or(0);
    const bool is_last = // as Matrix Market has it
        first == second && cell(0, 2) == std::to_string(rows_->size() - 1);
    const double larger = std::max(first, second);
    if (second != links && !is_last && (larger > links || larger + 2 < links))
      return false;
    const auto nodes = static_cast<double>(names_from(1, rows_->size()).size());
    if (second == links || is_last ? first < nodes
                                   : std::min(first, second) != nodes || larger == nodes)
      return false;
    const bool is_apart = is_last || (cell(0, 2).empty() && !cell(1, 2).empty());
    warn("count-line", 0,
         std::string("the first line looks like a count of the nodes and links, ") +
             (is_apart ? "and is skipped" : "but is read as a link"),
         "take it out, or give the table a header");
    return is_apart;
  }

  /// pandas heads unnamed columns 0, 1, 2.
  [[nodiscard]] bool has_numbered_header() const {
    for (std::size_t column = 0; column < columns_->size(); ++column)
      if (cell(0, column) != std::to_string(column))
        return false;
    bool repeats = false;
    bool other_names = !is_numeric(cell(1, 0)) && !is_numeric(cell(1, 1));
    for (std::size_t row = 1; row < rows_->size(); ++row) {
      const auto is_digit_name = [&](std::size_t at) { return is_one_of(cell(row, at), "0|1"); };
      repeats = repeats || (is_digit_name(0) && is_digit_name(1) && cell(row, 0) == "0");
      other_names = other_names && !is_digit_name(0) && !is_digit_name(1);
    }
    const bool is_certain = other_names || (!cell(1, 2).empty() && !all_digits(cell(1, 2)));
    if (is_certain || repeats)
      warn("numbered-header", 0,
           std::string("the first row looks like a header of column numbers, ") +
               (is_certain ? "and is skipped" : "but is read as a link"));
    return is_certain;
  }

  [[nodiscard]] bool is_square_matrix() const {
    constexpr std::size_t widest_list = 4;
    const std::size_t size = columns_->size();
    const auto is_full = [&](const io::column& each) {
      return is_numeric(each.text(0)) && is_numeric(each.text(rows_->size() - 1));
    };
    const bool is_matrix = size >= widest_list && rows_->size() == size &&
                           std::all_of(columns_->begin(), columns_->end(), is_full) &&
                           (size > widest_list || cell(0, 1) == cell(1, 0));
    if (is_matrix)
      warn("square", 0, "the numbers form a square matrix, but are read as a list of links",
           "give --format adjacency, or give the table a header");
    return is_matrix;
  }

  /// The first column counts the rows, and the next two meet in fewer nodes than there are rows.
  [[nodiscard]] bool starts_with_ids(std::size_t first_row, std::size_t last_row) const {
    std::unordered_set<std::string_view> names;
    const double start = rough(first_row, 0).value_or(-1) - static_cast<double>(first_row);
    bool has_loop = false;
    for (std::size_t row = first_row; row < last_row; ++row) {
      if (rough(row, 0) != start + static_cast<double>(row) || !all_digits(cell(row, 2)))
        return false;
      names.insert({cell(row, 1), cell(row, 2)});
      has_loop = has_loop || cell(row, 0) == cell(row, 1);
    }
    return (has_loop || names.size() < last_row - first_row) &&
           shared_names({&(*columns_)[1], &(*columns_)[2]}, last_row).in_both > 1;
  }

  void check_third_column(std::size_t first_row) const {
    const std::size_t last_row = std::min(rows_->size(), sampled_rows);
    const auto names = names_from(first_row, last_row);
    std::unordered_set<std::string_view> sources;
    std::size_t filled = 0;
    std::size_t numbers = 0;
    std::size_t nodes = 0;
    std::size_t example = first_row;
    for (std::size_t row = last_row; row-- > first_row;) {
      const std::string_view third = cell(row, 2);
      sources.insert(cell(row, 0));
      filled += third.empty() ? 0U : 1U;
      numbers += is_numeric(third) ? 1U : 0U;
      if (!third.empty() && names.contains(third) && third != cell(row, 0) &&
          third != cell(row, 1)) {
        ++nodes;
        example = row;
      }
    }
    const std::size_t count = last_row - first_row;
    const bool ends_meet = shared_names({columns_->data(), &(*columns_)[1]}, count).in_both > 0;
    const std::string third = cite(cell(example, 2));
    if (nodes > 0 && !is_numeric(cell(example, 2)))
      throw rows_->fault(example,
                         third + " stands where a probability would, but is a node. This "
                                 "may be an adjacency list, a SIF file, links with ids, or names "
                                 "with blanks; write each link as a row of a table with the header "
                                 "source,target, and separate its cells by commas");
    if (starts_with_ids(first_row, last_row))
      warn("headerless-ends", first_row,
           "the first two columns are read as the ends, but the first looks like the links' ids");
    else if (nodes > 0 && !ends_meet && count > 2)
      warn("headerless-ends", example,
           "the first two columns are read as the ends, but share no node, while " + third +
               " in the third is one");
    else if (nodes > 0 &&
             (filled < count || (sources.size() == count && nodes == count && count > 3)))
      warn("adjacency-list", example,
           "only the first two cells of a row are read as a link, but the rows look like an "
           "adjacency list");
    else if (numbers > 0 && numbers < filled)
      warn("ragged", first_row,
           "the third cell is a number in only some rows, as if names had blanks (spaces) in them, "
           "or the file were no list of links");
    else if (numbers == 0 && !ends_meet && count > 2)
      warn(
          "headerless-ends", first_row,
          "the first two of several words are read as the ends, but share no node, as if names had "
          "blanks (spaces) in them, or the ends stood elsewhere");
  }

  const io::table* rows_;
  const std::vector<io::column>* columns_;
  io::warning_list* warnings_;
};

} // namespace netrel::detail::io
