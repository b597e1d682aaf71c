// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>

#include <fcntl.h>
#include <sys/stat.h>
#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

// What standard C++ cannot do with files. A function that fails leaves the cause in `errno`.
namespace netrel::detail::io {

struct file_closer {
  void operator()(std::FILE* file) const noexcept { std::fclose(file); }
};
using open_file = std::unique_ptr<std::FILE, file_closer>;

#ifdef _WIN32

/// Like `fopen`, for a name in any script.
[[nodiscard]] inline open_file open_path(const std::filesystem::path& path, const char* mode) {
  return open_file(::_wfopen(path.c_str(), std::filesystem::path(mode).c_str()));
}

/// A stream that owns `descriptor`; none if that is negative.
[[nodiscard]] inline open_file adopt_descriptor(int descriptor) {
  return open_file(descriptor < 0 ? nullptr : ::_fdopen(descriptor, "wb"));
}

[[nodiscard]] inline open_file create_new(const std::filesystem::path& path, bool /*is_private*/) {
  return adopt_descriptor(
      ::_wopen(path.c_str(), _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY, _S_IREAD | _S_IWRITE));
}

[[nodiscard]] inline open_file share_descriptor(int descriptor) {
  return adopt_descriptor(::_dup(descriptor));
}

/// Stops a standard stream from translating line ends.
inline std::FILE* in_binary(std::FILE* stream) {
  ::_setmode(::_fileno(stream), _O_BINARY);
  return stream;
}

[[nodiscard]] inline bool sync_file(std::FILE* file) {
  return ::_commit(::_fileno(file)) == 0;
}

inline void sync_folder(const std::filesystem::path& /*folder*/) {}

[[nodiscard]] inline bool copy_owner_and_mode(std::FILE* /*from*/, std::FILE* /*to*/) {
  return true; // a new file inherits its rights from the folder
}

#else

[[nodiscard]] inline open_file open_path(const std::filesystem::path& path, const char* mode) {
  return open_file(std::fopen(path.c_str(), mode));
}

/// A stream that owns `descriptor`; none if that is negative.
[[nodiscard]] inline open_file adopt_descriptor(int descriptor) {
  if (descriptor < 0)
    return {};
  open_file file(::fdopen(descriptor, "wb"));
  if (!file)
    ::close(descriptor);
  return file;
}

/// Fails if the name is taken. Only its owner can open a private file.
[[nodiscard]] inline open_file create_new(const std::filesystem::path& path, bool is_private) {
  return adopt_descriptor(
      ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, is_private ? 0600 : 0666));
}

/// A stream that writes where `descriptor` does, and leaves it open.
[[nodiscard]] inline open_file share_descriptor(int descriptor) {
  return adopt_descriptor(::dup(descriptor));
}

inline std::FILE* in_binary(std::FILE* stream) {
  return stream;
}

[[nodiscard]] inline bool sync_file(std::FILE* file) {
  return ::fsync(::fileno(file)) == 0;
}

/// Makes a rename last. Not every folder can be opened or synced, and the file is whole anyway.
inline void sync_folder(const std::filesystem::path& folder) {
  if (const int descriptor = ::open(folder.c_str(), O_RDONLY | O_CLOEXEC); descriptor >= 0) {
    ::fsync(descriptor);
    ::close(descriptor);
  }
}

[[nodiscard]] inline bool copy_owner_and_mode(std::FILE* from, std::FILE* to) {
  struct ::stat old {};
  return ::fstat(::fileno(from), &old) == 0 &&
         ::fchown(::fileno(to), old.st_uid, old.st_gid) == 0 &&
         ::fchmod(::fileno(to), old.st_mode & 07777U) == 0;
}

#endif

} // namespace netrel::detail::io
