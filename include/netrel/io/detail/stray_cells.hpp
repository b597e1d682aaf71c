// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/rows.hpp>
#include <netrel/io/detail/words.hpp>

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

// What stands in the place of a node's name in a row that is no link.
namespace netrel::detail::io {

[[nodiscard]] inline bool is_total(std::string_view cell) {
  const std::vector<word> words = words_of(cell);
  return has_word(words, "total|totals|subtotal|sum|summe|gesamt|totaal|totale") ||
         is_one_of(joined(words), "average|avg|mean|median|count|min|max|minimum|maximum|overall|"
                                  "mittelwert|moyenne|promedio|all|\u03C3");
}

[[nodiscard]] inline bool is_remark(std::string_view cell) {
  constexpr std::ptrdiff_t blanks_in_a_sentence = 2;
  return cell.starts_with('*') || cell.starts_with('(') || cell.starts_with("\u2020") ||
         cell.find(": ") != npos || cell.ends_with(':') ||
         std::count(cell.begin(), cell.end(), ' ') >= blanks_in_a_sentence ||
         is_one_of(squeezed(cell), "note|notes|remarks|legend|end|eof");
}

[[nodiscard]] inline bool is_lost(std::string_view cell) {
  return is_spreadsheet_error(cell) || (cell.starts_with("Err:") && all_digits(cell.substr(4))) ||
         is_one_of(cell, "(blank)|(null)|<Null>|<null>|N/A|n/"
                         "a|N.A.|NULL|null|nan|NaN|<NA>|\\N|TBD|tbd|TBC|...|\u2026");
}

/// Whether Markdown or HTML strikes out the cell, or the row from this cell on.
[[nodiscard]] inline bool is_struck(std::string_view cell) {
  if (cell.starts_with("~~"))
    return !is_rule_cell(cell) && (cell.ends_with("~~") || cell.find("~~", 2) == npos);
  return (cell.starts_with("<del>") || cell.starts_with("<s>") || cell.starts_with("<strike>")) &&
         (cell.ends_with('>') || cell.find("</") == npos);
}

/// These may be names: NA is North America.
[[nodiscard]] inline bool may_be_lost(std::string_view cell) {
  return is_one_of(cell, "NA|None|none|Null|unknown|Unknown|UNKNOWN|?|??|???|-|--|\u2013|\u2014|"
                         "\"|''|ditto");
}

} // namespace netrel::detail::io
