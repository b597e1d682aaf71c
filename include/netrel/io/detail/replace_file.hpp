// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/detail/strings.hpp>
#include <netrel/io/detail/system_file.hpp>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <random>
#include <string>
#include <string_view>
#include <system_error>

namespace netrel::detail::io {

[[nodiscard]] inline file_error system_fault(const std::string& file, const char* action,
                                             int cause = errno) {
  return {file, 0, action + (": " + std::generic_category().message(cause))};
}

[[nodiscard]] inline file_error write_fault(const std::string& file, int cause = errno) {
  return system_fault(file, "cannot write the file", cause);
}

inline void write_bytes(std::FILE* file, const std::string& name, std::string_view bytes) {
  if (file == nullptr ||
      (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size()) ||
      std::fflush(file) != 0)
    throw write_fault(name);
}

/// Where a name leads, once its symbolic links are followed.
struct destination {
  std::filesystem::path path;
  bool is_descriptor = false; ///< As /dev/fd/1 and /proc/77/fd/1 are.
  int own_descriptor = -1;    ///< Its number, if it is one of this process.
};

/// Follows links one at a time: the last may dangle, and one that stands for a descriptor leads to
/// a file that someone has open, which must not be replaced.
[[nodiscard]] inline destination find_destination(std::filesystem::path path,
                                                  const std::string& name) {
  namespace fs = std::filesystem;
  constexpr int most_links = 40; // as in Linux
  std::error_code failure;
  for (int followed = 0; followed <= most_links; ++followed) {
    const fs::path folder =
        fs::canonical(path.has_parent_path() ? path.parent_path() : ".", failure);
    if (failure)
      throw file_error(name, 0, "cannot write the file: " + failure.message());
    const std::string last = path.filename().string();
    path = folder / path.filename();
    if (folder.filename() == "fd" && all_digits(last) &&
        (folder == "/dev/fd" || folder.string().starts_with("/proc/"))) {
      destination found{path, true};
      for (const char* own : {"/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"})
        if (fs::canonical(own, failure) == folder)
          std::from_chars(last.data(), last.data() + last.size(), found.own_descriptor);
      return found;
    }
    const fs::path next = fs::read_symlink(path, failure);
    if (failure)
      return {path};
    path = folder / next;
  }
  throw write_fault(name, ELOOP);
}

/// For a file that cannot be replaced. It grows first, so that a full disk leaves it as it was.
inline void overwrite(const std::filesystem::path& path, const std::string& name,
                      std::string_view content) {
  namespace fs = std::filesystem;
  std::error_code failure;
  const std::uintmax_t old_size = fs::file_size(path, failure);
  const auto kept = static_cast<std::size_t>(std::min<std::uintmax_t>(old_size, content.size()));
  try {
    write_bytes(open_path(path, "ab").get(), name, content.substr(kept));
  } catch (const file_error&) {
    fs::resize_file(path, old_size, failure);
    throw;
  }
  open_file file = open_path(path, "r+b");
  const bool is_readable = file != nullptr;
  if (!is_readable)
    file = open_path(path, "wb");
  write_bytes(file.get(), name, is_readable ? content.substr(0, kept) : content);
  if (fs::resize_file(path, content.size(), failure); failure)
    throw file_error(name, 0, "cannot write the file: " + failure.message());
  if (!sync_file(file.get()))
    throw write_fault(name);
}

/// Writes a new file and renames it to `path`, where `old` is open if there is one. False if the
/// folder or the old file's owner forbids that.
[[nodiscard]] inline bool replace_whole(const std::filesystem::path& path, const std::string& name,
                                        open_file old, std::string_view content) {
  namespace fs = std::filesystem;
  const bool replaces = old != nullptr;
  const fs::path fresh =
      path.parent_path() / (".netrel-" + std::to_string(std::random_device()()) + ".tmp");
  open_file file = create_new(fresh, replaces);
  if (!file && replaces && (errno == EACCES || errno == EPERM || errno == EROFS))
    return false;
  if (!file)
    throw write_fault(name);
  std::error_code failure;
  const auto discard = [&] {
    file.reset();
    fs::remove(fresh, failure);
    return false;
  };
  try {
    write_bytes(file.get(), name, content);
    if (replaces && !copy_owner_and_mode(old.get(), file.get()))
      return discard();
    if (!sync_file(file.get()))
      throw write_fault(name);
    file.reset();
    old.reset(); // Windows renames no open file
    fs::rename(fresh, path, failure);
    if (failure && replaces) // as for a file that is mounted by itself
      return discard();
    if (failure)
      throw file_error(name, 0, "cannot write the file: " + failure.message());
  } catch (...) {
    discard();
    throw;
  }
  sync_folder(path.parent_path());
  return true;
}

} // namespace netrel::detail::io
