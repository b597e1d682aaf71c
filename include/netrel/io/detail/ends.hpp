// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/end_names.hpp>
#include <netrel/io/detail/lengths.hpp>
#include <netrel/io/detail/meaning.hpp>
#include <netrel/io/detail/rows.hpp>
#include <netrel/io/settings.hpp>
#include <netrel/io/warning.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Chooses the two columns that hold a link's ends. The headings propose, and the cells confirm:
// links meet, so the same names stand in both columns.
namespace netrel::detail::io {

/// The sorted names in the first rows of a column, each once.
[[nodiscard]] inline std::vector<std::string_view> sample_names(const io::column& values,
                                                                std::size_t rows) {
  constexpr std::size_t sampled_rows = 200;
  std::vector<std::string_view> names;
  for (std::size_t row = 0; row < std::min(rows, sampled_rows); ++row)
    if (!values.text(row).empty())
      names.push_back(values.text(row));
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

struct end_columns {
  const io::column* source = nullptr;
  const io::column* target = nullptr;

  explicit operator bool() const noexcept { return source != nullptr && target != nullptr; }
  [[nodiscard]] bool has(const io::column* values) const noexcept {
    return values == source || values == target;
  }
  [[nodiscard]] std::string cited() const {
    return cite(source->name()) + " and " + cite(target->name());
  }
};

/// What the first rows of two columns show.
struct shared_names {
  std::size_t in_both = 0;
  std::size_t in_either = 0;

  shared_names(const end_columns& ends, std::size_t rows) {
    const auto first = sample_names(*ends.source, rows);
    const auto second = sample_names(*ends.target, rows);
    for (const std::string_view name : first)
      in_both += std::binary_search(second.begin(), second.end(), name) ? 1U : 0U;
    in_either = first.size() + second.size() - in_both;
  }

  [[nodiscard]] bool meet() const noexcept { return in_both > 0 && in_either > 2; }
};

/// Whether a heading names a figure that links commonly have.
[[nodiscard]] inline bool names_a_figure(std::string_view name) {
  using namespace io::headings;
  const std::string key = heading(name).key;
  return is_one_of(key, directed) || is_one_of(key, delay) || is_one_of(key, capacity) ||
         is_one_of(key, "weight|cost|demand|supply") ||
         meaning_of(name).rank <= certainty::understood || is_length_heading(name);
}

class end_chooser {
public:
  end_chooser(const io::table& rows, io::warning_list& warnings)
      : rows_(&rows), warnings_(&warnings) {
    std::vector<std::string> names;
    for (const io::column& each : rows.columns())
      names.push_back(each.name());
    for (const end_pair& each : end_pairs(names))
      proposed_.push_back({&rows.columns()[each.source], &rows.columns()[each.target]});
  }

  /// Nothing if the headings name no ends.
  [[nodiscard]] end_columns by_headings() const {
    const end_columns usual = usual_ends();
    const auto meets = [&](const end_columns& each) { return names_in(each).meet(); };
    if (usual && proposed_.size() <= 1 && (proposed_.empty() || is_same(proposed_[0], usual)))
      return checked(usual);
    const auto meeting = std::find_if(proposed_.begin(), proposed_.end(), meets);
    if (usual && (meeting == proposed_.end() || meets(usual) || !is_implausible(usual)))
      return with_rivals(checked(usual));
    if (usual)
      warn("the ends are read from " + meeting->cited() + ", because " + usual.cited() +
           " do not look like nodes");
    if (meeting != proposed_.end())
      return with_rivals(*meeting);
    return proposed_.empty() ? end_columns{} : with_rivals(checked(proposed_.front()));
  }

  /// Throws `file_error` if the ends cannot be told.
  [[nodiscard]] end_columns choose(const io::read_settings& settings) const {
    const auto named = [&](const std::string& name) {
      return name.empty() ? nullptr : &rows_->named(name);
    };
    end_columns ends{named(settings.source_column), named(settings.target_column)};
    if (ends.source == nullptr && ends.target == nullptr) {
      ends = by_headings();
      return ends ? ends : by_cells();
    }
    if (!ends)
      complete(ends);
    if (ends.source == ends.target)
      throw input_error("--source-column and --target-column name the same column");
    return ends;
  }

private:
  static constexpr std::string_view remedy =
      "name the ends with --source-column and --target-column";

  [[nodiscard]] shared_names names_in(const end_columns& ends) const {
    return {ends, rows_->size()};
  }

  static bool is_same(const end_columns& a, const end_columns& b) {
    return a.has(b.source) && a.has(b.target);
  }

  void warn(const std::string& cause) const {
    warnings_->add({"end-columns", rows_->file(), 0, cause, std::string(remedy)});
  }

  /// The only column with one of `names`, or null.
  [[nodiscard]] const io::column* only(std::string_view names) const {
    try {
      return rows_->find(names);
    } catch (const file_error&) {
      return nullptr; // there are several, so the other evidence decides
    }
  }

  [[nodiscard]] end_columns usual_ends() const {
    const end_columns plain{only("source"), only("target")};
    return plain ? plain : end_columns{only(io::headings::source), only(io::headings::target)};
  }

  static bool holds_fractions(const io::column& values) {
    const auto number = scan_decimal(values.first_text());
    return number && number->exponent < 0;
  }

  /// As a `Target` of 0.999, or a `Source` that is everywhere `vendor sheet`.
  [[nodiscard]] bool is_implausible(const end_columns& ends) const {
    return is_numeric(ends.source->first_text()) != is_numeric(ends.target->first_text()) ||
           holds_fractions(*ends.source) != holds_fractions(*ends.target) ||
           names_in(ends).in_either <= 2;
  }

  [[nodiscard]] end_columns checked(const end_columns& ends) const {
    if (holds_fractions(*ends.source) != holds_fractions(*ends.target) && !names_in(ends).meet())
      warn("the ends are read from " + ends.cited() + ", but one of them holds fractions");
    return ends;
  }

  /// Another pair that only spells the same nodes differently, as ids and names do, is no rival.
  [[nodiscard]] end_columns with_rivals(const end_columns& ends) const {
    const shared_names own = names_in(ends);
    for (const end_columns& other : proposed_) {
      if (is_same(other, ends))
        continue;
      if (const shared_names theirs = names_in(other);
          theirs.meet() && (theirs.in_either != own.in_either || !own.meet()) &&
          !(own.meet() && (ends.has(other.source) || ends.has(other.target)) &&
            theirs.in_both < own.in_both)) {
        warn("the ends are read from " + ends.cited() + ", but could be " + other.cited());
        break;
      }
    }
    return ends;
  }

  /// The other end, where the user has named one.
  void complete(end_columns& ends) const {
    const bool needs_source = ends.source == nullptr;
    const io::column*& missing = needs_source ? ends.source : ends.target;
    for (const end_columns& each : proposed_)
      if (missing == nullptr &&
          (needs_source ? each.target == ends.target : each.source == ends.source))
        missing = needs_source ? each.source : each.target;
    if (missing == nullptr)
      missing = only(needs_source ? io::headings::source : io::headings::target);
    if (missing == nullptr)
      throw file_error(rows_->file(), 0, "cannot tell the other end; " + std::string(remedy));
  }

  [[nodiscard]] end_columns by_cells() const {
    constexpr std::size_t most_columns = 24;
    const std::vector<io::column>& all = rows_->columns();
    const bool figure_is_third = all.size() > 2 && names_a_figure(all[2].name()) &&
                                 !names_a_figure(all[0].name()) && !names_a_figure(all[1].name());
    const end_columns first_two =
        figure_is_third ? end_columns{all.data(), &all[1]} : end_columns{};
    if (first_two && (rows_->size() < 3 || names_in(first_two).meet()))
      return first_two;
    std::vector<const io::column*> open;
    for (const io::column& each : all)
      if (open.size() < most_columns && !names_a_figure(each.name()) && !holds_fractions(each) &&
          !each.is_named("id|linkid|edgeid|no|index|column1"))
        open.push_back(&each);
    end_columns best = first_two;
    std::size_t most_shared = 0;
    std::vector<end_columns> opposite;
    for (auto a = open.begin(); a != open.end(); ++a)
      for (auto b = a + 1; b != open.end(); ++b) {
        const shared_names found = names_in({*a, *b});
        if (found.meet() && are_opposite((*a)->name(), (*b)->name()))
          opposite.push_back({*a, *b});
        if (found.meet() && found.in_both > most_shared) {
          best = {*a, *b};
          most_shared = found.in_both;
        }
      }
    if (opposite.size() == 1 && is_same(opposite[0], best))
      return opposite[0];
    if (!best)
      throw no_ends();
    warn("no headings name the ends, so they are read from " + best.cited());
    return best;
  }

  [[nodiscard]] file_error no_ends() const {
    std::vector<std::string_view> names;
    for (const io::column& each : rows_->columns())
      names.emplace_back(each.name());
    return {rows_->file(), 0,
            "cannot tell which of " + cite_some(names) + " are the ends; " + std::string(remedy)};
  }

  const io::table* rows_;
  io::warning_list* warnings_;
  std::vector<end_columns> proposed_;
};

} // namespace netrel::detail::io
