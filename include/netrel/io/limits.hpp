// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <cstddef>

// What the readers accept. A file past one of these is refused as soon as that shows.
namespace netrel::io {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 30U; ///< The largest file.
inline constexpr std::size_t max_rows = 50'000'000; ///< Nodes, links, or rows of a table.
inline constexpr std::size_t max_columns = 16'384;  ///< Columns, or distinct attribute names.
inline constexpr std::size_t max_nesting = 64;      ///< Brackets or elements within one another.
inline constexpr std::size_t max_key_bytes = 256; ///< A nested attribute's name with its parents'.
inline constexpr std::size_t max_digits = 1'000;  ///< In one number.
inline constexpr int max_exponent = 9'999;        ///< Of ten, in either direction.
/// A file may declare this many more nodes than it has bytes.
inline constexpr std::size_t max_unlisted_nodes = 100'000;
/// Written out in full, a DOT file's defaults and node lists may take this many times its size, or
/// this many MiB if that is more.
inline constexpr std::size_t max_dot_expansion = 64;

} // namespace netrel::io
