// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/rows.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

// Tables as they are printed for the eye: Markdown and boxes of lines, and the bracketed arrays of
// NumPy and R. Each is rewritten as plain rows on the same lines.
namespace netrel::detail::io {

[[nodiscard]] inline std::string_view take_text_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return trim(line);
}

/// Unicode's box-drawing characters become `|`, or `-` if they are not upright.
[[nodiscard]] inline std::string without_box_drawing(std::string_view line) {
  std::string plain;
  while (!line.empty()) {
    const bool is_box =
        line.size() > 2 && (line.starts_with("\xE2\x94") || line.starts_with("\xE2\x95"));
    plain += !is_box                                                       ? line.front()
             : is_one_of(line.substr(0, 3), "\u2502|\u2503|\u2551|\u2506") ? '|'
                                                                           : '-';
    line.remove_prefix(is_box ? 3 : 1);
  }
  return plain;
}

[[nodiscard]] inline bool is_table_rule(std::string_view line) {
  return line.find_first_not_of("-=+|: ") == npos &&
         (line.find("--") != npos || line.find("==") != npos || line.find("-|") != npos ||
          line.find("- |") != npos || line.find(":-") != npos);
}

/// Whether a row with bars has a rule under it, near the top of the text.
[[nodiscard]] inline bool is_ruled_table(std::string_view text) {
  constexpr std::size_t opening = 8192; // bytes
  text = text.substr(0, opening);
  if (text.find('|') == npos && text.find("\xE2\x94") == npos && text.find("\u2551") == npos)
    return false;
  for (bool had_bar = false; !text.empty();) {
    const std::string line = without_box_drawing(take_text_line(text));
    if (had_bar && is_table_rule(line))
      return true;
    had_bar = line.find('|') != npos && !line.starts_with('#');
  }
  return false;
}

/// Without Markdown's marks for bold type and code.
inline void append_ruled_cell(std::string& plain, std::string_view cell) {
  cell = trim(cell);
  for (const std::string_view mark : {"**", "__", "`"})
    if (cell.size() > 2 * mark.size() && cell.starts_with(mark) && cell.ends_with(mark))
      cell = cell.substr(mark.size(), cell.size() - 2 * mark.size());
  if (cell.starts_with('#') && !is_spreadsheet_error(cell) && cell.find('"') == npos)
    plain += '"' + std::string(cell) + '"';
  else
    plain += cell;
}

/// The rows with bars, separated by tabs. The text around the table is left out.
[[nodiscard]] inline std::string plain_ruled_table(std::string_view text) {
  std::string plain;
  for (; !text.empty(); plain += '\n') {
    const std::string line = without_box_drawing(take_text_line(text));
    if (line.find('|') == npos || is_table_rule(line) || line.starts_with("# "))
      continue;
    std::string cell;
    for (std::size_t i = line.starts_with('|') ? 1 : 0; i < line.size(); ++i) {
      if (line[i] == '|') {
        append_ruled_cell(plain, cell);
        plain += '\t';
        cell.clear();
        continue;
      }
      if (line[i] == '\\' && line.find_first_of("|_*", i + 1) == i + 1)
        ++i;
      cell += line[i] == '\t' ? ' ' : line[i];
    }
    append_ruled_cell(plain, cell);
  }
  return plain;
}

/// `[[0 1]\n [1 0]]`, `array([[0., 1.], [1., 0.]])` or `[(1, 2), (2, 3)]`, from its first bracket.
/// A long row may be wrapped, so only a bracket ends one. Nothing if it nests deeper.
[[nodiscard]] inline std::optional<std::string> plain_array(std::string_view text) {
  std::string plain;
  std::size_t lines_owed = 0;
  int depth = 0;
  bool quoted = false;
  for (const char written : text) {
    const char c = quoted ? written : written == '(' ? '[' : written == ')' ? ']' : written;
    if (c == '\'' || c == '"') {
      quoted = !quoted;
      plain += '"';
    } else if (quoted || std::string_view("[],\n").find(c) == npos) {
      plain += c;
    } else if (c == '[' && ++depth == 2) {
      plain.append(std::max<std::size_t>(std::exchange(lines_owed, 0), plain.empty() ? 0 : 1),
                   '\n');
    } else if (c == '[' && depth > 2) {
      return std::nullopt;
    } else if (c == ']' && --depth == 0) {
      break;
    } else if (c != '[') {
      lines_owed += c == '\n' ? 1 : 0;
      plain += ' ';
    }
  }
  return plain;
}

/// R prints `[,1]` over unnamed columns, and `[1,]` before unnamed rows.
[[nodiscard]] inline std::string plain_r_matrix(std::string_view text) {
  std::string plain;
  for (; !text.empty(); plain += '\n') {
    std::string_view line = take_text_line(text);
    if (const std::size_t end = line.find(",]"); line.starts_with('[') && end != npos)
      line.remove_prefix(end + 2);
    if (!line.starts_with("[,"))
      plain += line;
  }
  return plain;
}

/// Nothing if the text is plain already, which its opening shows. Linear time.
[[nodiscard]] inline std::optional<std::string> undecorated(std::string_view text) {
  constexpr std::size_t opening = 200; // bytes
  if (is_ruled_table(text))
    return plain_ruled_table(text);
  std::string_view rest = text;
  std::string_view first = take_text_line(rest);
  if (first.starts_with("[,1]") || take_text_line(rest).starts_with("[1,]"))
    return plain_r_matrix(text);
  const std::size_t open = first.substr(0, opening).find('[');
  if (open == npos || (open != 0 && !first.substr(0, open).ends_with("array(") &&
                       !first.substr(0, open).ends_with("matrix(")))
    return std::nullopt;
  text.remove_prefix(text.find('['));
  return trim(text.substr(1, opening)).find_first_of("[(") == 0 ? plain_array(text) : std::nullopt;
}

} // namespace netrel::detail::io
