// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/intervals.hpp>
#include <netrel/core/detail/progress_throttle.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/core/detail/threads_that_fit.hpp>
#include <netrel/flow/detail/augmenter.hpp>
#include <netrel/flow/result.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace netrel::detail::flow {

/// Which states to draw, and what to count.
struct sampling_task {
  const whole_units* units = nullptr;
  word seed = default_seed;
  word purpose = 0; ///< As for a `random_stream`.
  /// Decides some parts of a state, leaves the rest undecided, and returns the most that can then
  /// flow. Without it every part is drawn.
  std::function<double(random_stream&, std::vector<condition>&)> begin{};
  std::vector<double> levels{}; ///< Ascending, in the user's unit.
};

struct flow_samples {
  sample_sums flow{};
  sample_sums share{};
  std::uint64_t met = 0;
  std::vector<std::uint64_t> by_levels_reached{};
  stop_reason stopped = stop_reason::finished;

  void add(const flow_samples& more) {
    flow += more.flow;
    share += more.share;
    met += more.met;
    by_levels_reached.resize(more.by_levels_reached.size());
    for (std::size_t i = 0; i < by_levels_reached.size(); ++i)
      by_levels_reached[i] += more.by_levels_reached[i];
  }
};

[[nodiscard]] inline flow_estimate figures_of(const flow_samples& seen, const whole_units& units,
                                              double confidence) {
  estimate mean = mean_estimate(seen.flow, 0, units.max_flow, confidence);
  for (double* figure : {&mean.value, &mean.standard_error, &mean.lower, &mean.upper})
    *figure /= units.scale;
  return {units.max_flow / units.scale,
          units.demand.value_or(units.max_flow) / units.scale,
          mean,
          mean_estimate(seen.share, 0, 1, confidence),
          proportion_estimate(seen.met, mean.samples, confidence),
          proportion_estimate(mean.samples - seen.met, mean.samples, confidence),
          seen.stopped,
          confidence};
}

class flow_sampler {
public:
  template <Scalar T>
  flow_sampler(const stochastic_arcs<T>& given, const sampling_task& task, const budget& limits)
      : task_(&task), solver_(given.net), pace_(limits),
        coins_(given.chances.begin(), given.chances.end()),
        state_(coins_.size(), condition::undecided),
        best_(solver_.solve(state_, given.net.max_flow, pace_).value_or(0)),
        enough_(solver_.used()) {}

  /// Fewer than asked for at a limit.
  [[nodiscard]] flow_samples draw(std::uint64_t first, std::uint64_t last) {
    const whole_units& units = *task_->units;
    const double demand = units.demand.value_or(units.max_flow);
    const std::vector<double>& levels = task_->levels;
    flow_samples seen{.by_levels_reached = std::vector<std::uint64_t>(levels.size() + 1)};
    for (std::uint64_t sample = first; sample < last && pace_.go_on(coins_.size()); ++sample) {
      const std::optional<double> solved = flow_of(sample);
      if (!solved)
        break;
      const double flow = *solved;
      seen.flow.add(flow);
      seen.share.add(flow > 0 ? std::min(1.0, flow / demand) : 0);
      seen.met += flow > 0 && reaches(flow, demand) ? 1U : 0U;
      const auto above = std::ranges::partition_point(
          levels, [&](double level) { return reaches(flow / units.scale, level); });
      ++seen.by_levels_reached[static_cast<std::size_t>(above - levels.begin())];
    }
    return seen;
  }

private:
  [[nodiscard]] std::optional<double> flow_of(std::uint64_t sample) {
    random_stream random(task_->seed, sample, task_->purpose);
    const bool draws_all = !task_->begin;
    const double ceiling = draws_all ? best_ : task_->begin(random, state_);
    for (std::size_t part = 0; part < coins_.size(); ++part)
      if (draws_all || state_[part] == condition::undecided)
        state_[part] = coins_[part].works(random) ? condition::up : condition::down;
    const bool unharmed = std::ranges::all_of(
        enough_, [&](const reliance& used) { return state_[used.part] == condition::up; });
    return unharmed ? best_ : solver_.solve(state_, ceiling, pace_);
  }

  const sampling_task* task_;
  augmenter solver_;
  work_meter pace_;
  std::vector<coin> coins_;
  std::vector<condition> state_;
  double best_;
  std::vector<reliance> enough_; // parts that carry the best flow by themselves
};

/// Draws until there are `most` samples, or they are `enough`, or a limit is reached.
template <Scalar T>
[[nodiscard]] flow_samples draw_flows(const stochastic_arcs<T>& arcs, const sampling_task& task,
                                      std::uint64_t most, const budget& limits,
                                      const std::function<bool(const flow_samples&)>& enough) {
  // Blocks and rounds do not depend on the number of threads, so neither does the answer.
  constexpr std::size_t arcs_a_block = 32768;
  constexpr std::size_t overhead = 32; // of a sample, in arcs
  constexpr std::size_t blocks_a_round = 32;
  constexpr std::size_t bytes_an_arc = 96;
  const std::uint64_t block = 1 + arcs_a_block / (arcs.net.arcs.size() + overhead);
  std::vector<flow_samples> round(blocks_a_round);
  team workers(threads_that_fit(limits, bytes_an_arc * arcs.net.arcs.size()));
  progress_throttle reports(limits);
  std::vector<flow_sampler> samplers(workers.size(), flow_sampler(arcs, task, limits));
  flow_samples seen;
  while (true) {
    const std::uint64_t start = seen.flow.samples;
    workers.for_each(round.size(), [&](std::size_t i, unsigned member) {
      round[i] = samplers[member].draw(start + i * block, std::min(most, start + (i + 1) * block));
    });
    for (const flow_samples& part : round)
      seen.add(part);
    if (seen.flow.samples == most)
      return seen;
    if (const auto reason = enough(seen) ? stop_reason::tolerance : limits.exhausted()) {
      seen.stopped = *reason;
      return seen;
    }
    reports.report([&] {
      return progress{.done = static_cast<double>(seen.flow.samples) / static_cast<double>(most)};
    });
  }
}

} // namespace netrel::detail::flow
