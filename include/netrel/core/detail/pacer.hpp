// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <optional>

namespace netrel::detail {

/// Lets a loop ask its budget at every step, and reads the clock about once a millisecond. The
/// stride adapts, since a step that takes nanoseconds in `double` may take seconds in rationals.
/// Each thread needs its own.
class pacer {
public:
  explicit pacer(const budget& limits) noexcept : limits_(&limits) {}

  /// Counts `steps`, and tells whether it is time to look at the limits. The first call always is.
  [[nodiscard]] bool due(std::size_t steps = 1) noexcept {
    taken_ += steps;
    if (taken_ < stride_)
      return false;
    const auto now = limits_->elapsed();
    const bool early = now - last_look_ < interval;
    stride_ = std::clamp<std::size_t>(early ? 2 * stride_ : stride_ / 4, 1, longest_stride);
    last_look_ = now;
    taken_ = 0;
    return true;
  }

  /// Counts a step of work that holds `bytes`, and tells why it must stop, if it must.
  [[nodiscard]] std::optional<stop_reason> exhausted(std::size_t bytes = 0) {
    if (!stopped_ && due())
      stopped_ = limits_->exhausted(bytes);
    return stopped_;
  }

  /// The same for work with no partial answer: throws `limit_error`, naming `task`.
  void require(const char* task, std::size_t bytes = 0) {
    if (const auto reason = exhausted(bytes))
      throw limits_->stopped(task, *reason);
  }

private:
  static constexpr std::chrono::milliseconds interval{1};
  static constexpr std::size_t longest_stride = 1024;

  const budget* limits_;
  std::chrono::duration<double> last_look_{};
  std::size_t stride_ = 1;
  std::size_t taken_ = 0;
  std::optional<stop_reason> stopped_;
};

} // namespace netrel::detail
