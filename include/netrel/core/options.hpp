// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/estimate.hpp>
#include <netrel/core/stop_token.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

namespace netrel {

/// Where a running computation stands.
struct progress {
  std::chrono::duration<double> elapsed{}; ///< Since the call began.
  double unreliability_lower = 0; ///< The best bounds so far; 0 and 1 where there are none.
  double unreliability_upper = 1; ///< Likewise.
  std::optional<double> done{};   ///< The share of the work that is finished, where that is known.
};

/// Goals and limits, the same for every method. Give them as designated initialisers.
struct options {
  /// Stop once the bounds are this close. 0 asks for the exact answer.
  double tolerance = 0;
  /// Stop once the gap between the bounds is at most this share of the unreliability.
  double relative_tolerance = 0;
  /// By default there is none.
  std::optional<std::chrono::duration<double>> time_limit{};
  /// In bytes. By default 4 GiB, or half of what the machine allows if that is less.
  std::optional<std::size_t> memory_limit{};
  /// 0 means one for each processor.
  unsigned threads = 0;
  /// A `std::stop_token` wherever there is one.
  netrel::stop_token stop_token{};
  /// Called on the caller's thread.
  std::function<void(const progress&)> on_progress{};
  /// Stop once the bounds, or the confidence interval, are within plus or minus this share of the
  /// smaller of reliability and unreliability.
  double precision = 0;
  /// Chooses the samples behind an estimate. A method with a seed in its settings uses that one.
  std::uint64_t seed = default_seed;
  /// Likewise, the level of an estimate's interval.
  double confidence = default_confidence;
  /// False forbids estimates: an answer that is not exact then has only its certified bounds.
  bool may_sample = true;
};

} // namespace netrel
