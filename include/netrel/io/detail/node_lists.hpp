// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/rows.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/table.hpp>

#include <charconv>
#include <cstddef>
#include <string_view>
#include <system_error>
#include <unordered_set>

// Texts without a header in which some rows stand for nodes, though all could pass for links.
namespace netrel::detail::io {

/// Each node has a line `name count`, and then that many lines of one neighbour and its data.
/// Stops at the first line that does not fit.
[[nodiscard]] inline bool is_multiline_adjacency(std::string_view text, char delimiter) {
  std::size_t owed = 0;
  bool has_neighbour = false;
  row_reader reader(text, delimiter);
  for (row next; reader.next(next);) {
    if (next.comment)
      continue;
    const std::string_view second = next.cells.size() > 1 ? next.cells[1] : std::string_view();
    if (owed > 0) {
      if (!second.empty() && !second.starts_with('{'))
        return false;
      --owed;
      has_neighbour = true;
    } else if (next.cells.size() != 2 || !all_digits(second) ||
               std::from_chars(second.data(), second.data() + second.size(), owed).ec !=
                   std::errc{}) {
      return false;
    }
  }
  return has_neighbour && owed == 0;
}

inline void refuse_multiline_adjacency(const io::text_file& file) {
  for (const char delimiter : {' ', ',', ';'})
    if (is_multiline_adjacency(file.text, delimiter))
      throw file_error(file.name, 0,
                       "this is a multi-line adjacency list of networkx, which is not read; save "
                       "the graph with write_edgelist or write_graphml");
}

/// How many of the first rows look like a list of the nodes that the others link: each names a new
/// one, and what follows the name is unlike the end of a link. Requires two columns and a row.
[[nodiscard]] inline std::size_t leading_node_rows(const io::table& rows) {
  const io::column& first = rows.columns()[0];
  const io::column& second = rows.columns()[1];
  const auto has_third = [&](std::size_t at) {
    return rows.columns().size() > 2 && !rows.columns()[2].text(at).empty();
  };
  std::unordered_set<std::string_view> nodes;
  std::unordered_set<std::string_view> labels;
  bool other_width = true;
  bool other_kind = true;
  bool labelled = true; // but `h1`, `h2` are hosts, one at each switch
  for (std::size_t at = 0; at < rows.size() && nodes.insert(first.text(at)).second; ++at) {
    const std::string_view cell = second.text(at);
    other_width = other_width && has_third(at) != has_third(rows.size() - 1);
    other_kind =
        other_kind &&
        (is_numeric(cell) != is_numeric(first.text(at)) ||
         (is_numeric(cell) && all_digits(first.text(at)) && cell.find_first_of(".,") != npos));
    labelled = labelled && !cell.empty() && !is_digit(cell.back()) && labels.insert(cell).second;
    if (!other_width && !other_kind && !labelled)
      return 0;
  }
  const std::size_t count = nodes.size();
  std::size_t links_above = 0;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const bool is_link = nodes.contains(first.text(at)) && nodes.contains(second.text(at));
    if (at >= count && !is_link)
      return 0;
    links_above += at < count && is_link ? 1U : 0U;
  }
  const bool is_list =
      other_width ? links_above < count : links_above == 0 && (other_kind || count > 2);
  return is_list && count > 1 && count < rows.size() ? count : 0;
}

} // namespace netrel::detail::io
