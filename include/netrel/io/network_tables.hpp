// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/csv.hpp>
#include <netrel/io/detail/element_rows.hpp>
#include <netrel/io/detail/link_table.hpp>
#include <netrel/io/detail/side_tables.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::io {

/// Reads a table of links: two columns of ends, and any others. A row whose `element` column says
/// `node` describes the node in `source` instead. Linear time. Throws `file_error`.
[[nodiscard]] inline network parse_link_table(const text_file& file,
                                              const read_settings& settings = {}) {
  return review(detail::io::link_table_reader(file, settings).read(), settings);
}

/// Adds the columns of a table of nodes to the nodes that it names, and its warnings to the
/// network's. `settings` are those that `make_model` will get. Linear time. Throws `file_error` for
/// a node that is unknown or listed twice, and for probabilities that would go unread.
inline void add_node_values(network& net, const text_file& file, const model_settings& settings) {
  using namespace detail::io;
  auto [rows, has_header, above] =
      read_table(file, {{headings::node}, {headings::node, headings::p}}, heads_nodes);
  if (!has_header && rows.has("p"))
    doubt_unnamed(rows, doubt_about_unnamed(rows["p"], rows.size(), above));
  const column& names = node_name_column(net, rows);
  std::vector<std::size_t> nodes(rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row)
    nodes[row] = node_in(net, rows, names, row);
  check_lost_probabilities(rows, names, settings_for_nodes(settings), net.warnings);
  warn_of_idle_elements(rows, "node", net.warnings,
                        settings.node_p_column + settings.node_q_column); // at most one is set
  describe_nodes(net, rows, names, nodes);
  net.taken_columns.push_back({"node", names.name(), "the node"});
}

/// `add_node_values` for a table whose probabilities, if it has any, are under the usual headings.
inline void add_node_table(network& net, const text_file& file) {
  add_node_values(net, file, {});
}

/// Sets the shared risks from rows of `group,p,source,target`. A row with no target names a node;
/// one with a target names every link from the source to it. A group's other values need stand in
/// only one of its rows. Warnings go to the network's. Takes O(n log n). Throws `file_error`.
inline void add_group_table(network& net, const text_file& file) {
  detail::io::group_table_reader(net, file).read();
}

} // namespace netrel::io
