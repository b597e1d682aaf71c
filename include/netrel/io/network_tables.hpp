#pragma once

#include <netrel/io/csv.hpp>
#include <netrel/io/network.hpp>

#include <cstddef>
#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace netrel::detail::reading {

inline constexpr std::size_t no_row = std::numeric_limits<std::size_t>::max();

/// Gives row i of `into` the value in row `rows[i]` of `from`, and leaves it for `no_row`.
inline void copy_column(io::table& into, const io::column& from,
                        const std::vector<std::size_t>& rows) {
  io::column& old = into[from.name()];
  io::column merged(from.name(), from.file());
  merged.set_mark(from.mark());
  for (std::size_t i = 0; i < rows.size() && !(from.empty() && old.empty()); ++i) {
    if (rows[i] != no_row && !from.text(rows[i]).empty())
      merged.set(i, from.text(rows[i]), from.line(rows[i]));
    else
      merged.set(i, old.text(i));
  }
  old = std::move(merged);
}

[[nodiscard]] inline std::string_view name_in(const io::table& rows, const io::column& names,
                                              std::size_t row) {
  if (names.text(row).empty())
    throw rows.fault(row, "column " + cite(names.name()) + " is empty");
  return names.text(row);
}

/// Copies all but the `names` column to the nodes; `rows` has each node's row.
inline void describe_nodes(io::network& net, const io::table& from, const io::column& names,
                           const std::vector<std::size_t>& rows) {
  for (const io::column& each : from.columns()) {
    if (&each == &names || each.is_named("element"))
      continue;
    if (each.is_named("label")) {
      for (std::size_t v = 0; v < rows.size(); ++v)
        if (rows[v] != no_row)
          net.set_label(v, each.text(rows[v]));
    } else if (std::any_of(rows.begin(), rows.end(), [&](std::size_t row) {
                 return row != no_row && !each.text(row).empty();
               })) {
      copy_column(net.node_data, each, rows);
    }
  }
}

inline void claim_row(std::vector<std::size_t>& rows, std::size_t node, const io::table& from,
                      std::size_t row) {
  rows.resize(std::max(rows.size(), node + 1), no_row);
  if (rows[node] != no_row)
    throw from.fault(row, "this node is already on line " + std::to_string(from.line(rows[node])));
  rows[node] = row;
}

} // namespace netrel::detail::reading

namespace netrel::io {

/// Reads a table of links: `source`, `target`, and any other columns. A row whose `element` column
/// says `node` describes the node in `source` instead. Linear time. Throws `file_error`.
[[nodiscard]] inline network parse_link_table(const text_file& file,
                                              const read_settings& settings = {}) {
  using namespace detail::reading;
  const table rows = parse_table(file, {{headings::source, headings::target},
                                        {headings::source, headings::target, headings::p}});
  const column& sources = rows.require(headings::source);
  const column& targets = rows.require(headings::target);
  const column* directed = rows.find(headings::directed);
  const column* element = rows.find("element");

  network net(file.name);
  std::vector<std::size_t> link_rows;
  std::vector<std::size_t> node_rows;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::size_t line = rows.line(row);
    const std::size_t from = net.add_node(name_in(rows, sources, row), line);
    if (element != nullptr && element->text(row) == "node" && targets.text(row).empty()) {
      claim_row(node_rows, from, rows, row);
      continue;
    }
    const std::size_t to = net.add_node(name_in(rows, targets, row), line);
    const auto one_way = directed == nullptr ? std::nullopt : directed->flag(row);
    net.add_link(from, to, one_way.value_or(settings.directed), line);
    link_rows.push_back(row);
  }
  if (net.node_count() == 0)
    throw file_error(file.name, 0, "the table has no links");
  for (const column& each : rows.columns())
    if (&each != &sources && &each != &targets && &each != directed &&
        (&each != element || node_rows.empty()))
      copy_column(net.link_data, each, link_rows);
  describe_nodes(net, rows, sources, node_rows);
  return net;
}

/// Adds the columns of a table of nodes to the nodes that its `node` column names. Linear time.
/// Throws `file_error` for a node that is unknown or listed twice.
inline void add_node_table(network& net, const text_file& file) {
  using namespace detail::reading;
  const table rows = parse_table(file, {{headings::node}, {headings::node, headings::p}});
  const column* names = nullptr;
  for (const std::string_view choice : {"node|nodeid|vertex", "id", "site|name|nodename", "label"})
    names = names == nullptr ? rows.find(choice) : names;
  if (names == nullptr)
    throw file_error(file.name, 0, "the table has no nodes");
  std::vector<std::size_t> node_rows(net.node_count(), no_row);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    static_cast<void>(name_in(rows, *names, row));
    claim_row(node_rows, net.node(*names, row), rows, row);
  }
  describe_nodes(net, rows, *names, node_rows);
  for (const column& each : rows.columns()) // a listed node's empty cell is a missing value
    if (each.is_named(headings::p) || each.is_named(headings::q))
      for (std::size_t row = 0; row < rows.size() && !each.empty(); ++row)
        if (each.text(row).empty() && rows.find(headings::mtbf) == nullptr)
          throw rows.fault(row, "column " + cite(each.name()) +
                                    " is empty; write 1 for a perfect node, or leave its row out");
}

/// Sets the shared risks from rows of `group,p,source,target`. A row with no target names a node;
/// one with a target names every link from the source to it. A group's other values need stand in
/// only one of its rows. Takes O(n log n). Throws `file_error`.
inline void add_group_table(network& net, const text_file& file) {
  using namespace detail::reading;
  constexpr std::string_view group_names = "group|risk|riskgroup|sharedrisk|srlg|srg";
  const table rows = parse_table(file, {.keys = {group_names, headings::source}});
  const column& names = rows.require(group_names);
  const column& sources = rows.require(headings::source);
  const column* targets = rows.find(headings::target);
  const link_lookup links_between(net);

  std::vector<group> groups;
  table data(file.name);
  std::map<std::string_view, std::size_t> numbers;
  std::vector<std::size_t> group_of;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto [entry, is_new] = numbers.emplace(name_in(rows, names, row), groups.size());
    if (is_new) {
      groups.push_back({std::string(entry->first)});
      data.add_row(rows.line(row));
    }
    group_of.push_back(entry->second);
    group& members = groups[entry->second];
    static_cast<void>(name_in(rows, sources, row));
    const std::size_t from = net.node(sources, row);
    if (targets == nullptr || targets->text(row).empty()) {
      members.nodes.push_back(from);
      continue;
    }
    const std::vector<link> found = links_between(from, net.node(*targets, row));
    if (found.empty())
      throw rows.fault(row, "there is no link from " + cite(sources.text(row)) + " to " +
                                cite(targets->text(row)));
    members.links.insert(members.links.end(), found.begin(), found.end());
  }

  for (const column& each : rows.columns()) {
    const bool is_chance = each.is_named(headings::p) || each.is_named(headings::q);
    if (!is_chance && !each.is_named(headings::mtbf) && !each.is_named(headings::mttr))
      continue;
    std::vector<std::size_t> given(groups.size(), no_row);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      std::size_t& first = given[group_of[row]];
      if (first == no_row && !each.text(row).empty())
        first = row;
      else if (!each.text(row).empty() &&
               (is_chance ? each.chance<long double>(row) != each.chance<long double>(first)
                          : each.number<long double>(row) != each.number<long double>(first)))
        throw each.fault(row, "group " + cite(names.text(row)) + " has " + cite(each.text(row)) +
                                  " here but " + cite(each.text(first)) + " on line " +
                                  std::to_string(rows.line(first)));
    }
    copy_column(data, each, given);
  }
  net.groups = std::move(groups);
  net.group_data = std::move(data);
}

} // namespace netrel::io
