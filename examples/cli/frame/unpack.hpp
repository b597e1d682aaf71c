#pragma once

#include "arguments.hpp"

#include <netrel/io/file.hpp>
#include <netrel/io/workbook.hpp>

#include <string>

namespace netrel::cli {

/// `--sheet`, `--nodes-sheet` and `--groups-sheet`.
[[nodiscard]] flag_list sheet_flags();

/// The text of a file, which may be compressed with gzip; or of the sheet of a workbook that lists
/// `content`. Throws `input_error`.
[[nodiscard]] io::text_file load_text(const arguments& args, const std::string& path,
                                      io::sheet_content content);

} // namespace netrel::cli
