// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/distribution_finder.hpp>
#include <netrel/flow/detail/series.hpp>

#include <algorithm>

namespace netrel::detail::flow {

/// The figures as they are best known: by their estimates, or else by their bounds.
template <Scalar T>
[[nodiscard]] flow_estimate best_known(const flow_result<T>& found) {
  return found.estimate ? *found.estimate : as_intervals(found);
}

/// Gives `whole` the figures about the demand from `capped`, and the tighter of their bounds.
template <Scalar T>
void take_demand_figures(flow_result<T>& whole, const flow_result<T>& capped) {
  flow_estimate sampled = best_known(whole);
  const flow_estimate better = best_known(capped);
  for_each_demand_figure(
      [](ranged_value<T>& figure, const ranged_value<T>& other, estimate& guess,
         const estimate& other_guess) {
        figure.lower = std::clamp(figure.lower, other.lower, other.upper);
        figure.upper = std::clamp(figure.upper, figure.lower, other.upper);
        figure.value = std::clamp(other.value, figure.lower, figure.upper);
        guess = held_within(other_guess, as_interval(figure));
      },
      whole, capped, sampled, better);
  if (capped.estimate)
    sampled.confidence = better.confidence;
  sampled.max_flow = whole.max_flow;
  sampled.demand = whole.demand;
  if (!capped.exact && whole.stopped == stop_reason::tolerance)
    whole.stopped = capped.stopped;
  sampled.stopped = whole.stopped;
  whole.events += capped.events;
  if (whole.estimate || capped.estimate)
    whole.estimate = sampled;
}

/// Flow beyond the demand does not bear on the figures about the demand. With the flow capped there
/// a network is easier by every method, so those figures get work of their own if they need it.
template <Scalar T>
[[nodiscard]] flow_result<T> with_demand_apart(const flow_problem<T>& given, whole_units units,
                                               const flow_settings& settings,
                                               const flow_precision& wanted, const budget& limits) {
  const auto find = [&](const flow_precision& goal, double share_of_time) {
    const budget phase(limits.rest(share_of_time));
    const stochastic_arcs<T> arcs(given, units);
    return distribution_finder<T>(arcs, units, settings, goal, phase).automatically();
  };
  constexpr double share_for_whole = 0.6;
  flow_result<T> whole = find({.of_flow = wanted.of_flow}, share_for_whole);
  const flow_precision of_demand{.of_chance = wanted.of_chance};
  if (whole.exact || of_demand.excess(best_known(whole)) <= 1)
    return whole;
  if (const auto reason = limits.exhausted()) {
    whole.stopped = *reason;
    return whole;
  }
  units.max_flow = units.demand.value_or(units.max_flow);
  const flow_result<T> capped = find(of_demand, 1);
  const bool has_values =
      capped.exact || capped.estimate || capped.stopped == stop_reason::tolerance;
  if (has_values && capped.stopped != stop_reason::requested)
    take_demand_figures(whole, capped);
  else
    whole.stopped = capped.stopped;
  return whole;
}

template <Scalar T>
[[nodiscard]] flow_result<T> distribution(flow_problem<T> given, const budget& limits,
                                          const flow_settings& settings) {
  whole_units units = in_finite_units(given, settings.demand);
  merge_series(given, units.capacity, limits);
  const auto wanted = flow_precision::of(limits.given().precision, settings.demand.has_value());
  if (settings.method == flow_method::automatic && limits.given().may_sample &&
      !limits.has_tolerance() && units.demand.value_or(units.max_flow) < units.max_flow)
    return with_demand_apart(given, units, settings, wanted, limits);

  const stochastic_arcs<T> arcs(given, units);
  if (settings.method == flow_method::sweep) {
    const level_masses<T> swept = sweep_cuts(arcs, limits);
    if (swept.stopped == stop_reason::work_limit)
      throw limit_error("the network is too wide for the flow sweep; the partition gives bounds");
    if (swept.stopped != stop_reason::finished)
      throw limits.stopped("the flow sweep", swept.stopped);
    return summarise(swept, units, "sweep");
  }
  distribution_finder<T> finder(arcs, units, settings, wanted, limits);
  return settings.method == flow_method::partition ? finder.by_partition() : finder.automatically();
}

} // namespace netrel::detail::flow
