// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/currency.hpp>
#include <netrel/io/detail/decorations.hpp>
#include <netrel/io/detail/table_shape.hpp>
#include <netrel/io/detail/title_doubts.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/table.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::io {

/// What kind of table to expect. Each entry is a list of names as `table::find` takes it.
struct table_layout {
  /// The columns by which the header is known. The table that is read has them all.
  std::vector<std::string_view> keys{};
  /// The columns of a file that has no header: the keys, then a number. Empty if it needs one.
  std::vector<std::string_view> without_header{};
};

} // namespace netrel::io

namespace netrel::detail::io {

/// Which decimal marks some cells have shown beyond doubt.
struct marks_seen {
  bool point = false;
  bool comma = false;

  void note(std::string_view cell) {
    const std::size_t last = cell.find_last_of(".,");
    if (last == npos)
      return;
    const char mark = cell[last];
    bool& seen = mark == '.' ? point : comma;
    if (seen)
      return;
    const std::string_view number = split_price(cell).number;
    seen = !has_doubtful_mark(number) &&
           (scan_decimal(number) || (cell.find(mark) == last && scan_grouped(number)));
  }

  [[nodiscard]] io::decimal_mark or_else(io::decimal_mark otherwise) const noexcept {
    if (point != comma)
      return point ? io::decimal_mark::point : io::decimal_mark::comma;
    return point ? io::decimal_mark::unknown : otherwise;
  }
};

class table_builder {
public:
  table_builder(const io::text_file& file, table_shape shape, const io::table_layout& layout)
      : file_(&file), shape_(std::move(shape)), plain_(&layout.without_header), table_(file.name) {
    if (shape_.has_row_names)
      add_column("");
    for (std::size_t i = 0; i < shape_.header.size(); ++i)
      add_column(i < shape_.units.size() ? with_unit(shape_.header[i], shape_.units[i])
                                         : shape_.header[i]);
  }

  [[nodiscard]] io::table build() && {
    row_reader reader(file_->text, shape_.delimiter);
    for (row next; reader.next(next);) {
      if (next.line < shape_.first_line || repeats_header(next))
        continue;
      if (next.comment)
        commented_.emplace('#' + next.cells.front(), next.line);
      else
        add_row(next);
    }
    for (const auto& [name, line] : commented_)
      if (hashed_.contains(name))
        throw file_error(file_->name, line,
                         "this line reads as a comment, but " + cite(name) +
                             " is a name elsewhere; put it in quotation marks");
    return finish();
  }

private:
  static std::string with_unit(const std::string& name, const std::string& unit) {
    if (is_blank_unit(unit))
      return name;
    return name + (unit.starts_with('(') || unit.starts_with('[') ? ' ' + unit : " (" + unit + ')');
  }

  /// Sheets that were pasted together may differ in case.
  [[nodiscard]] bool repeats_header(const row& next) const {
    return std::ranges::equal(next.cells, shape_.header,
                              [](const auto& a, const auto& b) {
                                return std::ranges::equal(a, b, {}, to_lower, to_lower);
                              }) &&
           (next.cells == shape_.header || next.cells.front().size() > 1);
  }

  void add_column(std::string name) {
    if (name.empty())
      name = "column " + std::to_string(columns_.size() + 1);
    if (!names_.insert(name).second) // kept apart, so that `find` sees the clash if it matters
      name += " (column " + std::to_string(columns_.size() + 1) + ")";
    columns_.emplace_back(std::move(name), file_->name);
    marks_.emplace_back();
  }

  void check_width(const row& next) {
    const std::size_t width = next.cells.size();
    const bool commas = shape_.delimiter == ',';
    if (shape_.header.empty()) {
      const std::size_t number = plain_->size() - 1;
      if (commas && width > number + 1 && all_digits(next.cells[number]) &&
          is_numeric(next.cells[number + 1]))
        throw file_error(file_->name, next.line,
                         "cannot tell whether " +
                             cite(next.cells[number] + ',' + next.cells[number + 1]) +
                             " is one number or two; give the table a header");
      while (columns_.size() < width)
        add_column(columns_.size() <= number ? std::string(first_of((*plain_)[columns_.size()]))
                                             : "");
    } else if (width > columns_.size()) {
      throw file_error(file_->name, next.line,
                       "the row has " + std::to_string(width) + " cells but the header has " +
                           std::to_string(columns_.size()) + "; a cell with " +
                           (commas ? "a comma, decimal or not," : "the delimiter") +
                           " in it needs quotation marks");
    }
  }

  void add_row(const row& next) {
    if (next.fault != nullptr)
      throw file_error(file_->name, next.line, next.fault);
    check_width(next);
    const std::size_t number = table_.add_row(next.line);
    for (std::size_t i = 0; i < next.cells.size(); ++i) {
      columns_[i].set(number, next.cells[i], next.line);
      marks_[i].note(next.cells[i]);
      if (next.cells[i].starts_with('#') && i > 0)
        hashed_.insert(next.cells[i]);
    }
  }

  /// A column's own numbers tell its decimal mark; failing that the file's, then the delimiter.
  [[nodiscard]] io::table finish() {
    marks_seen anywhere;
    for (const marks_seen& seen : marks_)
      anywhere = {anywhere.point || seen.point, anywhere.comma || seen.comma};
    const io::decimal_mark usual = anywhere.or_else(
        shape_.delimiter == ',' || shape_.delimiter == ' ' || shape_.delimiter == wide_blank
            ? io::decimal_mark::point
            : io::decimal_mark::unknown);
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      columns_[i].set_mark(marks_[i].or_else(usual));
      io::column& slot = table_[columns_[i].name()];
      slot = std::move(columns_[i]);
    }
    return std::move(table_);
  }

  const io::text_file* file_;
  table_shape shape_;
  const std::vector<std::string_view>* plain_;
  io::table table_;
  std::vector<io::column> columns_;
  std::vector<marks_seen> marks_;
  std::set<std::string> names_;
  std::set<std::string> hashed_;
  std::map<std::string, std::size_t> commented_;
};

/// Gives the usual names to ends such as `From Bus` and `To Bus`, so that `table::find` has them.
inline void name_ends(std::vector<std::string>& header) {
  const auto has = [&](std::string_view names) {
    return std::any_of(header.begin(), header.end(), [&](const std::string& name) {
      return is_one_of(heading(name).key, names);
    });
  };
  if (const std::vector<end_pair> pairs = end_pairs(header);
      !pairs.empty() && !(has(io::headings::source) && has(io::headings::target))) {
    header[pairs.front().source] = "source";
    header[pairs.front().target] = "target";
  }
}

[[nodiscard]] inline bool heads_ends(const std::vector<std::string>& names) {
  return !end_pairs(names).empty();
}

struct found_table {
  io::table rows;
  bool has_header;
  preamble above; ///< Refers to the file's text.
};

/// With `is_header`, a table may lack the layout's keys, so the caller must choose its columns.
[[nodiscard]] inline found_table read_table(const io::text_file& file,
                                            const io::table_layout& layout,
                                            header_test is_header = nullptr) {
  std::optional<std::string> plain = undecorated(file.text);
  const io::text_file rewritten{file.name, plain ? std::move(*plain) : std::string()};
  const io::text_file& source = plain ? rewritten : file;
  const auto is_end = [](std::string_view key) {
    return key == io::headings::source || key == io::headings::target;
  };
  const bool wants_ends = is_header == nullptr && !layout.keys.empty() &&
                          std::all_of(layout.keys.begin(), layout.keys.end(), is_end);
  table_shape shape =
      shape_finder(source, layout.keys, layout.without_header, wants_ends ? heads_ends : is_header)
          .find();
  if (wants_ends)
    name_ends(shape.header);
  const bool has_header = !shape.header.empty();
  const std::size_t header_line = shape.header_line;
  io::table rows = table_builder(source, std::move(shape), layout).build();
  preamble above(file.text, rows.size() > 0 ? rows.line(0) : 0, header_line);
  if (has_header)
    doubt_by_titles(rows, above);
  return {std::move(rows), has_header, std::move(above)};
}

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads a table as people and spreadsheets save it: delimited by commas, semicolons, tabs, bars or
/// blanks, with titles, comments, empty rows and a row of units; or as Markdown, R or pandas
/// print it. If the only keys are those of ends, ones such as `From Bus` and `To Bus` are named
/// `source` and `target`. Linear time. Throws `file_error`.
///
///     const table changes = parse_table(read_text(path), {.keys = {"event", headings::source}});
[[nodiscard]] inline table parse_table(const text_file& file, const table_layout& layout) {
  return detail::io::read_table(file, layout).rows;
}

} // namespace netrel::io
