// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/detail/encoding.hpp>
#include <netrel/io/limits.hpp>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <random>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace netrel::detail::io {

struct file_closer {
  void operator()(std::FILE* file) const noexcept { std::fclose(file); }
};
using open_file = std::unique_ptr<std::FILE, file_closer>;

[[nodiscard]] inline file_error system_fault(const std::string& file, const char* action) {
  return {file, 0, action + (": " + std::generic_category().message(errno))};
}

[[nodiscard]] inline file_error too_large(const std::string& file) {
  return {file, 0,
          "the file is larger than the limit of " + std::to_string(io::max_file_bytes >> 20U) +
              " MiB"};
}

[[nodiscard]] inline std::string read_bytes(std::FILE* file, const std::string& name,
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

inline void write_bytes(std::FILE* file, const std::string& name, std::string_view bytes) {
  if (file == nullptr || std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size() ||
      std::fflush(file) != 0)
    throw system_fault(name, "cannot write the file");
}

} // namespace netrel::detail::io

namespace netrel::io {

/// What every parser takes.
struct text_file {
  std::string name{}; ///< For messages.
  std::string text{}; ///< Valid UTF-8 with `\n` line ends.
};

/// Decodes UTF-8, UTF-16, UTF-32 or Windows-1252 with any line ends, in linear time. Throws
/// `file_error` if the bytes are not text.
[[nodiscard]] inline text_file decode_text(std::string name, std::string bytes) {
  using namespace detail::io;
  if (bytes.size() > max_file_bytes)
    throw too_large(name);
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw file_error(name, 0, "this is a workbook or an archive; save the sheet as CSV");
  if (bytes.starts_with("\x1F\x8B"))
    throw file_error(name, 0, "the file is compressed; unpack it, or pipe it through zcat to -");
  if (const code_units units = detect_units(bytes); units.width > 1)
    bytes = narrow(name, bytes, units);
  while (bytes.ends_with('\x1A') || bytes.ends_with('\0')) // old end marks and padding
    bytes.pop_back();
  if (bytes.find('\0') != npos)
    throw file_error(name, 0, "this is not a text file: it holds zero bytes");
  return {std::move(name), tidy(std::move(bytes))};
}

/// Reads and decodes a file, or standard input for `-`. Throws `file_error`.
[[nodiscard]] inline text_file read_text(const std::filesystem::path& path) {
  using namespace detail::io;
  if (path == "-")
    return decode_text("<stdin>", read_bytes(stdin, "<stdin>", 0));
  const std::string name = path.string();
  const open_file file(std::fopen(name.c_str(), "rb"));
  if (!file)
    throw system_fault(name, "cannot open the file");
  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size && size > max_file_bytes)
    throw too_large(name);
  return decode_text(name, read_bytes(file.get(), name, no_size ? 0 : size));
}

/// Writes a file whole or not at all: what was there stays until the new content is on disk.
/// A symbolic link is followed, and `-` is standard output. Throws `file_error`.
inline void write_file(const std::filesystem::path& path, std::string_view content) {
  using namespace detail::io;
  namespace fs = std::filesystem;
  const std::string name = path.string();
  if (path == "-")
    return write_bytes(stdout, "<stdout>", content);
  std::error_code failure;
  const fs::file_status old = fs::status(path, failure);
  if (fs::exists(old) && !fs::is_regular_file(old)) // a pipe or a device must not be replaced
    return write_bytes(open_file(std::fopen(name.c_str(), "wb")).get(), name, content);

  const fs::path target = fs::exists(old) ? fs::canonical(path) : path;
  const fs::path draft =
      target.parent_path() / (".netrel-" + std::to_string(std::random_device()()) + ".tmp");
  open_file file(std::fopen(draft.string().c_str(), "wbx"));
  if (!file)
    throw system_fault(name, "cannot write the file");
  try {
    if (fs::exists(old))
      fs::permissions(draft, old.permissions(), failure);
    write_bytes(file.get(), name, content);
#if __has_include(<unistd.h>)
    if (fsync(fileno(file.get())) != 0)
      throw system_fault(name, "cannot write the file");
#endif
    file.reset();
    if (fs::rename(draft, target, failure); failure)
      throw file_error(name, 0, "cannot write the file: " + failure.message());
  } catch (...) {
    fs::remove(draft, failure);
    throw;
  }
}

} // namespace netrel::io
