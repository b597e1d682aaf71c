// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/draft.hpp>
#include <netrel/io/detail/xml.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace netrel::detail::io {

class graphml_parser {
public:
  /// Keeps references to both.
  graphml_parser(const io::text_file& file, const io::read_settings& settings)
      : file_(&file), settings_(&settings), xml_(file), draft_(file.name) {}

  [[nodiscard]] io::network parse() && {
    const xml_tag root = xml_.root();
    if (root.name != "graphml")
      throw file_error(file_->name, 0,
                       "the file is not GraphML: it starts with " + cite(root.name) +
                           ", not with <graphml>");
    take_keys(xml_, root);
    std::optional<bool> directed;
    while (const auto child = xml_.child(root)) {
      if (child->name != "graph")
        continue;
      if (directed)
        throw xml_.fault(*child, "the file holds a second graph");
      directed = take_graph(*child, false);
    }
    xml_.finish();
    if (!directed)
      throw xml_.fault(root, "the file holds no <graph>");
    return std::move(draft_).finish(*directed, *settings_);
  }

private:
  using key_names = std::map<std::string, std::string, std::less<>>; ///< By id.

  /// Some programs put keys inside the graph or after it, so they get a pass of their own. In
  /// other files it ends at the first node.
  void take_keys(xml_reader ahead, const xml_tag& root) {
    const std::string_view text = file_->text;
    std::size_t last = 0;
    for (const std::string_view mark : {"<key", ":key"})
      for (std::size_t at = text.find(mark); at != npos; at = text.find(mark, at + 1))
        last = std::max(last, at);
    for (std::optional<xml_tag> tag; ahead.offset() <= last && (tag = ahead.descendant(root));)
      if (tag->name == "key")
        take_key(ahead, *tag);
    const auto has = [](const key_names& keys, std::string_view name) {
      return std::any_of(keys.begin(), keys.end(), [&](auto& key) { return key.second == name; });
    };
    if (has(edge_keys_, "osmid") ||
        (has(other_keys_, "created_with") && text.find(">OSMnx") != npos))
      for (auto& [id, name] : edge_keys_)
        name += name == "length" ? " (m)" : "";
  }

  void take_key(xml_reader& ahead, const xml_tag& key) {
    const std::string id = key["id"];
    const std::string domain = key.find("for").value_or("all");
    const std::string name =
        nested_name({}, key.find("attr.name").value_or(id), file_->name, key.line);
    const bool of_nodes = domain == "node" || domain == "all";
    const bool of_edges = domain == "edge" || domain == "all";
    if ((of_nodes && node_keys_.emplace(id, name).first->second != name) ||
        (of_edges && edge_keys_.emplace(id, name).first->second != name))
      throw ahead.fault(key, "a second key has the id " + cite(id));
    other_keys_.emplace(id, name);
    while (const auto child = ahead.child(key)) {
      const std::string value(trim(child->name == "default" ? ahead.text(*child) : ""));
      if (value.empty() || name == "label")
        continue;
      if (of_nodes)
        draft_.node_data()[name].set_default(value);
      if (domain == "edge" && name == "directed")
        default_directed_ = draft_.flag(value, key.line);
      else if (of_edges)
        draft_.link_data()[name].set_default(value);
    }
  }

  /// Cytoscape declares the keys of edges for nodes, and Neo4j may declare none.
  [[nodiscard]] std::string name_of_key(const xml_tag& data, const key_names& own) {
    const std::string id = data["key"];
    if (const auto found = own.find(id); found != own.end())
      return found->second;
    if (const auto found = other_keys_.find(id); found != other_keys_.end())
      return found->second;
    if (id.empty())
      throw xml_.fault(data, "this <data> has no key");
    if (const std::string_view number = std::string_view(id).substr(1); all_digits(number))
      throw xml_.fault(data, "no key has the id " + cite(id)); // as `d3`, which is no name
    return nested_name({}, id, file_->name, data.line);
  }

  /// Returns whether its edges lead one way by default.
  bool take_graph(const xml_tag& graph, bool outer_directed) {
    const auto declared = graph.find("edgedefault");
    const bool directed =
        default_directed_.value_or(declared ? draft_.flag(*declared, graph.line) : outer_directed);
    while (const auto member = xml_.child(graph)) {
      if (member->name == "hyperedge")
        throw xml_.fault(*member, "hyperedges are not supported; make each a node with links");
      if (member->name == "node")
        take_node(*member, directed);
      else if (member->name == "edge")
        take_edge(*member, directed, graph.depth > 2);
    }
    return directed;
  }

  /// With the attributes of the tag itself, other than GraphML's own.
  [[nodiscard]] element start_element(const xml_tag& tag) const {
    element read{tag.line};
    for (const auto& [name, value] : tag.attributes)
      if (!is_one_of(name, "id|source|target|directed|sourceport|targetport|xmlns") &&
          name.find_first_of(".:") == npos)
        read.attributes.push_back(
            {nested_name({}, name, file_->name, tag.line), resolve_entities(value), tag.line});
    return read;
  }

  void take_data(const xml_tag& data, const key_names& keys, element& into) {
    std::string text;
    const std::size_t place = into.attributes.size();
    into.attributes.push_back({name_of_key(data, keys), {}, data.line});
    while (const auto drawn = xml_.descendant(data, text))
      take_drawing(*drawn, into);
    into.attributes[place].value = std::move(text);
  }

  /// yEd keeps labels, places and arrowheads among its drawing data.
  void take_drawing(const xml_tag& drawn, element& into) {
    if (is_one_of(drawn.name, "NodeLabel|EdgeLabel|Label.Text") || drawn.name == "Label") {
      std::string text = drawn.name == "Label" ? drawn["Text"] : xml_.text(drawn);
      if (!trim(text).empty())
        into.attributes.push_back({"label", std::move(text), drawn.line});
    } else if (drawn.name == "Geometry") {
      into.attributes.push_back({"graphics.x", drawn["x"], drawn.line});
      into.attributes.push_back({"graphics.y", drawn["y"], drawn.line});
    } else if (drawn.name == "Arrows") {
      arrows_ = {drawn.find("source").value_or("none") != "none",
                 drawn.find("target").value_or("none") != "none"};
    }
  }

  void take_node(const xml_tag& node, bool directed) {
    element read = start_element(node);
    const bool is_drawn_group = node.find("yfiles.foldertype").has_value();
    bool has_members = false;
    while (const auto child = xml_.child(node)) {
      if (child->name == "data") {
        take_data(*child, node_keys_, read);
      } else if (child->name == "graph") {
        has_members = true;
        take_graph(*child, directed);
      }
    }
    if (const auto kinds = node.find("labels"); kinds && read.value_of("label") == *kinds)
      read.take("label"); // Neo4j's kinds of node, not its name
    if (has_members && !is_drawn_group)
      draft_.warn("nested-graph", node.line,
                  "the node " + cite(node["id"]) +
                      " holds a graph; it was read as a group, and its members as nodes",
                  "ungroup the nodes");
    if (has_members || is_drawn_group)
      draft_.add_group(node["id"], std::move(read));
    else
      draft_.add_node(node["id"], std::move(read));
  }

  void take_edge(const xml_tag& edge, bool directed, bool is_nested) {
    element read = start_element(edge);
    if (const auto type = read.value_of("type"); type && is_one_of(*type, "directed|undirected"))
      read.attributes.push_back({"directed", read.take("type").value_or(""), edge.line}); // Gephi's
    arrows_.reset();
    while (const auto child = xml_.child(edge)) {
      if (child->name == "graph")
        throw xml_.fault(*child, "graphs nested in edges are not supported");
      if (child->name == "data")
        take_data(*child, edge_keys_, read);
    }
    for (const char* name : {"source", "target", "directed"})
      if (auto value = edge.find(name))
        read.attributes.push_back({name, std::move(*value), read.line});
    if (arrows_ && directed)
      draft_.follow_drawing(read, arrows_->first, arrows_->second, *settings_);
    if (is_nested && !read.has("directed"))
      read.attributes.push_back({"directed", directed || settings_->directed ? "1" : "0"});
    draft_.add_link(std::move(read));
  }

  const io::text_file* file_;
  const io::read_settings* settings_;
  xml_reader xml_;
  draft draft_;
  key_names node_keys_;
  key_names edge_keys_;
  key_names other_keys_; ///< Those of every domain.
  std::optional<bool> default_directed_;
  std::optional<std::pair<bool, bool>> arrows_; ///< At the source and the target of this edge.
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads GraphML, with key defaults, parallel edges and each edge's own direction, also as
/// Cytoscape, Gephi, Neo4j, OSMnx and yEd write it. A group gives way to its members. Linear time.
/// Throws `file_error`, also for hyperedges.
[[nodiscard]] inline network parse_graphml(const text_file& file,
                                           const read_settings& settings = {}) {
  return detail::io::graphml_parser(file, settings).parse();
}

} // namespace netrel::io
