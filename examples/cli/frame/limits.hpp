#pragma once

#include "arguments.hpp"

#include <netrel/core/options.hpp>

namespace netrel::cli {

/// The time limit of a verb that does not name another.
inline constexpr double usual_seconds = 30;

/// `--tolerance`, `--relative-tolerance`, `--precision`, `--time-limit`, `--memory-limit` and
/// `--threads`. `default_seconds` is for the help.
[[nodiscard]] flag_list limit_flags(double default_seconds = usual_seconds);

/// `--seed` and `--confidence`, for a verb that may estimate. `limits` reads them.
[[nodiscard]] flag_list estimate_flags();

/// Those flags as options, with progress shown if standard error is a terminal. The time limit is
/// what is left of the command's own, so call this anew for each phase. From the first call on,
/// Ctrl-C triggers their stop token and a second one ends the program, so make it after reading
/// the files.
[[nodiscard]] options limits(const arguments& args, double default_seconds = usual_seconds);

/// The same options, less the time to print so many numbers.
[[nodiscard]] options leaving_time_to_print(options phase, double numbers);

/// Erases the line of progress, if there is one.
void clear_progress();

} // namespace netrel::cli
