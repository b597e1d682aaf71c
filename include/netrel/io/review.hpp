// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/detail/direction.hpp>
#include <netrel/io/detail/opposite_links.hpp>
#include <netrel/io/detail/service.hpp>
#include <netrel/io/detail/spellings.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace netrel::detail::io {

inline void remove_idle_links(io::network& net, io::idle_links setting) {
  std::vector<bool> idle(net.links().size());
  mark_idle_links(net.link_data, setting, false, idle, net.warnings);
  if (std::find(idle.begin(), idle.end(), true) == idle.end())
    return;
  std::vector<std::size_t> into(idle.size());
  for (std::size_t index = 0; index < into.size(); ++index)
    into[index] = idle[index] ? npos : index;
  net.merge_links(into);
}

inline void review_once(io::network& net, const io::read_settings& settings) {
  if (net.taken_columns.empty()) { // a table has seen to these, row by row
    if (!settings.source_column.empty() || !settings.target_column.empty())
      throw file_error(net.file(), 0,
                       "--source-column and --target-column apply only to a table of links");
    remove_idle_links(net, settings.out_of_service);
    honour_direction(net, settings, false);
  }
  if (settings.merge_opposite)
    merge_twins(net);
  for (std::size_t index = 0; settings.undirected && index < net.links().size(); ++index)
    net.set_directed(index, false);
  warn_of_spellings(net);
  if (!settings.merge_opposite)
    warn_of_twins(net);
}

} // namespace netrel::detail::io

namespace netrel::io {

/// The last step of every reader, whatever its format: applies `undirected` and `merge_opposite`,
/// and warns of what the file probably did not mean. A network is reviewed only once, so a reader
/// may call another. Linear expected time. Throws `input_error` for settings that contradict each
/// other, and under `strict` the first warning as a `file_error`.
[[nodiscard]] inline network review(network net, const read_settings& settings) {
  if (settings.directed && settings.undirected)
    throw input_error("give only one of --directed and --undirected");
  if (!net.reviewed)
    detail::io::review_once(net, settings);
  net.reviewed = true;
  if (settings.strict)
    net.warnings.refuse();
  return net;
}

} // namespace netrel::io
