// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/draft.hpp>
#include <netrel/io/detail/xml.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace netrel::detail::io {

class gexf_parser {
public:
  explicit gexf_parser(const io::text_file& file)
      : name_(file.name), xml_(file), draft_(file.name) {}

  [[nodiscard]] io::network parse(const io::read_settings& settings) && {
    const xml_tag root = xml_.root();
    if (root.name != "gexf")
      throw xml_.fault(root, "the file is not GEXF: it does not start with <gexf>");
    std::optional<bool> directed;
    while (const auto graph = xml_.child(root)) {
      if (graph->name != "graph")
        continue;
      if (std::exchange(directed, leads_one_way(*graph, "defaultedgetype").value_or(false)))
        throw xml_.fault(*graph, "the file holds a second graph");
      take_graph(*graph);
    }
    xml_.finish();
    for (auto& [id, node] : nodes_)
      if (parents_.contains(id))
        draft_.add_group(id, std::move(node));
      else
        draft_.add_node(id, std::move(node));
    return std::move(draft_).finish(directed.value_or(false), settings);
  }

private:
  using titles = std::map<std::string, std::string>; ///< Of attributes, by id.

  [[nodiscard]] std::optional<bool> leads_one_way(const xml_tag& tag, const char* name) const {
    const std::string type = lowercase(tag[name]);
    if (!is_one_of(type, "|directed|undirected|mutual|mixed"))
      throw xml_.fault(tag, cite(type) + " is not a type of edge");
    return type.empty() ? std::nullopt : std::optional(type == "directed");
  }

  void take_graph(const xml_tag& graph) {
    while (const auto list = xml_.child(graph)) {
      if (list->name == "attributes")
        take_attributes(*list);
      else if (list->name == "nodes")
        take_nodes(*list);
      else if (list->name == "edges")
        take_edges(*list);
    }
  }

  void take_attributes(const xml_tag& list) {
    const bool of_edges = list["class"] == "edge";
    while (const auto attribute = xml_.child(list)) {
      const std::string id = (*attribute)["id"];
      const std::string title =
          nested_name({}, attribute->find("title").value_or(id), name_, attribute->line);
      (of_edges ? edge_titles_ : node_titles_)[id] = title;
      while (const auto part = xml_.child(*attribute))
        if (part->name == "default" && !is_one_of(title, "label|directed"))
          (of_edges ? draft_.link_data() : draft_.node_data())[title].set_default(
              std::string(trim(xml_.text(*part))));
    }
  }

  void warn_of_time(const xml_tag& at) {
    draft_.warn("dynamic", at.line,
                "an element that is there only for a time was read as always there",
                "export the graph of one moment");
  }

  /// Returns whether it holds other nodes.
  bool take_parts(const xml_tag& tag, const titles& known, element& into) {
    bool has_members = false;
    for (const char* name : {"label", "weight", "kind"})
      if (const auto value = tag.find(name))
        into.add(name, *value);
    if (tag.find("start") || tag.find("end"))
      warn_of_time(tag);
    while (const auto part = xml_.child(tag)) {
      if (part->name == "attvalues") {
        take_values(*part, known, into);
      } else if (part->name == "position") {
        into.add("graphics.x", (*part)["x"]);
        into.add("graphics.y", (*part)["y"]);
      } else if (part->name == "nodes") {
        has_members = true;
        take_nodes(*part);
      } else if (part->name == "edges") {
        take_edges(*part);
      } else if (part->name == "spells") {
        warn_of_time(*part);
      }
    }
    return has_members;
  }

  void take_values(const xml_tag& list, const titles& known, element& into) {
    while (const auto value = xml_.child(list)) {
      const std::string id = value->find("for").value_or((*value)["id"]);
      const auto title = known.find(id);
      if (title == known.end() && id != "weight")
        throw xml_.fault(*value, "no attribute has the id " + cite(id));
      into.attributes.push_back(
          {title == known.end() ? id : title->second, (*value)["value"], value->line});
    }
  }

  void take_nodes(const xml_tag& list) {
    while (const auto tag = xml_.child(list)) {
      element node{tag->line};
      if (take_parts(*tag, node_titles_, node))
        parents_.insert((*tag)["id"]);
      if (const auto parent = tag->find("pid"))
        parents_.insert(*parent);
      nodes_.emplace_back((*tag)["id"], std::move(node));
    }
  }

  void take_edges(const xml_tag& list) {
    while (const auto tag = xml_.child(list)) {
      element link{tag->line};
      take_parts(*tag, edge_titles_, link);
      for (const char* end : {"source", "target"})
        if (const auto id = tag->find(end))
          link.add(end, *id);
      if (const auto directed = leads_one_way(*tag, "type"))
        link.add("directed", *directed ? "1" : "0");
      draft_.add_link(std::move(link));
    }
  }

  std::string name_;
  xml_reader xml_;
  draft draft_;
  titles node_titles_;
  titles edge_titles_;
  std::vector<std::pair<std::string, element>> nodes_;
  std::set<std::string> parents_;
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads GEXF, with attributes and their defaults, places, and each edge's own type. A parent node
/// gives way to its members. Takes O(n log n) at most. Throws `file_error`.
[[nodiscard]] inline network parse_gexf(const text_file& file, const read_settings& settings = {}) {
  return detail::io::gexf_parser(file).parse(settings);
}

} // namespace netrel::io
