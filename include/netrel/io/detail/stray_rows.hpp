// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/ends.hpp>
#include <netrel/io/detail/rows.hpp>
#include <netrel/io/warning.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

// The rows of a table that are not links: totals, rules, footnotes, and ends that a look-up lost.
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

class stray_finder {
public:
  stray_finder(const io::table& rows, const end_columns& ends, io::warning_list& warnings)
      : rows_(&rows), ends_(ends), warnings_(&warnings) {}

  /// Marks the strays in `skipped`, and warns of each kind. Linear expected time.
  void mark(std::vector<bool>& skipped) {
    std::vector<std::size_t> suspects;
    for (std::size_t row = 0; row < rows_->size(); ++row)
      if (may_be_stray(row))
        suspects.push_back(row);
    if (suspects.empty())
      return;
    count_uses(suspects);
    for (const std::size_t row : suspects)
      skipped[row] = skipped[row] || is_stray(row);
  }

private:
  [[nodiscard]] std::string_view from(std::size_t row) const { return ends_.source->text(row); }
  [[nodiscard]] std::string_view to(std::size_t row) const { return ends_.target->text(row); }

  static bool is_lost(std::string_view cell) {
    return is_spreadsheet_error(cell) ||
           is_one_of(cell, "N/A|n/a|N.A.|NULL|null|nan|NaN|<NA>|\\N|TBD|tbd|TBC|...|\u2026");
  }

  /// These may be names: NA is North America.
  static bool may_be_lost(std::string_view cell) {
    return is_one_of(cell, "NA|None|none|Null|unknown|Unknown|UNKNOWN|?|??|???|-|--|\u2013|\u2014|"
                           "\"|''|ditto");
  }

  /// A quick test, which nearly every link fails. Prose is looked for only in the last rows.
  [[nodiscard]] bool may_be_stray(std::size_t row) const {
    constexpr std::size_t last_rows = 20;
    const auto is_odd = [](std::string_view cell) {
      constexpr std::size_t longest = 7;
      if (cell.empty() || is_digit(cell.back()))
        return cell.empty();
      return (!is_letter(cell.front()) && !is_digit(cell.front())) ||
             (cell.size() <= longest && (is_lost(cell) || may_be_lost(cell))) ||
             cell.find("otal") != npos || cell.find("OTAL") != npos;
    };
    return row + last_rows >= rows_->size() || is_odd(from(row)) || is_odd(to(row));
  }

  void count_uses(const std::vector<std::size_t>& suspects) {
    for (const std::size_t row : suspects)
      if (looks_written(row)) {
        uses_[from(row)] = 0;
        uses_[to(row)] = 0;
      }
    for (std::size_t row = 0; !uses_.empty() && row < rows_->size(); ++row)
      for (const std::string_view name : {from(row), to(row)})
        if (const auto found = uses_.find(name); found != uses_.end())
          ++found->second;
  }

  [[nodiscard]] bool looks_written(std::size_t row) const {
    return is_total(from(row)) || is_total(to(row)) || is_remark(from(row));
  }

  [[nodiscard]] bool is_elsewhere(std::string_view name) const {
    const auto found = uses_.find(name);
    return !name.empty() && found != uses_.end() && found->second > 1;
  }

  /// Whether the row has a value in no column where the first row has a number.
  [[nodiscard]] bool lacks_figures(std::size_t row) const {
    bool expects = false;
    for (const io::column& each : rows_->columns())
      if (!ends_.has(&each) && is_numeric(each.first_text())) {
        if (is_numeric(each.text(row)))
          return false;
        expects = true;
      }
    return expects;
  }

  bool skip(const char* kind, std::size_t row, const std::string& cause) const {
    warnings_->add({kind, rows_->file(), rows_->line(row), cause + ", so the row is skipped",
                    "mend the row, or take it out"});
    return true;
  }

  [[nodiscard]] bool is_stray(std::size_t row) const {
    if (is_rule_cell(from(row)) && (to(row).empty() || is_rule_cell(to(row))))
      return skip("rule-row", row, cite(from(row)) + " is a rule and no node");
    for (const std::string_view name : {from(row), to(row)})
      if (is_lost(name))
        return skip("lost-end", row, "the end " + cite(name) + " is no node");
    if (from(row).empty() && to(row).empty())
      return is_stray_without_ends(row);
    if (is_sum(from(row), to(row)) || is_sum(to(row), from(row)))
      return skip("total-row", row,
                  cite(is_total(from(row)) ? from(row) : to(row)) + " looks like a total");
    if (is_remark(from(row)) && !is_elsewhere(from(row)) && !is_elsewhere(to(row)) &&
        is_footnote(row))
      return skip("remark-row", row, cite(from(row)) + " looks like a remark");
    for (const std::string_view name : {from(row), to(row)})
      if (may_be_lost(name))
        warnings_->add({"doubtful-end", rows_->file(), rows_->line(row),
                        cite(name) + " is read as a node, but may stand for a missing one",
                        "mend the row, or rename the node"});
    return false;
  }

  /// A node may be called Total, but then it is linked to one that other links know.
  [[nodiscard]] bool is_sum(std::string_view word, std::string_view other) const {
    if (!is_total(word))
      return false;
    if (other.empty())
      return true;
    const bool names_are_numbers = is_numeric(from(0)) && is_numeric(to(0));
    if (is_numeric(other))
      return names_are_numbers ? !is_elsewhere(word) : !is_elsewhere(other) || !is_elsewhere(word);
    return rows_->size() > 2 && !is_elsewhere(word) && !is_elsewhere(other);
  }

  [[nodiscard]] bool is_footnote(std::size_t row) const {
    const std::string_view text = from(row);
    if (row == 0)
      return false;
    if (text.starts_with('*') || text.find(": ") != npos)
      return lacks_figures(row) || !is_remark(from(0));
    const auto is_filled = [&](const io::column& each) { return !each.text(row).empty(); };
    return to(row).empty()
               ? std::count_if(rows_->columns().begin(), rows_->columns().end(), is_filled) == 1
               : lacks_figures(row);
  }

  /// The label of a total, or a remark, may stand in a column before the ends.
  [[nodiscard]] bool is_stray_without_ends(std::size_t row) const {
    for (const io::column& each : rows_->columns())
      if (const std::string_view cell = each.text(row); !cell.empty())
        return is_total(cell) ? skip("total-row", row, cite(cell) + " looks like a total")
                              : (is_remark(cell) || is_rule_cell(cell)) &&
                                    skip("remark-row", row, cite(cell) + " looks like a remark");
    return false;
  }

  const io::table* rows_;
  end_columns ends_;
  io::warning_list* warnings_;
  std::unordered_map<std::string_view, std::size_t> uses_;
};

} // namespace netrel::detail::io
