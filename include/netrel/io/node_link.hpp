// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/draft.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

// Boost's JSON parser, driven directly: it hands over numbers as text, and without the tree that
// read_json builds there are lines to report and a depth to limit.
#ifndef BOOST_BIND_GLOBAL_PLACEHOLDERS
#define BOOST_BIND_GLOBAL_PLACEHOLDERS // or else Boost 1.74 warns of its own code
#endif
#include <boost/property_tree/json_parser/detail/read.hpp>

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// Python writes `Infinity` and `NaN` bare, which is not JSON.
[[nodiscard]] inline std::string quote_non_finite(std::string_view text) {
  std::string quoted;
  quoted.reserve(text.size());
  for (bool in_string = false; !text.empty();) {
    std::size_t length = text.front() == '\\' ? std::min<std::size_t>(2, text.size()) : 1;
    in_string = in_string != (text.front() == '"');
    const std::string_view word = text.substr(0, text.front() == 'N' ? 3 : 8);
    if (!in_string && (word == "Infinity" || word == "NaN")) {
      const bool negative = quoted.ends_with('-');
      quoted.insert(quoted.size() - (negative ? 1 : 0), 1, '"').append(word).push_back('"');
      length = word.size();
    } else {
      quoted += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  return quoted;
}

/// Takes the parser's events. Depth 1 is the graph, 2 its lists, and 3 a node or a link.
class node_link_builder {
public:
  using char_type = char;

  node_link_builder(const std::string& file, const char* text)
      : file_(file), line_of_(text), draft_(file) {}

  void on_null() { value({}); }
  void on_boolean(bool truth) { value(truth ? "true" : "false"); }
  void on_number(const boost::iterator_range<const char*>& digits) {
    line_ = line_of_(digits.begin());
    value({digits.begin(), digits.end()});
  }
  void on_begin_string() { string_.clear(); }
  void on_code_units(const boost::iterator_range<const char*>& units) {
    line_ = line_of_(units.begin());
    string_.append(units.begin(), units.end());
  }
  void on_code_unit(char unit) { string_ += unit; }
  void on_end_string() {
    if (open_.empty() || open_.back().is_array || open_.back().has_key)
      return value(string_);
    open_.back().key = string_;
    open_.back().has_key = true;
    if (open_.size() == 3 && current_.line == 0)
      current_.line = line_;
  }
  void on_begin_array() { open(true); }
  void on_begin_object() { open(false); }
  void on_end_array() { close(); }
  void on_end_object() { close(); }

  [[nodiscard]] io::network finish(const io::read_settings& settings) && {
    if (link_lists_ != 1)
      throw file_error(file_, 0, "node-link JSON needs one list named 'links' or 'edges'");
    return std::move(draft_).finish(directed_ || settings.directed);
  }

private:
  struct container {
    bool is_array = false;
    bool has_key = false;
    std::string key = "0"; ///< Of the member that is being read; in an array, its position.
    std::size_t members = 0;
  };

  [[nodiscard]] bool in_list(std::string_view names) const {
    return open_.size() >= 2 && open_[1].is_array && is_one_of(open_[0].key, names);
  }

  void next_member() {
    if (open_.empty())
      return;
    open_.back().has_key = false;
    if (open_.back().is_array)
      open_.back().key = std::to_string(++open_.back().members);
  }

  void open(bool is_array) {
    if (open_.size() == io::max_nesting)
      throw too_deep(file_, line_);
    if (open_.size() == 2 && is_array && in_list(lists))
      throw not_an_object();
    open_.push_back({is_array});
    link_lists_ += open_.size() == 2 && in_list("links|edges") ? 1 : 0;
  }

  void close() {
    if (open_.size() == 3 && in_list(lists)) {
      element read = std::exchange(current_, {});
      read.line = read.line == 0 ? line_ : read.line;
      if (in_list("nodes")) { // links name a node without an id by its position
        const std::string id = read.take("id").value_or(open_[1].key);
        draft_.add_node(id, std::move(read));
      } else {
        draft_.add_link(std::move(read));
      }
    }
    open_.pop_back();
    next_member();
  }

  void value(std::string text) {
    if (open_.size() == 1 && open_[0].key == "directed")
      directed_ = !text.empty() && draft_.flag(text, line_);
    else if (open_.size() == 2 && in_list(lists))
      throw not_an_object();
    else if (in_list(lists))
      add_attribute(std::move(text));
    next_member();
  }

  void add_attribute(std::string text) {
    // A grid's nodes are tuples: [0, 1] is named `0_1`.
    const bool is_tuple =
        open_.size() > 3 && open_[3].is_array && is_one_of(open_[2].key, "id|source|target");
    std::string name;
    for (std::size_t depth = 2; depth < (is_tuple ? 3 : open_.size()); ++depth)
      name = nested_name(name, open_[depth].key, file_, line_);
    if (is_tuple && !current_.attributes.empty() && current_.attributes.back().name == name)
      current_.attributes.back().value += '_' + text;
    else if (open_.size() < 4 || !open_.back().is_array || open_.back().members < 3)
      current_.attributes.push_back({std::move(name), std::move(text), line_});
  }

  [[nodiscard]] file_error not_an_object() const {
    return {file_, line_, "each member of " + cite(open_[0].key) + " must be an object"};
  }

  static constexpr std::string_view lists = "nodes|links|edges";

  std::string file_;
  line_counter line_of_;
  std::size_t line_ = 1;
  draft draft_;
  std::vector<container> open_;
  std::string string_;
  element current_;
  bool directed_ = false;
  int link_lists_ = 0;
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads the node-link JSON of networkx. A nested value is named as in `pos.0`; a list keeps its
/// first three. Linear time. Throws `file_error`.
[[nodiscard]] inline network parse_node_link(const text_file& file,
                                             const read_settings& settings = {}) {
  namespace json = boost::property_tree::json_parser;
  const std::string text = detail::io::quote_non_finite(file.text);
  detail::io::node_link_builder builder(file.name, text.data());
  json::detail::utf8_utf8_encoding encoding;
  try {
    json::detail::read_json_internal(text.data(), text.data() + text.size(), encoding, builder,
                                     file.name);
  } catch (const json::json_parser_error& cause) {
    throw file_error(file.name, cause.line(), "malformed JSON: " + cause.message());
  }
  return review(std::move(builder).finish(settings), settings);
}

} // namespace netrel::io
