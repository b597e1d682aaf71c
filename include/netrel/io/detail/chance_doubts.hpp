// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/chances.hpp>
#include <netrel/io/detail/unused_columns.hpp>
#include <netrel/io/warning.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// What is doubtful about the columns that give probabilities, and about those that do not.
namespace netrel::detail::io {

/// Links, nodes or groups, and the options that name their columns.
struct element_kind {
  std::string_view noun;
  std::string_view options;
};
inline constexpr element_kind link_kind{"link", "name the column with --p-column or --q-column"};
inline constexpr element_kind node_kind{
    "node", "name the column with --node-p-column or --node-q-column, or give --node-p"};
inline constexpr element_kind group_kind{"group", "head the column p or q"};
inline constexpr element_kind row_kind{"row", group_kind.options};

class chance_doubts {
public:
  chance_doubts(const io::table& data, const element_kind& kind, io::warning_list& into)
      : data_(&data), kind_(&kind), into_(&into) {}

  /// For a table in which a low chance is no surprise, and other columns have roles of their own.
  void check_headings(const chance_sources& sources, bool is_named) const {
    for (const recipe& each : sources.recipes) {
      for (const read_column* part : each.columns())
        check_heading(*part, is_named);
      if (each.works)
        check_percentages(each.works);
      if (each.failure)
        check_times(each);
    }
  }

  /// For a table of links, where the nodes count as perfect.
  void check_node_columns() const {
    constexpr std::string_view node_words =
        "node|site|bus|router|device|station|source|src|dst|from";
    for (const io::column& each : data_->columns()) {
      std::vector<word> words = words_of(each.name());
      if (std::erase_if(words, [&](const word& w) { return is_one_of(w.text, node_words); }) == 0)
        continue;
      if (const meaning means = meaning_of(joined(words, " "));
          means.is_chance() && means.rank != certainty::unusable && each.rough(0))
        warn("of-nodes", {&each}, whole_column,
             "seems to speak of nodes, but they count as perfect",
             "give their probabilities in a table of their own, with --nodes");
    }
  }

  /// `is_named` tells that the user named the column, which settles its sense.
  void check(const chance_sources& sources, bool is_named) const {
    check_headings(sources, is_named);
    for (const recipe& each : sources.recipes)
      if (!each.failure && !is_named)
        check_sense(each);
    if (sources.recipes.empty() && kind_ == &node_kind)
      check_perfect_nodes(sources);
    else if (!sources.recipes.empty())
      check_rivals(sources);
    if (kind_ == &node_kind)
      check_markers(sources);
  }

private:
  static constexpr std::size_t whole_column = npos;

  /// A marker such as `NaN` leaves a node perfect, which may hide a failed look-up.
  void check_markers(const chance_sources& sources) const {
    for (std::size_t row = 0; row < data_->size() && !sources.recipes.empty(); ++row) {
      const read_column& first = sources.recipes.front().works   ? sources.recipes.front().works
                                 : sources.recipes.front().fails ? sources.recipes.front().fails
                                                                 : sources.recipes.front().failure;
      const auto gives = [&](const recipe& each) {
        return each.works.has(row) || each.fails.has(row) || each.failure.has(row);
      };
      if (is_missing_value(first.values->text(row)) &&
          std::none_of(sources.recipes.begin(), sources.recipes.end(), gives))
        warn("no-value", first, row,
             "has " + cite(first.values->text(row)) + ", so the node counts as perfect",
             "write its probability, or 1");
    }
  }

  void warn(std::string_view topic, const read_column& about, std::size_t row,
            const std::string& cause, std::string_view remedy) const {
    into_->add({std::string(kind_->noun) + '-' + std::string(topic), about.values->file(),
                about.values->line(row), "column " + about.cited() + ' ' + cause,
                std::string(remedy)});
  }

  void check_heading(const read_column& used, bool is_named) const {
    const meaning& means = used.means;
    if (is_named) {
      if (means.foreign)
        warn("heading", used, whole_column,
             "is read as " + std::string(role_of(means.what)) +
                 ", though its unit is that of something else",
             "if that is right, take the unit out of the heading");
    } else if (!used.values->doubt().empty()) {
      warn("heading", used, whole_column, used.values->doubt(),
           means.is_chance()
               ? "head it availability or unavailability, or " + std::string(kind_->options)
               : "write the unit in the heading, as in (h) or (years)");
    } else if (is_physical(used)) {
      warn("heading", used, whole_column,
           "is read as " + std::string(role_of(means.what)) +
               ", but beside these columns may be a flow, a load or a pressure",
           kind_->options);
    } else if (means.rank == certainty::doubtful) {
      warn("heading", used, whole_column,
           "is read as " + std::string(role_of(means.what)) +
               (means.unknown.empty() ? ", but may mean something else"
                                      : ", though " + cite(means.unknown) + " is not understood"),
           means.is_chance() ? kind_->options
                             : "if that is right, head it MTBF, MTTR or failure "
                               "rate, with the unit in brackets");
    }
  }

  /// Engineers of power and water mean something else by a capital P or Q.
  [[nodiscard]] bool is_physical(const read_column& used) const {
    return is_one_of(used.values->name(), "P|Q") &&
           (data_->has("r|vm|kv|voltage|diameter|roughness|elevation|pressure") ||
            (kind_ == &node_kind && data_->has("v")) ||
            std::any_of(data_->columns().begin(), data_->columns().end(),
                        [](const io::column& each) {
                          return each.is_named("p|q") && meaning_of(each).foreign;
                        }));
  }

  /// A spreadsheet saves 99.95% as 0.9995 when the cell's format is lost.
  void check_percentages(const read_column& works) const {
    if (works.means.in.size != scale{1, 1, -2})
      return;
    for (std::size_t row = 0; row < data_->size(); ++row) {
      const std::string_view cell = works.values->text(row);
      if (const auto number = cell.ends_with('%') ? std::nullopt : scan_decimal(cell);
          number && number->is_probability() && !number->digits.empty())
        warn("percent", works, row,
             "is in percent, so " + cite(cell) + " is read as " + std::string(cell) + "%",
             "if it is a fraction, take the % out of the heading; if not, write % in the cell");
    }
  }

  /// Few elements are down nearly all the time, so such a column probably has the other sense.
  void check_sense(const recipe& chances) const {
    constexpr double rare = 0.1;
    const read_column& used = chances.works ? chances.works : chances.fails;
    if ((chances.works && chances.fails) || is_one_of(used.values->name(), "p|q") ||
        !used.values->doubt().empty() || used.means.in.given || used.means.nines ||
        !has_fraction(*used.values, data_->size()))
      return;
    if (chances.works ? all_within(*used.values, data_->size(), 0, rare)
                      : all_within(*used.values, data_->size(), 1 - rare, 1))
      warn("sense", used, whole_column,
           "is read as " + std::string(role_of(used.means.what)) + ", so every " +
               std::string(kind_->noun) + " is down at least 90% of the time",
           kind_->options);
  }

  void check_times(const recipe& times) const {
    const auto has_unit = [](const read_column& of, std::size_t row) {
      return !of || of.means.in.given || has_own_unit(of.values->text(row));
    };
    const bool is_rate = times.failure.means.what == quantity::failure_rate;
    const bool alike =
        times.repair && is_rate == (times.repair.means.what == quantity::repair_rate);
    constexpr double least_ratio = 4; // an availability of 80%
    std::size_t mostly_down = 0;
    for (std::size_t row = 0; row < data_->size(); ++row) {
      if (!times.failure.has(row) || (times.repair && !times.repair.has(row)))
        continue;
      const bool first = has_unit(times.failure, row);
      const bool second = has_unit(times.repair, row);
      if (first != second || (!first && !alike))
        return warn_of_unit(first ? times.repair : times.failure, row);
      if (!first && !is_rate && mostly_down == row &&
          times.failure.values->rough(row).value_or(0) <
              least_ratio * times.repair.values->rough(row).value_or(0))
        ++mostly_down;
    }
    const bool is_bare = times.repair && !has_unit(times.failure, 0);
    if (mostly_down == data_->size() || (is_bare && stated_units(*data_, in_hours).size() > 1))
      warn("unit", times.failure, whole_column,
           "is read in the unit of " + times.repair.cited() + ", but it looks as if they differed",
           "write the units in the headings, as in MTBF (years) and MTTR (h)");
  }

  void warn_of_unit(const read_column& bare, std::size_t row) const {
    const bool is_rate = bare.means.in.time < 0;
    const scale& size = bare.means.in.size;
    warn("unit", bare, row,
         "has no unit, and is read " + std::string(!is_rate          ? "in hours"
                                                   : size == scale{} ? "as a rate an hour"
                                                   : size == scale{1, hours_a_year}
                                                       ? "as a rate a year"
                                                       : "in the unit of the other rate"),
         is_rate ? "write the unit in the heading, as in (1/yr), (1/h) or (FIT)"
                 : "write the unit in the heading, as in (h) or (years)");
  }

  /// A node without a probability is perfect, so one that was meant but missed would go unnoticed.
  void check_perfect_nodes(const chance_sources& sources) const {
    constexpr double reliable = 0.8;
    const std::size_t rows = data_->size();
    for (const read_column& each : sources.unused)
      into_->add({"node-unused", each.values->file(), 0,
                  "the nodes count as perfect, because column " + why_unused(each),
                  std::string(kind_->options)});
    for (const io::column& each : data_->columns())
      if (sources.unused.empty() &&
          (all_within(each, rows, reliable, 1) || all_within(each, rows, 100 * reliable, 100)) &&
          has_fraction(each, rows) && !names_other_figure(each))
        warn("unused", {&each}, whole_column,
             "looks like availabilities, but is not read, so the nodes count as perfect",
             kind_->options);
  }

  /// Another column could have given the chances, and says something else.
  void check_rivals(const chance_sources& sources) const {
    const recipe& used = sources.recipes.front();
    const auto check_one = [&](const read_column& rival) {
      if (!rival || !rival.means.is_chance() || rival.means.rank == certainty::unusable ||
          has_word(words_of(rival.values->name()), goal_words))
        return;
      // `power availability` may be that of another part, which must work too.
      const bool is_qualified =
          rival.means.rank == certainty::doubtful && !rival.means.unknown_unit;
      if (is_qualified || (used.failure ? rival.means.unknown_unit : differs(used, rival)))
        warn("rival", rival, whole_column,
             "could give the probabilities too, but " + used.columns().front()->cited() +
                 " is read",
             kind_->options);
    };
    std::for_each(sources.unused.begin(), sources.unused.end(), check_one);
    for (const recipe& later : std::span(sources.recipes).subspan(1)) {
      check_one(later.works);
      check_one(later.fails);
      if (!used.failure && later.repair)
        check_against_times(used.works ? used.works : used.fails, later);
    }
  }

  /// A sheet often rounds the availability that it works out, so only a wide gap is told. The
  /// first rows are enough to show a wrong unit or another quantity.
  void check_against_times(const read_column& used, const recipe& times) const {
    constexpr std::size_t sampled_rows = 200;
    constexpr double wide = 2;
    try {
      const chance_columns<double> read(*data_);
      for (std::size_t row = 0; row < std::min(data_->size(), sampled_rows); ++row) {
        if (!used.has(row) || !times.failure.has(row) || !times.repair.has(row))
          continue;
        const double given = failing(used, row);
        const double derived = read.by_times(times, row).q;
        if (std::max(given, derived) > wide * std::min(given, derived))
          warn("times-differ", used, row,
               "is read, but " + times.failure.cited() + " and " + times.repair.cited() +
                   " give another probability",
               "take out the wrong one, or " + std::string(kind_->options));
      }
    } catch (const input_error&) {
      return; // then they could not have given one
    }
  }

  [[nodiscard]] static double failing(const read_column& of, std::size_t row) {
    const probability<double> share = share_in<double>(of, row);
    return of.means.what == quantity::failing ? share.p : share.q;
  }

  [[nodiscard]] bool differs(const recipe& used, const read_column& rival) const {
    const read_column& own = used.works ? used.works : used.fails;
    constexpr double rounding = 0.05; // of a downtime that a sheet works out and shows
    try {
      for (std::size_t row = 0; row < data_->size(); ++row)
        if (own.has(row) && rival.has(row) &&
            std::abs(failing(own, row) - failing(rival, row)) >
                chance_tolerance + rounding * failing(own, row))
          return true;
    } catch (const input_error&) {
      return false; // then it could not have given them
    }
    return false;
  }

  const io::table* data_;
  const element_kind* kind_;
  io::warning_list* into_;
};

} // namespace netrel::detail::io
