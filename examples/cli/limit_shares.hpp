#pragma once

#include <netrel/core/options.hpp>

#include <algorithm>
#include <chrono>

// For verbs that divide what `limits` leaves them among several calls of the library.
namespace netrel::cli {

[[nodiscard]] inline bool is_over(const netrel::options& left) {
  return left.stop_token.stop_requested() || (left.time_limit && left.time_limit->count() <= 0);
}

[[nodiscard]] inline netrel::options share_of(netrel::options left, double share) {
  if (left.time_limit)
    *left.time_limit *= share;
  return left;
}

/// As `share_of`, but with a moment to show the answer even after the limit or Ctrl-C.
[[nodiscard]] inline netrel::options share_for_output(const netrel::options& left, double share) {
  constexpr std::chrono::duration<double> moment{0.05};
  netrel::options options = share_of(left, share);
  if (options.stop_token.stop_requested()) {
    options.stop_token = {};
    options.time_limit = moment;
  } else if (options.time_limit) {
    options.time_limit = std::max(*options.time_limit, moment);
  }
  return options;
}

} // namespace netrel::cli
