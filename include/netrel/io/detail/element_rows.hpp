// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/chances.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <map>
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

[[nodiscard]] inline std::size_t node_in(const io::network& net, const io::table& rows,
                                         const io::column& names, std::size_t row) {
  static_cast<void>(name_in(rows, names, row));
  return net.node(names, row);
}

/// Data tools write a column of whole numbers as `7.0` once it has a gap, which would split a node.
inline void refuse_split_names(const io::network& net) {
  for (std::size_t v = 0; v < net.node_count(); ++v) {
    const std::string_view name = net.id(v);
    const std::string_view whole = name.substr(0, name.size() - 2);
    if (name.ends_with(".0") && all_digits(whole) && net.find_id(whole))
      throw net.node_data.fault(v, "there are nodes " + cite(name) + " and " + cite(whole) +
                                       "; spell them alike, or rename one");
  }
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

[[nodiscard]] inline bool looks_like_probabilities(const io::column& values) {
  if (values.is_named(io::headings::delay) || values.is_named(io::headings::capacity) ||
      values.is_named("x|y|lat|lon|latitude|longitude|weight") ||
      lowercase(values.name()).find("cost") != npos)
    return false;
  bool has_fraction = false;
  for (const std::size_t row : values.rows()) {
    const auto number = scan_decimal(values.text(row));
    if (!number || !(number->is_probability() || values.unit() == "%"))
      return false;
    has_fraction = has_fraction || number->exponent < 0 || values.unit() == "%";
  }
  return has_fraction;
}

/// A node without a probability is perfect, so one that was meant but missed would go unnoticed.
inline void refuse_lost_probabilities(const io::table& rows, const io::column& names) {
  std::vector<bool> given(rows.size());
  bool has_column = false;
  for (const io::column& each : rows.columns()) {
    has_column = has_column || gives_probability(each);
    for (const std::size_t row : gives_probability(each) ? each.rows() : std::vector<std::size_t>())
      given[row] = true;
  }
  for (std::size_t row = 0; has_column && row < rows.size(); ++row)
    if (!given[row])
      throw rows.fault(row, "the probability is missing; write 1 for a perfect node");
  for (const io::column& each : rows.columns())
    if (!has_column && &each != &names && looks_like_probabilities(each))
      throw each.fault(each.rows().front(), "these look like probabilities; name the column p for "
                                            "the chance of working, or q for that of failing");
}

/// The rows of one group that give a value must agree on it.
inline void copy_group_values(io::table& into, const io::column& values, const io::column& names,
                              const std::vector<std::size_t>& group_of) {
  const auto agree = [&](std::size_t a, std::size_t b) {
    return is_chance(values) ? values.chance<long double>(a) == values.chance<long double>(b)
                             : values.number<long double>(a) == values.number<long double>(b);
  };
  std::map<std::size_t, std::size_t> first_rows;
  for (const std::size_t row : values.rows())
    if (const std::size_t first = first_rows.emplace(group_of[row], row).first->second;
        !agree(row, first))
      throw values.fault(row, "group " + cite(names.text(row)) + " has " + cite(values.text(row)) +
                                  " here but " + cite(values.text(first)) + " on line " +
                                  std::to_string(values.line(first)));
  copy_column(into, values, group_of);
}

} // namespace netrel::detail::io
