// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/union_find.hpp>
#include <netrel/io/detail/tokens.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// The facts say only which arc precedes which, so the nodes between the arcs are worked out.
/// Arc i has the ends 2i (its tail) and 2i + 1 (its head); `s` and `t` are arcs 0 and 1.
class facts_parser {
public:
  explicit facts_parser(const io::text_file& file) : at_(file, {"%"}), net_(file.name) {}

  [[nodiscard]] io::network parse() && {
    arc_number("s");
    arc_number("t");
    while (!at_.peek().empty())
      take_fact();
    const auto uses = [&](auto is_it) { return std::any_of(order_.begin(), order_.end(), is_it); };
    if (!uses([](const auto& pair) { return pair.first == 0; }) ||
        !uses([](const auto& pair) { return pair.second == 1; }))
      throw file_error(at_.file(), 0, "the facts need an arc(s, A) and an arc(B, t)");
    for (const auto& [key, given] : values_)
      if (key.second != "_" && !numbers_.contains(key.second))
        throw file_error(at_.file(), given.line, "no arc(...) names " + cite(key.second));
    join_ends();
    net_.terminals = {node_at(1), node_at(2)};
    for (const char* terminal : {"s", "t"})
      if (const auto found = values_.find({"p", terminal}); found != values_.end())
        net_.node_data["p"].set(net_.node(terminal), found->second.text, found->second.line);
    add_links();
    return std::move(net_);
  }

private:
  struct value {
    std::string text;
    std::size_t line;
  };

  /// Each fact about an arc, and its column.
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 5> columns{
      {{"prob", "p"},
       {"cap", "capacity"},
       {"cost", "capacity_cost"},
       {"invest", "increment"},
       {"rcost", "step_cost"}}};

  std::string take_atom() {
    const std::string_view rest = at_.peek();
    const std::string_view atom = rest.substr(0, rest.find_first_of("(), \t\n%"));
    if (atom.empty() || trim(atom) != atom)
      throw at_.unexpected("a name or a number");
    return std::string(at_.take(atom.size()));
  }

  std::size_t arc_number(const std::string& name) {
    const auto [entry, is_new] = numbers_.emplace(name, arcs_.size());
    if (is_new)
      arcs_.push_back({name, at_.line()});
    return entry->second;
  }

  void take_fact() {
    const std::string kind = take_atom();
    const auto known = std::find_if(columns.begin(), columns.end(),
                                    [&](const auto& entry) { return entry.first == kind; });
    const bool is_budget = kind == "budget" || kind == "rbudget";
    if (known == columns.end() && kind != "arc" && !is_budget)
      throw at_.fault(cite(kind) + " is not one of FORMULA's facts");
    at_.expect("(");
    const std::string arc = take_atom();
    if (!is_budget) {
      at_.expect(",");
      const value second{take_atom(), at_.line()};
      if (kind == "arc" && (arc == "t" || second.text == "s" || arc == "_" || second.text == "_"))
        throw at_.fault("an arc(...) cannot leave t, enter s, or name '_'");
      if (kind == "arc") {
        const std::size_t before = arc_number(arc);
        order_.emplace(before, arc_number(second.text));
      } else if (values_.emplace(std::pair(known->second, arc), second).first->second.text !=
                 second.text) {
        throw at_.fault("a second " + kind + "(...) for " + cite(arc));
      }
    }
    at_.expect(")");
    at_.accept(".");
  }

  /// Ends that touch become one node, but only where every arc in precedes every arc out. Elsewhere
  /// that would add paths, so those ends stay apart and `add_links` joins them by perfect links.
  void join_ends() {
    const std::size_t ends = 2 * arcs_.size();
    union_find touching(ends);
    for (const auto& [before, after] : order_)
      touching.union_set(2 * before + 1, 2 * after);
    std::vector<std::array<std::size_t, 3>> counts(ends); // tails, heads, and pairs of them
    for (std::size_t end = 0; end < ends; ++end)
      ++counts[touching.find_set(end)][end % 2];
    for (const auto& pair : order_)
      ++counts[touching.find_set(2 * pair.second)][2];
    std::map<std::size_t, std::size_t> first_ends{{touching.find_set(std::size_t{1}), 1}};
    first_ends.emplace(touching.find_set(std::size_t{2}), 2);
    const bool terminals_touch = first_ends.size() == 1;
    for (std::size_t end = 0; end < ends; ++end) {
      const std::size_t set = touching.find_set(end);
      const std::size_t first = first_ends.emplace(set, end).first->second;
      const bool complete = counts[set][0] * counts[set][1] == counts[set][2];
      joined_.push_back(complete && !(terminals_touch && first == 1) ? first : end);
    }
  }

  std::size_t node_at(std::size_t end) {
    const std::size_t first = joined_[end];
    const value& arc = arcs_[first / 2];
    const std::string side = first % 2 == 0 ? "before " : "after ";
    return net_.add_node(first < 4 ? arc.text : side + arc.text, arc.line);
  }

  void add_links() {
    const auto find = [&](std::string_view column, const std::string& arc) {
      const auto own = values_.find({column, arc});
      return own == values_.end() ? values_.find({column, "_"}) : own;
    };
    for (std::size_t arc = 2; arc < arcs_.size(); ++arc) {
      const std::size_t tail = node_at(2 * arc);
      const std::size_t row = net_.add_link(tail, node_at(2 * arc + 1), true, arcs_[arc].line);
      net_.link_data["name"].set(row, arcs_[arc].text);
      for (const auto& [fact, column] : columns)
        if (const auto found = find(column, arcs_[arc].text); found != values_.end())
          net_.link_data[column].set(row, found->second.text == "*" ? "inf" : found->second.text,
                                     found->second.line);
    }
    for (const auto& [before, after] : order_)
      if (const std::size_t head = node_at(2 * before + 1), tail = node_at(2 * after); head != tail)
        net_.link_data["p"].set(net_.add_link(head, tail, true), "1");
    if (net_.link_data.find("capacity") != nullptr)
      net_.link_data["capacity"].set_default("inf");
  }

  cursor at_;
  io::network net_;
  std::vector<value> arcs_;
  std::map<std::string, std::size_t> numbers_;
  std::set<std::pair<std::size_t, std::size_t>> order_;
  std::map<std::pair<std::string_view, std::string>, value> values_; ///< By column and arc.
  std::vector<std::size_t> joined_; ///< For each end, the one that names its node.
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads the Prolog facts of Jansen's FORMULA program (1991, appendix D.3). Each arc becomes a
/// directed link, and the terminals are `s` and `t`. Takes O(n log n). Throws `file_error`.
[[nodiscard]] inline network parse_facts(const text_file& file) {
  return detail::io::facts_parser(file).parse();
}

} // namespace netrel::io
