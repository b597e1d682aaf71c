// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/word_lines.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>

#include <cstddef>
#include <string>

namespace netrel::io {

/// Reads the input of Page and Perry's program: a line with the source and the sink, which become
/// the network's `terminals`, and then a line for each directed link with its tail, head and
/// probability. Nodes are whole numbers. Linear time. Throws `file_error`.
[[nodiscard]] inline network parse_dirprog(const text_file& file) {
  detail::io::word_lines words(file);
  const auto node_name = [&](std::size_t i) {
    return std::to_string(words.whole(i, "a node number"));
  };
  if (!words.next_after_titles())
    throw file_error(file.name, 0, "no line gives the numbers of the source and the sink");
  words.expect(2, "the numbers of the source and the sink");
  const std::size_t first_line = words.line();
  const std::string source_name = node_name(0);
  const std::string sink_name = node_name(1);

  network net(file.name);
  while (words.next()) {
    words.expect(3, "a link's two nodes and its probability");
    const std::size_t from = net.add_node(node_name(0), words.line());
    const std::size_t to = net.add_node(node_name(1), words.line());
    net.link_data["p"].set(net.add_link(from, to, true, words.line()), words[2], words.line());
  }
  const auto terminal = [&](const std::string& name) {
    if (const auto node = net.find_id(name))
      return *node;
    throw file_error(file.name, first_line, "node " + name + " is on none of the links");
  };
  net.terminals = {terminal(source_name), terminal(sink_name)};
  return net;
}

} // namespace netrel::io
