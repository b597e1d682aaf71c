// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/scenario.hpp>
#include <netrel/io/detail/scenario_reader.hpp>
#include <netrel/io/detail/table_blocks.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::io {

/// How to read a table of scenarios.
struct scenario_settings {
  /// Links that could be built. A row that names none of the network's may name these, which are
  /// numbered on from those, as `design_terms` has it.
  std::vector<link> candidates{};
  /// Past so many bytes of probabilities, the rest wait in a temporary file. Scalars that are not
  /// plain bytes, such as rationals, stay in memory.
  std::size_t most_bytes = std::size_t{16} << 20U;
};

/// Scenarios as a file gave them.
template <Scalar T>
struct scenario_table {
  scenario_set<T> scenarios;        ///< In the order in which the file first names them.
  std::vector<std::string> names{}; ///< One for each.
  warning_list warnings{};          ///< What was in doubt.
};

} // namespace netrel::io

namespace netrel::detail::io {

template <Scalar T>
[[nodiscard]] io::scenario_table<T> scenarios_from(const io::network& net, const std::string& name,
                                                   const byte_source& more,
                                                   const io::scenario_settings& settings) {
  scenario_reader<T> reader(name, net, settings.candidates, settings.most_bytes);
  for_each_block(name, more, [&](const io::text_file& block, std::size_t shift) {
    return reader.take(block, shift);
  });
  return {reader.finish(), reader.names(), reader.warnings()};
}

[[nodiscard]] inline std::size_t block_bytes(const io::scenario_settings& settings) noexcept {
  constexpr std::size_t least = 256;
  constexpr std::size_t blocks_in_memory = 16; // a table takes several times the bytes of its text
  return std::max(least, settings.most_bytes / blocks_in_memory);
}

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads scenarios for `net`, in either layout.
///
/// The long one has rows of `scenario,weight,source,target,p`. With no target a row names a node,
/// and with neither end it only lists the scenario; a column `group` names a shared risk. The wide
/// one has `source,target` and a column for each scenario, and may have a row that starts with
/// `weight`. Weights are equal unless given, and must add up to 1 unless they are headed `rate`.
///
/// Takes O(n log n). Throws `file_error` with the line of a bad value, an unknown element, or two
/// probabilities for one element in one scenario.
template <Scalar T>
[[nodiscard]] scenario_table<T> parse_scenarios(const network& net, const text_file& file,
                                                const scenario_settings& settings = {}) {
  std::string_view rest = file.text;
  const auto more = [&](std::string& bytes) {
    const std::string_view next = rest.substr(0, detail::io::block_bytes(settings));
    bytes += next;
    rest.remove_prefix(next.size());
    return !rest.empty();
  };
  return detail::io::scenarios_from<T>(net, file.name, more, settings);
}

/// `parse_scenarios` for the file at `path`, which may be of any size: only a block of it is in
/// memory at a time, unless it is in UTF-16 or UTF-32.
template <Scalar T>
[[nodiscard]] scenario_table<T> read_scenarios(const network& net,
                                               const std::filesystem::path& path,
                                               const scenario_settings& settings = {}) {
  using namespace detail::io;
  const std::string name = path.string();
  const open_file file = open_path(path, "rb");
  if (!file)
    throw system_fault(name, "cannot open the file");
  const auto more = [&, block = block_bytes(settings)](std::string& bytes) {
    const std::size_t size = bytes.size();
    bytes.resize(size + block);
    bytes.resize(size + std::fread(&bytes[size], 1, block, file.get()));
    if (std::ferror(file.get()) != 0)
      throw system_fault(name, "cannot read the file");
    return bytes.size() == size + block;
  };
  return scenarios_from<T>(net, name, more, settings);
}

} // namespace netrel::io
