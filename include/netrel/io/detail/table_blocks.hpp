// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/file.hpp>
#include <netrel/io/table.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

// Reads a long table a block of rows at a time, so that memory does not grow with it.
namespace netrel::detail::io {

/// Appends more of a file's bytes, and tells whether there may be yet more.
using byte_source = std::function<bool(std::string&)>;

/// One past the last line end that is not within quotation marks; 0 if there is none.
[[nodiscard]] inline std::size_t end_of_whole_rows(std::string_view bytes) {
  std::size_t end = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (bytes[at] == '\0') // UTF-16 or UTF-32, in which a byte is no character
      return 0;
    quoted = quoted != (bytes[at] == '"');
    if (bytes[at] == '\n' && !quoted)
      end = at + 1;
  }
  return end;
}

/// Gives each block the lines above the first row, and calls `take(block, shift)`. A line of the
/// block plus `shift` is that of the file, and errors that it throws are corrected so. It returns
/// the line of its first row, or 0 if it has none.
inline void
for_each_block(const std::string& name, const byte_source& more,
               const std::function<std::size_t(const io::text_file&, std::size_t)>& take) {
  std::string bytes;
  std::string head;
  std::size_t shift = 0;
  for (bool goes_on = true; goes_on;) {
    std::size_t end = 0;
    for (std::size_t looked_at = 0; goes_on && end == 0;) {
      goes_on = more(bytes);
      if (bytes.size() > io::max_file_bytes)
        throw too_large(name);
      if (bytes.size() >= 2 * looked_at) // or a file without such an end would take quadratic time
        end = end_of_whole_rows(std::string_view(bytes).substr(0, looked_at = bytes.size()));
    }
    end = goes_on ? end : bytes.size();
    const std::string text = head + io::decode_text(name, bytes.substr(0, end)).text;
    bytes.erase(0, end);
    std::size_t first_row = 0;
    try {
      first_row = take({name, text}, shift);
    } catch (const file_error& fault) {
      const std::size_t place = std::string_view(file_error(name, fault.line(), "").what()).size();
      throw file_error(name, fault.line() == 0 ? 0 : fault.line() + shift, fault.what() + place);
    }
    if (head.empty()) {
      std::size_t size = first_row == 0 ? text.size() : 0;
      for (std::size_t line = 1; line < first_row; ++line)
        size = text.find('\n', size) + 1;
      head = text.substr(0, size);
    }
    shift += static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n') -
                                      std::count(head.begin(), head.end(), '\n'));
  }
}

} // namespace netrel::detail::io
