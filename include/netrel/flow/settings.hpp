// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/estimate.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>

namespace netrel {

/// With no goal and no exact answer, `flow_distribution` samples until the expected flow is within
/// plus or minus this share of itself,
inline constexpr double usual_flow_precision = 0.005;
/// and, if a demand is given, the smaller of its two chances is within this share.
inline constexpr double usual_demand_precision = 0.02;

/// How `flow_distribution` works.
enum class flow_method {
  automatic, ///< The sweep while it stays small; then the partition, and samples of its rest.
  sweep,     ///< Merges events that have the same cuts. Exact, for narrow networks.
  partition  ///< Splits events on their maximum flows. It has bounds at any time.
};

/// For `flow_distribution`.
struct flow_settings {
  std::optional<double> demand{}; ///< The flow that is needed. By default the maximum flow.
  flow_method method = flow_method::automatic; ///< How to find it.
  std::optional<std::size_t> max_events{};     ///< The partition splits at most so many.
};

/// For `sample_flow`.
struct flow_sampling_settings {
  std::optional<double> demand{};         ///< The flow that is needed. By default the maximum flow.
  std::uint64_t samples = 100'000;        ///< At most so many.
  std::uint64_t seed = default_seed;      ///< One seed gives one answer.
  double confidence = default_confidence; ///< The level of the intervals, in (0, 1).
};

} // namespace netrel
