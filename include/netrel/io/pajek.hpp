// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/draft.hpp>
#include <netrel/io/detail/records.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <utility>

namespace netrel::detail::io {

inline constexpr word_syntax pajek_syntax{.comments = "%", .quotes = "\""};

[[nodiscard]] inline bool opens_pajek(const io::text_file& file) {
  word_lines words(file, pajek_syntax);
  return words.next() &&
         is_one_of(lowercase(words[0]), "*vertices|*network|*arcs|*arcslist|*edgeslist");
}

class pajek_parser {
public:
  explicit pajek_parser(const io::text_file& file)
      : file_(&file), words_(file, pajek_syntax), net_(file.name) {}

  [[nodiscard]] io::network parse(const io::read_settings& settings) && {
    while (words_.next()) {
      const bool directed = settings.directed || section_.starts_with("*arcs");
      if (words_[0].starts_with('*'))
        take_heading();
      else if (section_ == "*vertices")
        take_vertex();
      else if (section_ == "*arcs" || section_ == "*edges")
        take_line(directed);
      else if (section_ == "*arcslist" || section_ == "*edgeslist")
        take_list(directed);
      else if (section_ == "*matrix")
        take_matrix_row();
      else if (!is_one_of(section_, beside_network))
        throw words_.fault("expected '*Vertices' and their number");
    }
    end_section();
    if (net_.node_count() == 0)
      throw file_error(file_->name, 0, "the file has no '*Vertices'");
    for (const auto& [node, words] : vertices_)
      describe_vertex(node, words);
    return std::move(net_);
  }

private:
  /// The other things in a project file. Each has a `*Vertices` of its own.
  static constexpr std::string_view beside_network =
      "*partition|*vector|*permutation|*cluster|*hierarchy";

  void end_section() const {
    if (section_ == "*matrix" && entries_ != net_.node_count() * net_.node_count())
      throw words_.fault("the matrix needs a row and a column for each vertex");
  }

  void take_heading() {
    const std::string name = lowercase(words_[0]);
    end_section();
    entries_ = 0;
    if (name == "*vertices" && is_one_of(section_, beside_network))
      return;
    if (is_one_of(name, "*vertices|*network") && net_.node_count() > 0)
      throw words_.fault("the file holds a second network");
    if (name == "*vertices")
      add_numbered_nodes(net_, words_.whole(1, "the number of vertices"), *file_, words_.line());
    else if (!is_one_of(name, "*network|*arcs|*edges|*arcslist|*edgeslist|*matrix") &&
             !is_one_of(name, beside_network))
      throw words_.fault("Pajek's section " + cite(words_[0]) + " is not read");
    else if (net_.node_count() == 0 && (name.starts_with("*arcs") || name.starts_with("*edges")))
      throw words_.fault("in a Pajek file, '*Vertices' and their number come first");
    section_ = name;
  }

  void take_vertex() {
    if (!vertices_.emplace(numbered_node(net_, words_, 0), words_).second)
      throw words_.fault("a second vertex has the number " + cite(words_[0]));
  }

  void describe_vertex(std::size_t node, const word_lines& words) {
    net_.set_label(node, words.word(1));
    std::size_t next = 2;
    while (scan_decimal(words.word(next)))
      ++next;
    if (next >= 4)
      set_values(net_.node_data, node, {{"x", words[2]}, {"y", words[3]}});
    take_parameters(words, next, net_.node_data, node);
  }

  /// Pairs of a name and a number. The others, such as `p Dots`, say how to draw.
  void take_parameters(const word_lines& words, std::size_t first, io::table& data,
                       std::size_t row) {
    for (std::size_t i = first; i + 1 < words.size(); ++i) {
      if (words[i].empty() || !scan_decimal(words[i + 1]))
        continue;
      if (&data == &net_.node_data && words[i] == "q")
        net_.warn("pajek-q", words.line(),
                  "a vertex's 'q' was read as its chance of failing, but to Pajek it is a shape",
                  "rename it, or give --node-p");
      data[nested_name({}, words[i], file_->name, words.line())].set(row, words[i + 1],
                                                                     words.line());
      ++i;
    }
  }

  void take_line(bool directed) {
    const std::size_t from = numbered_node(net_, words_, 0);
    const std::size_t link =
        net_.add_link(from, numbered_node(net_, words_, 1), directed, words_.line());
    const bool has_weight = scan_decimal(words_.word(2)).has_value();
    set_values(net_.link_data, link, {{"weight", has_weight ? words_[2] : ""}});
    take_parameters(words_, has_weight ? 3 : 2, net_.link_data, link);
  }

  void take_list(bool directed) {
    const std::size_t from = numbered_node(net_, words_, 0);
    for (std::size_t i = 1; i < words_.size(); ++i)
      net_.add_link(from, numbered_node(net_, words_, i), directed, words_.line());
  }

  void take_matrix_row() {
    const std::size_t side = net_.node_count();
    for (std::size_t i = 0; i < words_.size(); ++i, ++entries_) {
      if (entries_ == side * side)
        throw words_.fault("the matrix has more entries than its vertices need");
      if (!words_.number(i, "a number").digits.empty())
        set_values(net_.link_data,
                   net_.add_link(entries_ / side, entries_ % side, true, words_.line()),
                   {{"weight", words_[i]}});
    }
  }

  const io::text_file* file_;
  word_lines words_;
  io::network net_;
  std::string section_;
  std::map<std::size_t, word_lines> vertices_;
  std::size_t entries_ = 0; ///< Of the matrix, so far.
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads a Pajek network: vertices with labels and places, and edges, arcs, lists of either, or a
/// matrix of arcs. A line's value is its `weight`. Takes O(n log n) at most. Throws `file_error`.
[[nodiscard]] inline network parse_pajek(const text_file& file,
                                         const read_settings& settings = {}) {
  return review(detail::io::pajek_parser(file).parse(settings), settings);
}

} // namespace netrel::io
