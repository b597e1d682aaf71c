// The library's own formats, and the choice among all that are registered.
#include "registry.hpp"

#include <netrel/io/read.hpp>

#include <utility>

namespace netrel::cli {
namespace {

template <std::size_t Index>
io::network read_library_format(const io::text_file& file, const arguments& args) {
  return io::file_formats[Index].parse(file, read_settings_of(args));
}

template <std::size_t... Index>
std::array<registration, sizeof...(Index)> register_library_formats(std::index_sequence<Index...>) {
  return {registration(format{.name = io::file_formats[Index].name,
                              .extensions = {},
                              .read = read_library_format<Index>})...};
}

const auto library_formats =
    register_library_formats(std::make_index_sequence<io::file_formats.size()>());

} // namespace

const format& choose_format(const arguments& args, const io::text_file& file) {
  if (const auto name = args.text("--format"))
    return find_registered<format>(*name, "--format");
  const std::string extension =
      detail::io::lowercase(std::filesystem::path(file.name).extension().string());
  for (const format& each : registered<format>())
    if ((!extension.empty() && detail::io::is_one_of(extension, each.extensions)) ||
        (each.recognises != nullptr && each.recognises(file.text)))
      return each;
  return find_registered<format>(io::detect_format(file).name, "--format");
}

} // namespace netrel::cli
