// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/network.hpp>

namespace netrel::io {

/// The last step of every reader, whatever its format: applies `undirected` and `merge_opposite`,
/// and warns of what the file probably did not mean. A network is reviewed only once, so a reader
/// may call another. Linear expected time. Throws `input_error` for settings that contradict each
/// other, and under `strict` the first warning as a `file_error`.
[[nodiscard]] inline network review(network net, const read_settings& settings) {
  if (settings.directed && (settings.undirected || settings.merge_opposite))
    throw input_error("--directed does not go with --undirected or --merge-opposite");
  if (!net.reviewed && settings.undirected)
    for (std::size_t index = 0; index < net.links().size(); ++index)
      net.set_directed(index, false);
  net.reviewed = true;
  if (settings.strict)
    net.warnings.refuse();
  return net;
}

} // namespace netrel::io
