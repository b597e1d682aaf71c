#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/core/options.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <string>
#include <utility>

namespace netrel::cli {

/// One set of limits for all that a verb does: its calls of the library, and then its output, which
/// is held in memory until the verb returns.
class allowance {
public:
  explicit allowance(options whole) : whole_(std::move(whole)) {}

  /// The limits for one call, with a share of the time that is left.
  [[nodiscard]] options rest(double share = 1) const {
    options part = whole_;
    if (part.time_limit)
      part.time_limit = share * (*part.time_limit - std::min(used(), *part.time_limit));
    if (held_ > 0)
      part.memory_limit = memory_limit() - std::min(held_, memory_limit());
    return part;
  }

  /// Counts `bytes` more for the output of `task`. Throws `limit_error` at a limit, or at Ctrl-C.
  /// A small output is always allowed, so that the best answer so far can be printed.
  void hold(const std::string& task, std::size_t bytes) {
    constexpr std::size_t small_output = std::size_t{4} << 20U;
    held_ += bytes;
    if (held_ <= small_output)
      return;
    if (held_ > memory_limit())
      throw limit_error(task + " needs more than the memory limit of " +
                        std::to_string(memory_limit() >> 20U) + " MiB");
    if (whole_.stop_token.stop_requested())
      throw limit_error(task + " was stopped before it finished");
    if (whole_.time_limit && used() > *whole_.time_limit)
      throw limit_error(task + " did not finish within the time limit");
  }

private:
  [[nodiscard]] std::chrono::duration<double> used() const {
    return std::chrono::steady_clock::now() - start_;
  }

  [[nodiscard]] std::size_t memory_limit() const {
    constexpr std::size_t usual = std::size_t{4} << 30U;
    return whole_.memory_limit.value_or(usual);
  }

  options whole_;
  std::size_t held_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

} // namespace netrel::cli
