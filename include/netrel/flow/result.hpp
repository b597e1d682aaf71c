// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/estimate.hpp>
#include <netrel/core/ranged_value.hpp>
#include <netrel/core/result.hpp>

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace netrel {

/// The figures of a `flow_result`, sampled. One with no samples stands for its certified bounds.
struct flow_estimate {
  double max_flow = 0;             ///< With every element up.
  double demand = 0;               ///< As given, or else the maximum flow.
  estimate expected_flow{};        ///< The mean of the maximum flow.
  estimate performance_index{};    ///< The expected share of the demand that is carried.
  estimate demand_reliability{};   ///< The probability of carrying all of the demand.
  estimate demand_unreliability{}; ///< That of falling short.
  stop_reason stopped = stop_reason::finished; ///< Why the sampling ended.
  double confidence = default_confidence;      ///< The level of the intervals.
};

/// One value that the maximum flow can take.
template <Scalar T>
struct flow_level {
  double flow = 0;            ///< The value.
  T probability = T(0);       ///< Of just this flow. A lower bound unless the result is exact.
  ranged_value<T> at_least{}; ///< The probability of this flow or more.
  /// The same, sampled. If the result has an estimate, up to 1000 evenly spread levels have one.
  std::optional<estimate> at_least_estimate{};
};

/// The distribution of the maximum flow, and the figures that follow from it. Each
/// figure's `lower` and `upper` are certified. Its `value` is exact; or else the estimate, held
/// within them; or else their midpoint, which says no more than they do.
template <Scalar T>
struct flow_result {
  double max_flow = 0;                    ///< With every element up.
  double demand = 0;                      ///< As given, or else the maximum flow.
  ranged_value<T> expected_flow{};        ///< The mean of the maximum flow.
  ranged_value<T> performance_index{};    ///< The expected share of the demand that is carried.
  ranged_value<T> demand_reliability{};   ///< The probability of carrying all of the demand.
  ranged_value<T> demand_unreliability{}; ///< That of falling short, summed from its own terms.
  std::vector<flow_level<T>> levels{};    ///< In ascending order of flow.
  bool exact = false;                     ///< Every figure's bounds are equal.
  std::size_t events = 0;                 ///< How many were split.
  std::string_view method{};              ///< `sweep` or `partition`.
  stop_reason stopped = stop_reason::finished; ///< Why the work ended.
  std::optional<flow_estimate> estimate{};     ///< Empty if nothing was sampled.
};

} // namespace netrel
