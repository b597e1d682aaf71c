#pragma once

#include "io/workbook_sample.hpp"

#include <netrel/io.hpp>
#include <netrel/io/read.hpp>
#include <netrel/io/workbook.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>

// What the mutation test and the fuzzer do with arbitrary bytes.
namespace netrel::test::files {

/// Everything about a network that a method uses. Throws `input_error` for a bad probability.
[[nodiscard]] inline std::string essence(const io::network& net) {
  const bool has_own = io::has_probabilities(net.link_data);
  const auto model = io::make_model<long double>(net, {.link_p = has_own ? "" : "1"});
  std::string text;
  for (std::size_t v = 0; v < net.node_count(); ++v)
    text += net.id(v) + '=' + net.label(v) + ' ' + std::to_string(get(model.nodes, v).q) + '\n';
  for (const io::link& l : net.links())
    text += std::to_string(l.source) + (l.directed ? '>' : '-') + std::to_string(l.target) + ' ' +
            std::to_string(get(model.links, l).q) + '\n';
  return text;
}

/// XML cannot hold most control characters, and decoding tidies line ends and spaces.
[[nodiscard]] inline bool is_printable(const std::string& text) {
  return std::none_of(text.begin(), text.end(),
                      [](char c) { return c != '\n' && detail::io::is_control(c); }) &&
         text.find("\uFEFF") == std::string::npos && text.find("\u00A0") == std::string::npos;
}

/// Reads `bytes` as `format`, which may refuse them with an `input_error` and no other. Whatever it
/// accepts must survive each writer. Returns what went wrong, or nothing.
[[nodiscard]] inline std::string exercise(const io::file_format& format, const std::string& bytes) {
  std::string wanted;
  std::array<std::string, 3> written;
  try {
    const io::text_file file = io::decode_text("f", bytes);
    static_cast<void>(io::detect_format(file));
    const io::network net = format.parse(file, {});
    if (constexpr std::size_t most_written = 500; net.node_count() > most_written)
      return {}; // a declared count, which would only slow the search
    static_cast<void>(net.positions());
    wanted = essence(net);
    written = {io::to_csv(net), io::to_graphml(net), io::to_dot(net)};
  } catch (const input_error&) {
    return {};
  }
  if (!is_printable(written[2]))
    return {};
  for (const std::string& text : written) {
    const io::text_file file = io::decode_text("written", text);
    try {
      if (const std::string found = essence(io::detect_format(file).parse(file, {}));
          found != wanted)
        return text + "\nreads as\n" += found + "but should be\n" += wanted;
    } catch (const input_error& fault) {
      return text + "\nis refused: " + fault.what();
    }
  }
  return {};
}

/// Reads `bytes` as a table of nodes and as one of groups, which may refuse them likewise.
inline void exercise_side_tables(const std::string& bytes) {
  for (const auto add : {io::add_node_table, io::add_group_table}) {
    try {
      io::network net = io::parse_link_table({"links", "a,b,1\nb,c,1\n"});
      add(net, io::decode_text("f", bytes));
      static_cast<void>(essence(net));
    } catch (const input_error&) {
      continue;
    }
  }
}

[[nodiscard]] inline io::workbook opened(archive_members members) {
  return {"f", [members = std::move(members)](const std::string& path) {
            const auto found = members.find(path);
            return found == members.end() ? std::nullopt : std::optional(found->second);
          }};
}

/// Reads a workbook whose number format is the first line of `bytes`, and whose first sheet is the
/// rest. It may be refused likewise.
inline void exercise_workbook(const std::string& bytes) {
  const std::size_t end = std::min(bytes.find('\n'), bytes.size());
  try {
    const io::workbook book = opened(
        workbook_of({{"One", bytes.substr(end)}, {"Two", sheet_sample}}, bytes.substr(0, end)));
    static_cast<void>(io::read_sheet(book));
  } catch (const input_error&) {
    return;
  }
}

} // namespace netrel::test::files
