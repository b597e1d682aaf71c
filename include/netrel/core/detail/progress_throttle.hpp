// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>

#include <chrono>
#include <concepts>

namespace netrel::detail {

/// Reports progress at once, and then at most ten times a second. For the caller's thread only.
class progress_throttle {
public:
  explicit progress_throttle(const budget& limits) noexcept : limits_(&limits) {}

  /// `describe()` gives the `progress`. It is called only if a report is due and someone listens.
  void report(std::invocable auto describe) {
    if (!limits_->given().on_progress || limits_->elapsed() < next_)
      return;
    next_ = limits_->elapsed() + interval;
    limits_->report(describe());
  }

private:
  static constexpr std::chrono::milliseconds interval{100};

  const budget* limits_;
  std::chrono::duration<double> next_{};
};

} // namespace netrel::detail
