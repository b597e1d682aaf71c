// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/dot.hpp>
#include <netrel/io/facts.hpp>
#include <netrel/io/gml.hpp>
#include <netrel/io/graphml.hpp>
#include <netrel/io/matrix.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network_tables.hpp>
#include <netrel/io/node_link.hpp>

#include <algorithm>
#include <array>
#include <filesystem>
#include <string>
#include <string_view>

namespace netrel::io {

/// One of the formats that `read_network` knows.
struct file_format {
  std::string_view name;
  std::string_view extensions; ///< In lower case, as in `.dot|.gv`.
  network (*parse)(const text_file&, const read_settings&);
};

inline constexpr std::array<file_format, 8> file_formats{{
    {"table", ".csv|.tsv", parse_link_table},
    {"gml", ".gml", parse_gml},
    {"graphml", ".graphml|.xml", parse_graphml},
    {"json", ".json", parse_node_link},
    {"dot", ".dot|.gv", parse_dot},
    {"adjacency", ".adj|.adjacency", parse_adjacency_matrix},
    {"incidence", ".inc|.incidence", parse_incidence_matrix},
    {"formula", ".ari|.pl",
     [](const text_file& file, const read_settings&) { return parse_facts(file); }},
}};

} // namespace netrel::io

namespace netrel::detail::io {

/// The format that the file's first words give away, if any.
[[nodiscard]] inline std::string_view format_by_opening(const io::text_file& file) {
  try {
    cursor at(file, {"#", "//", "%"});
    if (at.accept("<?xml") || at.accept("<graphml") || at.accept("<!"))
      return "graphml";
    if (at.accept("{"))
      return at.accept("\"") ? "json" : "";
    for (const std::string_view fact : {"arc(", "prob(", "cap("})
      if (at.accept(fact))
        return "formula";
    accept_dot_keyword(at, "strict");
    if (accept_dot_keyword(at, "digraph") || accept_dot_keyword(at, "graph")) {
      if (at.accept("["))
        return "gml";
      if (at.accept("{") || (!take_dot_id(at).empty() && at.accept("{")))
        return "dot";
    }
  } catch (const file_error&) {
    return {}; // then it is none of these
  }
  return {};
}

[[nodiscard]] inline std::string_view format_name(const io::text_file& file) {
  if (const std::string_view name = format_by_opening(file); !name.empty())
    return name;
  const std::string extension = lowercase(std::filesystem::path(file.name).extension().string());
  for (const io::file_format& format : io::file_formats)
    if (format.name != "table" && !extension.empty() && is_one_of(extension, format.extensions))
      return format.name;
  if (gml_parser(file).opens_graph())
    return "gml";
  const grid start(file, true);
  if (looks_like_adjacency(start))
    return "adjacency";
  return looks_like_incidence(start) ? "incidence" : "table";
}

} // namespace netrel::detail::io

namespace netrel::io {

/// A file's format, from its first words, its extension, or the shape of its rows.
[[nodiscard]] inline const file_format& detect_format(const text_file& file) {
  const std::string_view name = detail::io::format_name(file);
  return *std::find_if(file_formats.begin(), file_formats.end(),
                       [&](const file_format& format) { return format.name == name; });
}

/// Reads a network in any of `file_formats`; `-` is standard input. Throws `file_error`.
[[nodiscard]] inline network read_network(const std::filesystem::path& path,
                                          const read_settings& settings = {}) {
  const text_file file = read_text(path);
  return detect_format(file).parse(file, settings);
}

} // namespace netrel::io
