#pragma once

#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string_view>

namespace netrel::benchmarks {

inline constexpr const char* no_data = "set NETREL_DATA to a folder with this network";

/// A network in the folder that NETREL_DATA names, or else among the bundled ones.
[[nodiscard]] inline std::optional<std::filesystem::path> data_file(std::string_view name) {
  const char* folder = std::getenv("NETREL_DATA");
  const auto path = std::filesystem::path(folder == nullptr ? NETREL_NETWORKS : folder) / name;
  return exists(path) ? std::optional(path) : std::nullopt;
}

} // namespace netrel::benchmarks
