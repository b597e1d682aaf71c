// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/words.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

// Each row of a table is one link. These are signs that its author counted otherwise.
namespace netrel::detail::io {

[[nodiscard]] inline bool are_alike(const io::network& net, std::size_t a, std::size_t b) {
  const io::link& first = net.links()[a];
  const io::link& second = net.links()[b];
  return first.source == second.source && first.target == second.target &&
         first.directed == second.directed &&
         std::all_of(net.link_data.columns().begin(), net.link_data.columns().end(),
                     [&](const io::column& each) { return each.text(a) == each.text(b); });
}

/// Warns if the rows around `row` repeat those that stand `shift` earlier, and are over a third of
/// all. One link that is given many times is no such run.
inline bool warn_of_run(io::network& net, std::size_t row, std::size_t shift) {
  const std::size_t size = net.links().size();
  std::size_t first = row;
  std::size_t last = row + 1;
  while (first > shift && are_alike(net, first - 1, first - 1 - shift))
    --first;
  while (last < size && are_alike(net, last, last - shift))
    ++last;
  const std::size_t count = last - first;
  std::size_t other = first + 1;
  while (other < last && are_alike(net, first, other))
    ++other;
  if (other == last || 3 * count <= size || (count < 3 && 2 * count != size))
    return false;
  net.warn("repeated-rows", net.link_data.line(first),
           std::to_string(count) + " rows from here on repeat those from line " +
               std::to_string(net.link_data.line(first - shift)) +
               ", as if pasted twice, and count as parallel links",
           "take the copy out, or tell the links apart in a column id");
  return true;
}

/// A run of a third of the rows holds one of four evenly spaced ones, so only their likes are
/// sought. Linear time.
inline void warn_of_pasted_rows(io::network& net) {
  constexpr std::size_t probes = 4;
  constexpr std::size_t most_tries = 16;
  for (std::size_t probe = probes; probe > 0 && !net.links().empty(); --probe) {
    const std::size_t row = (net.links().size() - 1) * probe / probes;
    for (std::size_t earlier = 0, tries = 0; earlier < row && tries < most_tries; ++earlier) {
      if (!are_alike(net, earlier, row))
        continue;
      if (warn_of_run(net, row, row - earlier))
        return;
      ++tries;
    }
  }
}

/// Repeated rows are parallel links, but two with one id were probably pasted twice.
inline void warn_of_repeats(io::network& net) {
  const std::vector<io::column>& all = net.link_data.columns();
  const auto ids = std::find_if(all.begin(), all.end(), [](const io::column& each) {
    return each.is_named("id|linkid|edgeid|lineid|cableid|pipeid|circuitid|uid|fid|objectid");
  });
  if (ids == all.end())
    return warn_of_pasted_rows(net);
  const auto rank = [&](std::size_t row) {
    return std::pair(ids->text(row).size(), ids->text(row));
  };
  std::size_t rising = 1;
  while (rising < net.links().size() && rank(rising - 1) < rank(rising))
    ++rising;
  if (rising >= net.links().size()) // as nearly always, so the table is spared
    return;
  std::unordered_map<std::string_view, const io::link*> by_id(net.links().size());
  for (const io::link& l : net.links()) {
    const auto [entry, is_new] = by_id.try_emplace(ids->text(l.index), &l);
    if (!is_new && !entry->first.empty() && entry->second->source == l.source &&
        entry->second->target == l.target)
      net.warn("repeated-id", net.link_data.line(l.index),
               "the link " + cite(entry->first) +
                   " is listed twice, and counts as two parallel links",
               "take one row out, or give it another id");
  }
}

/// A row may stand for several circuits, or name a third node.
inline void warn_of_hidden_links(io::network& net) {
  for (const io::column& each : net.link_data.columns()) {
    const bool counts = each.is_named("parallel|numparallel|circuits|numcircuits|numberofcircuits|"
                                      "noofcircuits|numberoflinks|multiplicity");
    const bool names = each.is_named("via|through") || each.is_named(io::headings::target);
    for (std::size_t row = 0; (counts || names) && row < net.links().size(); ++row) {
      const std::string_view cell = each.text(row);
      if (counts ? each.rough(row).value_or(0) < 2
                 : !net.find_id(cell) || scan_decimal(cell) ||
                       net.find_id(cell) == net.links()[row].target)
        continue;
      net.warn("hidden-links", each.line(row),
               "the row is read as one link between its ends, though column " + cite(each.name()) +
                   " says " + cite(cell),
               "give each link a row of its own, or take the column out");
    }
  }
}

} // namespace netrel::detail::io
