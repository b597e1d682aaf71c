// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/strings.hpp>
#include <netrel/io/file.hpp>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace netrel::detail::io {

[[nodiscard]] inline file_error too_deep(const std::string& file, std::size_t line) {
  return {file, line, "the nesting is deeper than the limit of " + std::to_string(io::max_nesting)};
}

/// A place in a file of free-form text, for the formats with C-like comments.
class cursor {
public:
  /// `line_comments` are the marks that start a comment to the end of the line.
  cursor(const io::text_file& file, std::initializer_list<std::string_view> line_comments)
      : name_(&file.name), rest_(file.text), comments_(line_comments) {}

  [[nodiscard]] const std::string& file() const noexcept { return *name_; }
  [[nodiscard]] std::size_t line() const noexcept { return line_; }

  /// What is left, from the next thing that is neither space nor comment.
  std::string_view peek() {
    const auto starts = [&](std::string_view mark) { return rest_.starts_with(mark); };
    while (!rest_.empty()) {
      if (is_space(rest_.front())) {
        take(1);
      } else if (starts("/*")) {
        const std::size_t end = rest_.find("*/", 2);
        if (end == npos)
          throw fault("a comment is never closed");
        take(end + 2);
      } else if (std::any_of(comments_.begin(), comments_.end(), starts)) {
        take(rest_.find('\n'));
      } else {
        break;
      }
    }
    return rest_;
  }

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    line_ += static_cast<std::size_t>(std::count(taken.begin(), taken.end(), '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool accept(std::string_view symbol) {
    return peek().starts_with(symbol) && !take(symbol.size()).empty();
  }

  void expect(std::string_view symbol) {
    if (!accept(symbol))
      throw unexpected(cite(symbol));
  }

  [[nodiscard]] file_error fault(const std::string& cause) const { return {*name_, line_, cause}; }

  [[nodiscard]] file_error unexpected(const std::string& wanted) const {
    return fault("expected " + wanted + ", but found " +
                 (rest_.empty() ? "the end of the file" : cite(rest_.substr(0, rest_.find('\n')))));
  }

private:
  const std::string* name_;
  std::string_view rest_;
  std::vector<std::string_view> comments_;
  std::size_t line_ = 1;
};

} // namespace netrel::detail::io
