// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/flow_problem.hpp>
#include <netrel/flow/detail/level_masses.hpp>
#include <netrel/flow/result.hpp>

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::flow {

/// The levels in ascending order, with those that differ only by rounding made one.
template <Scalar T>
[[nodiscard]] std::vector<std::pair<double, level_mass<T>>>
distinct_levels(const level_masses<T>& masses) {
  std::vector<std::pair<double, level_mass<T>>> levels;
  for (const auto& [flow, mass] : masses.levels) {
    if (levels.empty() || !reaches(levels.back().first, flow))
      levels.emplace_back(flow, level_mass<T>{});
    level_mass<T>& sum = levels.back().second;
    sum.decided += mass.decided;
    sum.floor += mass.floor;
    sum.ceiling += mass.ceiling;
  }
  return levels;
}

template <Scalar T>
void accumulate(ranged_value<T>& sum, const T& lower, const T& upper, const T& weight = T(1)) {
  sum.lower += T(lower * weight);
  sum.upper += T(upper * weight);
}

/// Holds the bounds in order and below `most`, against rounding, and sets the midpoint.
template <Scalar T>
[[nodiscard]] ranged_value<T> finished(const ranged_value<T>& sum, const T& most = T(1)) {
  const T upper = std::min(sum.upper, most);
  const T lower = std::min(sum.lower, upper);
  return {T(T(lower + upper) / T(2)), lower, upper};
}

/// Every figure grows or falls with the flow, so its bounds come from putting each undecided event
/// at its floor and at its ceiling.
template <Scalar T>
[[nodiscard]] flow_result<T> summarise(const level_masses<T>& masses, const whole_units& units,
                                       std::string_view method) {
  const double demand = units.demand.value_or(units.max_flow);
  flow_result<T> found{.max_flow = units.max_flow / units.scale,
                       .demand = demand / units.scale,
                       .exact = masses.stopped == stop_reason::finished,
                       .events = masses.events,
                       .method = method,
                       .stopped = masses.stopped};
  const auto scale = from_double<T>(units.scale);
  const auto levels = distinct_levels(masses);
  ranged_value<T> tail;
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
    const auto& [flow, mass] = *level;
    const T at_worst = mass.decided + mass.floor;
    const T at_best = mass.decided + mass.ceiling;
    const auto amount = from_double<T>(flow);
    accumulate(tail, at_worst, at_best);
    accumulate(found.expected_flow, at_worst, at_best, T(amount / scale));
    if (flow > 0 && reaches(flow, demand)) {
      accumulate(found.demand_reliability, at_worst, at_best);
      accumulate(found.performance_index, at_worst, at_best);
    } else {
      accumulate(found.demand_unreliability, at_best, at_worst);
      if (flow > 0)
        accumulate(found.performance_index, at_worst, at_best, T(amount / from_double<T>(demand)));
    }
    found.levels.push_back({flow / units.scale, at_most_one(mass.decided), finished(tail)});
  }
  std::reverse(found.levels.begin(), found.levels.end());
  found.expected_flow = finished(found.expected_flow, T(from_double<T>(units.max_flow) / scale));
  for (ranged_value<T>* share :
       {&found.performance_index, &found.demand_reliability, &found.demand_unreliability})
    *share = finished(*share);
  return found;
}

} // namespace netrel::detail::flow
