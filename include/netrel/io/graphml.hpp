// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/draft.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

// The parser under Boost's own GraphML reader. That reader is not header-only, turns numbers into
// doubles, and knows neither lines nor mixed directions.
#include <boost/property_tree/detail/rapidxml.hpp>

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace netrel::detail::io {

namespace xml = boost::property_tree::detail::rapidxml;

/// The length of the tag that starts `text`, or `npos` if it is malformed.
[[nodiscard]] inline std::size_t xml_tag_length(std::string_view text) {
  const std::size_t name_end = text.find_first_of(" \t\n>");
  for (std::size_t at = 0; (at = text.find_first_of("<>\"'", at + 1)) != npos;) {
    if (text[at] == '>')
      return at + 1;
    const std::size_t before = text.find_last_not_of(" \t\n", at - 1);
    if (text[at] == '<' || text[before] != '=' || name_end > before)
      return npos;
    at = text.find(text[at], at + 1);
    if (at == npos)
      return npos;
  }
  return npos;
}

/// The parser recurses and has no limit of its own, so the depth is measured first.
inline void check_xml_nesting(const io::text_file& file) {
  std::string_view rest = file.text;
  const auto line = [&] { return line_counter(file.text.data())(rest.data()); };
  const auto through = [&](std::string_view opening, std::string_view closing) {
    const std::size_t end = rest.find(closing, opening.size());
    return end == npos ? npos : end + closing.size();
  };
  std::size_t depth = 0;
  for (std::size_t open = rest.find('<'); open != npos; open = rest.find('<')) {
    rest.remove_prefix(open);
    std::size_t length = 0;
    if (rest.starts_with("<!--")) {
      length = through("<!--", "-->");
    } else if (rest.starts_with("<![CDATA[")) {
      length = through("<![CDATA[", "]]>");
    } else if (rest.starts_with("<?")) {
      length = through("<?", "?>");
    } else if (rest.starts_with("<!")) {
      length = through("<!", ">");
      if (rest.substr(0, length).find('[') != npos)
        throw file_error(file.name, line(), "declarations within a DOCTYPE are not supported");
    } else if (length = xml_tag_length(rest); rest.starts_with("</")) {
      depth -= depth > 0 ? 1 : 0;
    } else if (length != npos && rest[length - 2] != '/' && ++depth > io::max_nesting) {
      throw too_deep(file.name, line());
    }
    if (length == npos)
      throw file_error(file.name, line(), "malformed XML: this tag is broken or never closed");
    rest.remove_prefix(length);
  }
}

class graphml_parser {
public:
  explicit graphml_parser(const io::text_file& file)
      : file_(&file), line_of_(file.text.data()), draft_(file.name) {}

  [[nodiscard]] io::network parse(const io::read_settings& settings) && {
    check_xml_nesting(*file_);
    const auto document = std::make_unique<xml::xml_document<char>>(); // too large for the stack
    try {
      // With these flags the text is only read.
      document->parse<xml::parse_non_destructive | xml::parse_validate_closing_tags>(
          const_cast<char*>(file_->text.c_str()));
    } catch (const xml::parse_error& cause) {
      throw file_error(file_->name, line_of_(cause.where<char>()),
                       std::string("malformed XML: ") + cause.what());
    }
    const tag* root = document->first_node();
    if (root == nullptr || name_of(*root) != "graphml")
      throw file_error(file_->name, 0, "the file is not GraphML: it does not start with <graphml>");
    const tag* graph = nullptr;
    for (const tag* child = root->first_node(); child != nullptr; child = child->next_sibling()) {
      if (name_of(*child) == "key")
        take_key(*child);
      else if (name_of(*child) == "graph" && std::exchange(graph, child) != nullptr)
        throw fault(*child, "the file holds a second graph");
    }
    if (graph == nullptr)
      throw fault(*root, "the file holds no <graph>");
    const bool directed = default_directed_.value_or(draft_.flag(
        attribute(*graph, "edgedefault").value_or("undirected"), line_of_(graph->name())));
    for (const tag* child = graph->first_node(); child != nullptr; child = child->next_sibling())
      take_member(*child);
    return std::move(draft_).finish(directed || settings.directed);
  }

private:
  using tag = xml::xml_node<char>;

  /// Without a namespace's prefix.
  [[nodiscard]] static std::string_view name_of(const tag& of) {
    const std::string_view name(of.name(), of.name_size());
    return name.substr(name.find(':') + 1);
  }

  [[nodiscard]] static std::optional<std::string> attribute(const tag& of, std::string_view name) {
    const auto* found = of.first_attribute(name.data(), name.size());
    if (found == nullptr)
      return std::nullopt;
    return resolve_entities({found->value(), found->value_size()});
  }

  [[nodiscard]] static std::string text_of(const tag& of) {
    std::string text;
    for (const tag* part = of.first_node(); part != nullptr; part = part->next_sibling()) {
      const std::string_view value(part->value(), part->value_size());
      if (part->type() == xml::node_data)
        text += resolve_entities(value);
      else if (part->type() == xml::node_cdata)
        text += value;
    }
    return std::string(trim(text));
  }

  /// yEd keeps a node's label among its drawing data.
  static void find_drawn_label(const tag& within, element& into) {
    for (const tag* child = within.first_node(); child != nullptr; child = child->next_sibling()) {
      if (name_of(*child) == "NodeLabel" && !text_of(*child).empty())
        into.attributes.push_back({"label", text_of(*child), into.line});
      find_drawn_label(*child, into);
    }
  }

  [[nodiscard]] file_error fault(const tag& at, const std::string& cause) {
    return {file_->name, line_of_(at.name()), cause};
  }

  void take_key(const tag& key) {
    const std::string id = attribute(key, "id").value_or("");
    const std::string domain = attribute(key, "for").value_or("all");
    const std::size_t line = line_of_(key.name());
    const std::string name =
        nested_name({}, attribute(key, "attr.name").value_or(id), file_->name, line);
    for (const char* kind : {"node", "edge"})
      if ((domain == kind || domain == "all") && !keys_.emplace(kind + id, name).second)
        throw fault(key, "a second key has the id " + cite(id));
    for (const tag* child = key.first_node(); child != nullptr; child = child->next_sibling()) {
      const std::string value = name_of(*child) == "default" ? text_of(*child) : "";
      if (value.empty() || name == "label")
        continue;
      if (domain == "node" || domain == "all")
        draft_.node_data()[name].set_default(value);
      if (domain == "edge" && name == "directed")
        default_directed_ = draft_.flag(value, line);
      else if (domain == "edge" || domain == "all")
        draft_.link_data()[name].set_default(value);
    }
  }

  void take_member(const tag& member) {
    const std::string kind(name_of(member));
    if (kind == "hyperedge")
      throw fault(member, "hyperedges are not supported; make each a node with links");
    if (kind != "node" && kind != "edge")
      return;
    element read{line_of_(member.name())};
    for (const tag* child = member.first_node(); child != nullptr; child = child->next_sibling()) {
      if (name_of(*child) == "graph")
        throw fault(*child, "nested graphs are not supported; ungroup the nodes");
      if (name_of(*child) != "data")
        continue;
      const std::string key = attribute(*child, "key").value_or("");
      const auto known = keys_.find(kind + key);
      if (known == keys_.end())
        throw fault(*child, "no " + kind + " key has the id " + cite(key));
      read.attributes.push_back({known->second, text_of(*child), line_of_(child->name())});
      find_drawn_label(*child, read);
    }
    if (kind == "node")
      return draft_.add_node(attribute(member, "id").value_or(""), std::move(read));
    for (const char* name : {"source", "target", "directed"})
      if (auto value = attribute(member, name))
        read.attributes.push_back({name, std::move(*value), read.line});
    draft_.add_link(std::move(read));
  }

  const io::text_file* file_;
  line_counter line_of_;
  draft draft_;
  std::map<std::string, std::string> keys_; ///< From `node` or `edge` and the id, to the name.
  std::optional<bool> default_directed_;
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads GraphML, with key defaults, parallel edges and each edge's own direction. Linear time.
/// Throws `file_error`, also for hyperedges and nested graphs.
[[nodiscard]] inline network parse_graphml(const text_file& file,
                                           const read_settings& settings = {}) {
  return review(detail::io::graphml_parser(file).parse(settings), settings);
}

} // namespace netrel::io
