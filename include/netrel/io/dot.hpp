// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/dot_scope.hpp>
#include <netrel/io/detail/dot_words.hpp>
#include <netrel/io/detail/draft.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// Boost's DOT reader is not header-only, so this follows the grammar on graphviz.org itself.
class dot_parser {
public:
  explicit dot_parser(const io::text_file& file)
      : at_(file, {"//", "#"}),
        allowance_(io::max_dot_expansion * std::max(file.text.size(), std::size_t{1} << 20U)),
        is_own_(is_own_dot(file.text)), draft_(file.name) {}

  [[nodiscard]] io::network parse(const io::read_settings& settings) && {
    strict_ = accept_dot_keyword(at_, "strict");
    directed_ = accept_dot_keyword(at_, "digraph");
    if (!directed_ && !accept_dot_keyword(at_, "graph"))
      throw at_.unexpected("'graph' or 'digraph'");
    if (!at_.peek().starts_with('{'))
      static_cast<void>(take_dot_id(at_));
    take_block(scopes_.emplace_back(), {});
    if (!at_.peek().empty())
      throw at_.unexpected("the end of the file after one graph");

    for (auto& [id, node] : nodes_)
      draft_.add_node(id, finish_node(std::move(node)));
    for (edge& each : edges_)
      draft_.add_link(finish_link(std::move(each)));
    return std::move(draft_).finish(directed_, settings);
  }

private:
  using attributes = std::vector<element::attribute>;

  /// One side of an edge operator. A subgraph stands for the nodes it has when the statement ends.
  struct operand {
    std::vector<std::size_t> nodes{};
    const dot_scope* subgraph = nullptr;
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

  [[nodiscard]] std::string take_text() {
    return is_own_ ? halve_backslashes(take_dot_id(at_)) : take_dot_id(at_);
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
        std::string name = nested_name({}, take_text(), at_.file(), line);
        read.push_back({std::move(name), at_.accept("=") ? take_text() : "true", line});
        // A decimal comma would otherwise read as a 0 and another attribute.
        if ((at_.accept(",") || at_.accept(";")) && !at_.peek().empty() && is_digit(at_.peek()[0]))
          throw at_.unexpected("an attribute's name");
      }
    return read;
  }

  void take_block(dot_scope& scope, const dot_defaults& outer) {
    if (open_.size() == io::max_nesting)
      throw too_deep(at_.file(), at_.line());
    open_.push_back(&scope);
    dot_defaults usual;
    for (const dot_defaults* each : {&outer, &std::as_const(scope).own}) {
      assign(usual.node, each->node);
      assign(usual.edge, each->edge);
    }
    at_.expect("{");
    while (!at_.accept("}")) {
      if (const bool of_nodes = accept_dot_keyword(at_, "node");
          of_nodes || accept_dot_keyword(at_, "edge")) {
        const attributes given = take_attributes();
        for (dot_defaults* each : {&usual, &scope.own})
          assign(of_nodes ? each->node : each->edge, given);
      } else if (accept_dot_keyword(at_, "graph")) {
        static_cast<void>(take_attributes());
      } else if (!at_.accept(";")) {
        take_statement(usual);
      }
    }
    open_.pop_back();
  }

  [[nodiscard]] const dot_scope* take_subgraph(const dot_defaults& usual) {
    dot_scope* unnamed = nullptr;
    dot_scope*& scope = at_.peek().starts_with('{') ? unnamed : open_.back()->named[take_text()];
    if (scope == nullptr) {
      spend(sizeof(dot_scope));
      scope = &scopes_.emplace_back();
    }
    take_block(*scope, usual);
    return scope;
  }

  /// A subgraph or a list of nodes; nothing for a setting such as `rankdir=LR`.
  [[nodiscard]] operand take_operand(const dot_defaults& usual) {
    if (accept_dot_keyword(at_, "subgraph") || at_.peek().starts_with('{'))
      return {.subgraph = take_subgraph(usual)};
    operand listed;
    do {
      static_cast<void>(at_.peek());
      const std::size_t line = at_.line();
      std::string id = take_text();
      if (at_.accept("=")) {
        static_cast<void>(take_dot_id(at_));
        return listed;
      }
      while (at_.accept(":")) // a port
        static_cast<void>(take_dot_id(at_));
      const auto [entry, is_new] = numbers_.emplace(id, nodes_.size());
      if (is_new)
        assign(nodes_.emplace_back(std::move(id), element{line}).second.attributes, usual.node);
      listed.nodes.push_back(entry->second);
      for (std::size_t i = open_.size() - 1;
           i > 0 && open_[i]->members.insert(entry->second).second; --i)
        spend(bytes_an_element);
    } while (at_.accept(","));
    return listed;
  }

  void take_statement(const dot_defaults& usual) {
    const std::size_t line = at_.line();
    std::vector<operand> chain{take_operand(usual)};
    while (at_.accept(directed_ ? "->" : "--"))
      chain.push_back(take_operand(usual));
    if (at_.peek().starts_with(directed_ ? "--" : "->"))
      throw at_.fault(directed_ ? "a digraph's edges are written ->"
                                : "a graph's edges are written --");
    const element given{line, take_attributes()};
    if (chain.size() == 1)
      return describe(chain.front(), given);
    for (operand& each : chain)
      if (each.subgraph != nullptr) {
        spend(each.subgraph->members.size());
        each.nodes.assign(each.subgraph->members.begin(), each.subgraph->members.end());
      }
    for (std::size_t i = 0; i + 1 < chain.size(); ++i)
      for (const std::size_t from : chain[i].nodes)
        for (const std::size_t to : chain[i + 1].nodes)
          add_edge(from, to, usual, given);
  }

  void describe(const operand& listed, const element& given) {
    for (const std::size_t node : listed.nodes)
      assign(nodes_[node].second.attributes, given.attributes);
    for (const element::attribute& each : given.attributes)
      if (listed.subgraph != nullptr && gives_probability(io::column(each.name, {})))
        draft_.warn("subgraph-attribute", each.line,
                    "the " + cite(each.name) +
                        " after a subgraph reaches none of its nodes, as in Graphviz",
                    "set it inside, with node [...]");
  }

  /// An edge is not new if it repeats one's ends and `key`, or in a strict graph its ends.
  void add_edge(std::size_t from, std::size_t to, const dot_defaults& usual, const element& given) {
    const auto key = is_own_ ? std::nullopt : given.value_of("key");
    spend(nodes_[from].first.size() + nodes_[to].first.size() + bytes_an_element +
          key.value_or("").size());
    std::size_t index = edges_.size();
    if (strict_ || key) {
      const bool in_order = directed_ || from < to;
      index = known_edges_
                  .emplace(std::tuple(in_order ? from : to, in_order ? to : from,
                                      std::string(strict_ ? "" : *key)),
                           index)
                  .first->second;
    }
    if (index == edges_.size()) {
      edges_.push_back({from, to, {given.line}});
      assign(edges_.back().data.attributes, usual.edge);
    } else if (key && edges_[index].data.value_of("key") != key) {
      return; // a second edge, which a strict graph drops
    }
    assign(edges_[index].data.attributes, given.attributes);
  }

  [[nodiscard]] element finish_node(element node) const {
    std::erase_if(node.attributes,
                  [&](const auto& each) { return !is_own_ && each.value == "\\N"; });
    for (element::attribute& each : node.attributes)
      if (!is_own_ && each.name == "label")
        each.value = halve_backslashes(each.value);
    if (const auto place = node.take("pos"); place && place->find(',') != npos) {
      const std::string rest = place->substr(place->find(',') + 1);
      node.attributes.push_back({"pos.0", place->substr(0, place->find(',')), node.line});
      node.attributes.push_back({"pos.1", rest.substr(0, rest.find_first_of(",!")), node.line});
      if (rest.find_first_of(",!") != npos) // pinned, or with a height
        node.add("pos", *place);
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

  static constexpr std::size_t bytes_an_element = 64;

  cursor at_;
  std::size_t allowance_;
  bool is_own_;
  draft draft_;
  bool strict_ = false;
  bool directed_ = false;
  std::vector<std::pair<std::string, element>> nodes_;
  std::vector<edge> edges_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::deque<dot_scope> scopes_;
  std::vector<dot_scope*> open_; ///< From the graph inwards.
  std::map<std::tuple<std::size_t, std::size_t, std::string>, std::size_t> known_edges_;
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads Graphviz DOT, with defaults, subgraphs and chains of edges. `dir=none` or `dir=both` makes
/// an edge one link that works both ways. Takes O(n log n). Throws `file_error`.
[[nodiscard]] inline network parse_dot(const text_file& file, const read_settings& settings = {}) {
  return detail::io::dot_parser(file).parse(settings);
}

} // namespace netrel::io
