// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/detail/code_pages.hpp>
#include <netrel/io/detail/encoding.hpp>
#include <netrel/io/detail/replace_file.hpp>
#include <netrel/io/limits.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace netrel::detail::io {

[[nodiscard]] inline file_error too_large(const std::string& file) {
  return {file, 0,
          "the file is larger than the limit of " + std::to_string(io::max_file_bytes >> 20U) +
              " MiB"};
}

[[nodiscard]] inline std::string read_stream(std::FILE* file, const std::string& name,
                                             std::size_t expected) {
  std::string bytes;
  for (std::size_t step = expected + 1;; step = std::size_t{1} << 16U) {
    const std::size_t size = bytes.size();
    bytes.resize(size + step);
    bytes.resize(size + std::fread(&bytes[size], 1, step, file));
    if (std::ferror(file) != 0)
      throw system_fault(name, "cannot read the file");
    if (bytes.size() > io::max_file_bytes)
      throw too_large(name);
    if (bytes.size() < size + step)
      return bytes;
  }
}

/// Refuses a binary format that is known by its first bytes.
inline void refuse_binary_formats(const std::string& file, std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr std::string_view unpack = "unpack it first";
  constexpr std::string_view convert = "export its links as CSV or GraphML";
  constexpr std::array<std::array<std::string_view, 3>, 20> known{{
      {"PK\x03\x04", "a workbook or a zip archive", "save the sheet as CSV, or unpack it"},
      {"\xD0\xCF\x11\xE0", "an .xls workbook, or one with a password", "save the sheet as CSV"},
      {"\x1F\x8B", "compressed with gzip", "unpack it, or pipe it through zcat to -"},
      {"\xFD"
       "7zXZ",
       "compressed with xz", unpack},
      {"\x28\xB5\x2F\xFD", "compressed with zstd", unpack},
      {"7z\xBC\xAF", "a 7z archive", unpack},
      {"Rar!\x1A", "a RAR archive", unpack},
      {"\0\0\x27\x0A"sv, "a shapefile", convert},
      {"\x80\x02", "a Python pickle", convert},
      {"\x80\x03", "a Python pickle", convert},
      {"\x80\x04", "a Python pickle", convert},
      {"\x80\x05", "a Python pickle", convert},
      {"\x93NUMPY", "a NumPy array", "write it with savetxt"},
      {"MATLAB 5.0 MAT", "a MATLAB .mat file", "save a MATPOWER case as .m"},
      {"MATLAB 7.3 MAT", "a MATLAB .mat file", "save a MATPOWER case as .m"},
      {"\x89HDF", "an HDF5 file", convert},
      {"PAR1\x15", "a Parquet file", convert},
      {"ARROW1\0"sv, "an Arrow or Feather file", convert},
      {"SQLite format 3\0"sv, "an SQLite database or a GeoPackage", convert},
      {"%PDF-", "a PDF document", convert},
  }};
  const auto refuse = [&](std::string_view what, std::string_view remedy) {
    throw file_error(file, 0, "this is " + std::string(what) + "; " + std::string(remedy));
  };
  const auto has_at = [&](std::size_t offset, std::string_view mark) {
    return bytes.size() >= offset && bytes.substr(offset).starts_with(mark);
  };
  if (constexpr std::size_t first_name = 30; has_at(first_name, "mimetypeapplication/vnd.oasis"))
    refuse("an OpenDocument file (.ods)", "save the sheet as CSV or .xlsx");
  for (const auto& [mark, what, remedy] : known)
    if (bytes.starts_with(mark))
      refuse(what, remedy);
  if (bytes.starts_with("BZh") && has_at(4, "1AY&SY"))
    refuse("compressed with bzip2", unpack);
  if (constexpr std::size_t tar_mark = 257; has_at(tar_mark - 1, "\0ustar"sv))
    refuse("a tar archive", unpack);
}

} // namespace netrel::detail::io

namespace netrel::io {

/// What every parser takes.
struct text_file {
  std::string name{}; ///< For messages.
  std::string text{}; ///< Valid UTF-8 with `\n` line ends.
};

/// Decodes UTF-8, UTF-16, UTF-32, Windows-1252 or the encoding that XML declares, with any line
/// ends, in linear time. `name` is for messages. Throws `file_error` if the bytes are not text.
[[nodiscard]] inline text_file decode_text(std::string name, std::string bytes) {
  using namespace detail::io;
  if (bytes.size() > max_file_bytes)
    throw too_large(name);
  refuse_binary_formats(name, bytes);
  if (const code_units units = detect_units(bytes); units.width > 1)
    bytes = narrow(name, bytes, units);
  apply_declared_encoding(name, bytes);
  while (bytes.ends_with('\x1A') || bytes.ends_with('\0')) // old end marks and padding
    bytes.pop_back();
  if (bytes.find('\0') != npos)
    throw file_error(name, 0, "this is not a text file: it holds zero bytes");
  return {std::move(name), tidy(std::move(bytes))};
}

/// Whether the file `name`, without any `.gz` and in any case, ends in one of `extensions`, which
/// are written `.dot|.gv`.
[[nodiscard]] inline bool has_extension(std::string_view name, std::string_view extensions) {
  const std::string lower = detail::io::lowercase(name);
  const std::string_view inner(lower.data(), lower.size() - (lower.ends_with(".gz") ? 3 : 0));
  const std::size_t dot = inner.rfind('.');
  return dot != std::string_view::npos && detail::io::is_one_of(inner.substr(dot), extensions);
}

/// A file's bytes as they are, before `decode_text`.
struct raw_file {
  std::string name{};  ///< For messages.
  std::string bytes{}; ///< At most `max_file_bytes`.
};

/// Reads the file at `path`, or standard input for `-`, in linear time. Throws `file_error`.
[[nodiscard]] inline raw_file read_raw(const std::filesystem::path& path) {
  using namespace detail::io;
  if (path == "-")
    return {"<stdin>", read_stream(in_binary(stdin), "<stdin>", 0)};
  const std::string name = path.string();
  const open_file file = open_path(path, "rb");
  if (!file)
    throw system_fault(name, "cannot open the file");
  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size && size > max_file_bytes)
    throw too_large(name);
  return {name, read_stream(file.get(), name, no_size ? 0 : static_cast<std::size_t>(size))};
}

/// Reads and decodes the file at `path`, or standard input for `-`, in linear time. Throws
/// `file_error`.
[[nodiscard]] inline text_file read_text(const std::filesystem::path& path) {
  raw_file file = read_raw(path);
  return decode_text(std::move(file.name), std::move(file.bytes));
}

/// Writes `content` to `path` whole or not at all: what was there stays until the new content is
/// on disk, and keeps its owner and mode. Where the folder or the owner forbids a new file, the old
/// one is overwritten. Symbolic links are followed. An open descriptor such as /dev/stdout, a pipe
/// or a device is written through, and `-` is standard output. Linear time. Throws `file_error`,
/// also for a read-only file.
inline void write_file(const std::filesystem::path& path, std::string_view content) {
  using namespace detail::io;
  namespace fs = std::filesystem;
  if (path == "-")
    return write_bytes(in_binary(stdout), "<stdout>", content);
  const std::string name = path.string();
  const destination end = find_destination(path, name);
  if (end.own_descriptor >= 0) {
    std::fflush(nullptr); // what is buffered for it comes first
    return write_bytes(share_descriptor(end.own_descriptor).get(), name, content);
  }
  std::error_code absent;
  const fs::file_status status = fs::status(end.path, absent);
  const bool exists = fs::exists(status);
  if (end.is_descriptor || (exists && !fs::is_regular_file(status)))
    return write_bytes(open_path(end.path, end.is_descriptor ? "ab" : "wb").get(), name, content);

  constexpr auto writable =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  if (exists && (status.permissions() & writable) == fs::perms::none) // even for the superuser
    throw file_error(name, 0, "cannot write the file: it is read-only");
  open_file old = exists ? open_path(end.path, "ab") : nullptr;
  if (exists && !old)
    throw write_fault(name);
  if (!replace_whole(end.path, name, std::move(old), content))
    overwrite(end.path, name, content);
}

} // namespace netrel::io
