// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/dot_words.hpp>
#include <netrel/io/detail/draft.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// Boost's DOT reader is not header-only, so this follows the grammar on graphviz.org itself.
class dot_parser {
public:
  explicit dot_parser(const io::text_file& file)
      : at_(file, {"//", "#"}),
        allowance_(io::max_dot_expansion * std::max(file.text.size(), std::size_t{1} << 20U)) {}

  [[nodiscard]] io::network parse(const io::read_settings& settings) && {
    strict_ = accept_dot_keyword(at_, "strict");
    directed_ = accept_dot_keyword(at_, "digraph");
    if (!directed_ && !accept_dot_keyword(at_, "graph"))
      throw at_.unexpected("'graph' or 'digraph'");
    if (!at_.peek().starts_with('{'))
      static_cast<void>(take_dot_id(at_));
    static_cast<void>(take_block({}, 1));
    if (!at_.peek().empty())
      throw at_.unexpected("the end of the file after one graph");

    draft made(at_.file());
    for (auto& [id, node] : nodes_)
      made.add_node(id, finish_node(std::move(node)));
    for (edge& each : edges_)
      made.add_link(finish_link(std::move(each)));
    return std::move(made).finish(directed_ || settings.directed);
  }

private:
  using attributes = std::vector<element::attribute>;
  using node_list = std::vector<std::size_t>;

  struct defaults {
    attributes node{};
    attributes edge{};
  };

  struct edge {
    std::size_t from;
    std::size_t to;
    element data;
  };

  void spend(std::size_t bytes) {
    if (bytes > allowance_)
      throw at_.fault("the defaults and node lists expand past the limit of " +
                      std::to_string(io::max_dot_expansion) + " times the file's size");
    allowance_ -= bytes;
  }

  /// Later values replace earlier ones.
  void assign(attributes& into, const attributes& values) {
    for (const element::attribute& value : values) {
      spend(value.name.size() + value.value.size() + into.size() + 4);
      const auto old = std::find_if(into.begin(), into.end(),
                                    [&](const auto& each) { return each.name == value.name; });
      (old == into.end() ? into.emplace_back() : *old) = value;
    }
  }

  [[nodiscard]] attributes take_attributes() {
    attributes read;
    while (at_.accept("["))
      while (!at_.accept("]")) {
        const std::size_t line = at_.line();
        std::string name = nested_name({}, take_dot_id(at_), at_.file(), line);
        read.push_back({std::move(name), at_.accept("=") ? take_dot_id(at_) : "true", line});
        // A decimal comma would otherwise read as a 0 and another attribute.
        if ((at_.accept(",") || at_.accept(";")) && !at_.peek().empty() && is_digit(at_.peek()[0]))
          throw at_.unexpected("an attribute's name");
      }
    return read;
  }

  /// Returns the nodes that the block mentions.
  [[nodiscard]] node_list take_block(const defaults& outer, std::size_t depth) {
    if (depth > io::max_nesting)
      throw too_deep(at_.file(), at_.line());
    defaults usual;
    assign(usual.node, outer.node);
    assign(usual.edge, outer.edge);
    node_list members;
    at_.expect("{");
    while (!at_.accept("}")) {
      if (accept_dot_keyword(at_, "node"))
        assign(usual.node, take_attributes());
      else if (accept_dot_keyword(at_, "edge"))
        assign(usual.edge, take_attributes());
      else if (accept_dot_keyword(at_, "graph"))
        static_cast<void>(take_attributes());
      else if (!at_.accept(";"))
        take_statement(usual, depth, members);
    }
    std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
    return members;
  }

  /// A subgraph or a list of nodes; nothing for a setting such as `rankdir=LR`.
  [[nodiscard]] node_list take_nodes(const defaults& usual, std::size_t depth) {
    if (const bool named = accept_dot_keyword(at_, "subgraph");
        named || at_.peek().starts_with('{')) {
      const std::string name = at_.peek().starts_with('{') ? "" : take_dot_id(at_);
      node_list listed = take_block(usual, depth + 1);
      if (name.empty())
        return listed;
      node_list& all = subgraphs_[name]; // one that is opened again keeps its members
      spend(all.size());
      node_list joined;
      std::set_union(all.begin(), all.end(), listed.begin(), listed.end(),
                     std::back_inserter(joined));
      return all = std::move(joined);
    }
    node_list listed;
    do {
      static_cast<void>(at_.peek());
      const std::size_t line = at_.line();
      std::string id = take_dot_id(at_);
      if (at_.accept("=")) {
        static_cast<void>(take_dot_id(at_));
        return listed;
      }
      while (at_.accept(":")) // a port
        static_cast<void>(take_dot_id(at_));
      const auto [entry, is_new] = numbers_.emplace(id, nodes_.size());
      if (is_new)
        assign(nodes_.emplace_back(std::move(id), element{line}).second.attributes, usual.node);
      listed.push_back(entry->second);
    } while (at_.accept(","));
    return listed;
  }

  void take_statement(const defaults& usual, std::size_t depth, node_list& members) {
    const std::size_t line = at_.line();
    std::vector<node_list> chain{take_nodes(usual, depth)};
    while (at_.accept(directed_ ? "->" : "--"))
      chain.push_back(take_nodes(usual, depth));
    if (at_.peek().starts_with(directed_ ? "--" : "->"))
      throw at_.fault(directed_ ? "a digraph's edges are written ->"
                                : "a graph's edges are written --");
    const attributes given = take_attributes();
    for (std::size_t i = 0; i < chain.size(); ++i) {
      members.insert(members.end(), chain[i].begin(), chain[i].end());
      for (const std::size_t from : chain[i]) {
        if (chain.size() == 1)
          assign(nodes_[from].second.attributes, given);
        for (std::size_t j = 0; i + 1 < chain.size() && j < chain[i + 1].size(); ++j)
          assign(edge_between(from, chain[i + 1][j], usual, line).attributes, given);
      }
    }
  }

  /// A new edge, or in a strict graph the one that is there.
  element& edge_between(std::size_t from, std::size_t to, const defaults& usual, std::size_t line) {
    spend(nodes_[from].first.size() + nodes_[to].first.size() + 64);
    if (strict_) {
      const auto ends = directed_ || from < to ? std::pair(from, to) : std::pair(to, from);
      if (const auto [entry, is_new] = single_edges_.emplace(ends, edges_.size()); !is_new)
        return edges_[entry->second].data;
    }
    edges_.push_back({from, to, {line}});
    assign(edges_.back().data.attributes, usual.edge);
    return edges_.back().data;
  }

  [[nodiscard]] static element finish_node(element node) {
    std::erase_if(node.attributes, [](const auto& each) { return each.value == "\\N"; });
    if (const auto place = node.take("pos"); place && place->find(',') != npos) {
      const std::string rest = place->substr(place->find(',') + 1);
      node.attributes.push_back({"pos.0", place->substr(0, place->find(',')), node.line});
      node.attributes.push_back({"pos.1", rest.substr(0, rest.find_first_of(",!")), node.line});
    }
    return node;
  }

  [[nodiscard]] element finish_link(edge link) const {
    element& data = link.data;
    if (const auto arrows = data.take("dir"); arrows && !arrows->empty()) {
      if (!is_one_of(*arrows, "forward|back|both|none"))
        throw file_error(at_.file(), data.line, cite(*arrows) + " is not a value of dir");
      if (arrows == "back")
        std::swap(link.from, link.to);
      data.attributes.push_back({"directed", is_one_of(*arrows, "forward|back") ? "1" : "0"});
    }
    data.attributes.push_back({"source", nodes_[link.from].first});
    data.attributes.push_back({"target", nodes_[link.to].first});
    return std::move(data);
  }

  cursor at_;
  std::size_t allowance_;
  bool strict_ = false;
  bool directed_ = false;
  std::vector<std::pair<std::string, element>> nodes_;
  std::vector<edge> edges_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::map<std::string, node_list> subgraphs_;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> single_edges_;
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads Graphviz DOT, with defaults, subgraphs and chains of edges. `dir=none` or `dir=both` makes
/// an edge one link that works both ways. Takes O(n log n). Throws `file_error`.
[[nodiscard]] inline network parse_dot(const text_file& file, const read_settings& settings = {}) {
  return review(detail::io::dot_parser(file).parse(settings), settings);
}

} // namespace netrel::io
