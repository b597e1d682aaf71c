// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/cell_format.hpp>
#include <netrel/io/detail/end_names.hpp>
#include <netrel/io/detail/xml.hpp>
#include <netrel/io/escape.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/limits.hpp>
#include <netrel/io/warning.hpp>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// What the sheets of a workbook share.
struct workbook_context {
  struct style {
    std::size_t format = 0;
    bool is_struck = false;
  };

  std::vector<std::string> strings{};
  std::vector<cell_format> formats{cell_format()};
  std::vector<style> styles{};
  std::chrono::sys_days epoch = std::chrono::year(1899) / 12 / 30;
  std::size_t allowance = io::max_file_bytes; ///< For all the text that the sheets become.
  /// The workbook asks to be calculated when it is opened, so a formula's 0 only holds a place.
  bool is_uncalculated = false;
};

/// The runs of a string joined, on one line and without their phonetic readings.
[[nodiscard]] inline std::string take_rich_text(xml_reader& xml, const xml_tag& string) {
  std::string stored;
  while (const auto part = xml.descendant(string))
    if (is_one_of(part->name, "t|rPh"))
      if (const std::string run = xml.text(*part); part->name == "t")
        stored += run;
  constexpr std::size_t escape_length = 7; // as in _x000D_
  std::string text;
  for (std::string_view rest = stored; !rest.empty();) {
    std::uint32_t code = 0;
    const bool is_escape = rest.starts_with("_x") && rest.size() >= escape_length &&
                           rest[escape_length - 1] == '_' &&
                           std::from_chars(&rest[2], &rest[escape_length - 1], code, 16).ptr ==
                               &rest[escape_length - 1] &&
                           code != 0 && is_code_point(code);
    if (is_escape)
      append_utf8(text, code);
    else
      text += rest.front();
    rest.remove_prefix(is_escape ? escape_length : 1);
  }
  std::replace_if(text.begin(), text.end(), is_space, ' ');
  return text;
}

/// A sheet's cells, which it gives as CSV with each row on the line of its number.
class worksheet {
public:
  /// `name` is for messages about rows. Keeps a reference to `context`.
  worksheet(const io::text_file& part, std::string name, workbook_context& context)
      : name_(std::move(name)), context_(&context) {
    xml_reader xml(part);
    const xml_tag root = xml.root();
    while (const auto list = xml.child(root))
      while (const auto member = xml.child(*list))
        if (list->name == "sheetData")
          take_row(xml, *member);
        else if (list->name == "mergeCells")
          take_merge((*member)["ref"]);
    unmerge_header();
  }

  [[nodiscard]] const io::warning_list& warnings() const noexcept { return warnings_; }

  /// From the first column that is used to the last.
  [[nodiscard]] std::size_t width() const noexcept {
    return cells_.empty() ? 0 : last_column_ - first_column_ + 1;
  }

  [[nodiscard]] std::string csv() {
    std::string text;
    std::map<std::size_t, merged_cell> spans; // by column
    std::size_t line = 1;
    const bool is_pasted = holds_lines();
    for (auto next = cells_.begin(); next != cells_.end();) {
      const std::size_t row = next->at.row;
      std::erase_if(spans, [&](const auto& each) { return each.second.last_row < row; });
      std::map<std::size_t, merged_cell> shown = spans;
      for (; next != cells_.end() && next->at.row == row; ++next) {
        shown[next->at.column] = {&*next, row};
        if (const auto merge = merges_.find(next->at); merge != merges_.end())
          spans[next->at.column] = {&*next, merge->second};
      }
      append(text, std::string(row - std::exchange(line, row), '\n'));
      std::size_t column = first_column_;
      for (const auto& [start, each] : shown)
        append(text, std::string(start - std::exchange(column, start), ',') +
                         (is_pasted ? each.value->text : written(*each.value)));
    }
    return text + '\n';
  }

private:
  struct place {
    std::size_t row = 0;    ///< From 1.
    std::size_t column = 0; ///< From 1.

    friend bool operator<(const place& a, const place& b) {
      return std::pair(a.row, a.column) < std::pair(b.row, b.column);
    }
  };

  struct cell {
    place at;
    std::string text;
    bool is_number;
  };

  /// One that is merged downwards holds for each of its rows.
  struct merged_cell {
    const cell* value;
    std::size_t last_row;
  };

  [[nodiscard]] file_error fault(const std::string& cause) const { return {name_, at_.row, cause}; }

  void spend(std::size_t bytes) {
    if (bytes > context_->allowance)
      throw too_large(name_);
    context_->allowance -= bytes;
  }

  void append(std::string& text, const std::string& more) {
    spend(more.size());
    text += more;
  }

  /// Whether each row is one cell with a line of CSV, as when one is opened in another locale.
  [[nodiscard]] bool holds_lines() const {
    return width() == 1 && std::all_of(cells_.begin(), cells_.end(), [](const cell& each) {
             return each.text.find_first_of(",;") != npos;
           });
  }

  /// Beside numbers that were typed as text with a comma, 1.234 must not pass for 1234.
  [[nodiscard]] std::string written(const cell& each) const {
    return each.is_number && has_commas_ && has_doubtful_mark(each.text) ? each.text + '0'
                                                                         : io::quote_csv(each.text);
  }

  /// Reads `B7`.
  [[nodiscard]] place place_of(std::string_view reference) const {
    constexpr std::size_t letters = 26;
    place found;
    std::string_view rest = reference;
    for (; !rest.empty() && is_letter(rest.front()) && found.column <= io::max_columns;
         rest.remove_prefix(1))
      found.column =
          found.column * letters + static_cast<std::size_t>(to_lower(rest.front()) - 'a' + 1);
    found.row = index_in(rest);
    if (found.column == 0 || found.row == npos)
      throw fault(cite(reference) + " is not the name of a cell");
    return found;
  }

  void take_merge(std::string_view range) {
    if (const std::size_t colon = range.find(':'); colon != npos)
      merges_.emplace(place_of(range.substr(0, colon)), place_of(range.substr(colon + 1)).row);
  }

  /// A heading that is merged with the cell below it, beside a row of units, is no link's end.
  void unmerge_header() {
    constexpr std::size_t last_header_row = 50;
    std::vector<std::string> names;
    for (std::size_t i = 0;
         !merges_.empty() && i < cells_.size() && cells_[i].at.row <= last_header_row; ++i) {
      const std::size_t row = cells_[i].at.row;
      names.push_back(cells_[i].text);
      if (i + 1 < cells_.size() && cells_[i + 1].at.row == row)
        continue;
      if (!end_pairs(std::exchange(names, {})).empty()) {
        std::erase_if(merges_, [&](const auto& each) { return each.first.row == row; });
        return;
      }
    }
  }

  void take_row(xml_reader& xml, const xml_tag& row) {
    const auto given = row.find("r");
    const std::size_t number = given ? index_in(*given) : at_.row + 1;
    if (number <= at_.row || number > io::max_rows)
      throw fault("the next row is out of order, or past the limit of " +
                  std::to_string(io::max_rows));
    at_ = {number, 0};
    const std::size_t before = cells_.size();
    while (const auto tag = xml.child(row))
      if (tag->name == "c")
        take_cell(xml, *tag);
    if (cells_.size() > before && is_one_of(row["hidden"], "1|true"))
      warnings_.add({"hidden-row", name_, number,
                     "a row is hidden or filtered out, and was read like any other",
                     "show it, or delete it"});
    if (std::exchange(is_struck_, false))
      warnings_.add({"struck-out", name_, number,
                     "a cell is struck out, and was read like any other",
                     "delete it, or take the line off it"});
  }

  void take_cell(xml_reader& xml, const xml_tag& tag) {
    const auto reference = tag.find("r");
    const std::size_t column = reference ? place_of(*reference).column : at_.column + 1;
    if (column <= at_.column || column > io::max_columns)
      throw fault("a cell is out of order, or past the limit of " +
                  std::to_string(io::max_columns) + " columns");
    at_.column = column;
    std::string stored;
    bool is_formula = false;
    while (const auto part = xml.child(tag)) {
      is_formula = is_formula || part->name == "f";
      if (is_one_of(part->name, "v|is"))
        stored = part->name == "v" ? xml.text(*part) : take_rich_text(xml, *part);
    }
    const std::string type = tag.find("t").value_or("n");
    const std::size_t index = index_in(tag["s"]);
    const auto style =
        index < context_->styles.size() ? context_->styles[index] : workbook_context::style{};
    is_struck_ = is_struck_ || (style.is_struck && !stored.empty());
    if (is_formula && type == "n" &&
        (stored.empty() || (stored == "0" && context_->is_uncalculated))) {
      warnings_.add({"formula", name_, at_.row,
                     "a formula has never been calculated, so its cell has no value",
                     "open the workbook in a spreadsheet program and save it"});
      keep("#VALUE!", false);
    } else if (!stored.empty()) {
      keep(text_of(std::move(stored), type, style.format), type == "n");
    }
  }

  [[nodiscard]] std::string text_of(std::string stored, std::string_view type,
                                    std::size_t format) const {
    if (type == "n")
      return context_->formats[format].show(trim(stored), context_->epoch);
    if (type == "b")
      return stored == "0" || stored == "false" ? "FALSE" : "TRUE";
    if (type == "s" && index_in(stored) >= context_->strings.size())
      throw fault("a cell has the string " + cite(stored) + ", which the workbook lacks");
    std::replace_if(stored.begin(), stored.end(), is_space, ' ');
    return type == "s" ? context_->strings[index_in(stored)] : stored;
  }

  void keep(std::string_view text, bool is_number) {
    spend(text.size());
    text = trim(text);
    if (text.empty())
      return;
    has_commas_ =
        has_commas_ || (text.find(',') != npos && (scan_decimal(text) || scan_grouped(text)));
    first_column_ = std::min(first_column_, at_.column);
    last_column_ = std::max(last_column_, at_.column);
    cells_.push_back({at_, std::string(text), is_number});
  }

  std::string name_;
  workbook_context* context_;
  io::warning_list warnings_;
  std::vector<cell> cells_;             ///< Those with a value, row by row.
  std::map<place, std::size_t> merges_; ///< The last row of each, by its first cell.
  place at_;
  std::size_t first_column_ = npos;
  std::size_t last_column_ = 0;
  bool has_commas_ = false;
  bool is_struck_ = false; ///< A cell of this row.
};

} // namespace netrel::detail::io
