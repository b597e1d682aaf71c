// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/sample_request.hpp>
#include <netrel/core/detail/threads_that_fit.hpp>
#include <netrel/sampling/detail/outcome.hpp>
#include <netrel/sampling/settings.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>

namespace netrel::detail::sampling {

inline void check_settings(const sampling_settings& settings) {
  (void)sample_request(settings);
  if (settings.settle && (settings.settle->step == 0 || !(settings.settle->change >= 0)))
    throw input_error("the settling rule needs a step of at least 1 and a change of 0 or more");
}

inline constexpr const char* sampling_task = "sampling";

/// How many samples a method draws where the caller does not say.
struct sample_defaults {
  std::uint64_t without_goal;
  std::uint64_t at_most; ///< Towards a tolerance, which may be out of reach, without a time limit.
};

/// When to look at the samples, and whether to stop then. It depends on the samples alone, not on
/// who drew them.
class stopping_rule {
public:
  stopping_rule(const budget& limits, const sampling_settings& settings, sample_defaults defaults)
      : limits_(&limits), settle_(settings.settle) {
    const std::uint64_t towards_goal = limits.given().time_limit ? countable : defaults.at_most;
    total_ = std::min(countable,
                      settings.samples.value_or(has_goal() ? towards_goal : defaults.without_goal));
  }

  [[nodiscard]] bool has_goal() const noexcept { return limits_->accepts_bounds() || settle_; }
  [[nodiscard]] std::uint64_t total() const noexcept { return total_; }

  /// The share of the work that `drawn` samples are, if the end is known.
  [[nodiscard]] std::optional<double> share(std::uint64_t drawn) const {
    if (has_goal() || total_ == countable)
      return std::nullopt;
    return static_cast<double>(drawn) / static_cast<double>(total_);
  }

  /// The number of samples at the next look. Looks are few, so that stopping at a lucky one
  /// costs little coverage.
  [[nodiscard]] std::uint64_t next_look(std::uint64_t drawn) const noexcept {
    constexpr std::uint64_t least = 2048;
    const std::uint64_t wanted = has_goal() ? drawn / 4 : drawn * 3;
    const std::uint64_t step = settle_ ? settle_->step : std::max(least, wanted / least * least);
    return drawn + std::min(step, total_ - drawn);
  }

  /// Call once at each look.
  [[nodiscard]] bool met_by(const outcome& now) {
    const double change = std::abs(now.fails.value - previous_);
    previous_ = now.fails.value;
    if (settle_ && change <= settle_->change * (settle_->relative ? now.works.value : 1))
      return true;
    return limits_->met_by(now.fails.lower, now.fails.upper - now.fails.lower);
  }

  /// Why the run ends at this look, if it does.
  [[nodiscard]] std::optional<stop_reason>
  reason_to_stop(bool met, std::uint64_t drawn, std::optional<stop_reason> interrupted) const {
    if (met)
      return stop_reason::tolerance;
    if (drawn < total_)
      return interrupted;
    return has_goal() ? stop_reason::work_limit : stop_reason::finished;
  }

private:
  static constexpr std::uint64_t countable = 1ULL << 53U; // in a double

  const budget* limits_;
  std::optional<settling_rule> settle_;
  std::uint64_t total_ = 0;
  double previous_ = std::numeric_limits<double>::infinity();
};

} // namespace netrel::detail::sampling
