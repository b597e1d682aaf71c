// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/draft.hpp>
#include <netrel/io/detail/word_lines.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// A line's two ends and its dictionary. There are no ends if it has no such form.
struct edge_list_line {
  std::vector<std::string> ends{};
  std::string_view dictionary{};

  explicit edge_list_line(std::string_view text) {
    text = trim(text);
    const std::size_t open = text.find('{');
    if (open == 0 || open == npos || !text.ends_with('}') ||
        std::string_view(" \t,;|").find(text[open - 1]) == npos)
      return;
    dictionary = text.substr(open);
    const char delimiter = text[open - 1];
    bool in_tuple = false; // a grid's node (0, 1) is named `0_1`, as in JSON
    std::string name;
    for (const char c : text.substr(0, open)) {
      if ((c == '(' && name.empty()) || (c == ')' && in_tuple))
        in_tuple = c == '(';
      else if (in_tuple && c != ' ')
        name += c == ',' ? '_' : c;
      else if (!in_tuple && c != delimiter)
        name += c;
      else if (!in_tuple && !name.empty())
        ends.push_back(std::exchange(name, {}));
    }
  }
};

inline constexpr word_syntax edge_list_syntax{.comments = "#"};

[[nodiscard]] inline bool opens_edge_list(const io::text_file& file) {
  word_lines words(file, edge_list_syntax);
  if (!words.next())
    return false;
  const edge_list_line first(words.text());
  return first.ends.size() > 1 && (first.dictionary == "{}" || first.dictionary.starts_with("{'") ||
                                   first.dictionary.starts_with("{\""));
}

/// Reads what Python prints for a dictionary.
class python_literal {
public:
  python_literal(std::string_view text, const word_lines& at) : rest_(text), at_(&at) {}

  void read_into(element& link) && {
    take_value({}, link, 1);
    if (!rest_.empty())
      throw malformed();
  }

private:
  [[nodiscard]] file_error malformed() const {
    return at_->fault("expected a Python dictionary, as {'p': 0.9}, but found " +
                      (rest_.empty() ? "the end of the line" : cite(rest_)));
  }

  bool accept(char symbol) {
    const bool found = rest_.starts_with(symbol);
    rest_ = trim(rest_.substr(found ? 1 : 0));
    return found;
  }

  std::string take_scalar() {
    const char quote = rest_.empty() ? ' ' : rest_.front();
    std::string text;
    if (quote != '\'' && quote != '"') {
      text = trim(rest_.substr(0, rest_.find_first_of(",:()[]{}")));
      if (text.empty())
        throw malformed();
      rest_ = trim(rest_.substr(text.size()));
      return text == "None" ? "" : text;
    }
    for (rest_.remove_prefix(1); !accept_quote(quote); rest_.remove_prefix(1)) {
      rest_.remove_prefix(rest_.starts_with('\\') ? 1 : 0);
      if (rest_.empty())
        throw malformed();
      text += rest_.front();
    }
    return text;
  }

  bool accept_quote(char quote) { return rest_.starts_with(quote) && accept(quote); }

  void take_value(const std::string& name, element& into, std::size_t depth) {
    if (depth > io::max_nesting)
      throw too_deep(at_->file(), at_->line());
    const std::size_t bracket = rest_.empty() ? npos : std::string_view("{[(").find(rest_.front());
    if (bracket == npos) {
      const std::string text = take_scalar();
      if (!accept('('))
        return into.add(name, text);
      take_value(name, into, depth + 1); // as in np.float64(0.9)
      if (!accept(')'))
        throw malformed();
      return;
    }
    accept(rest_.front());
    const char closing = std::string_view("}])")[bracket];
    for (std::size_t position = 0; !accept(closing); ++position) {
      const std::string key = closing == '}' ? take_scalar() : std::to_string(position);
      if (closing == '}' && !accept(':'))
        throw malformed();
      take_value(nested_name(name, key, at_->file(), at_->line()), into, depth + 1);
      if (!accept(',') && !rest_.starts_with(closing))
        throw malformed();
    }
  }

  std::string_view rest_;
  const word_lines* at_;
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads networkx's edge list with attributes, whose lines are as in ``a b {'p': 0.9}``.
/// Linear time. Throws `file_error`.
[[nodiscard]] inline network parse_edge_list(const text_file& file,
                                             const read_settings& settings = {}) {
  using namespace detail::io;
  draft made(file.name);
  made.imply_nodes();
  for (word_lines words(file, edge_list_syntax); words.next();) {
    const edge_list_line line(words.text());
    if (line.ends.size() != 2)
      throw words.fault("expected two names and a dictionary, as a b {'p': 0.9}; a name with a "
                        "blank in it needs another delimiter");
    element link{words.line()};
    python_literal(line.dictionary, words).read_into(link);
    link.add("source", line.ends[0]);
    link.add("target", line.ends[1]);
    made.add_link(std::move(link));
  }
  return std::move(made).finish(false, settings);
}

} // namespace netrel::io
