// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/scenario.hpp>
#include <netrel/io/detail/chance_doubts.hpp>
#include <netrel/io/detail/chances.hpp>
#include <netrel/io/detail/change_store.hpp>
#include <netrel/io/detail/element_rows.hpp>
#include <netrel/io/detail/named_elements.hpp>
#include <netrel/io/detail/spellings.hpp>
#include <netrel/io/detail/unused_columns.hpp>
#include <netrel/io/format_number.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// The cells of a table of scenarios, and the elements that they are for.
template <Scalar T>
struct scenario_cells {
  change_store<T> store;
  std::vector<std::vector<id>> sets{};
  element_row row{};

  /// Calls `visit(element, change)`. Where a scenario has just as many rows for two nodes as there
  /// are links between them, each row is for one link in turn.
  void for_each(std::size_t scenario,
                const std::invocable<id, const stored_change<T>&> auto& visit) const {
    std::vector<stored_change<T>> changes;
    store.load(scenario, changes);
    std::map<id, std::pair<std::size_t, std::size_t>> parallels; // their rows, and the turn
    for (const stored_change<T>& change : changes)
      if (sets[change.named].size() > 1)
        ++parallels[change.named].first;
    for (const stored_change<T>& change : changes) {
      std::span<const id> elements = sets[change.named];
      if (elements.size() > 1 && parallels[change.named].first == elements.size())
        elements = elements.subspan(parallels[change.named].second++, 1);
      for (const id element : elements.first(change.line == 0 ? 0 : elements.size()))
        visit(element, change);
    }
  }

  void load(std::size_t number, scenario<T>& into) const {
    for_each(number, [&](id e, const stored_change<T>& change) {
      if (row.is_link(e))
        into.links.push_back({e, change.chance});
      else if (row.is_group(e))
        into.groups.push_back({e - row.group(0), change.chance});
      else
        into.nodes.push_back({e - row.node(0), change.chance});
    });
  }
};

/// Takes a table of scenarios block by block.
template <Scalar T>
class scenario_reader {
public:
  /// `net` must outlive it.
  scenario_reader(std::string file, const io::network& net, std::span<const io::link> proposed,
                  std::size_t most_bytes)
      : file_(std::move(file)), net_(&net), elements_(net, proposed),
        cells_(new scenario_cells<T>{change_store<T>(most_bytes)}) {}

  /// As `for_each_block` calls it.
  std::size_t take(const io::text_file& block, std::size_t shift) {
    io::warning_list of_headings;
    const scenario_columns table(block, of_headings);
    shift_ = shift;
    if (table.is_wide) {
      take_wide(table);
    } else {
      const chance_columns<T> chances(table.values);
      chance_doubts(table.values, scenario_kind, of_headings)
          .check_headings(chances.sources(), false);
      are_rates_ = table.are_rates;
      for (std::size_t row = 0; row < table.values.size(); ++row)
        take_long(table, chances, row);
    }
    if (shift == 0)
      warnings_.add(of_headings);
    return table.values.size() == 0 ? 0 : table.values.line(0);
  }

  [[nodiscard]] scenario_set<T> finish() {
    if (names_.empty())
      throw file_error(file_, 0, "the table has no scenario");
    cells_->store.close();
    cells_->sets = elements_.sets();
    cells_->row = elements_.row();
    refuse_contradictions();
    return {names_.size(),
            [cells = cells_](std::size_t number, scenario<T>& into) { cells->load(number, into); },
            checked_weights()};
  }

  [[nodiscard]] const std::vector<std::string>& names() const noexcept { return names_; }
  [[nodiscard]] const io::warning_list& warnings() const noexcept { return warnings_; }

private:
  static constexpr element_kind scenario_kind{"scenario", "head the column p or q"};

  struct scenario_facts {
    std::size_t line = 0; ///< Of its weight, or else of its first row.
    std::optional<T> weight{};
    std::string weight_text{};
  };

  [[nodiscard]] id scenario_named(std::string_view name, std::size_t line) {
    if (const auto known = numbers_.find(name); known != numbers_.end())
      return known->second;
    if (const auto alike = spellings_.emplace(spelling_key(name), count(names_)); !alike.second)
      warnings_.add({"scenario-spelling", file_, line,
                     spelt_twice("scenarios", names_[alike.first->second], name),
                     std::string(spell_alike)});
    names_.emplace_back(name);
    facts_.push_back({line});
    return numbers_[names_.back()] = count(names_) - 1;
  }

  void take_weight(id scenario, const io::column& cells, std::size_t row, bool in_percent) {
    scenario_facts& facts = facts_[scenario];
    const std::string_view text = cells.text(row);
    if (text.empty() || text == facts.weight_text)
      return;
    T weight = amount_in<T>(cells, row).value_or(T(0));
    if (in_percent && !text.ends_with('%'))
      weight = weight / T(100);
    if (!std::isfinite(approximate(weight)))
      throw cells.fault(row, cite(text) + " is too large");
    if (facts.weight && *facts.weight != weight)
      throw cells.fault(row, "scenario " + cite(names_[scenario]) + " has " + cite(text) +
                                 " here but " + cite(facts.weight_text) + " on line " +
                                 std::to_string(facts.line));
    facts = {cells.line(row) + shift_, std::move(weight), std::string(text)};
  }

  void take_long(const scenario_columns& table, const chance_columns<T>& chances, std::size_t row) {
    const std::size_t line = table.values.line(row) + shift_;
    const id scenario =
        scenario_named(table.scenario ? name_in(table.values, *table.scenario, row) : "1", line);
    if (table.weight)
      take_weight(scenario, *table.weight, row, table.weight->unit() == "%");
    const std::optional<id> named = elements_.number(table, row, warnings_);
    std::optional<probability<T>> chance = chances(row, !named);
    if (named && !chance)
      throw table.values.fault(row, "the row has no probability" +
                                        (chances.sources().any() ? "" : near_misses(table.values)));
    if (chance && !named)
      throw table.values.fault(row, "the row has a probability, but names no link or node");
    if (named)
      cells_->store.add({scenario, *named, line, std::move(*chance)});
  }

  void take_wide(const scenario_columns& table) {
    const std::vector<io::column>& columns = table.values.columns();
    for (std::size_t i = names_.size(); i < columns.size(); ++i)
      (void)scenario_named(columns[i].name(), 0);
    for (std::size_t row = 0; row < table.values.size(); ++row) {
      if (take_row_of_weights(table, row))
        continue;
      const std::optional<id> named = elements_.number(table, row, warnings_);
      if (!named)
        throw table.values.fault(row, "the row names no link or node; if it has the scenarios' "
                                      "weights, start it with weight or rate");
      for (id scenario = 0; scenario < count(columns); ++scenario) {
        const io::column& cells = columns[scenario];
        auto chance = is_missing_value(cells.text(row)) ? std::nullopt : cells.chance<T>(row);
        if (chance)
          cells_->store.add({scenario, *named, cells.line(row) + shift_, std::move(*chance)});
        else if (elements_.sets()[*named].size() > 1)
          cells_->store.add({scenario, *named});
      }
    }
  }

  [[nodiscard]] bool take_row_of_weights(const scenario_columns& table, std::size_t row) {
    for (const auto* names : {&table.source, &table.target, &table.node, &table.group}) {
      const std::string_view name = *names ? (*names)->text(row) : "";
      const auto are_rates = heads_rates(name, file_, table.values.line(row));
      if (!are_rates || net_->has_node(name))
        continue;
      are_rates_ = *are_rates;
      for (id scenario = 0; scenario < count(names_); ++scenario)
        take_weight(scenario, table.values.columns()[scenario], row, heading(name).unit == "%");
      return true;
    }
    return false;
  }

  void refuse_contradictions() const {
    std::vector<stored_change<T>> last(cells_->row.size(), {no_id});
    for (std::size_t number = 0; number < names_.size(); ++number)
      cells_->for_each(number, [&](id element, const stored_change<T>& change) {
        if (last[element].number == change.number && last[element].chance != change.chance)
          throw file_error(file_, change.line,
                           "scenario " + cite(names_[number]) +
                               " gives this element another probability on line " +
                               std::to_string(last[element].line));
        last[element] = change;
      });
  }

  [[nodiscard]] scenario_weights<T> checked_weights() const {
    if (!are_rates_ &&
        std::ranges::none_of(facts_, [](const auto& f) { return f.weight.has_value(); }))
      return {};
    scenario_weights<T> weights{{}, are_rates_};
    compensated_sum<double> sum;
    for (std::size_t number = 0; const scenario_facts& facts : facts_) {
      if (!facts.weight)
        throw file_error(file_, facts.line,
                         "scenario " + cite(names_[number]) + " has no " +
                             (are_rates_ ? "rate" : "weight"));
      weights.values.push_back(*facts.weight);
      sum += approximate(*facts.weight);
      ++number;
    }
    if (are_rates_ && sum.value() == 0)
      throw file_error(file_, facts_.front().line, "the rates of the scenarios are all 0");
    if (are_rates_ || std::abs(sum.value() - 1) <= scenario_weights<T>::slack)
      return weights;
    for (const io::warning& each : warnings_)
      if (each.kind == "scenario-spelling") // the likelier cause
        throw file_error(file_, each.line, each.message());
    throw file_error(file_, facts_.back().line,
                     "the weights of the scenarios add up to " + io::format_number(sum.value(), 7) +
                         ", not 1; give the rest to a scenario that changes nothing, or if they "
                         "are events a year, head them rate");
  }

  std::string file_;
  const io::network* net_;
  named_elements elements_;
  std::shared_ptr<scenario_cells<T>> cells_;
  std::vector<std::string> names_;
  std::vector<scenario_facts> facts_;
  std::map<std::string, id, std::less<>> numbers_;
  std::map<std::string, id> spellings_;
  io::warning_list warnings_;
  std::size_t shift_ = 0;
  bool are_rates_ = false;
};

} // namespace netrel::detail::io
