#pragma once

#include <netrel/io/file.hpp>
#include <netrel/io/workbook.hpp>

#include <optional>

// The archives that the command opens, through zlib and its minizip. The library needs only Boost,
// and refuses them by name; so does a command that was built without the two.
namespace netrel::cli {

/// The file, unpacked if it is compressed with gzip. Throws `file_error`.
[[nodiscard]] io::raw_file gunzip(io::raw_file file);

/// The members of `file`, which must outlive the result, if it is a zip archive. All that is
/// unpacked counts towards one `io::max_file_bytes`. Throws `file_error`.
[[nodiscard]] std::optional<io::workbook> open_workbook(const io::raw_file& file);

} // namespace netrel::cli
