#pragma once

#include "arguments.hpp"

#include <netrel/core/options.hpp>

namespace netrel::cli {

/// `--tolerance`, `--relative-tolerance`, `--time-limit`, `--memory-limit` and `--threads`.
/// `default_seconds` is for the help; 0 means no limit.
[[nodiscard]] flag_list limit_flags(double default_seconds = 0);

/// Those flags as options, with progress shown if standard error is a terminal. From the first
/// call on, Ctrl-C triggers their stop token and a second one ends the program, so call this after
/// reading the files.
[[nodiscard]] options limits(const arguments& args, double default_seconds = 0);

/// Erases the line of progress, if there is one.
void clear_progress();

} // namespace netrel::cli
