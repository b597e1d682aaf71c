// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/records.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace netrel::detail::io {

inline constexpr std::string_view dimacs_problems = "edge|edges|col|sp|max|min|asn|tw|td|ds|cep";

/// Moves to the next line that is no comment.
inline bool next_dimacs_line(word_lines& words) {
  while (words.next())
    if (words[0].find_first_of("c#%") != 0)
      return true;
  return false;
}

[[nodiscard]] inline bool opens_dimacs(const io::text_file& file) {
  word_lines words(file, {});
  if (!next_dimacs_line(words) || words[0] != "p")
    return false;
  if (words.word(1) == "g") // RelNet's, which is refused by its name
    return words.size() == 2 && next_dimacs_line(words) && words[0] == "T";
  return (is_one_of(words.word(1), dimacs_problems) || words.word(1) == "cnf") &&
         all_digits(words.word(2)) && all_digits(words.word(3));
}

class dimacs_parser {
public:
  explicit dimacs_parser(const io::text_file& file)
      : file_(&file), words_(file, {}), net_(file.name) {}

  [[nodiscard]] io::network parse(const io::read_settings& settings) && {
    if (!next_dimacs_line(words_) || words_[0] != "p")
      throw words_.fault("a DIMACS file starts with a line such as 'p edge NODES LINKS'");
    problem_ = words_.word(1);
    if (problem_ == "g")
      throw words_.fault("RelNet's variant of DIMACS is not read; write its links as a table");
    if (!is_one_of(problem_, dimacs_problems))
      throw words_.fault("the DIMACS problem " + cite(problem_) + " is not a network");
    const std::size_t problem_line = words_.line();
    const std::size_t declared = words_.whole(3, "the number of links");
    add_numbered_nodes(net_, words_.whole(2, "the number of nodes"), *file_, problem_line);
    while (next_dimacs_line(words_)) {
      if (words_[0] == "n")
        take_node();
      else if (is_one_of(words_[0], "a|e") || all_digits(words_[0])) // PACE's have no letter
        take_link(words_[0] == "a" || settings.directed);
      else if (!is_one_of(words_[0], "d|v|x")) // how a generator placed the nodes
        throw words_.fault("a line of DIMACS starts with c, n, a or e, not " + cite(words_[0]));
    }
    for (const auto& [node, value] : node_values_)
      set_node_value(node, value);
    if (source_ && sink_)
      net_.terminals = {*source_, *sink_};
    check_link_count(net_, declared, net_.links().size(), problem_line);
    return std::move(net_);
  }

private:
  void take_node() {
    const std::size_t node = numbered_node(net_, words_, 1);
    if (problem_ == "max") {
      if (!is_one_of(words_.word(2), "s|t") ||
          std::exchange(words_[2] == "s" ? source_ : sink_, node))
        throw words_.fault("expected one source, as 'n 1 s', and one sink, as 'n 2 t'");
    } else if (problem_ != "asn") {
      node_values_[node] = words_.number(2, "a node's value");
    }
  }

  void set_node_value(std::size_t node, decimal value) {
    std::string_view name = "weight";
    if (problem_ == "min")
      name = std::exchange(value.negative, false) ? "demand" : "supply";
    set_values(net_.node_data, node, {{name, to_text(value)}});
  }

  void take_link(bool directed) {
    const std::size_t first = all_digits(words_[0]) ? 0 : 1;
    const std::size_t from = numbered_node(net_, words_, first);
    const std::size_t link =
        net_.add_link(from, numbered_node(net_, words_, first + 1), directed, words_.line());
    if (problem_ == "min") // after the least flow
      set_values(
          net_.link_data, link,
          {{"capacity", words_.numeral(4, "a capacity")}, {"cost", words_.numeral(5, "a cost")}});
    else if (problem_ == "max")
      set_values(net_.link_data, link, {{"capacity", words_.numeral(3, "a capacity")}});
    else if (words_.size() > first + 2)
      set_values(net_.link_data, link, {{"weight", words_.numeral(first + 2, "a weight")}});
  }

  const io::text_file* file_;
  word_lines words_;
  io::network net_;
  std::string_view problem_;
  std::map<std::size_t, decimal> node_values_;
  std::optional<std::size_t> source_;
  std::optional<std::size_t> sink_;
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads a DIMACS graph, or a problem of shortest paths, maximum flow or minimum-cost flow. Arcs
/// lead one way and edges both; a flow's source and sink become `terminals`. Takes O(n log n) at
/// most. Throws `file_error`.
[[nodiscard]] inline network parse_dimacs(const text_file& file,
                                          const read_settings& settings = {}) {
  return review(detail::io::dimacs_parser(file).parse(settings), settings);
}

} // namespace netrel::io
