// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/csv.hpp>
#include <netrel/io/detail/chance_doubts.hpp>
#include <netrel/io/detail/element_rows.hpp>
#include <netrel/io/detail/ends.hpp>
#include <netrel/io/detail/service.hpp>
#include <netrel/io/detail/spellings.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The tables that go beside a network: of nodes, and of shared risks.
namespace netrel::detail::io {

[[nodiscard]] inline bool names_a_place(std::string_view name) {
  const std::vector<word> words = words_of(name);
  return !words.empty() && (is_place(words) || joined(words) == "busi"); // MATPOWER's `bus_i`
}

[[nodiscard]] inline bool heads_nodes(const std::vector<std::string>& names) {
  return std::any_of(names.begin(), names.end(), [](const std::string& name) {
    return names_a_place(name) || names_a_figure(name);
  });
}

/// Whether any of the first cells of a column names a node.
[[nodiscard]] inline bool holds_nodes(const io::network& net, const io::column& values,
                                      std::size_t rows) {
  const auto names = sample_names(values, rows);
  return std::any_of(names.begin(), names.end(),
                     [&](std::string_view name) { return net.has_node(name); });
}

/// Of the columns whose headings could name the nodes, the first whose cells do.
[[nodiscard]] inline const io::column& node_name_column(io::network& net, const io::table& rows) {
  if (rows.size() == 0 && rows.columns().empty())
    throw file_error(rows.file(), 0, "the table has no nodes");
  std::vector<const io::column*> candidates;
  for (const std::string_view choice : {"node|nodeid|vertex", "id", "site|name|nodename", "label"})
    for (const io::column& each : rows.columns())
      if (each.is_named(choice))
        candidates.push_back(candidates.empty() ? rows.find(choice) : &each);
  for (const io::column& each : rows.columns())
    if (names_a_place(each.name()))
      candidates.push_back(&each);
  const io::column& first = rows.columns().front();
  if (candidates.empty() || !names_a_figure(first.name()))
    candidates.push_back(&first);
  const auto found =
      std::find_if(candidates.begin(), candidates.end(),
                   [&](const io::column* each) { return holds_nodes(net, *each, rows.size()); });
  if (found == candidates.end())
    return *candidates.front();
  if (*found != candidates.front() && !names_a_place((*found)->name()))
    net.warnings.add({"node-column", rows.file(), 0,
                      "the nodes are read from column " + cite((*found)->name()) + ", because " +
                          cite(candidates.front()->name()) + " names none",
                      "head the right column node"});
  return **found;
}

[[nodiscard]] inline bool looks_like_probabilities(const io::column& values, std::size_t rows) {
  const bool in_percent = values.unit() == "%";
  return all_within(values, rows, 0, in_percent ? 100 : 1) &&
         (in_percent || has_fraction(values, rows)) && !names_other_figure(values);
}

/// A table's only numbers were surely meant for something, so a vague name does not excuse them.
inline void warn_of_lone_figure(const io::table& rows, const io::column& names,
                                io::warning_list& warnings) {
  const io::column* lone = nullptr;
  for (const io::column& each : rows.columns())
    if (&each != &names && is_numeric(each.first_text()) && std::exchange(lone, &each) != nullptr)
      return;
  if (lone != nullptr &&
      has_word(words_of(lone->name()), "weight|weights|w|score|value|val|rating|level|factor") &&
      !meaning_of(*lone).foreign && all_within(*lone, rows.size(), 0, 1) &&
      !all_within(*lone, rows.size(), 1, 1))
    warnings.add({"node-unused", rows.file(), lone->line(lone->rows().front()),
                  "column " + cite(lone->name()) +
                      " may hold probabilities, but is not read, so the nodes count as perfect",
                  std::string(node_kind.options)});
}

/// A node without a probability is perfect, so one that was meant but missed would go unnoticed.
/// `settings` are the nodes'.
inline void check_lost_probabilities(const io::table& rows, const io::column& names,
                                     const io::model_settings& settings,
                                     io::warning_list& warnings) {
  if (!settings.link_p.empty() || !settings.p_column.empty() || !settings.q_column.empty())
    return;
  const chance_sources sources(rows, settings);
  std::vector<const io::column*> expected;
  for (const io::column& each : rows.columns())
    if (sources.uses(each) || meaning_of(each).rank == certainty::usual)
      expected.push_back(&each);
  for (std::size_t row = 0; !expected.empty() && row < rows.size(); ++row)
    if (std::all_of(expected.begin(), expected.end(),
                    [&](const io::column* each) { return each->text(row).empty(); }))
      throw rows.fault(row, "the probability is missing; write 1 for a perfect node");
  for (const io::column& each : rows.columns())
    if (expected.empty() && &each != &names && looks_like_probabilities(each, rows.size()))
      throw each.fault(each.rows().front(),
                       "these look like probabilities; name the column p for the chance of working "
                       "or q for that of failing, or give --node-p-column or --node-q-column");
  if (expected.empty() && sources.unused.empty())
    warn_of_lone_figure(rows, names, warnings);
}

class group_table_reader {
public:
  group_table_reader(io::network& net, const io::text_file& file)
      : net_(&net),
        rows_(read_table(file, {.keys = {usual_names, io::headings::source}}, heads_groups).rows),
        data_(file.name), names_(rows_.find(usual_names)) {
    for (const io::column& each : rows_.columns())
      if (names_ == nullptr && names_a_group(each.name()))
        names_ = &each;
    if (names_ == nullptr)
      names_ = &rows_.require(usual_names);
    choose_members();
  }

  void read() {
    const io::link_lookup links_between(*net_);
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      io::group& members = groups_[group_of_.emplace_back(number_of(row))];
      const std::size_t from = node_in(*net_, rows_, *ends_.source, row);
      if (ends_.target == nullptr || ends_.target->text(row).empty()) {
        members.nodes.push_back(from);
        continue;
      }
      const auto found = links_between(from, node_in(*net_, rows_, *ends_.target, row));
      if (found.empty())
        throw rows_.fault(row, "there is no link from " + cite(ends_.source->text(row)) + " to " +
                                   cite(ends_.target->text(row)));
      members.links.insert(members.links.end(), found.begin(), found.end());
    }
    copy_values();
    warn_of_idle_elements(rows_, "group", net_->warnings);
    net_->groups = std::move(groups_);
    net_->group_data = std::move(data_);
  }

private:
  static constexpr std::string_view usual_names = "group|risk|riskgroup|sharedrisk|srlg|srg";

  static bool names_a_group(std::string_view name) {
    std::vector<word> words = words_of(name);
    std::erase_if(words, [](const word& w) { return is_one_of(w.text, "id|name|no|number"); });
    return is_one_of(joined(words), usual_names) ||
           is_one_of(joined(words), "sharedriskgroup|sharedrisklinkgroup|duct|conduit|trench|"
                                    "corridor|commoncause|ccf|ccfgroup|gruppe");
  }

  static bool heads_groups(const std::vector<std::string>& names) {
    return std::any_of(names.begin(), names.end(), names_a_group);
  }

  void choose_members() {
    ends_ = end_chooser(rows_, net_->warnings).by_headings();
    if (ends_)
      return;
    ends_.source = rows_.find(io::headings::source);
    for (const io::column& each : rows_.columns())
      if (ends_.source == nullptr && &each != names_ &&
          (names_a_place(each.name()) || each.is_named("member")))
        ends_.source = &each;
    if (ends_.source == nullptr)
      ends_.source = &rows_.require(io::headings::source);
    ends_.target = rows_.find(io::headings::target);
    for (const io::column& each : rows_.columns())
      if (ends_.target == nullptr && &each != names_ && &each != ends_.source &&
          !gives_probability(each) && holds_nodes(*net_, each, rows_.size()))
        net_->warnings.add({"group-target", rows_.file(), 0,
                            "column " + cite(each.name()) +
                                " names nodes but is not read, so each row stands for a node and "
                                "not a link",
                            "if it is the links' other end, head it target"});
  }

  [[nodiscard]] std::size_t number_of(std::size_t row) {
    const std::string_view name = name_in(rows_, *names_, row);
    const auto [entry, is_new] = numbers_.emplace(name, groups_.size());
    if (is_new) {
      groups_.push_back({std::string(name)});
      data_.add_row(rows_.line(row));
      if (const auto alike = spellings_.emplace(spelling_key(name), name); !alike.second)
        net_->warnings.add({"group-spelling", rows_.file(), rows_.line(row),
                            spelt_twice("groups", alike.first->second, name),
                            std::string(spell_alike)});
    }
    return entry->second;
  }

  /// Where no column gives a probability all are kept, so that the error can name them.
  void copy_values() {
    const chance_sources sources(rows_);
    const bool has_usual = std::any_of(rows_.columns().begin(), rows_.columns().end(), is_usual);
    const auto note = [&](const io::column& each, const char* role) {
      net_->taken_columns.push_back({"group", each.name(), role});
    };
    for (const io::column& each : rows_.columns()) {
      if (&each == names_ || ends_.has(&each))
        note(each, &each == names_ ? "the group" : "a member");
      else if (is_usual(each) || (sources.uses(each) && !(has_usual && is_chance(each))))
        copy_agreed(each);
      else if (sources.recipes.empty())
        copy_column(data_, each, group_of_);
      else
        note(each, "");
    }
  }

  static bool is_usual(const io::column& values) {
    return meaning_of(values).rank == certainty::usual;
  }

  /// The rows of one group that give a value must agree on it.
  void copy_agreed(const io::column& values) {
    const read_column read{&values, meaning_of(values)};
    const auto agree = [&](std::size_t a, std::size_t b) {
      if (values.text(a) == values.text(b))
        return true;
      if (read.means.is_chance())
        return share_in<long double>(read, a) == share_in<long double>(read, b);
      return !has_own_unit(values.text(a)) && !has_own_unit(values.text(b)) &&
             values.number<long double>(a) == values.number<long double>(b);
    };
    std::map<std::size_t, std::size_t> first_rows;
    for (const std::size_t row : values.rows())
      if (const std::size_t first = first_rows.emplace(group_of_[row], row).first->second;
          !agree(row, first))
        throw values.fault(row, "group " + cite(names_->text(row)) + " has " +
                                    cite(values.text(row)) + " here but " +
                                    cite(values.text(first)) + " on line " +
                                    std::to_string(values.line(first)));
    copy_column(data_, values, group_of_);
  }

  io::network* net_;
  io::table rows_;
  io::table data_;
  const io::column* names_;
  end_columns ends_;
  std::vector<io::group> groups_;
  std::vector<std::size_t> group_of_;
  std::map<std::string_view, std::size_t> numbers_;
  std::map<std::string, std::string_view> spellings_;
};

} // namespace netrel::detail::io
