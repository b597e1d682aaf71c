// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/intervals.hpp>
#include <netrel/core/detail/progress_throttle.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/sample_request.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/core/detail/threads_that_fit.hpp>
#include <netrel/flow/detail/augmenter.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace netrel {

/// For `sample_flow`.
struct flow_sampling_settings {
  std::optional<double> demand{};         ///< The flow that is needed. By default the maximum flow.
  std::uint64_t samples = 100'000;        ///< At most so many.
  std::uint64_t seed = default_seed;      ///< One seed gives one answer.
  double confidence = default_confidence; ///< The level of the intervals, in (0, 1).
};

/// The figures of a `flow_result`, sampled.
struct flow_estimate {
  double max_flow = 0;             ///< With every element up.
  double demand = 0;               ///< As given, or else the maximum flow.
  estimate expected_flow{};        ///< The mean of the maximum flow.
  estimate performance_index{};    ///< The expected share of the demand that is carried.
  estimate demand_reliability{};   ///< The probability of carrying all of the demand.
  estimate demand_unreliability{}; ///< That of falling short.
  stop_reason stopped = stop_reason::finished; ///< Why the sampling ended.
};

namespace detail::flow {

struct flow_samples {
  sample_sums flow{};
  sample_sums share{};
  std::uint64_t met = 0;

  void add(const flow_samples& more) noexcept {
    flow += more.flow;
    share += more.share;
    met += more.met;
  }
};

class flow_sampler {
public:
  template <Scalar T>
  flow_sampler(const stochastic_arcs<T>& given, double demand, const budget& limits)
      : solver_(given.net), pace_(limits), coins_(given.chances.begin(), given.chances.end()),
        state_(coins_.size(), condition::undecided), demand_(demand),
        best_(solver_.solve(state_, given.net.max_flow, pace_).value_or(0)),
        enough_(solver_.used()) {}

  /// Fewer than asked for at a limit.
  [[nodiscard]] flow_samples draw(std::uint64_t seed, std::uint64_t first, std::uint64_t last) {
    flow_samples seen;
    for (std::uint64_t sample = first; sample < last && pace_.go_on(coins_.size()); ++sample) {
      random_stream random(seed, sample);
      for (std::size_t part = 0; part < coins_.size(); ++part)
        state_[part] = coins_[part].works(random) ? condition::up : condition::down;
      const bool unharmed = std::all_of(enough_.begin(), enough_.end(), [&](const reliance& used) {
        return state_[used.part] == condition::up;
      });
      const std::optional<double> solved = unharmed ? best_ : solver_.solve(state_, best_, pace_);
      if (!solved)
        break;
      const double flow = *solved;
      seen.flow.add(flow);
      seen.share.add(flow > 0 ? std::min(1.0, flow / demand_) : 0);
      seen.met += flow > 0 && reaches(flow, demand_) ? 1U : 0U;
    }
    return seen;
  }

private:
  augmenter solver_;
  work_meter pace_;
  std::vector<coin> coins_;
  std::vector<condition> state_;
  double demand_;
  double best_;
  std::vector<reliance> enough_; // parts that carry the best flow by themselves
};

[[nodiscard]] inline bool narrow_enough(const flow_estimate& found,
                                        const netrel::options& options) noexcept {
  const auto width = [](const estimate& figure) { return figure.upper - figure.lower; };
  return (options.tolerance > 0 &&
          std::max(width(found.performance_index), width(found.demand_reliability)) <=
              options.tolerance) ||
         (relative_gap(options) > 0 &&
          width(found.expected_flow) <= relative_gap(options) * found.expected_flow.lower);
}

template <Scalar T>
[[nodiscard]] flow_estimate sample(const flow_problem<T>& given, const budget& limits,
                                   const flow_sampling_settings& settings) {
  const sample_request request(settings);
  const whole_units units = in_finite_units(given, settings.demand);
  const double demand = units.demand.value_or(units.max_flow);
  const stochastic_arcs<T> arcs(given, units);
  flow_samples seen;
  const auto summary = [&](stop_reason stopped) {
    const double level = request.confidence;
    estimate mean = mean_estimate(seen.flow, 0, units.max_flow, level);
    for (double* figure : {&mean.value, &mean.standard_error, &mean.lower, &mean.upper})
      *figure /= units.scale;
    return flow_estimate{units.max_flow / units.scale,
                         demand / units.scale,
                         mean,
                         mean_estimate(seen.share, 0, 1, level),
                         proportion_estimate(seen.met, mean.samples, level),
                         proportion_estimate(mean.samples - seen.met, mean.samples, level),
                         stopped};
  };

  // Blocks and rounds do not depend on the number of threads, so neither does the answer.
  constexpr std::size_t arcs_a_block = 32768;
  constexpr std::size_t overhead = 32; // of a sample, in arcs
  constexpr std::size_t blocks_a_round = 32;
  constexpr std::size_t bytes_an_arc = 96;
  const std::uint64_t block = 1 + arcs_a_block / (arcs.net.arcs.size() + overhead);
  std::vector<flow_samples> round(blocks_a_round);
  team workers(threads_that_fit(limits, bytes_an_arc * arcs.net.arcs.size()));
  progress_throttle reports(limits);
  std::vector<flow_sampler> samplers(workers.size(), flow_sampler(arcs, demand, limits));
  while (true) {
    const std::uint64_t start = seen.flow.samples;
    workers.for_each(round.size(), [&](std::size_t i, unsigned member) {
      round[i] = samplers[member].draw(request.seed, start + i * block,
                                       std::min(settings.samples, start + (i + 1) * block));
    });
    for (const flow_samples& part : round)
      seen.add(part);
    if (seen.flow.samples == settings.samples)
      return summary(stop_reason::finished);
    if (limits.accepts_bounds() && narrow_enough(summary({}), limits.given()))
      return summary(stop_reason::tolerance);
    if (const auto reason = limits.exhausted())
      return summary(*reason);
    reports.report([&] {
      return progress{.done = static_cast<double>(seen.flow.samples) /
                              static_cast<double>(settings.samples)};
    });
  }
}

} // namespace detail::flow

/// Estimates what `flow_distribution` computes, with confidence intervals, from independent
/// samples. The tolerances are as there, and apply to the intervals. One seed gives one answer on
/// any number of threads.
///
/// Requires what `flow_distribution` does. Complexity: at most one maximum flow a sample.
/// Throws as it does, and `input_error` for no samples or a confidence outside (0, 1).
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C>
[[nodiscard]] flow_estimate sample_flow(const G& g, const Q& asked, const M& model,
                                        const C& capacity, const netrel::options& options = {},
                                        const flow_sampling_settings& settings = {}) {
  const detail::budget limits(options);
  return detail::flow::sample(
      detail::flow::flatten_flow(g, detail::indexed_graph<G>(g), asked, model, capacity), limits,
      settings);
}

} // namespace netrel
