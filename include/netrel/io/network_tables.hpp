// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/csv.hpp>
#include <netrel/io/detail/element_rows.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::io {

/// Reads a table of links: `source`, `target`, and any other columns. A row whose `element` column
/// says `node` describes the node in `source` instead. Linear time. Throws `file_error`.
[[nodiscard]] inline network parse_link_table(const text_file& file,
                                              const read_settings& settings = {}) {
  using namespace detail::io;
  const table rows = parse_table(file, {{headings::source, headings::target},
                                        {headings::source, headings::target, headings::p}});
  const bool plain = rows.find("source") != nullptr && rows.find("target") != nullptr;
  const column& sources = rows.require(plain ? "source" : headings::source);
  const column& targets = rows.require(plain ? "target" : headings::target);
  const column* directed = rows.find(headings::directed);
  const column* element = rows.find("element");

  network net(file.name);
  std::vector<std::size_t> links(rows.size(), no_row);
  std::vector<std::size_t> nodes(rows.size(), no_row);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::size_t line = rows.line(row);
    const std::size_t from = net.add_node(name_in(rows, sources, row), line);
    if (element != nullptr && element->text(row) == "node" && targets.text(row).empty()) {
      nodes[row] = from;
      continue;
    }
    const std::size_t to = net.add_node(name_in(rows, targets, row), line);
    const auto one_way = directed == nullptr ? std::nullopt : directed->flag(row);
    links[row] = net.add_link(from, to, one_way.value_or(settings.directed), line);
  }
  if (net.node_count() == 0)
    throw file_error(file.name, 0, "the table has no links");
  const bool has_nodes = net.links().size() < rows.size();
  for (const column& each : rows.columns())
    if (&each != &sources && &each != &targets && &each != directed &&
        (&each != element || !has_nodes))
      copy_column(net.link_data, each, links);
  if (has_nodes)
    describe_nodes(net, rows, sources, nodes);
  else
    refuse_split_names(net);
  return review(std::move(net), settings);
}

/// Adds the columns of a table of nodes to the nodes that its `node` column names. Linear time.
/// Throws `file_error` for a node that is unknown or listed twice.
inline void add_node_table(network& net, const text_file& file) {
  using namespace detail::io;
  const table rows = parse_table(file, {{headings::node}, {headings::node, headings::p}});
  const column* names = nullptr;
  for (const std::string_view choice : {"node|nodeid|vertex", "id", "site|name|nodename", "label"})
    names = names == nullptr ? rows.find(choice) : names;
  if (names == nullptr)
    throw file_error(file.name, 0, "the table has no nodes");
  std::vector<std::size_t> nodes(rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row)
    nodes[row] = node_in(net, rows, *names, row);
  refuse_lost_probabilities(rows, *names);
  describe_nodes(net, rows, *names, nodes);
}

/// Sets the shared risks from rows of `group,p,source,target`. A row with no target names a node;
/// one with a target names every link from the source to it. A group's other values need stand in
/// only one of its rows. Takes O(n log n). Throws `file_error`.
inline void add_group_table(network& net, const text_file& file) {
  using namespace detail::io;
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
    const std::size_t from = node_in(net, rows, sources, row);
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

  for (const column& each : rows.columns())
    if (gives_probability(each))
      copy_group_values(data, each, names, group_of);
  net.groups = std::move(groups);
  net.group_data = std::move(data);
}

} // namespace netrel::io
