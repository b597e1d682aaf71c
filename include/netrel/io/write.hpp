// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/chances.hpp>
#include <netrel/io/escape.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace netrel::detail::io {

/// A column as the writers put it out: numbers get a decimal point and no separators, and a name
/// that the format gives a meaning to gets out of its way.
class written_column {
public:
  written_column(const io::column& values, std::size_t rows, bool is_reserved)
      : values_(&values), name_(is_reserved ? "attribute " + values.name() : values.name()) {
    for (std::size_t row = 0; row < rows && numeric_; ++row)
      if (const std::string_view cell = values.text(row); !cell.empty()) {
        numeric_ = scan_decimal(cell) || scan_grouped(cell) || io::is_infinity(cell);
        plain_ = plain_ && !cell.ends_with('%') && !io::is_infinity(cell);
      }
  }

  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  [[nodiscard]] bool holds_doubles() const noexcept { return numeric_ && plain_; }

  [[nodiscard]] std::string text(std::size_t row) const {
    std::string cell(values_->text(row));
    if (!numeric_ || cell.empty() || io::is_infinity(cell))
      return cell;
    bool grouped = !scan_decimal(cell);
    if (has_doubtful_mark(cell) && !is_chance(*values_)) // a probability has no thousands
      grouped =
          values_->number<long double>(row) != to_scalar<long double>(*scan_decimal(cell), cell);
    if (!grouped) {
      std::replace(cell.begin(), cell.end(), ',', '.');
      return cell;
    }
    const decimal number = scan_grouped(cell).value_or(decimal{});
    return (number.negative ? "-" : "") + number.digits +
           (number.exponent < 0 ? 'e' + std::to_string(number.exponent)
                                : std::string(static_cast<std::size_t>(number.exponent), '0'));
  }

private:
  const io::column* values_;
  std::string name_;
  bool numeric_ = true;
  bool plain_ = true;
};

[[nodiscard]] inline std::vector<written_column> written_columns(const io::table& data,
                                                                 std::string_view reserved) {
  std::vector<written_column> columns;
  for (const io::column& each : data.columns())
    if (!each.empty())
      columns.emplace_back(each, data.size(), each.is_named(reserved));
  return columns;
}

/// Like `written_columns`, for the formats whose readers limit the length of a name.
[[nodiscard]] inline std::vector<written_column> written_attributes(const io::table& data,
                                                                    std::string_view reserved) {
  std::vector<written_column> columns = written_columns(data, reserved);
  for (const written_column& each : columns)
    if (each.name().size() >= io::max_key_bytes)
      throw file_error(data.file(), 0,
                       "the heading " + cite(each.name()) +
                           " is too long for an attribute; shorten it to under " +
                           std::to_string(io::max_key_bytes) + " bytes");
  return columns;
}

[[nodiscard]] inline bool has_directed(const io::network& net) {
  return std::any_of(net.links().begin(), net.links().end(), [](auto& l) { return l.directed; });
}

[[nodiscard]] inline bool has_labels(const io::network& net) {
  for (std::size_t v = 0; v < net.node_count(); ++v)
    if (net.label(v) != net.id(v))
      return true;
  return false;
}

/// Whether a table of the links alone would give back the same nodes in the same order.
[[nodiscard]] inline bool links_imply_nodes(const io::network& net) {
  std::size_t next = 0;
  for (const io::link& l : net.links())
    for (const std::size_t end : {l.source, l.target}) {
      if (end > next)
        return false;
      next += end == next ? 1 : 0;
    }
  return next == net.node_count();
}

/// A node would take its `name` as its label if it were written without one.
[[nodiscard]] inline bool needs_labels(const io::network& net) {
  const auto& columns = net.node_data.columns();
  return has_labels(net) || std::any_of(columns.begin(), columns.end(),
                                        [](auto& each) { return each.name() == "name"; });
}

/// A node's place as DOT gives it; empty unless the node has `pos.0` and `pos.1`.
[[nodiscard]] inline std::string dot_position(const std::vector<written_column>& columns,
                                              std::size_t node) {
  std::map<std::string_view, std::string> parts;
  for (const written_column& each : columns)
    if (is_one_of(each.name(), "pos.0|pos.1|attribute pos"))
      parts[each.name()] = each.text(node);
  if (!scan_decimal(parts["pos.0"]) || !scan_decimal(parts["pos.1"]))
    return {};
  const std::string plain = parts["pos.0"] + ',' + parts["pos.1"];
  const std::string& whole = parts["attribute pos"];
  return whole.starts_with(plain + '!') || whole.starts_with(plain + ',') ? whole : plain;
}

inline void append_csv_row(std::string& text, const std::vector<std::string>& cells) {
  for (const std::string& cell : cells)
    text += io::quote_csv(cell) + ',';
  text.back() = '\n';
}

} // namespace netrel::detail::io

// Each writer keeps ids, labels, order, directions and every attribute, but not shared risks. Each
// takes time in proportion to the elements times the attributes, and throws `file_error` for a
// number whose decimal mark is in doubt, or a name that could not be read back.
namespace netrel::io {

/// A table of links. If the links do not tell all about the nodes, a row for each node comes first,
/// marked in a column named `element`.
[[nodiscard]] inline std::string to_csv(const network& net) {
  using namespace detail::io;
  const std::string reserved = "source|target|element|" + std::string(headings::directed);
  const auto of_links = written_columns(net.link_data, reserved);
  const auto of_nodes = written_columns(net.node_data, reserved + "|label");
  const bool labelled = has_labels(net);
  const bool node_rows = labelled || !of_nodes.empty() || !links_imply_nodes(net);
  const bool directed = has_directed(net);

  std::vector<std::string> cells{"source", "target"};
  std::map<std::string, std::size_t> places;
  const auto declare = [&](const std::string& name, bool wanted = true) {
    if (wanted && places.emplace(name, cells.size()).second)
      cells.push_back(name);
  };
  for (const written_column& each : of_links)
    declare(each.name());
  declare("directed", directed);
  declare("element", node_rows);
  declare("label", labelled);
  for (const written_column& each : of_nodes)
    declare(each.name());

  std::string text;
  append_csv_row(text, cells);
  const auto start_row = [&](const char* kind, const auto& columns, std::size_t row) {
    std::fill(cells.begin(), cells.end(), "");
    for (const written_column& each : columns)
      cells[places.at(each.name())] = each.text(row);
    if (node_rows)
      cells[places.at("element")] = kind;
  };
  for (std::size_t v = 0; node_rows && v < net.node_count(); ++v) {
    start_row("node", of_nodes, v);
    cells[0] = net.id(v);
    if (labelled)
      cells[places.at("label")] = net.label(v);
    append_csv_row(text, cells);
  }
  for (const link& l : net.links()) {
    start_row("link", of_links, l.index);
    cells[0] = net.id(l.source);
    cells[1] = net.id(l.target);
    if (directed)
      cells[places.at("directed")] = l.directed ? "true" : "false";
    append_csv_row(text, cells);
  }
  return text;
}

/// GraphML, with a key for each attribute.
[[nodiscard]] inline std::string to_graphml(const network& net) {
  using namespace detail::io;
  const auto of_nodes = written_attributes(net.node_data, "label");
  const auto of_links = written_attributes(net.link_data, "source|target|directed");
  const bool labelled = needs_labels(net);
  const bool directed = has_directed(net);
  std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                     "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
  const auto key = [&](const std::string& id, const char* kind, std::string_view name,
                       bool number) {
    text += "  <key id=\"" + id + "\" for=\"" + kind + "\" attr.name=\"" + escape_xml(name) +
            "\" attr.type=\"" + (number ? "double" : "string") + "\"/>\n";
  };
  const auto datum = [&](const std::string& id, std::string_view value) {
    if (!value.empty())
      text += "<data key=\"" + id + "\">" + escape_xml(value) + "</data>";
  };
  if (labelled)
    key("label", "node", "label", false);
  for (std::size_t i = 0; i < of_nodes.size(); ++i)
    key('n' + std::to_string(i), "node", of_nodes[i].name(), of_nodes[i].holds_doubles());
  for (std::size_t i = 0; i < of_links.size(); ++i)
    key('e' + std::to_string(i), "edge", of_links[i].name(), of_links[i].holds_doubles());

  text +=
      directed ? "  <graph edgedefault=\"directed\">\n" : "  <graph edgedefault=\"undirected\">\n";
  for (std::size_t v = 0; v < net.node_count(); ++v) {
    text += "    <node id=\"" + escape_xml(net.id(v)) + "\">";
    datum("label", labelled ? net.label(v) : "");
    for (std::size_t i = 0; i < of_nodes.size(); ++i)
      datum('n' + std::to_string(i), of_nodes[i].text(v));
    text += "</node>\n";
  }
  for (const link& l : net.links()) {
    text += "    <edge source=\"" + escape_xml(net.id(l.source)) + "\" target=\"" +
            escape_xml(net.id(l.target)) +
            (l.directed == directed ? "\">" : R"(" directed="false">)");
    for (std::size_t i = 0; i < of_links.size(); ++i)
      datum('e' + std::to_string(i), of_links[i].text(l.index));
    text += "</edge>\n";
  }
  return text + "  </graph>\n</graphml>\n";
}

/// Graphviz DOT. A node's `pos.0` and `pos.1` become its `pos`.
[[nodiscard]] inline std::string to_dot(const network& net) {
  using namespace detail::io;
  const auto of_nodes = written_attributes(net.node_data, "label|pos");
  const auto of_links = written_attributes(net.link_data, "source|target|directed|dir|key");
  const bool labelled = needs_labels(net);
  const bool directed = has_directed(net);
  std::string text = directed ? "digraph {\n" : "graph {\n";
  const auto finish = [&](std::string list, const auto& columns, std::size_t row,
                          const std::string& place = {}) {
    const auto add = [&](std::string_view name, std::string_view value) {
      if (!value.empty())
        list += (list.empty() ? "" : ", ") + quote_dot(name) + '=' + quote_dot(value);
    };
    add("pos", place);
    for (const written_column& each : columns)
      if (const std::string value = each.text(row);
          place.empty() || !((value == place && each.name() == "attribute pos") ||
                             is_one_of(each.name(), "pos.0|pos.1")))
        add(each.name(), value);
    text += list.empty() ? ";\n" : " [" + list + "];\n";
  };
  for (std::size_t v = 0; v < net.node_count(); ++v) {
    text += "  " + quote_dot(net.id(v));
    finish(labelled ? "label=" + quote_dot(net.label(v)) : "", of_nodes, v,
           dot_position(of_nodes, v));
  }
  for (const link& l : net.links()) {
    text += "  " + quote_dot(net.id(l.source)) + (directed ? " -> " : " -- ") +
            quote_dot(net.id(l.target));
    finish(l.directed == directed ? "" : "dir=none", of_links, l.index);
  }
  return text + "}\n";
}

} // namespace netrel::io
