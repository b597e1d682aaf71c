// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/words.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

// Each row of a table is one link. These are signs that its author counted otherwise.
namespace netrel::detail::io {

/// Repeated rows are parallel links, but two with one id were probably pasted twice.
inline void warn_of_repeats(io::network& net) {
  const std::vector<io::column>& all = net.link_data.columns();
  const auto ids = std::find_if(all.begin(), all.end(), [](const io::column& each) {
    return each.is_named("id|linkid|edgeid|lineid|cableid|pipeid|circuitid|uid|fid|objectid");
  });
  if (ids == all.end())
    return;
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
