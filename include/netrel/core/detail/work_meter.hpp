// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/pacer.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>

namespace netrel::detail {

/// A `pacer` for work that comes in pieces of unequal size. It also counts their steps, a measure
/// that is the same on every machine, and can stop at so many. Each thread needs its own.
class work_meter {
public:
  static constexpr std::uint64_t no_cap = std::numeric_limits<std::uint64_t>::max();

  explicit work_meter(const budget& limits, std::uint64_t most_steps = no_cap) noexcept
      : limits_(&limits), pace_(limits), most_steps_(most_steps) {}

  /// Counts `steps` of work, done while `bytes` are held. False once the work must stop.
  [[nodiscard]] bool go_on(std::size_t steps, std::size_t bytes = 0) {
    constexpr std::size_t steps_a_tick = 16; // a step can be far quicker than the clock
    if (!stopped_ && pace_.due(1 + steps / steps_a_tick))
      stopped_ = limits_->exhausted(bytes);
    if (spent_ > most_steps_)
      stop(stop_reason::work_limit);
    spent_ += steps;
    return !stopped_;
  }

  /// The same for work with no partial answer: throws `limit_error`, naming `task`.
  void require(const char* task, std::size_t steps, std::size_t bytes = 0) {
    if (!go_on(steps, bytes))
      throw limits_->stopped(task, reason());
  }

  /// The first reason stands.
  void stop(stop_reason why) noexcept { stopped_ = stopped_.value_or(why); }

  [[nodiscard]] bool stopped() const noexcept { return stopped_.has_value(); }
  /// `work_limit` if it was not this that stopped the work.
  [[nodiscard]] stop_reason reason() const noexcept {
    return stopped_.value_or(stop_reason::work_limit);
  }
  [[nodiscard]] std::uint64_t spent() const noexcept { return spent_; }
  [[nodiscard]] const budget& limits() const noexcept { return *limits_; }

private:
  const budget* limits_;
  pacer pace_;
  std::uint64_t most_steps_;
  std::uint64_t spent_ = 0;
  std::optional<stop_reason> stopped_;
};

} // namespace netrel::detail
