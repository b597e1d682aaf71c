#pragma once

#include <algorithm>
#include <cstddef>
#include <istream>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Reads the console examples of a Markdown page. docs/internals/examples.md has the rules.
namespace netrel::test {

using text_lines = std::vector<std::string>;

inline constexpr std::string_view ellipsis = "...";

struct console_example {
  int line = 0;
  std::string command{}; ///< After the `cd` commands that came before it in its block.
  text_lines output{};
  /// The names and contents of the files that the page says to save before this command.
  std::vector<std::pair<std::string, std::string>> files{};
};

/// Without blanks at their ends, and without empty lines at the end.
[[nodiscard]] inline text_lines trimmed(text_lines lines) {
  for (std::string& line : lines)
    line.erase(line.find_last_not_of(" \r") + 1);
  while (!lines.empty() && lines.back().empty())
    lines.pop_back();
  return lines;
}

[[nodiscard]] inline text_lines lines_of(std::istream& text) {
  text_lines lines;
  for (std::string line; std::getline(text, line);)
    lines.push_back(line);
  return trimmed(std::move(lines));
}

[[nodiscard]] inline std::string joined(std::span<const std::string> lines) {
  std::string text;
  for (const std::string& line : lines)
    text += line + '\n';
  return text;
}

/// The NAME of the last "save this as `NAME`" in `prose`, or nothing.
[[nodiscard]] inline std::string name_to_save_as(const std::string& prose) {
  constexpr std::string_view phrase = "ave this as `";
  const std::size_t at = prose.rfind(phrase);
  if (at == std::string::npos)
    return {};
  const std::size_t name = at + phrase.size();
  return prose.substr(name, prose.find('`', name) - name);
}

/// `first_line` is the number that the block's first line has on its page.
[[nodiscard]] inline std::vector<console_example> examples_in_block(const text_lines& block,
                                                                    int first_line) {
  std::vector<console_example> examples;
  std::string moves;
  for (std::size_t i = 0; i < block.size(); ++i) {
    if (!block[i].starts_with("$ ")) {
      if (examples.empty()) // output without a command, which then fails to appear
        examples.push_back({first_line, ":"});
      examples.back().output.push_back(block[i]);
      continue;
    }
    const int line = first_line + static_cast<int>(i);
    std::string command = block[i].substr(2);
    while (command.ends_with('\\') && i + 1 < block.size())
      command += '\n' + block[++i];
    examples.push_back({line, moves + command});
    if (command.starts_with("cd "))
      moves += command + '\n';
  }
  return examples;
}

[[nodiscard]] inline std::vector<console_example> examples_on_page(const text_lines& page) {
  std::vector<console_example> examples;
  std::vector<std::pair<std::string, std::string>> files;
  std::string prose;
  for (std::size_t i = 0; i < page.size(); ++i) {
    const std::size_t indent = page[i].find_first_not_of(' ');
    if (indent == std::string::npos || page[i].compare(indent, 3, "```") != 0) {
      prose += page[i] + ' ';
      continue;
    }
    const bool is_console = page[i].substr(indent) == "```console";
    const int first_line = static_cast<int>(i) + 2;
    text_lines block;
    while (++i < page.size() && !page[i].ends_with("```"))
      block.push_back(page[i].substr(std::min(indent, page[i].size())));
    const std::string name = name_to_save_as(std::exchange(prose, {}));
    if (is_console) {
      for (console_example& example : examples_in_block(block, first_line)) {
        example.files = std::exchange(files, {});
        examples.push_back(std::move(example));
      }
    } else if (!name.empty()) {
      files.emplace_back(name, joined(block));
    }
  }
  return examples;
}

/// An ellipsis in `shown` stands for any text.
[[nodiscard]] inline bool line_matches(std::string_view shown, std::string_view printed) {
  const std::size_t gap = shown.find(ellipsis);
  if (gap == std::string_view::npos)
    return shown == printed;
  if (!printed.starts_with(shown.substr(0, gap)))
    return false;
  for (std::size_t rest = gap; rest <= printed.size(); ++rest)
    if (line_matches(shown.substr(gap + ellipsis.size()), printed.substr(rest)))
      return true;
  return false;
}

/// A line of `shown` that is only an ellipsis stands for any number of lines.
[[nodiscard]] inline bool output_matches(std::span<const std::string> shown,
                                         std::span<const std::string> printed) {
  if (shown.empty())
    return printed.empty();
  if (shown.front() != ellipsis)
    return !printed.empty() && line_matches(shown.front(), printed.front()) &&
           output_matches(shown.subspan(1), printed.subspan(1));
  for (std::size_t skipped = 0; skipped <= printed.size(); ++skipped)
    if (output_matches(shown.subspan(1), printed.subspan(skipped)))
      return true;
  return false;
}

} // namespace netrel::test
