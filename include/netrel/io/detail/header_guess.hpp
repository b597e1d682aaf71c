// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/ends.hpp>
#include <netrel/io/detail/rows.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// What the cells below a row show about it: that it is a header, or a row of units.
namespace netrel::detail::io {

/// Whether a row could head the rows `below`: it has no number but perhaps a year, is as wide as
/// they are, and is not like them, as `bus1,bus2` is like `bus3,bus4`.
[[nodiscard]] inline bool stands_apart(const std::vector<std::string>& names,
                                       std::span<const row> below) {
  const auto is_figure = [](const std::string& cell) {
    return is_numeric(cell) && !(cell.size() == 4 && cell.starts_with("20") && all_digits(cell));
  };
  if (names.size() < 2 || below.empty() || below.front().cells.size() > names.size() + 1 ||
      std::any_of(names.begin(), names.end(), is_figure))
    return false;
  const auto stem = [](std::string_view cell) {
    return cell.substr(0, cell.find_last_not_of("0123456789") + 1);
  };
  std::vector<std::string_view> stems(names.size());
  std::transform(names.begin(), names.end(), stems.begin(), stem);
  std::sort(stems.begin(), stems.end());
  bool has_wide_row = false;
  for (const row& each : below) {
    has_wide_row = has_wide_row || each.cells.size() > 1;
    const auto recurs = [&](const std::string& cell) {
      return !stem(cell).empty() && std::binary_search(stems.begin(), stems.end(), stem(cell));
    };
    // A word over a number is a heading, whatever the nodes are called.
    if (each.cells.size() > 2 && each.cells.size() == names.size() && is_numeric(each.cells.back()))
      return true;
    if (each.cells != names && std::any_of(each.cells.begin(), each.cells.end(), recurs))
      return false;
  }
  return has_wide_row;
}

[[nodiscard]] inline bool is_dash_or_empty(std::string_view cell) {
  return cell.empty() || is_one_of(cell, "-|--|[-]|(-)|\u2013|\u2014");
}

[[nodiscard]] inline bool is_blank_unit(std::string_view cell) {
  return is_dash_or_empty(cell) ||
         is_one_of(lowercase(cell), "unit|units|units:|text|name|id|node|bus");
}

/// Whether a row under the header gives the columns' units, as `,,h,h`. At least `keys` of its
/// cells are blank, where those of the `next` row are not.
[[nodiscard]] inline bool is_unit_row(const row& candidate, const row& next, std::size_t keys) {
  if (std::all_of(candidate.cells.begin(), candidate.cells.end(), is_dash_or_empty))
    return !std::all_of(candidate.cells.begin(), candidate.cells.end(), is_rule_cell);
  std::size_t units = 0;
  std::size_t blanks = 0;
  for (std::size_t i = 0; i < candidate.cells.size(); ++i) {
    const std::string& cell = candidate.cells[i];
    const std::string_view value = i < next.cells.size() ? next.cells[i] : std::string_view();
    if (is_blank_unit(cell))
      blanks += value.empty() ? 0U : 1U;
    else if (!is_numeric(cell) && (value.empty() || is_digit(value.back())))
      ++units;
    else
      return false;
  }
  return (units > 0 || candidate.cells.front().empty()) && blanks >= std::max<std::size_t>(keys, 1);
}

/// A comment is mostly prose, so it heads a table only if it names the ends, or a figure after
/// the `keys`.
[[nodiscard]] inline bool is_comment_header(const std::vector<std::string>& names,
                                            std::size_t keys) {
  return std::none_of(names.begin(), names.end(), is_numeric) &&
         (!end_pairs(names).empty() || (names.size() > keys && names_a_figure(names[keys])));
}

/// Whether rows that were split at wide blanks all have the same cells, some of several words.
[[nodiscard]] inline bool is_aligned(std::span<const row> rows) {
  while (!rows.empty() && rows.front().cells.size() == 1)
    rows = rows.subspan(1); // titles
  const auto has_blank = [](const row& of) {
    return std::any_of(of.cells.begin(), of.cells.end(),
                       [](const std::string& cell) { return cell.find(' ') != npos; });
  };
  return rows.size() > 1 && std::any_of(rows.begin(), rows.end(), has_blank) &&
         std::all_of(rows.begin(), rows.end(), [&](const row& each) {
           return each.cells.size() == rows.front().cells.size();
         });
}

/// Whether a name in the first column stands in the second too.
[[nodiscard]] inline bool ends_recur(std::span<const row> rows) {
  return std::any_of(rows.begin(), rows.end(), [&](const row& a) {
    return std::any_of(rows.begin(), rows.end(), [&](const row& b) {
      return b.cells.size() > 1 && a.cells[0] == b.cells[1];
    });
  });
}

/// A rule, or the types that R prints under the headings, as `<chr> <dbl>`.
[[nodiscard]] inline bool is_underline(const row& candidate) {
  return std::all_of(candidate.cells.begin(), candidate.cells.end(), [](const std::string& cell) {
    return is_rule_cell(cell) ||
           is_one_of(cell, "<chr>|<char>|<dbl>|<num>|<int>|<fct>|<fctr>|<lgl>|<lgcl>");
  });
}

/// Whether a tool made the headings up, as `V1,V2,V3` or `Column1,Column2,Column3`.
[[nodiscard]] inline bool are_serial(const std::vector<std::string>& names) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::vector<word> words = words_of(names[i]);
    if (words.size() != 2 || !is_one_of(words[0].text, "v|x|column|col|var|field") ||
        words[1].text != std::to_string(i + 1))
      return false;
  }
  return names.size() > 2;
}

/// R and pandas print a name before each row, and no heading over it.
[[nodiscard]] inline bool has_row_names(const row& header, std::size_t width,
                                        std::span<const row> below) {
  std::size_t last = 0;
  for (const row& each : below) {
    const std::string name = each.cells.front().substr(0, each.cells.front().find(':'));
    constexpr std::size_t longest = 9;
    if (each.cells.size() != width + 1 || !all_digits(name) || name.size() > longest ||
        std::stoul(name) + 1 <= last ||
        !(header.indented || each.starts_quoted || !is_numeric(each.cells[1])))
      return false;
    last = std::stoul(name) + 1;
  }
  return !below.empty();
}

} // namespace netrel::detail::io
