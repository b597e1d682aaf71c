// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/csv.hpp>
#include <netrel/io/detail/side_tables.hpp>
#include <netrel/io/detail/workbook_parts.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/headings.hpp>
#include <netrel/io/warning.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::io {

/// An .xlsx file. It is a zip archive, which the caller opens with a library of its choice.
struct workbook {
  std::string name{}; ///< For messages.
  /// Gives the unpacked member at a path such as `xl/workbook.xml`, or nothing if there is none.
  std::function<std::optional<std::string>(const std::string& path)> member{};
};

/// What a sheet lists.
enum class sheet_content : std::uint8_t {
  links,  ///< Or a matrix.
  nodes,  ///< As `add_node_table` takes them.
  groups, ///< As `add_group_table` takes them.
};

/// The command's option that names the sheet with `content`, as warnings cite it.
[[nodiscard]] constexpr std::string_view sheet_option(sheet_content content) noexcept {
  if (content == sheet_content::links)
    return "--sheet";
  return content == sheet_content::nodes ? "--nodes-sheet" : "--groups-sheet";
}

/// Which sheet to read.
struct sheet_settings {
  std::string name{}; ///< Or its number from 1. If empty, the sheet is found by its headings.
  sheet_content content = sheet_content::links; ///< What is wanted.
  /// What the caller reads besides. A sheet of nodes or groups that is not gets a warning.
  std::vector<sheet_content> also_read{};
};

/// One sheet of a workbook.
struct sheet {
  text_file table{}; ///< As CSV, named `FILE[SHEET]`, with each row on the line of its number.
  warning_list warnings{}; ///< Of the choice of sheet, hidden or struck rows, and formulas.
};

} // namespace netrel::io

namespace netrel::detail::io {

/// Nothing if the headings do not tell.
[[nodiscard]] inline std::optional<io::sheet_content> content_of(const io::text_file& table) {
  constexpr std::size_t sampled_bytes = 1U << 14U;
  const io::text_file top{table.name, table.text.substr(0, table.text.find('\n', sampled_bytes))};
  const auto has = [&](std::vector<std::string_view> keys, header_test is_header) {
    try {
      return read_table(top, {.keys = std::move(keys)}, is_header).rows.size() > 0;
    } catch (const input_error&) {
      return false;
    }
  };
  using names = std::vector<std::string>;
  if (has({"group|srlg|risk", io::headings::source}, nullptr))
    return io::sheet_content::groups;
  if (has({io::headings::source, io::headings::target},
          [](const names& row) { return !end_pairs(row).empty(); }))
    return io::sheet_content::links;
  if (has({io::headings::node}, [](const names& row) { return names_a_place(row.front()); }))
    return io::sheet_content::nodes;
  return std::nullopt;
}

[[nodiscard]] inline io::sheet named_sheet(workbook_parts& parts, const io::workbook& book,
                                           const std::string& name) {
  std::vector<std::string_view> names;
  for (const workbook_parts::tab& each : parts.tabs())
    names.push_back(each.name);
  const auto same = std::find_if(names.begin(), names.end(), [&](std::string_view each) {
    return lowercase(trim(each)) == lowercase(trim(name));
  });
  const std::size_t index =
      same != names.end() ? static_cast<std::size_t>(same - names.begin()) : index_in(name) - 1;
  if (index >= names.size())
    throw file_error(book.name, 0,
                     "there is no sheet " + cite(name) + "; the workbook has " + cite_some(names));
  worksheet cells = parts.read(parts.tabs()[index]);
  return {{parts.name_of(parts.tabs()[index]), cells.csv()}, cells.warnings()};
}

/// A sheet that might be the one that is wanted.
struct sheet_candidate {
  std::string name;
  io::sheet read;
  std::size_t width;
  std::optional<io::sheet_content> content{};
};

[[nodiscard]] inline std::vector<sheet_candidate> visible_sheets(workbook_parts& parts) {
  std::vector<sheet_candidate> sheets;
  for (const workbook_parts::tab& each : parts.tabs())
    if (!each.is_hidden)
      if (worksheet cells = parts.read(each); cells.width() > 0)
        sheets.push_back(
            {each.name, {{parts.name_of(each), cells.csv()}, cells.warnings()}, cells.width()});
  return sheets;
}

/// The first sheet with the right headings, or else the first with unknown ones.
[[nodiscard]] inline io::sheet choose_sheet(std::vector<sheet_candidate> sheets,
                                            const io::workbook& book,
                                            const io::sheet_settings& settings) {
  for (sheet_candidate& each : sheets)
    each.content = content_of(each.read.table);
  const auto rank = [&](const sheet_candidate& each) {
    if (each.content == settings.content)
      return 3;
    if (each.content == io::sheet_content::groups && settings.content == io::sheet_content::links)
      return 2; // links may have a column of risks
    return !each.content && each.width > 1 ? 1 : 0;
  };
  sheet_candidate& chosen = *std::max_element(sheets.begin(), sheets.end(),
                                              [&](auto& a, auto& b) { return rank(a) < rank(b); });
  for (const sheet_candidate& other : sheets) {
    if (&other == &chosen)
      continue;
    const std::string cause =
        "the sheet " + cite(chosen.name) + " was read, and " + cite(other.name) + " was not";
    if (rank(other) == rank(chosen))
      chosen.read.warnings.add(
          {"sheet", book.name, 0, cause,
           "name the one you mean with " + std::string(io::sheet_option(settings.content))});
    else if (settings.content == io::sheet_content::links && other.content &&
             std::count(settings.also_read.begin(), settings.also_read.end(), other.content) == 0)
      chosen.read.warnings.add(
          {"unread-sheet", book.name, 0, cause,
           std::string("give the workbook as ") +
               (other.content == io::sheet_content::nodes ? "--nodes" : "--groups") +
               " too, or name the sheet of links with --sheet"});
  }
  return std::move(chosen.read);
}

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads a sheet as the text that the parsers of tables and matrices take. A number has the digits
/// that were typed, however it is rounded on the screen, and the percent sign or unit that its
/// format shows. A cell that is merged downwards holds for each of its rows. Takes O(n log n) at
/// most. Throws `file_error`, and whatever `book.member` throws.
[[nodiscard]] inline sheet read_sheet(const workbook& book, const sheet_settings& settings = {}) {
  using namespace detail::io;
  workbook_parts parts(book.name, book.member);
  if (!settings.name.empty())
    return named_sheet(parts, book, settings.name);
  std::vector<sheet_candidate> sheets = visible_sheets(parts);
  if (sheets.empty())
    throw file_error(book.name, 0, "the workbook has no visible sheet with values");
  return sheets.size() == 1 ? std::move(sheets.front().read)
                            : choose_sheet(std::move(sheets), book, settings);
}

} // namespace netrel::io
