// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/draft.hpp>
#include <netrel/io/detail/end_names.hpp>
#include <netrel/io/detail/json_elements.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

class node_link_parser {
public:
  /// Keeps references to both.
  node_link_parser(const io::text_file& file, const io::read_settings& settings)
      : file_(&file), settings_(&settings), draft_(file.name) {}

  [[nodiscard]] io::network parse() && {
    const json_reader start(*file_);
    json_reader at = start;
    const json_outline top = outline_of(at);
    if (start.at_object() && at.at_object() && !find(top, link_lists)) { // a record on each line
      for (at = start; !at.at_end();)
        add_link(take_json_element(at));
    } else if (!at.at_end()) {
      throw at.malformed("the end of the file");
    } else if (!start.at_object()) {
      take_mixed(start);
    } else if (!take_graph(top)) {
      take_data_frame(top, start);
    }
    add_nodes();
    io::read_settings rest = *settings_;
    rest.source_column.clear();
    rest.target_column.clear();
    return std::move(draft_).finish(directed_, rest);
  }

private:
  static constexpr std::string_view link_lists = "links|edges|Links|Edges|relationships";

  /// The only member with one of `names`.
  [[nodiscard]] static std::optional<json_reader> find(const json_outline& members,
                                                       std::string_view names) {
    std::optional<json_reader> found;
    for (const auto& [key, at] : members)
      if (is_one_of(key, names) && !at.at_scalar() && std::exchange(found, at))
        throw at.fault("node-link JSON needs one list named 'links' or 'edges', not both");
    return found;
  }

  [[nodiscard]] static std::string text_at(const json_outline& members, std::string_view key) {
    const auto found = members.find(key);
    return found == members.end() || !found->second.at_scalar()
               ? ""
               : json_reader(found->second).scalar();
  }

  /// False if the object has no list of links, either itself or one level down.
  bool take_graph(const json_outline& members) {
    if (const std::string flag = text_at(members, "directed"); !flag.empty())
      directed_ = draft_.flag(flag, members.at("directed").line());
    if (auto options = find(members, "options")) { // of graphology, or of vis.js
      const json_outline given = outline_of(*options);
      directed_ = directed_ || is_one_of(text_at(given, "type"), "directed|mixed");
      if (auto style = find(given, "edges")) {
        element usual;
        take_json_attribute(*style, {}, usual);
        usual_arrows_ = {has_arrow(usual, "from"), has_arrow(usual, "to")};
      }
    }
    if (auto links = find(members, link_lists)) {
      links->members([&](const std::string& /*key*/) { add_link(take_json_element(*links)); });
      if (const auto nodes = find(members, "nodes|vertices|Nodes|Vertices"))
        take_nodes(*nodes);
      return true;
    }
    if (const auto elements = find(members, "elements"); elements && elements->at_array()) {
      take_mixed(*elements);
      return true;
    }
    for (const std::string_view name : {"elements", "graph", "data", "network"})
      if (auto inner = find(members, name); inner && inner->at_object())
        if (take_graph(outline_of(*inner)))
          return true;
    return false;
  }

  void take_nodes(json_reader at) {
    const bool keyed = at.at_object();
    at.members([&](const std::string& key) {
      element node{at.line()};
      if (at.at_object())
        node = take_json_element(at);
      else
        take_json_attribute(at, keyed ? "label" : "id", node);
      if (keyed && !node.has("id"))
        node.attributes.push_back({"id", key, node.line});
      keep_node(std::move(node));
    });
  }

  void keep_node(element node) {
    if (nodes_.size() == io::max_rows)
      throw file_error(file_->name, node.line,
                       "more than " + std::to_string(io::max_rows) + " nodes");
    if (const auto parent = node.value_of("data.parent")) // Cytoscape's compound nodes
      parents_.emplace(*parent);
    unwrap_attributes(node, false);
    nodes_.push_back(std::move(node));
  }

  /// A list of links, among which Cytoscape also puts the nodes.
  void take_mixed(json_reader at) {
    at.members([&](const std::string& /*key*/) {
      element read = take_json_element(at);
      if (read.has("data.id") && !read.has("data.source") && !read.has("source"))
        keep_node(std::move(read));
      else
        add_link(std::move(read));
    });
  }

  /// The layouts of pandas' `to_json`.
  void take_data_frame(const json_outline& top, json_reader at) {
    refuse_other_layouts(top);
    if (auto rows = find(top, "data"); rows && rows->at_array()) { // `split` and `table`
      std::vector<std::string> names;
      if (auto columns = find(top, "columns"))
        columns->members([&](const std::string& /*position*/) {
          names.push_back(nested_name({}, columns->scalar(), file_->name, columns->line()));
        });
      rows->members([&](const std::string& /*key*/) { add_link(take_json_element(*rows, names)); });
      return;
    }
    const auto has_ends = [&](const json_outline& members) {
      std::vector<std::string> keys;
      for (const auto& [key, value] : members)
        keys.push_back(key);
      return learn_ends(keys) || std::any_of(keys.begin(), keys.end(), [&](const std::string& key) {
               return names_end(key, true);
             });
    };
    const auto is_nested = [](const auto& member) { return !member.second.at_scalar(); };
    if (!has_ends(top)) {
      if (top.empty() || !std::all_of(top.begin(), top.end(), is_nested))
        throw no_links();
      json_reader first = top.begin()->second;
      if (!has_ends(outline_of(first)))
        throw no_links();
      at.members([&](const std::string& /*row*/) { add_link(take_json_element(at)); }); // `index`
    } else if (std::all_of(top.begin(), top.end(), is_nested)) {
      for (element& row : take_json_columns(at))
        add_link(std::move(row));
    } else {
      add_link(take_json_element(at));
    }
  }

  [[nodiscard]] file_error no_links(const std::string& instead = {}) const {
    return {file_->name, 0,
            instead + "JSON needs a list named 'links' or 'edges', or a table with the columns "
                      "'source' and 'target'"};
  }

  void refuse_other_layouts(const json_outline& top) const {
    if (top.contains("adjacency"))
      throw no_links("networkx's adjacency layout is not read: ");
    if (top.contains("features"))
      throw no_links("GeoJSON is not read: ");
    if (text_at(top, "_class") == "pandapowerNet" ||
        (top.contains("bus") && top.contains("branch")))
      throw no_links("save a pandapower or PowerModels case for MATPOWER: ");
  }

  [[nodiscard]] bool names_end(const std::string& name, bool is_source) const {
    const std::string& chosen = is_source ? settings_->source_column : settings_->target_column;
    if (!chosen.empty())
      return name == chosen;
    if (ends_)
      return name == (is_source ? ends_->first : ends_->second);
    return io::column(name, {}).is_named(is_source ? io::headings::source : io::headings::target);
  }

  /// Whether just two of the keys would head a table's ends, as `From Bus` and `To Bus` do.
  bool learn_ends(const std::vector<std::string>& keys) {
    if (const std::vector<end_pair> pairs = end_pairs(keys); pairs.size() == 1)
      ends_ = {keys[pairs[0].source], keys[pairs[0].target]};
    return ends_.has_value();
  }

  /// Gives a link's end its usual name. After a layout, d3 has the whole node there.
  void find_end(element& link, const std::string& end) const {
    const bool is_source = end == "source";
    const std::string& chosen = is_source ? settings_->source_column : settings_->target_column;
    if (chosen.empty() && link.has(end))
      return;
    for (const char* part : {".id", ".name", ".index"})
      if (auto id = link.take(end + part)) {
        std::erase_if(link.attributes,
                      [&](auto& each) { return each.name.starts_with(end + '.'); });
        link.attributes.push_back({end, std::move(*id), link.line});
        return;
      }
    const auto fits = [&](const element::attribute& each) {
      return names_end(each.name, is_source);
    };
    const auto found = std::find_if(link.attributes.begin(), link.attributes.end(), fits);
    if (found == link.attributes.end() || std::any_of(found + 1, link.attributes.end(), fits))
      throw file_error(file_->name, link.line,
                       "a link has no " + (chosen.empty() ? end : cite(chosen)) +
                           "; name its key with --" + end + "-column");
    const std::string id = link.take(std::string(found->name)).value_or("");
    link.attributes.push_back({end, id, link.line});
  }

  /// Whether vis.js draws an arrowhead at the end that it calls `from` or `to`.
  [[nodiscard]] static bool has_arrow(const element& link, const std::string& end) {
    const auto shown = link.value_of("arrows." + end + ".enabled");
    return link.value_of("arrows").value_or("").find(end) != npos ||
           link.value_of("arrows." + end) == "true" || shown == "true" ||
           (!shown && link.has("arrows." + end + ".type"));
  }

  void add_link(element link) {
    unwrap_attributes(link, link.has("source"));
    const bool is_drawn = link.has("from");
    if (std::exchange(is_first_link_, false) && !link.has("source")) {
      std::vector<std::string> keys;
      for (const element::attribute& each : link.attributes)
        keys.push_back(each.name);
      learn_ends(keys);
    }
    find_end(link, "source");
    find_end(link, "target");
    const auto sets_arrows = [](const auto& each) { return each.name.starts_with("arrows"); };
    if (is_drawn) {
      const auto [back, forth] =
          std::any_of(link.attributes.begin(), link.attributes.end(), sets_arrows)
              ? std::pair(has_arrow(link, "from"), has_arrow(link, "to"))
              : usual_arrows_;
      if (back || forth)
        follow_arrows(link, back, forth);
    }
    if (link.value_of("undirected") == "true")
      link.attributes.push_back({"directed", "false", link.line});
    for (const char* end : {"source", "target"})
      numbered_ends_ = numbered_ends_ && all_digits(link.value_of(end).value_or(""));
    draft_.add_link(std::move(link));
  }

  /// Links name a node without an id by its position, or else by its name.
  void add_nodes() {
    if (nodes_.empty())
      draft_.imply_nodes();
    bool numbered_ids = false;
    bool numbered_names = false;
    for (std::size_t position = 0; position < nodes_.size(); ++position) {
      element node = std::move(nodes_[position]);
      auto id = node.take("id");
      if (const auto name = node.value_of(node.has("name") ? "name" : "label"); !id && name) {
        numbered_names = numbered_names ||
                         (numbered_ends_ && all_digits(*name) && *name != std::to_string(position));
        id = numbered_ends_ || node.has("key") ? std::nullopt : std::optional(std::string(*name));
      }
      id = id ? id : node.take("key");
      const std::string name = id.value_or(std::to_string(position));
      numbered_ids = numbered_ids || all_digits(name);
      if (parents_.contains(name))
        draft_.add_group(name, std::move(node));
      else
        draft_.add_node(name, std::move(node));
    }
    if (numbered_ends_ && !numbered_ids && !nodes_.empty() && parents_.empty())
      draft_.name_ends_by_position();
    if (numbered_names)
      draft_.warn("ends-by-position", 0,
                  "the nodes have no ids and numbers for names; the links' ends were read as "
                  "positions in the list of nodes, not as names",
                  "give each node an id");
  }

  const io::text_file* file_;
  const io::read_settings* settings_;
  draft draft_;
  std::vector<element> nodes_;
  std::set<std::string> parents_;
  std::optional<std::pair<std::string, std::string>> ends_; ///< Their keys, if they are unusual.
  std::pair<bool, bool> usual_arrows_;                      ///< At the source and the target.
  bool is_first_link_ = true;
  bool directed_ = false;
  bool numbered_ends_ = true;
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads the JSON of networkx (node-link), d3, Cytoscape, vis.js and graphology, and a table of
/// links in any layout of pandas. A nested value is named as in `pos.0`; a list keeps its first
/// three. Takes O(n log n) at most. Throws `file_error`.
[[nodiscard]] inline network parse_node_link(const text_file& file,
                                             const read_settings& settings = {}) {
  return detail::io::node_link_parser(file, settings).parse();
}

} // namespace netrel::io
