// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/flow_partition.hpp>
#include <netrel/flow/detail/flow_precision.hpp>
#include <netrel/flow/detail/flow_sampler.hpp>
#include <netrel/flow/detail/flow_summary.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace netrel::detail::flow {

/// Calls `visit` with each figure about the demand, as it stands in every one of `results`.
void for_each_demand_figure(std::copy_constructible auto visit,
                            std::destructible auto&... results) {
  visit(results.performance_index...);
  visit(results.demand_reliability...);
  visit(results.demand_unreliability...);
}

void for_each_figure(std::copy_constructible auto visit, std::destructible auto&... results) {
  visit(results.expected_flow...);
  for_each_demand_figure(visit, results...);
}

/// Certified bounds about their midpoint, to be judged as an interval is.
template <Scalar T>
[[nodiscard]] estimate as_interval(const ranged_value<T>& bounds) {
  return {approximate(bounds.value), 0, approximate(bounds.lower), approximate(bounds.upper)};
}

[[nodiscard]] inline estimate held_within(estimate figure, const estimate& certain) {
  for (double* point : {&figure.value, &figure.lower, &figure.upper})
    *point = std::clamp(*point, certain.lower, certain.upper);
  figure.standard_error = std::min(figure.standard_error, certain.upper - certain.lower);
  return figure;
}

template <Scalar T>
[[nodiscard]] flow_estimate as_intervals(const flow_result<T>& bounds) {
  flow_estimate intervals;
  for_each_figure([](estimate& to, const auto& from) { to = as_interval(from); }, intervals,
                  bounds);
  return intervals;
}

struct sampled_distribution {
  flow_estimate figures{};
  std::vector<double> levels{};     ///< Ascending.
  std::vector<estimate> at_least{}; ///< For each of those.
};

/// Gives `bounds` the estimate, and holds its values within them.
template <Scalar T>
void add_estimate(flow_result<T>& bounds, const sampled_distribution& sampled) {
  const auto hold = [](ranged_value<T>& figure, const estimate& guess) {
    figure.value = std::clamp(from_double<T>(guess.value), figure.lower, figure.upper);
  };
  bounds.estimate = sampled.figures;
  for_each_figure(hold, bounds, sampled.figures);
  for (std::size_t i = 0; i < sampled.levels.size(); ++i) {
    const auto level =
        std::ranges::lower_bound(bounds.levels, sampled.levels[i], {}, &flow_level<T>::flow);
    if (level != bounds.levels.end() && level->flow == sampled.levels[i]) {
      level->at_least_estimate = held_within(sampled.at_least[i], as_interval(level->at_least));
      hold(level->at_least, sampled.at_least[i]);
    }
  }
}

/// Samples only what a partition has left open: each draw takes an open event by its probability,
/// and then the event's undecided parts. What is settled counts exactly. If the open events have
/// probability m, the variance is at most m times that of plain sampling.
template <Scalar T>
class open_event_sampler {
public:
  /// `masses` and `bounds` are of the partition's last run. It must not run while this lives.
  open_event_sampler(const stochastic_arcs<T>& arcs, const whole_units& units,
                     const flow_partition<T>& partition, const level_masses<T>& masses,
                     const flow_result<T>& bounds)
      : arcs_(&arcs), units_(&units), partition_(&partition),
        cumulative_(partition.cumulative_masses()), certain_(as_intervals(bounds)) {
    level_masses<double> decided;
    for (const auto& [flow, mass] : masses.levels)
      decided.levels.emplace_hint(decided.levels.end(), flow,
                                  level_mass<double>{approximate(mass.decided)});
    settled_ = summarise(decided, units, {});
    constexpr std::size_t most_levels = 1000;
    stride_ = 1 + settled_.levels.size() / (most_levels + 1);
  }

  [[nodiscard]] double open_mass() const noexcept {
    return cumulative_.empty() ? 0 : cumulative_.back();
  }

  /// Draws from `least` to `most` samples, and stops between them once it is as precise as
  /// `wanted`. Nothing if none could be drawn. Runs with different `purpose`s are independent.
  [[nodiscard]] std::optional<sampled_distribution> run(const flow_precision& wanted,
                                                        std::uint64_t least, std::uint64_t most,
                                                        word purpose, const budget& limits) const {
    if (!(open_mass() > 0))
      return std::nullopt;
    const double confidence = limits.given().confidence;
    sampling_task task{units_, limits.given().seed, purpose,
                       [this](random_stream& random, std::vector<condition>& state) {
                         return partition_->restore(choose_event(random), state);
                       }};
    for (std::size_t i = 0; i < settled_.levels.size(); i += stride_)
      task.levels.push_back(settled_.levels[i].flow);
    const flow_samples seen =
        draw_flows(*arcs_, task, most, limits, [&](const flow_samples& so_far) {
          return so_far.flow.samples >= least && wanted.excess(figures(so_far, confidence)) <= 1;
        });
    if (seen.flow.samples == 0)
      return std::nullopt;

    sampled_distribution found{figures(seen, confidence), task.levels};
    if (wanted.excess(found.figures) <= 1)
      found.figures.stopped = stop_reason::tolerance;
    else if (seen.stopped == stop_reason::finished)
      found.figures.stopped = stop_reason::work_limit;
    std::uint64_t reaching = seen.flow.samples;
    for (std::size_t i = 0; i < found.levels.size(); ++i) {
      reaching -= seen.by_levels_reached[i];
      found.at_least.push_back(proportion_estimate(reaching, seen.flow.samples, confidence));
      add_settled(found.at_least.back(), settled_.levels[i * stride_].at_least);
    }
    return found;
  }

private:
  [[nodiscard]] std::size_t choose_event(random_stream& random) const {
    const auto chosen = std::ranges::upper_bound(cumulative_, random.unit() * open_mass());
    return std::min(static_cast<std::size_t>(chosen - cumulative_.begin()), cumulative_.size() - 1);
  }

  /// Turns a mean over the open events into one over all states.
  void add_settled(estimate& figure, const ranged_value<double>& settled) const {
    figure.standard_error *= open_mass();
    for (double* point : {&figure.value, &figure.lower, &figure.upper})
      *point = settled.lower + times(open_mass(), *point);
  }

  [[nodiscard]] flow_estimate figures(const flow_samples& seen, double confidence) const {
    flow_estimate found = figures_of(seen, *units_, confidence);
    for_each_figure([&](estimate& figure, const auto& settled) { add_settled(figure, settled); },
                    found, settled_);
    for_each_figure(
        [](estimate& figure, const estimate& certain) { figure = held_within(figure, certain); },
        found, certain_);
    return found;
  }

  const stochastic_arcs<T>* arcs_;
  const whole_units* units_;
  const flow_partition<T>* partition_;
  std::vector<double> cumulative_;
  flow_estimate certain_;
  flow_result<double> settled_; ///< The figures if the open events had no probability.
  std::size_t stride_ = 1;      ///< Between the levels that are estimated.
};

} // namespace netrel::detail::flow
