// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/chances.hpp>
#include <netrel/io/detail/encoding.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// Resolves XML's character references. A stray `&` stays.
[[nodiscard]] inline std::string resolve_entities(std::string_view text) {
  std::string plain;
  for (std::size_t amp = text.find('&'); amp != npos; amp = text.find('&')) {
    plain += text.substr(0, amp);
    text.remove_prefix(amp + 1);
    const std::size_t end = text.substr(0, 10).find(';');
    const std::string_view name = end == npos ? "" : text.substr(0, end);
    std::uint32_t code = 0;
    for (const std::string_view known : {"&amp", "<lt", ">gt", "\"quot", "'apos"})
      code = name == known.substr(1) ? static_cast<std::uint32_t>(known[0]) : code;
    if (const bool hex = name.starts_with("#x"); name.starts_with('#'))
      std::from_chars(name.data() + (hex ? 2 : 1), name.data() + name.size(), code, hex ? 16 : 10);
    const bool resolved = code != 0 && is_code_point(code);
    append_utf8(plain, resolved ? code : U'&');
    text.remove_prefix(resolved ? end + 1 : 0);
  }
  return plain += text;
}

[[nodiscard]] inline file_error too_deep(const std::string& file, std::size_t line) {
  return {file, line, "the nesting is deeper than the limit of " + std::to_string(io::max_nesting)};
}

/// The line of a place in a text. Quick if the places come in about rising order.
class line_counter {
public:
  explicit line_counter(const char* start) : at_(start) {}

  std::size_t operator()(const char* place) {
    if (place < at_)
      line_ -= static_cast<std::size_t>(std::count(place, at_, '\n'));
    else
      line_ += static_cast<std::size_t>(std::count(at_, place, '\n'));
    at_ = place;
    return line_;
  }

private:
  const char* at_;
  std::size_t line_ = 1;
};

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

/// Collects elements in any order, for a link may come before its nodes, or the graph's direction
/// after its links.
class draft {
public:
  explicit draft(const std::string& file) : net_(file), links_(file) {}

  [[nodiscard]] io::table& node_data() noexcept { return net_.node_data; }
  [[nodiscard]] io::table& link_data() noexcept { return links_; }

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

  [[nodiscard]] io::network finish(bool directed) && {
    if (net_.node_count() == 0)
      throw file_error(net_.file(), 0, "the network has no nodes");
    for (std::size_t i = 0; i < ends_.size(); ++i) {
      const auto find = [&](const std::string& id) {
        if (const auto node = net_.find_id(trim(id)))
          return *node;
        throw links_.fault(i, "a link names the node " + cite(id) + ", which is not declared");
      };
      const std::size_t from = find(ends_[i].from);
      net_.add_link(from, find(ends_[i].to), ends_[i].directed.value_or(directed));
    }
    net_.link_data = std::move(links_);
    return std::move(net_);
  }

private:
  struct ends {
    std::string from;
    std::string to;
    std::optional<bool> directed;
  };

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
};

} // namespace netrel::detail::io
