// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/ends.hpp>
#include <netrel/io/detail/stray_cells.hpp>
#include <netrel/io/warning.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

// The rows of a table that are not links: totals, rules, footnotes, and ends that a look-up lost.
namespace netrel::detail::io {

class stray_finder {
public:
  /// Requires a row.
  stray_finder(const io::table& rows, const end_columns& ends, io::warning_list& warnings)
      : rows_(&rows), ends_(ends), warnings_(&warnings) {
    const auto is_usually_numeric = [&](const io::column& each) {
      constexpr std::size_t samples = 16;
      std::size_t numbers = 0;
      for (std::size_t i = 0; i < samples; ++i)
        numbers += is_numeric(each.text(i * rows.size() / samples)) ? 1U : 0U;
      return 2 * numbers > samples;
    };
    for (const io::column& each : rows.columns())
      if (!ends.has(&each) && is_usually_numeric(each))
        figures_.push_back(&each);
    constexpr std::size_t sampled_rows = 100;
    for (std::size_t row = 0; row < std::min(rows.size(), sampled_rows); ++row)
      for (const std::string_view name : {from(row), to(row)})
        ++(is_numeric(name) ? numbers_ : words_);
  }

  /// Marks the strays in `skipped`, and warns of each kind. Linear expected time.
  void mark(std::vector<bool>& skipped) {
    std::vector<std::size_t> suspects;
    constexpr std::size_t most_bare = 100; // past that, figures are simply optional
    for (std::size_t row = 0, bare_rows = 0; row < rows_->size(); ++row) {
      const bool bare = bare_rows < most_bare && is_bare(row);
      bare_rows += bare ? 1 : 0;
      if (const std::string_view cell = struck_cell(row); !cell.empty())
        skipped[row] = skip("struck-row", row, cite(cell) + " is struck through");
      else if (bare || may_be_stray(row))
        suspects.push_back(row);
    }
    if (suspects.empty())
      return;
    count_uses(suspects);
    for (const std::size_t row : suspects)
      skipped[row] = skipped[row] || is_stray(row);
  }

private:
  [[nodiscard]] std::string_view from(std::size_t row) const { return ends_.source->text(row); }
  [[nodiscard]] std::string_view to(std::size_t row) const { return ends_.target->text(row); }

  /// An end, or the id before it, that is struck through; or nothing.
  [[nodiscard]] std::string_view struck_cell(std::size_t row) const {
    for (const io::column* each : {rows_->columns().data(), ends_.source, ends_.target})
      if (const std::string_view cell = each->text(row); is_struck(cell))
        return cell;
    return {};
  }

  /// A quick test, which nearly every link fails. Prose is looked for only in the last rows.
  [[nodiscard]] bool may_be_stray(std::size_t row) const {
    constexpr std::size_t last_rows = 20;
    const auto is_odd = [](std::string_view cell) {
      constexpr std::size_t longest = 7;
      if (cell.empty() || is_digit(cell.back()))
        return cell.empty() || cell.starts_with("Err:") || cell.starts_with("~~");
      const char c = cell.front(); // Unicode's punctuation starts with E2
      return (is_ascii(c) ? !is_letter(c) && !is_digit(c) : c == '\xE2') ||
             (cell.size() <= longest && (is_lost(cell) || may_be_lost(cell))) ||
             cell.find("otal") != npos || cell.find("OTAL") != npos;
    };
    return row == 0 || row + last_rows >= rows_->size() || is_odd(from(row)) || is_odd(to(row)) ||
           is_lone_zero(from(row)) || is_lone_zero(to(row));
  }

  /// `lacks_figures`, with a quick test first.
  [[nodiscard]] bool is_bare(std::size_t row) const {
    const std::string_view cell = figures_.empty() ? "0" : figures_.front()->text(row);
    return (cell.empty() || !is_digit(cell.back())) && lacks_figures(row);
  }

  /// A look-up gives 0 for an empty cell.
  [[nodiscard]] bool is_lone_zero(std::string_view name) const {
    return name == "0" && words_ > numbers_ && !is_mixed();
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
    return is_total(from(row)) || is_total(to(row)) || is_remark(from(row)) || lacks_figures(row) ||
           is_unlike_others(row) || may_be_caption(row);
  }

  [[nodiscard]] bool is_mixed() const {
    return std::min(numbers_, words_) > 2 || rows_->size() < fewest_rows;
  }

  /// An end is a number where the others are words, or the reverse; or the row is a closing `0 0`.
  [[nodiscard]] bool is_unlike_others(std::size_t row) const {
    const bool usually = numbers_ > words_;
    return !is_mixed() &&
           (is_numeric(from(row)) != usually || is_numeric(to(row)) != usually ||
            (from(row) == to(row) && row + 1 == rows_->size() && is_one_of(to(row), "0|-1")));
  }

  /// The first or last row of a short table of words, where no figures tell a link from a caption.
  [[nodiscard]] bool may_be_caption(std::size_t row) const {
    constexpr std::size_t most_rows = 1000;
    return figures_.empty() && words_ > numbers_ && rows_->size() <= most_rows &&
           (row == 0 || row + 1 == rows_->size());
  }

  /// No other row has either end.
  [[nodiscard]] bool is_apart(std::size_t row) const {
    const auto own = uses_.find(from(row));
    return rows_->size() >= fewest_rows && own != uses_.end() && !to(row).empty() &&
           (from(row) == to(row) ? own->second == 2
                                 : !is_elsewhere(from(row)) && !is_elsewhere(to(row)));
  }

  /// What follows a second header would be read under the first.
  void refuse_second_table(std::size_t row) const {
    if (row == 0 || row + 1 == rows_->size())
      return;
    for (const io::column& each : rows_->columns())
      if (names_a_figure(each.text(row)))
        throw rows_->fault(row, "this looks like the header of a second table; give each table a "
                                "file of its own, and name one of nodes with --nodes");
  }

  [[nodiscard]] bool is_elsewhere(std::string_view name) const {
    const auto found = uses_.find(name);
    return !name.empty() && found != uses_.end() && found->second > 1;
  }

  /// Whether the row has a number in no column where others have one.
  [[nodiscard]] bool lacks_figures(std::size_t row) const {
    return !figures_.empty() &&
           std::none_of(figures_.begin(), figures_.end(),
                        [&](const io::column* each) { return is_numeric(each->text(row)); });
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
    if (is_apart(row) && lacks_figures(row)) {
      refuse_second_table(row);
      return skip("remark-row", row,
                  cite(from(row)) + " and " + cite(to(row)) + " have no figures and no other link");
    }
    if (is_apart(row) && (is_unlike_others(row) || may_be_caption(row)))
      warnings_->add({"odd-row", rows_->file(), rows_->line(row),
                      cite(from(row)) + " and " + cite(to(row)) +
                          " are read as nodes, but no other row has either",
                      "take the row out, if it is no link"});
    for (const std::string_view name : {from(row), to(row)})
      if (may_be_lost(name) || is_lone_zero(name))
        warnings_->add({"doubtful-end", rows_->file(), rows_->line(row),
                        cite(name) + " is read as a node, but may stand for a missing one",
                        "mend the row, or rename the node"});
      else if (name.starts_with("~~"))
        warnings_->add({"struck-name", rows_->file(), rows_->line(row),
                        cite(name) + " is read as one name, with the part that is struck through",
                        "take that part out"});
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

  static constexpr std::size_t fewest_rows = 5; // that show what is usual

  const io::table* rows_;
  end_columns ends_;
  io::warning_list* warnings_;
  std::unordered_map<std::string_view, std::size_t> uses_;
  std::vector<const io::column*> figures_;
  std::size_t numbers_ = 0; ///< Among the ends of the first rows.
  std::size_t words_ = 0;
};

} // namespace netrel::detail::io
