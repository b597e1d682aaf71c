#pragma once

#include "arguments.hpp"

#include <optional>
#include <string>
#include <vector>

namespace netrel::cli {

struct usage {
  std::string name;
  std::string summary;
  std::string details;
  flag_list flags;
};

/// Nothing if the words asked for help, which is then printed. Throws `input_error`.
[[nodiscard]] std::optional<arguments> parse_command_line(const usage& command,
                                                          std::vector<std::string> words);

} // namespace netrel::cli
