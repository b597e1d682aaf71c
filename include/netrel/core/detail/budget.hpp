// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/sample_request.hpp>
#include <netrel/core/detail/system.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/core/options.hpp>
#include <netrel/core/result.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <utility>

namespace netrel::detail {

/// The checked `options` of one call, with its clock running. Safe to query from any thread.
class budget {
public:
  explicit budget(options given = {}) : options_(std::move(given)) {
    if (!(options_.tolerance >= 0) || !(options_.relative_tolerance >= 0))
      throw input_error("a tolerance must be zero or more");
    if (!(options_.precision >= 0))
      throw input_error("a precision must be zero or more");
    check_confidence(options_.confidence);
    if (options_.time_limit && !(options_.time_limit->count() >= 0))
      throw input_error("a time limit must be zero or more");
  }

  [[nodiscard]] const options& given() const noexcept { return options_; }

  [[nodiscard]] unsigned threads() const {
    return options_.threads == 0 ? processor_count() : options_.threads;
  }

  [[nodiscard]] std::size_t memory_limit() const {
    return options_.memory_limit ? *options_.memory_limit : default_memory_limit();
  }

  [[nodiscard]] std::chrono::duration<double> elapsed() const noexcept {
    return std::chrono::steady_clock::now() - start_;
  }

  /// Infinite without a time limit.
  [[nodiscard]] double seconds_left() const noexcept {
    return options_.time_limit ? (*options_.time_limit - elapsed()).count()
                               : std::numeric_limits<double>::infinity();
  }

  /// The options for one phase of the call: it may take `share` of the time that is left.
  [[nodiscard]] options rest(double share = 1) const {
    options phase = options_;
    if (options_.time_limit)
      phase.time_limit = std::chrono::duration<double>(share * std::max(0.0, seconds_left()));
    return phase;
  }

  /// The same clock, with a time limit that comes `seconds` earlier.
  [[nodiscard]] budget leaving(double seconds) const {
    budget earlier = *this;
    if (options_.time_limit)
      *earlier.options_.time_limit -= std::chrono::duration<double>(seconds);
    return earlier;
  }

  /// The same, but it leaves no more than `share` of the time that is left.
  [[nodiscard]] budget leaving_up_to(double seconds, double share) const {
    return leaving(std::clamp(share * seconds_left(), 0.0, seconds));
  }

  /// Throws `limit_error` at once if `task`, which nothing can cut short, would take `seconds` and
  /// so pass the time limit by more than a moment.
  void require_time(const std::string& task, double seconds) const {
    if (seconds > std::max(0.0, seconds_left()) + 2 * grace_seconds)
      throw limit_error(task + " takes longer to make than the time limit allows");
  }

  /// Why work that holds `bytes` must stop now, if it must. It reads the clock, so a loop asks
  /// through a `pacer`.
  [[nodiscard]] std::optional<stop_reason> exhausted(std::size_t bytes = 0) const {
    if (options_.stop_token.stop_requested())
      return stop_reason::requested;
    if (seconds_left() <= 0)
      return stop_reason::time_limit;
    if (bytes > 0 && bytes > memory_limit())
      return stop_reason::memory_limit;
    return std::nullopt;
  }

  /// For work with no partial answer: throws `limit_error`, naming `task`, if it must stop.
  void require(const char* task, std::size_t bytes = 0) const {
    if (const auto reason = exhausted(bytes))
      throw stopped(task, *reason);
  }

  [[nodiscard]] limit_error stopped(const std::string& task, stop_reason reason,
                                    const std::string& advice = {}) const {
    std::string cause = " was stopped before it finished";
    if (reason == stop_reason::memory_limit)
      cause =
          " needs more than the memory limit of " + std::to_string(memory_limit() >> 20U) + " MiB";
    else if (reason == stop_reason::time_limit)
      cause = " did not finish within the time limit";
    else if (reason == stop_reason::work_limit)
      cause = " is too much work";
    return limit_error(task + cause + (advice.empty() ? "" : "; " + advice));
  }

  /// The options for a last short phase that makes an answer from nothing, after a stop request
  /// or at the time limit.
  [[nodiscard]] options grace() const {
    options phase = options_;
    phase.time_limit = std::chrono::duration<double>(grace_seconds);
    phase.stop_token = {};
    return phase;
  }

  /// The options for a last phase without which there is no answer: the rest, or the grace.
  [[nodiscard]] options rest_or_grace() const {
    return exhausted() || seconds_left() < grace_seconds ? grace() : rest();
  }

  [[nodiscard]] bool has_tolerance() const noexcept {
    return options_.tolerance > 0 || options_.relative_tolerance > 0;
  }
  [[nodiscard]] bool accepts_bounds() const noexcept {
    return has_tolerance() || options_.precision > 0;
  }

  /// The widest gap that meets a goal, given lower bounds on both sides.
  [[nodiscard]] double allowed_gap(const probability<double>& at_least) const noexcept {
    return std::max({options_.tolerance, options_.relative_tolerance * at_least.q,
                     2 * options_.precision * std::min(at_least.p, at_least.q)});
  }

  [[nodiscard]] bool met_by(const probability<double>& at_least, double gap) const noexcept {
    const double allowed = allowed_gap(at_least);
    return allowed > 0 && gap <= allowed;
  }

  /// The same for a method that does not sum the reliability apart.
  [[nodiscard]] bool met_by(double unreliability_lower, double gap) const noexcept {
    return met_by({1 - unreliability_lower - gap, unreliability_lower}, gap);
  }

  /// Call on the caller's thread only.
  void report(progress now) const {
    if (!options_.on_progress)
      return;
    now.elapsed = elapsed();
    options_.on_progress(now);
  }

private:
  static constexpr double grace_seconds = 0.15;

  options options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

} // namespace netrel::detail
