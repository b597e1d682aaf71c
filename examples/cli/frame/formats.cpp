// The library's own formats, and the choice among all that are registered.
#include "registry.hpp"

#include <netrel/io/read.hpp>

#include <utility>

namespace netrel::cli {
namespace {

/// The nodes at which the question's paths start. With three terminals or more, a path between two
/// of them could pass through another, so none is given.
std::vector<std::string> origins_of(const arguments& args) {
  if (const std::vector<std::string> terminals = args.list("--terminals"); !terminals.empty())
    return terminals.size() == 2 ? terminals : std::vector<std::string>();
  std::vector<std::string> origins;
  for (const char* name : {"--from", "--from-any", "--sources"})
    for (std::string& each : args.list(name))
      origins.push_back(std::move(each));
  return origins;
}

template <std::size_t Index>
io::network read_library_format(const io::text_file& file, const arguments& args) {
  io::read_settings settings = read_settings_of(args);
  settings.origins = origins_of(args);
  return io::file_formats[Index].parse(file, settings);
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
  for (const format& each : registered<format>())
    if (io::has_extension(file.name, each.extensions) ||
        (each.recognises != nullptr && each.recognises(file.text)))
      return each;
  return find_registered<format>(io::detect_format(file).name, "--format");
}

} // namespace netrel::cli
