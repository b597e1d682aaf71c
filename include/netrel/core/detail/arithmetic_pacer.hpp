// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/pacer.hpp>

#include <chrono>
#include <cstddef>
#include <optional>
#include <type_traits>

namespace netrel::detail {

/// A number whose single operations can take longer than a look at the clock, or far longer.
template <class T>
concept CostlyArithmetic = !std::is_trivially_copyable_v<T>;

/// Paces work that is counted in operations on `T`, and that may have no budget at all.
template <Semiring T>
class arithmetic_pacer {
public:
  /// What prepares a problem is allowed this long under any limit, so that a small one is always
  /// checked and reduced.
  static constexpr std::chrono::milliseconds grace_to_prepare{50};

  /// With null `limits` it never stops. Nor does it in the first `grace` of their time.
  explicit arithmetic_pacer(const budget* limits = nullptr, std::chrono::milliseconds grace = {})
      : limits_(limits), grace_(grace) {
    if (limits != nullptr)
      pace_.emplace(*limits);
  }

  /// Counts `operations`, and tells whether the work must stop. Once true, it stays so.
  [[nodiscard]] bool must_stop(std::size_t operations = 1) {
    if (pace_ && !stopped_ && pace_->due(operations * weight))
      look();
    return stopped_.has_value();
  }

  /// The same for work with no partial answer: throws `limit_error`, naming `task`.
  void require(const char* task, std::size_t operations = 1) {
    if (must_stop(operations))
      throw limits_->stopped(task, stopped_.value_or(stop_reason::time_limit));
  }

  [[nodiscard]] std::optional<stop_reason> stopped() const noexcept { return stopped_; }
  [[nodiscard]] const budget* limits() const noexcept { return limits_; }

private:
  /// Sixteen costly operations fill the longest stride of a `pacer`.
  static constexpr std::size_t weight = CostlyArithmetic<T> ? 64 : 1;

  void look() {
    if (limits_->elapsed() >= grace_)
      stopped_ = limits_->exhausted();
  }

  const budget* limits_;
  std::chrono::milliseconds grace_;
  std::optional<pacer> pace_;
  std::optional<stop_reason> stopped_;
};

} // namespace netrel::detail
