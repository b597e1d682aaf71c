#include "archives.hpp"

#ifdef NETREL_HAS_ARCHIVES

#include <netrel/core/errors.hpp>
#include <netrel/io/limits.hpp>

#include <minizip/unzip.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <map>
#include <memory>
#include <new>
#include <string>
#include <string_view>
#include <utility>

namespace netrel::cli {
namespace {

constexpr std::string_view gzip_mark = "\x1F\x8B";
constexpr std::size_t chunk_bytes = std::size_t{1} << 16U;

file_error unpacks_too_large(const std::string& name) {
  return {name, 0,
          "unpacked, the file is larger than the limit of " +
              std::to_string(io::max_file_bytes >> 20U) + " MiB"};
}

/// Returns the unpacked size, and adds the bytes to `into` if there is one.
std::size_t inflate_members(io::raw_file& file, std::string* into) {
  z_stream stream{};
  constexpr int with_gzip_header = 16;
  if (inflateInit2(&stream, MAX_WBITS + with_gzip_header) != Z_OK)
    throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> release(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(file.bytes.data());
  stream.avail_in = static_cast<uInt>(file.bytes.size());
  std::string chunk(chunk_bytes, '\0');
  for (std::size_t size = 0;;) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk_bytes;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      throw file_error(file.name, 0,
                       status == Z_BUF_ERROR ? "the gzip file is cut short"
                                             : "the gzip file is damaged");
    size += chunk_bytes - stream.avail_out;
    if (size > io::max_file_bytes)
      throw unpacks_too_large(file.name);
    if (into != nullptr)
      into->append(chunk, 0, chunk_bytes - stream.avail_out);
    if (status != Z_STREAM_END)
      continue;
    if (file.bytes.find_first_not_of('\0', file.bytes.size() - stream.avail_in) ==
        std::string::npos)
      return size;
    inflateReset(&stream); // files that were joined with cat are one
  }
}

/// A zip archive in memory, since it may have come from a pipe.
class zip_archive {
public:
  explicit zip_archive(const io::raw_file& file) : file_(&file) {
    zlib_filefunc64_def access{
        .zopen64_file = [](void* self, const void* /*name*/, int /*mode*/) { return self; },
        .zread_file = [](void* /*opaque*/, void* self, void* into,
                         uLong size) { return static_cast<zip_archive*>(self)->read(into, size); },
        .zwrite_file = nullptr,
        .ztell64_file = [](void* /*opaque*/, void* self) -> ZPOS64_T {
          return static_cast<zip_archive*>(self)->at_;
        },
        .zseek64_file =
            [](void* /*opaque*/, void* self, ZPOS64_T offset, int origin) {
              return static_cast<zip_archive*>(self)->seek(offset, origin);
            },
        .zclose_file = [](void* /*opaque*/, void* /*self*/) { return 0; },
        .zerror_file = [](void* /*opaque*/, void* /*self*/) { return 0; },
        .opaque = this};
    zip_.reset(unzOpen2_64("", &access));
    int status = zip_ ? unzGoToFirstFile(zip_.get()) : UNZ_BADZIPFILE;
    for (; status == UNZ_OK; status = unzGoToNextFile(zip_.get()))
      note_member();
    if (status != UNZ_END_OF_LIST_OF_FILE)
      throw damaged();
  }

  zip_archive(const zip_archive&) = delete;
  zip_archive& operator=(const zip_archive&) = delete;

  std::optional<std::string> unpack(const std::string& path) {
    const auto found = members_.find(key_of(path));
    if (found == members_.end())
      return std::nullopt;
    const auto& [position, size] = found->second;
    if (size > allowance_) // minizip gives no more than is declared
      throw unpacks_too_large(file_->name);
    allowance_ -= size;
    if (unzGoToFilePos64(zip_.get(), &position) != UNZ_OK ||
        unzOpenCurrentFile(zip_.get()) != UNZ_OK)
      throw damaged();
    std::string bytes;
    std::string chunk(chunk_bytes, '\0');
    int count = 0;
    while ((count = unzReadCurrentFile(zip_.get(), chunk.data(), chunk_bytes)) > 0)
      bytes.append(chunk, 0, static_cast<std::size_t>(count));
    if (unzCloseCurrentFile(zip_.get()) != UNZ_OK || count < 0 || bytes.size() != size)
      throw damaged();
    return bytes;
  }

private:
  struct member {
    unz64_file_pos position;
    std::uint64_t size;
  };

  /// The names of a workbook's parts have no case, and some programs write them with backslashes.
  static std::string key_of(std::string path) {
    for (char& c : path)
      c = c == '\\' ? '/' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    return path;
  }

  file_error damaged() const {
    return {file_->name, 0, "the workbook or zip archive is damaged, cut short, or has a password"};
  }

  void note_member() {
    unz_file_info64 info{};
    std::array<char, io::max_key_bytes + 1> path{};
    member found{};
    if (unzGetCurrentFileInfo64(zip_.get(), &info, path.data(), io::max_key_bytes, nullptr, 0,
                                nullptr, 0) != UNZ_OK ||
        unzGetFilePos64(zip_.get(), &found.position) != UNZ_OK)
      throw damaged();
    found.size = info.uncompressed_size;
    members_.emplace(key_of(path.data()), found);
  }

  uLong read(void* into, uLong size) {
    const std::size_t count = file_->bytes.copy(static_cast<char*>(into), size, at_);
    at_ += count;
    return count;
  }

  long seek(ZPOS64_T offset, int origin) {
    std::size_t from = origin == ZLIB_FILEFUNC_SEEK_CUR ? at_ : 0;
    from = origin == ZLIB_FILEFUNC_SEEK_END ? file_->bytes.size() : from;
    if (from + offset > file_->bytes.size())
      return -1;
    at_ = from + offset;
    return 0;
  }

  const io::raw_file* file_;
  std::size_t at_ = 0;
  std::uint64_t allowance_ = io::max_file_bytes;
  std::map<std::string, member> members_;
  std::unique_ptr<void, decltype(&unzClose)> zip_{nullptr, unzClose};
};

} // namespace

io::raw_file gunzip(io::raw_file file) {
  if (!file.bytes.starts_with(gzip_mark))
    return file;
  std::string bytes;
  bytes.reserve(inflate_members(file, nullptr)); // so a file past the limit takes no memory
  inflate_members(file, &bytes);
  return {std::move(file.name), std::move(bytes)};
}

std::optional<io::workbook> open_workbook(const io::raw_file& file) {
  if (!file.bytes.starts_with("PK\x03\x04"))
    return std::nullopt;
  const auto archive = std::make_shared<zip_archive>(file);
  return io::workbook{file.name,
                      [archive](const std::string& path) { return archive->unpack(path); }};
}

} // namespace netrel::cli

#else

namespace netrel::cli {

io::raw_file gunzip(io::raw_file file) {
  return file;
}

std::optional<io::workbook> open_workbook(const io::raw_file& /*file*/) {
  return std::nullopt;
}

} // namespace netrel::cli

#endif
