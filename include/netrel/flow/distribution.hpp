// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/ranged_value.hpp>
#include <netrel/flow/detail/cut_sweep.hpp>
#include <netrel/flow/detail/flow_partition.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel {

/// How `flow_distribution` works.
enum class flow_method {
  automatic, ///< The sweep while it stays small, and then the partition.
  sweep,     ///< Merges events that have the same cuts. Exact, for narrow networks.
  partition  ///< Splits events on their maximum flows. It has bounds at any time.
};

/// For `flow_distribution`.
struct flow_settings {
  std::optional<double> demand{}; ///< The flow that is needed. By default the maximum flow.
  flow_method method = flow_method::automatic; ///< How to find it.
  std::optional<std::size_t> max_events{};     ///< The partition splits at most so many.
};

/// One value that the maximum flow can take.
template <Scalar T>
struct flow_level {
  double flow = 0;            ///< The value.
  T probability = T(0);       ///< Of just this flow. A lower bound unless the result is exact.
  ranged_value<T> at_least{}; ///< The probability of this flow or more.
};

/// The distribution of the maximum flow, and the figures that follow from it.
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
};

namespace detail::flow {

/// The levels in ascending order, with those that differ only by rounding made one.
template <Scalar T>
[[nodiscard]] std::vector<std::pair<double, level_mass<T>>>
distinct_levels(level_masses<T> masses) {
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

/// What the sweep may use before the partition takes over.
[[nodiscard]] inline budget trial_share(const budget& limits) {
  constexpr std::size_t trial_bytes = std::size_t{256} << 20U;
  options share = limits.rest(0.5);
  share.memory_limit = std::min(limits.memory_limit(), trial_bytes);
  return budget(share);
}

template <Scalar T>
[[nodiscard]] flow_result<T> distribution(const flow_problem<T>& given, const budget& limits,
                                          const flow_settings& settings) {
  const whole_units units = in_finite_units(given, settings.demand);
  const stochastic_arcs<T> arcs(given, units);
  if (settings.method == flow_method::sweep) {
    const level_masses<T> swept = sweep_cuts(arcs, limits);
    if (swept.stopped == stop_reason::work_limit)
      throw limit_error("the network is too wide for the flow sweep; the partition gives bounds");
    if (swept.stopped != stop_reason::finished)
      throw limits.stopped("the flow sweep", swept.stopped);
    return summarise(swept, units, "sweep");
  }

  const std::size_t max_events =
      settings.max_events.value_or(std::numeric_limits<std::size_t>::max());
  flow_partition<T> partition(arcs);
  if (settings.method == flow_method::automatic) {
    if (limits.accepts_bounds()) { // reliable networks meet a tolerance within a few events
      constexpr std::size_t brief = 20'000;
      const level_masses<T> early = partition.run(limits, std::min(max_events, brief));
      if (early.stopped != stop_reason::work_limit)
        return summarise(early, units, "partition");
    }
    if (const auto swept = sweep_cuts(arcs, trial_share(limits));
        swept.stopped == stop_reason::finished)
      return summarise(swept, units, "sweep");
  }
  return summarise(partition.run(limits, max_events), units, "partition");
}

} // namespace detail::flow

/// The distribution of the maximum flow from the question's sources to its sinks, its expectation,
/// the probability of meeting a demand, and Aggarwal's performance index. The answer is exact, or
/// has bounds that hold if a tolerance or a limit ends the work. `options::tolerance` is the widest
/// gap for any probability, and `relative_tolerance` that for the expected flow, as a share of it;
/// `precision` is half of that.
///
/// Requires a two-terminal or any-to-any question, no hop limit, no shared risks, and a finite
/// maximum flow. Complexity: exponential at worst; the sweep's work is set by the network's width
/// and the number of distinct sums of capacities, and the partition finds one flow an event.
/// Throws `unsupported_question` or `input_error` where a requirement is not met, and
/// `limit_error` if the sweep was asked for and cannot finish.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C>
[[nodiscard]] flow_result<scalar_t<M>>
flow_distribution(const G& g, const Q& asked, const M& model, const C& capacity,
                  const netrel::options& options = {}, const flow_settings& settings = {}) {
  const detail::budget limits(options);
  return detail::flow::distribution(
      detail::flow::flatten_flow(g, detail::indexed_graph<G>(g), asked, model, capacity), limits,
      settings);
}

} // namespace netrel
