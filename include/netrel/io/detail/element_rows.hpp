// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Moves the rows of a table to the nodes, links and groups that they describe.
namespace netrel::detail::io {

inline constexpr std::size_t no_row = std::numeric_limits<std::size_t>::max();

/// Copies the value in each row r of `from` to row `places[r]` of `into`, unless that is `no_row`.
inline void copy_column(io::table& into, const io::column& from,
                        const std::vector<std::size_t>& places) {
  struct move {
    std::size_t place;
    const io::column* source;
    std::size_t row;
  };
  std::vector<move> moves;
  for (const std::size_t row : from.rows())
    if (places[row] != no_row)
      moves.push_back({places[row], &from, row});
  if (moves.empty())
    return;
  io::column& old = into[from.name()];
  std::vector<move> kept;
  for (std::size_t row = 0; !old.empty() && row < into.size(); ++row)
    kept.push_back({row, &old, row});
  moves.insert(moves.begin(), kept.begin(), kept.end());
  const auto by_place = [](const move& a, const move& b) { return a.place < b.place; };
  if (!std::is_sorted(moves.begin(), moves.end(), by_place))
    std::stable_sort(moves.begin(), moves.end(), by_place);

  io::column merged(from.name(), from.file());
  merged.set_mark(from.mark());
  merged.set_doubt(from.doubt());
  for (const auto& [place, source, row] : moves)
    merged.set(place, source->text(row), source == &from ? from.line(row) : 0);
  old = std::move(merged);
}

[[nodiscard]] inline std::string_view name_in(const io::table& rows, const io::column& names,
                                              std::size_t row) {
  if (names.text(row).empty())
    throw rows.fault(row, "column " + cite(names.name()) + " is empty");
  return names.text(row);
}

inline void warn_of_id_or_label(const io::network& net, const io::column& names, std::size_t row,
                                io::warning_list& warnings) {
  if (std::string doubt = net.doubt_about(names.text(row)); !doubt.empty())
    warnings.add({"id-or-label", names.file(), names.line(row), std::move(doubt),
                  "write id: or label: before the name"});
}

[[nodiscard]] inline std::size_t node_in(io::network& net, const io::table& rows,
                                         const io::column& names, std::size_t row) {
  static_cast<void>(name_in(rows, names, row)); // refuses an empty cell
  warn_of_id_or_label(net, names, row, net.warnings);
  return net.node(names, row);
}

/// Gives the nodes every column but `names`. `nodes` has each row's node, or `no_row`.
inline void describe_nodes(io::network& net, const io::table& from, const io::column& names,
                           const std::vector<std::size_t>& nodes) {
  std::vector<std::size_t> lines(net.node_count());
  for (std::size_t row = 0; row < nodes.size(); ++row) {
    if (nodes[row] == no_row)
      continue;
    if (const std::size_t earlier = std::exchange(lines[nodes[row]], from.line(row)); earlier != 0)
      throw from.fault(row, "this node is already on line " + std::to_string(earlier));
  }
  for (const io::column& each : from.columns()) {
    if (&each == &names || each.is_named("element"))
      continue;
    if (!each.is_named("label")) {
      copy_column(net.node_data, each, nodes);
      continue;
    }
    for (const std::size_t row : each.rows())
      if (nodes[row] != no_row)
        net.set_label(nodes[row], each.text(row));
  }
}

} // namespace netrel::detail::io
