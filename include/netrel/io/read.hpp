// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/foreign_formats.hpp>
#include <netrel/io/dimacs.hpp>
#include <netrel/io/dot.hpp>
#include <netrel/io/edge_list.hpp>
#include <netrel/io/epanet.hpp>
#include <netrel/io/facts.hpp>
#include <netrel/io/gexf.hpp>
#include <netrel/io/gml.hpp>
#include <netrel/io/graphml.hpp>
#include <netrel/io/matpower.hpp>
#include <netrel/io/matrix.hpp>
#include <netrel/io/matrix_market.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network_tables.hpp>
#include <netrel/io/node_link.hpp>
#include <netrel/io/pajek.hpp>
#include <netrel/io/review.hpp>
#include <netrel/io/sndlib.hpp>
#include <netrel/io/tntp.hpp>

#include <algorithm>
#include <array>
#include <filesystem>
#include <string>
#include <string_view>

namespace netrel::detail::io {

/// The format that the file's first words give away, if any.
[[nodiscard]] inline std::string_view format_by_opening(const io::text_file& file) {
  try {
    cursor at(file, {"#", "//", "%"});
    if (lowercase(at.peek().substr(0, 14)) == "<!doctype html")
      return {};
    if (at.accept("<?xml") || at.accept("<graphml") || at.accept("<!"))
      return is_one_of(xml_root_name(file), "|graphml") ? "graphml" : "";
    if (const bool is_list = at.accept("["); is_list || at.accept("{"))
      return (!is_list || at.accept("{")) && at.accept("\"") ? "json" : "";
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

} // namespace netrel::detail::io

namespace netrel::io {

/// One of the formats that `read_network` knows.
struct file_format {
  std::string_view name;       ///< For `--format`.
  std::string_view extensions; ///< In lower case, as in `.dot|.gv`.
  /// The reader. It ends with `review`.
  network (*parse)(const text_file&, const read_settings&);
  /// Whether the file's first words give the format away. This comes before the extension.
  bool (*opens)(const text_file&) = nullptr;
  /// Whether the content has the format's shape. This comes after the extension.
  bool (*resembles)(const text_file&) = nullptr;
};

/// Every format. The first is that of a file which no other claims. Extensions that tables
/// have too, such as `.net` and `.inp`, are left out: the content tells those formats.
inline constexpr auto file_formats = std::to_array<file_format>({
    {"table", ".csv|.tsv", parse_link_table},
    {"gml", ".gml", parse_gml,
     [](const text_file& file) { return detail::io::format_by_opening(file) == "gml"; },
     [](const text_file& file) { return detail::io::gml_parser(file).opens_graph(); }},
    {"graphml", ".graphml|.xml", parse_graphml,
     [](const text_file& file) { return detail::io::format_by_opening(file) == "graphml"; }},
    {"json", ".json|.jsonl|.ndjson|.cyjs|.geojson", parse_node_link,
     [](const text_file& file) { return detail::io::format_by_opening(file) == "json"; }},
    {"dot", ".dot|.gv", parse_dot,
     [](const text_file& file) { return detail::io::format_by_opening(file) == "dot"; }},
    {"adjacency", ".adj|.adjacency", parse_adjacency_matrix, nullptr,
     [](const text_file& file) { return looks_like_adjacency(detail::io::grid(file, true)); }},
    {"incidence", ".inc|.incidence", parse_incidence_matrix, nullptr,
     [](const text_file& file) { return looks_like_incidence(detail::io::grid(file, true)); }},
    {"formula", ".ari|.pl",
     [](const text_file& file, const read_settings& settings) {
       return review(parse_facts(file), settings);
     },
     [](const text_file& file) { return detail::io::format_by_opening(file) == "formula"; }},
    {"matpower", ".m", parse_matpower, detail::io::opens_matpower},
    {"epanet", "", parse_epanet, detail::io::opens_epanet, detail::io::resembles_epanet},
    {"tntp", ".tntp", parse_tntp, detail::io::opens_tntp},
    {"sndlib", ".sndlib", parse_sndlib, detail::io::opens_sndlib},
    {"sndlib-xml", "", parse_sndlib_xml, detail::io::opens_sndlib_xml},
    {"dimacs", ".dimacs", parse_dimacs, detail::io::opens_dimacs},
    {"matrix-market", ".mtx", parse_matrix_market, detail::io::opens_matrix_market},
    {"pajek", ".paj|.pajek", parse_pajek, detail::io::opens_pajek},
    {"gexf", ".gexf", parse_gexf,
     [](const text_file& file) { return detail::io::xml_root_name(file) == "gexf"; }},
    {"edgelist", "", parse_edge_list, detail::io::opens_edge_list},
});

/// A file's format, from its first words, its extension, or the shape of its rows. Linear time at
/// most. Throws `file_error` for a format that is known and not read.
[[nodiscard]] inline const file_format& detect_format(const text_file& file) {
  for (const file_format& format : file_formats)
    if (format.opens != nullptr && format.opens(file))
      return format;
  detail::io::refuse_foreign_formats(file);
  for (const file_format& format : file_formats)
    if (format.name != "table" && has_extension(file.name, format.extensions))
      return format;
  for (const file_format& format : file_formats)
    if (format.resembles != nullptr && format.resembles(file))
      return format;
  return file_formats.front();
}

/// Reads a network in any of `file_formats`; `-` is standard input. Throws `file_error`.
[[nodiscard]] inline network read_network(const std::filesystem::path& path,
                                          const read_settings& settings = {}) {
  const text_file file = read_text(path);
  return review(detect_format(file).parse(file, settings), settings);
}

} // namespace netrel::io
