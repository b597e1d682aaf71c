// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/draft.hpp>
#include <netrel/io/detail/word_lines.hpp>
#include <netrel/io/detail/xml.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

inline constexpr word_syntax sndlib_syntax{.comments = "#", .symbols = "()"};

[[nodiscard]] inline bool opens_sndlib(const io::text_file& file) {
  word_lines words(file, sndlib_syntax);
  return words.next() && (words[0] == "?SNDlib" || (words[0] == "NODES" && words.word(1) == "("));
}

[[nodiscard]] inline bool opens_sndlib_xml(const io::text_file& file) {
  return xml_root_name(file) == "network" && file.text.find("networkStructure") != npos;
}

/// A link of the native format: its id, its ends in brackets, and four numbers.
[[nodiscard]] inline element sndlib_link(const word_lines& words) {
  constexpr std::size_t first_number = 5;
  constexpr std::array names{"capacity", "capacity cost", "routing cost", "setup cost"};
  if (words.word(1) != "(" || words.word(4) != ")")
    throw words.fault("expected a link, as 'L1 ( A B ) ...'");
  element link{words.line()};
  link.add("name", words[0]);
  link.add("source", words[2]);
  link.add("target", words[3]);
  for (std::size_t i = 0; i < names.size() && !is_one_of(words.word(first_number + i), "|("); ++i)
    if (const std::string_view value = words.numeral(first_number + i, "a number"); i != 1)
      link.add(names[i], value);
  return link;
}

/// The native format does not say whether its coordinates are degrees or pixels.
inline void add_sndlib_nodes(draft& made, const std::vector<word_lines>& nodes) {
  const auto within = [](const word_lines& words, std::size_t i, double most) {
    return std::abs(to_scalar<double>(words.number(i, "a coordinate"), words.word(i))) <= most;
  };
  bool geographic = true;
  for (const word_lines& words : nodes)
    geographic =
        geographic && (words.size() == 1 || (within(words, 2, 180) && within(words, 3, 90)));
  for (const word_lines& words : nodes) {
    element node{words.line()};
    if (words.size() > 1) {
      node.add(geographic ? "longitude" : "x", words.numeral(2, "a coordinate"));
      node.add(geographic ? "latitude" : "y", words.numeral(3, "a coordinate"));
    }
    made.add_node(words[0], std::move(node));
  }
}

inline void take_sndlib_nodes(xml_reader& xml, const xml_tag& nodes, draft& made) {
  const bool geographic = nodes["coordinatesType"] == "geographical";
  while (const auto tag = xml.child(nodes)) {
    element node{tag->line};
    while (const auto part = xml.descendant(*tag))
      if (part->name == "x")
        node.add(geographic ? "longitude" : "x", xml.text(*part));
      else if (part->name == "y")
        node.add(geographic ? "latitude" : "y", xml.text(*part));
    made.add_node((*tag)["id"], std::move(node));
  }
}

inline void take_sndlib_links(xml_reader& xml, const xml_tag& links, draft& made) {
  while (const auto tag = xml.child(links)) {
    element link{tag->line};
    link.add("name", (*tag)["id"]);
    while (const auto part = xml.child(*tag)) {
      if (is_one_of(part->name, "source|target"))
        link.add(part->name, xml.text(*part));
      else if (is_one_of(part->name, "routingCost|setupCost"))
        link.add(part->name == "setupCost" ? "setup cost" : "routing cost", xml.text(*part));
      else if (part->name == "preInstalledModule")
        while (const auto value = xml.child(*part))
          link.add(value->name == "capacity" ? "capacity" : "installed cost", xml.text(*value));
    }
    link.take("installed cost");
    made.add_link(std::move(link));
  }
}

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads a network in SNDlib's native format: nodes with their places, and links with their
/// installed `capacity`. Demands between pairs are passed over. Linear time. Throws `file_error`.
[[nodiscard]] inline network parse_sndlib(const text_file& file,
                                          const read_settings& settings = {}) {
  using namespace detail::io;
  draft made(file.name);
  std::vector<word_lines> nodes;
  std::string_view section;
  for (word_lines words(file, sndlib_syntax); words.next();) {
    if (words[0] == "?SNDlib" && words.text().find("network") == npos)
      throw words.fault("this is an SNDlib model or solution; give the network");
    if (section.empty() && words.size() == 2 && is_one_of(words[0], "NODES|LINKS"))
      section = words[0];
    else if (words[0] == ")")
      section = {};
    else if (section == "NODES")
      nodes.push_back(words);
    else if (section == "LINKS")
      made.add_link(sndlib_link(words));
  }
  if (!section.empty())
    throw file_error(file.name, 0, "the section " + cite(section) + " is never closed");
  add_sndlib_nodes(made, nodes);
  return std::move(made).finish(false, settings);
}

/// Likewise for SNDlib's XML.
[[nodiscard]] inline network parse_sndlib_xml(const text_file& file,
                                              const read_settings& settings = {}) {
  using namespace detail::io;
  draft made(file.name);
  xml_reader xml(file);
  const xml_tag root = xml.root();
  while (const auto part = xml.child(root)) {
    if (part->name != "networkStructure")
      continue;
    while (const auto list = xml.child(*part))
      if (list->name == "nodes")
        take_sndlib_nodes(xml, *list, made);
      else if (list->name == "links")
        take_sndlib_links(xml, *list, made);
  }
  xml.finish();
  return std::move(made).finish(false, settings);
}

} // namespace netrel::io
