// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/chances.hpp>
#include <netrel/io/detail/tokens.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// The name of a nested attribute, as in `graphics.x`.
[[nodiscard]] inline std::string nested_name(const std::string& parents, std::string_view name,
                                             const std::string& file, std::size_t line) {
  if (parents.size() + name.size() >= io::max_key_bytes)
    throw file_error(file, line,
                     "an attribute's name is longer than the limit of " +
                         std::to_string(io::max_key_bytes) + " bytes");
  return parents.empty() ? std::string(name) : parents + '.' + std::string(name);
}

/// A node or a link as the formats with attributes write it.
struct element {
  struct attribute {
    std::string name;
    std::string value;
    std::size_t line = 0;
  };

  std::size_t line = 0;
  std::vector<attribute> attributes{};

  void add(std::string_view name, std::string_view value) {
    attributes.push_back({std::string(name), std::string(value), line});
  }

  /// The last value of an attribute.
  [[nodiscard]] std::optional<std::string_view> value_of(std::string_view name) const {
    for (auto each = attributes.rbegin(); each != attributes.rend(); ++each)
      if (each->name == name)
        return each->value;
    return std::nullopt;
  }

  [[nodiscard]] bool has(std::string_view name) const { return value_of(name).has_value(); }

  /// Removes an attribute, and gives its value.
  std::optional<std::string> take(std::string_view name) {
    std::optional<std::string> value;
    std::erase_if(attributes, [&](attribute& each) {
      if (each.name == name)
        value = std::move(each.value);
      return each.name == name;
    });
    return value;
  }
};

/// Makes a link lead towards its only arrowhead, or else both ways.
inline void follow_arrows(element& link, bool at_source, bool at_target) {
  for (element::attribute& each : link.attributes)
    if (at_source && !at_target && is_one_of(each.name, "source|target"))
      each.name = each.name == "source" ? "target" : "source";
  link.attributes.push_back({"directed", at_source == at_target ? "0" : "1", link.line});
}

/// Collects elements in any order, for a link may come before its nodes, or the graph's direction
/// after its links.
class draft {
public:
  explicit draft(const std::string& file) : net_(file), links_(file) {}

  [[nodiscard]] io::table& node_data() noexcept { return net_.node_data; }
  [[nodiscard]] io::table& link_data() noexcept { return links_; }

  void warn(std::string kind, std::size_t line, std::string cause, std::string remedy) {
    net_.warn(std::move(kind), line, std::move(cause), std::move(remedy));
  }

  /// The file lists no nodes, so every end of a link is one.
  void imply_nodes() noexcept { implies_nodes_ = true; }

  /// The ends of links are positions among the nodes, from 0.
  void name_ends_by_position() noexcept { by_position_ = true; }

  /// A box that is drawn around nodes. It is no node, unless a link ends at it.
  void add_group(std::string_view id, element group) {
    for (const element::attribute& each : group.attributes)
      if (!trim(each.value).empty() && gives_probability(io::column(each.name, {})))
        warn("group-probability", each.line,
             "the " + cite(each.name) + " of the group " + cite(id) + " does not reach its members",
             "give it as a shared risk with --groups");
    groups_.emplace(trim(id), std::move(group));
  }

  /// yEd calls every graph directed, and shows by arrowheads what its user meant.
  void follow_drawing(element& link, bool at_source, bool at_target,
                      const io::read_settings& settings) {
    if ((at_target && !at_source) || link.has("directed") || settings.directed ||
        settings.undirected)
      return;
    follow_arrows(link, at_source, at_target);
    if (at_source == at_target)
      warn("arrowheads", link.line,
           std::string("a link of a directed graph is drawn with ") +
               (at_source ? "two arrowheads" : "no arrowhead") + ", and was read as undirected",
           "give --undirected or --directed");
    else
      warn("reversed-arrow", link.line,
           "a link has its arrowhead at its source, and was read as leading there",
           "--directed keeps it from source to target");
  }

  void add_node(std::string_view id, element node) {
    id = trim(id);
    if (id.empty())
      throw file_error(net_.file(), node.line, "a node has no id");
    if (net_.find_id(id))
      throw file_error(net_.file(), node.line, "a second node has the id " + cite(id));
    const std::size_t v = net_.add_node(id, node.line);
    auto label = node.take("label");
    label = label ? label : node.take("Label");
    net_.set_label(v, trim((label ? label : node.take("name")).value_or("")));
    for (element::attribute& each : node.attributes) // as pandas and igraph mark a missing value
      if (each.value.size() == 3 && lowercase(each.value) == "nan" &&
          gives_probability(io::column(each.name, {})))
        warn("not-a-number", each.line,
             "the " + cite(each.name) + " of the node " + cite(id) + " is " +
                 cite(std::exchange(each.value, {})) + ", which was read as not given",
             "write a number, or leave it out");
    store(net_.node_data, v, node);
  }

  /// Takes `source`, `target` and `directed` from the attributes.
  void add_link(element link) {
    auto from = link.take("source");
    auto to = link.take("target");
    if (!from || !to)
      throw file_error(net_.file(), link.line,
                       from ? "a link has no target" : "a link has no source");
    std::optional<bool> directed;
    if (const auto given = link.take("directed"); given && !trim(*given).empty())
      directed = flag(*given, link.line);
    ends_.push_back({std::move(*from), std::move(*to), directed});
    store(links_, links_.add_row(link.line), link);
  }

  [[nodiscard]] bool flag(std::string_view text, std::size_t line) const {
    try {
      return io::parse_flag(text);
    } catch (const input_error& cause) {
      throw file_error(net_.file(), line, cause.what());
    }
  }

  /// `directed` is the file's own default.
  [[nodiscard]] io::network finish(bool directed, const io::read_settings& settings) && {
    for (std::size_t i = 0; i < ends_.size(); ++i) {
      const std::size_t from = node_at(ends_[i].from, i);
      net_.add_link(from, node_at(ends_[i].to, i),
                    ends_[i].directed.value_or(directed || settings.directed));
    }
    if (net_.node_count() == 0)
      throw file_error(net_.file(), 0, "the network has no nodes");
    net_.link_data = std::move(links_);
    return io::review(std::move(net_), settings);
  }

private:
  struct ends {
    std::string from;
    std::string to;
    std::optional<bool> directed;
  };

  [[nodiscard]] std::size_t node_at(std::string_view end, std::size_t link) {
    const std::string_view id = trim(end);
    if (const auto node = net_.find_id(id))
      return *node;
    if (std::size_t position = npos;
        by_position_ &&
        std::from_chars(id.data(), id.data() + id.size(), position).ec == std::errc{} &&
        position < net_.node_count())
      return position;
    if (const auto group = groups_.find(id); group != groups_.end()) {
      warn("link-to-group", links_.line(link),
           "a link ends at the group " + cite(id) +
               ", which was read as a node apart from its members",
           "join the link to a member");
      add_node(id, std::move(group->second));
    } else if (implies_nodes_) {
      add_node(id, {links_.line(link)});
    } else {
      throw links_.fault(link, "a link names the node " + cite(end) + ", which is not declared");
    }
    return net_.node_count() - 1;
  }

  static void store(io::table& data, std::size_t row, const element& from) {
    for (const auto& [name, value, line] : from.attributes) {
      io::column& values = data[name];
      if (values.line(row) != 0 && values.text(row) != trim(value) && gives_probability(values))
        throw file_error(data.file(), line, "the attribute " + cite(name) + " is given twice");
      values.set(row, trim(value), line);
    }
  }

  io::network net_;
  io::table links_;
  std::vector<ends> ends_;
  std::map<std::string, element, std::less<>> groups_;
  bool implies_nodes_ = false;
  bool by_position_ = false;
};

} // namespace netrel::detail::io
