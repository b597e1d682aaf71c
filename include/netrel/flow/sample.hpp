// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/intervals.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/sample_request.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/flow/detail/augmenter.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace netrel {

struct flow_sampling_settings {
  std::optional<double> demand{};  ///< The flow that is needed. By default the maximum flow.
  std::uint64_t samples = 100'000; ///< At most so many.
  std::uint64_t seed = default_seed;
  double confidence = default_confidence;
};

/// The figures of a `flow_result`, sampled.
struct flow_estimate {
  double max_flow = 0;
  double demand = 0;
  estimate expected_flow{};
  estimate performance_index{};
  estimate demand_reliability{};
  estimate demand_unreliability{};
  stop_reason stopped = stop_reason::finished;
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
  flow_sampler(const stochastic_arcs<T>& given, double demand)
      : solver_(given.net), coins_(given.chances.begin(), given.chances.end()),
        state_(coins_.size(), condition::undecided), demand_(demand) {
    best_ = solver_.solve(state_, given.net.max_flow);
    enough_ = solver_.used();
  }

  [[nodiscard]] flow_samples draw(std::uint64_t seed, std::uint64_t first, std::uint64_t last) {
    flow_samples seen;
    for (std::uint64_t sample = first; sample < last; ++sample) {
      random_stream random(seed, sample);
      for (std::size_t part = 0; part < coins_.size(); ++part)
        state_[part] = coins_[part].works(random) ? condition::up : condition::down;
      const bool unharmed = std::all_of(enough_.begin(), enough_.end(), [&](const reliance& used) {
        return state_[used.part] == condition::up;
      });
      const double flow = unharmed ? best_ : solver_.solve(state_, best_);
      seen.flow.add(flow);
      seen.share.add(flow > 0 ? std::min(1.0, flow / demand_) : 0);
      seen.met += flow > 0 && reaches(flow, demand_) ? 1U : 0U;
    }
    return seen;
  }

private:
  augmenter solver_;
  std::vector<coin> coins_;
  std::vector<condition> state_;
  double demand_;
  double best_ = 0;
  std::vector<reliance> enough_; // parts that carry the best flow by themselves
};

[[nodiscard]] inline bool narrow_enough(const flow_estimate& found, const options& goals) noexcept {
  const auto width = [](const estimate& figure) { return figure.upper - figure.lower; };
  return (goals.tolerance > 0 && std::max(width(found.performance_index),
                                          width(found.demand_reliability)) <= goals.tolerance) ||
         (goals.relative_tolerance > 0 &&
          width(found.expected_flow) <= goals.relative_tolerance * found.expected_flow.lower);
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
  const std::uint64_t block = 1 + 32768 / (arcs.net.arcs.size() + 32);
  std::vector<flow_samples> round(32);
  team workers(limits.threads());
  std::vector<flow_sampler> samplers(workers.size(), flow_sampler(arcs, demand));
  while (true) {
    const std::uint64_t start = seen.flow.samples;
    workers.for_each(round.size(), [&](std::size_t i, unsigned member) {
      round[i] = samplers[member].draw(settings.seed, start + i * block,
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
    limits.report(
        {.done = static_cast<double>(seen.flow.samples) / static_cast<double>(settings.samples)});
  }
}

} // namespace detail::flow

/// Estimates what `flow_distribution` computes, with confidence intervals, from independent
/// samples. The tolerances are as there, and apply to the intervals. One seed gives one answer on
/// any number of threads.
///
/// Requires what `flow_distribution` does. Complexity: at most one maximum flow a sample.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C>
[[nodiscard]] flow_estimate sample_flow(const G& g, const Q& asked, const M& model,
                                        const C& capacity, const options& goals = {},
                                        const flow_sampling_settings& settings = {}) {
  const detail::budget limits(goals);
  return detail::flow::sample(
      detail::flow::flatten_flow(g, detail::indexed_graph<G>(g), asked, model, capacity), limits,
      settings);
}

} // namespace netrel
