// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/draft.hpp>
#include <netrel/io/detail/entities.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace netrel::detail::io {

/// GML is lists of `key value`, where a value is a word, a string or a list in brackets.
class gml_parser {
public:
  explicit gml_parser(const io::text_file& file)
      : file_(&file), rest_(file.text), draft_(file.name) {}

  [[nodiscard]] io::network parse(const io::read_settings& settings) && {
    bool found = false;
    for (skip_space(); !rest_.empty(); skip_space()) {
      const entry next = take_entry();
      if (next.key == "graph" && !next.value) {
        if (std::exchange(found, true))
          throw fault(next.line, "the file holds a second graph");
        take_graph(next.line, settings);
      } else if (next.key == "Creator" && next.value) {
        is_drawing_ = next.value == "yFiles";
      } else if (!next.value) {
        take_list(nullptr, {}, next.line, 1);
      }
    }
    if (!found)
      throw fault(0, "the file holds no 'graph [ ... ]'");
    return std::move(draft_).finish(directed_, settings);
  }

  /// Whether a graph opens after nothing but entries such as `Creator "yFiles"`. The same words
  /// in a cell of a table do not count.
  [[nodiscard]] bool opens_graph() && try {
    for (skip_space(); !rest_.empty(); skip_space()) {
      const entry next = take_entry();
      if (next.key.find_first_of(",;|") != npos)
        return false;
      if (next.key == "graph" && !next.value)
        return true;
      if (!next.value)
        take_list(nullptr, {}, next.line, 1);
    }
    return false;
  } catch (const file_error&) {
    return false;
  }

private:
  struct entry {
    std::string_view key;
    std::optional<std::string_view> value; ///< Nothing if a list was opened.
    std::size_t line;
  };

  [[nodiscard]] file_error fault(std::size_t line, const std::string& cause) const {
    return {file_->name, line, cause};
  }

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void skip_space() {
    while (!rest_.empty() && (is_space(rest_.front()) || rest_.front() == '#')) {
      line_ += rest_.front() == '\n' ? 1U : 0U;
      take(rest_.front() == '#' ? rest_.find('\n') : 1);
    }
  }

  std::string_view take_word() {
    const auto ends_word = [](char c) { return is_space(c) || c == '[' || c == ']' || c == '"'; };
    return take(static_cast<std::size_t>(std::find_if(rest_.begin(), rest_.end(), ends_word) -
                                         rest_.begin()));
  }

  entry take_entry() {
    entry next{take_word(), std::nullopt, line_};
    if (next.key.empty() || !(is_letter(next.key.front()) || next.key.front() == '_'))
      throw fault(line_, "expected a key, but found " +
                             cite(next.key.empty() ? rest_.substr(0, 1) : next.key));
    skip_space();
    if (rest_.starts_with('[')) {
      take(1);
    } else if (rest_.starts_with('"')) {
      const std::size_t close = rest_.find('"', 1);
      if (close == npos)
        throw fault(line_, "a quotation mark is never closed");
      next.value = take(close + 1).substr(1, close - 1);
      line_ += static_cast<std::size_t>(std::count(next.value->begin(), next.value->end(), '\n'));
    } else if (next.value = take_word(); next.value->empty()) {
      throw fault(next.line, "the key " + cite(next.key) + " has no value");
    }
    return next;
  }

  /// The next entry of the list that was opened on line `opened`, or nothing at its end.
  std::optional<entry> take_member(std::size_t opened) {
    skip_space();
    if (rest_.empty())
      throw fault(opened, "this '[' is never closed");
    if (!rest_.starts_with(']'))
      return take_entry();
    take(1);
    return std::nullopt;
  }

  void take_list(element* into, const std::string& parents, std::size_t opened, std::size_t depth) {
    if (depth > io::max_nesting)
      throw too_deep(file_->name, opened);
    while (const auto next = take_member(opened)) {
      std::string name =
          into == nullptr ? "" : nested_name(parents, next->key, file_->name, next->line);
      if (into != nullptr && !next->value && (name == "node" || name == "edge"))
        throw fault(opened, "this '[' is not closed before the next " + name);
      if (!next->value)
        take_list(into, name, next->line, depth + 1);
      else if (into != nullptr)
        into->attributes.push_back({std::move(name), resolve_entities(*next->value), next->line});
    }
  }

  void take_graph(std::size_t opened, const io::read_settings& settings) {
    while (const auto next = take_member(opened)) {
      if (next->value) {
        if (next->key == "directed")
          directed_ = draft_.flag(*next->value, next->line);
        continue;
      }
      element read{next->line};
      read.attributes.reserve(8);
      const bool is_node = next->key == "node";
      const bool is_link = next->key == "edge";
      take_list(is_node || is_link ? &read : nullptr, {}, next->line, 2);
      if (is_node) {
        const std::string id = read.take("id").value_or("");
        if (read.value_of("isGroup") == "1")
          draft_.add_group(id, std::move(read));
        else
          draft_.add_node(id, std::move(read));
      } else if (is_link) {
        if (is_drawing_ && directed_ && read.has("graphics.fill"))
          draft_.follow_drawing(
              read, read.value_of("graphics.sourceArrow").value_or("none") != "none",
              read.value_of("graphics.targetArrow").value_or("none") != "none", settings);
        draft_.add_link(std::move(read));
      }
    }
  }

  const io::text_file* file_;
  std::string_view rest_;
  std::size_t line_ = 1;
  draft draft_;
  bool directed_ = false;
  bool is_drawing_ = false; ///< By yEd, whose arrowheads tell the directions.
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads GML. Labels may repeat and links may be parallel. An attribute in a nested block is named
/// as in `graphics.x`, and a group of yEd gives way to its members. Linear time. Throws
/// `file_error`.
[[nodiscard]] inline network parse_gml(const text_file& file, const read_settings& settings = {}) {
  return detail::io::gml_parser(file).parse(settings);
}

} // namespace netrel::io
