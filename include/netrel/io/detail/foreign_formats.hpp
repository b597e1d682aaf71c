// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/word_lines.hpp>
#include <netrel/io/detail/xml.hpp>
#include <netrel/io/file.hpp>

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace netrel::detail::io {

/// Whether the line `0 / END OF BUS DATA` ends a section.
[[nodiscard]] inline bool resembles_psse(const io::text_file& file) {
  constexpr std::string_view mark = "end of bus data";
  const std::string_view text = file.text;
  constexpr std::size_t reach = 4; // before the slash: the line's end, blanks and the 0
  for (std::size_t at = text.find("/ E"); at != npos; at = text.find("/ E", at + 1))
    if (at >= reach && lowercase(text.substr(at + 2, mark.size())) == mark &&
        text.substr(at - reach, reach).find('\n') != npos)
      return true;
  return false;
}

/// The counts of nodes and links, and then a line for each node with its neighbours.
[[nodiscard]] inline bool resembles_metis(const io::text_file& file) {
  word_lines words(file, {.comments = "%"});
  if (!words.next() || words.size() != 2)
    return false;
  const std::size_t nodes = index_in(words[0]);
  const std::size_t links = index_in(words[1]);
  std::size_t lines = 0;
  std::size_t entries = 0;
  bool all_pairs = true; // which a list of links has too
  for (; nodes != npos && lines <= nodes && words.next(); ++lines) {
    if (!all_digits(words[words.size() - 1]))
      return false;
    entries += words.size();
    all_pairs = all_pairs && words.size() == 2;
  }
  return lines == nodes && entries == 2 * links && !all_pairs;
}

/// A format of text that is known and not read. As a table it would give nonsense.
struct foreign_format {
  std::string_view name;
  std::string_view extensions{};
  std::string_view opening{};  ///< In lower case.
  std::string_view xml_root{}; ///< The first element.
  bool (*resembles)(const io::text_file&) = nullptr;
};

inline constexpr auto foreign_formats = std::to_array<foreign_format>({
    {.name = "Cytoscape's SIF", .extensions = ".sif"},
    {.name = "an adjacency list", .extensions = ".adjlist|.multiline_adjlist"},
    {.name = "a METIS adjacency list", .extensions = ".metis", .resembles = resembles_metis},
    {.name = "a PSS/E case",
     .extensions = ".rawx",
     .opening = "@!ic,",
     .resembles = resembles_psse},
    {.name = "a PYPOWER case", .extensions = ".py"},
    {.name = "an OpenDSS model", .extensions = ".dss"},
    {.name = "a GridLAB-D model", .extensions = ".glm"},
    {.name = "a PowerFactory DGS file", .extensions = ".dgs", .opening = "$$general;"},
    {.name = "a PSLF case", .extensions = ".epc"},
    {.name = "a UCTE case", .extensions = ".uct", .opening = "##c 20"},
    {.name = "a CIM or RDF model", .xml_root = "RDF"},
    {.name = "GUESS's GDF", .extensions = ".gdf", .opening = "nodedef>"},
    {.name = "UCINET's DL", .extensions = ".dl", .opening = "dl n="},
    {.name = "NetDraw's VNA", .extensions = ".vna", .opening = "*node data"},
    {.name = "LEDA's format", .extensions = ".gw", .opening = "leda.graph"},
    {.name = "Tulip's TLP", .extensions = ".tlp", .opening = "(tlp "},
    {.name = "LEMON's LGF", .extensions = ".lgf", .opening = "@nodes"},
    {.name = "the Trivial Graph Format", .extensions = ".tgf"},
    {.name = "LGL", .extensions = ".lgl"},
    {.name = "graph6", .extensions = ".g6|.d6", .opening = ">>graph6<<"},
    {.name = "sparse6", .extensions = ".s6", .opening = ">>sparse6<<"},
    {.name = "SteinLib's STP", .extensions = ".stp", .opening = "33d32945"},
    {.name = "a Mermaid diagram", .extensions = ".mmd", .opening = "flowchart "},
    {.name = "a Mermaid diagram", .opening = "graph td"},
    {.name = "a Mermaid diagram", .opening = "graph lr"},
    {.name = "a TSPLIB problem", .extensions = ".tsp|.atsp|.vrp|.hcp"},
    {.name = "YAML", .extensions = ".yaml|.yml"},
    {.name = "XGMML", .extensions = ".xgmml", .xml_root = "graph"},
    {.name = "GXL", .xml_root = "gxl"},
    {.name = "OpenStreetMap's XML", .xml_root = "osm"},
    {.name = "a SUMO network", .xml_root = "net"},
    {.name = "KML", .xml_root = "kml"},
    {.name = "a draw.io diagram", .xml_root = "mxfile"},
    {.name = "an SVG picture", .xml_root = "svg"},
    {.name = "a web page", .opening = "<!doctype html", .xml_root = "html"},
    {.name = "Excel's XML of 2003", .xml_root = "Workbook"},
    {.name = "a Git LFS pointer", .opening = "version https://git-lfs"},
});

inline void refuse_foreign_formats(const io::text_file& file) {
  constexpr std::size_t longest_opening = 32;
  const std::string start = lowercase(trim(file.text).substr(0, longest_opening));
  const std::string_view root = xml_root_name(file);
  for (const foreign_format& format : foreign_formats)
    if (io::has_extension(file.name, format.extensions) ||
        (!format.opening.empty() && start.starts_with(format.opening)) ||
        (!root.empty() && root == format.xml_root) ||
        (format.resembles != nullptr && format.resembles(file)))
      throw file_error(file.name, 0,
                       "this is " + std::string(format.name) +
                           ", which is not read; export its links as CSV or GraphML, or name "
                           "another format with --format");
}

} // namespace netrel::detail::io
