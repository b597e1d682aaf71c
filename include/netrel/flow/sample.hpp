// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/sample_request.hpp>
#include <netrel/flow/detail/flow_precision.hpp>
#include <netrel/flow/detail/flow_sampler.hpp>
#include <netrel/flow/detail/series.hpp>
#include <netrel/flow/result.hpp>
#include <netrel/flow/settings.hpp>

#include <algorithm>
#include <utility>

namespace netrel {
namespace detail::flow {

[[nodiscard]] inline bool meets_a_tolerance(const flow_estimate& found,
                                            const netrel::options& options) noexcept {
  const auto width = [](const estimate& figure) { return figure.upper - figure.lower; };
  return (options.tolerance > 0 &&
          std::max(width(found.performance_index), width(found.demand_reliability)) <=
              options.tolerance) ||
         (options.relative_tolerance > 0 &&
          width(found.expected_flow) <= options.relative_tolerance * found.expected_flow.lower);
}

template <Scalar T>
[[nodiscard]] flow_estimate sample(flow_problem<T> given, const budget& limits,
                                   const flow_sampling_settings& settings) {
  const sample_request request(settings);
  const netrel::options& options = limits.given();
  whole_units units = in_finite_units(given, settings.demand);
  merge_series(given, units.capacity, limits);
  const flow_precision wanted{options.precision, settings.demand ? options.precision : 0};
  const flow_samples seen =
      draw_flows(stochastic_arcs<T>(given, units), {.units = &units, .seed = request.seed},
                 settings.samples, limits, [&](const flow_samples& so_far) {
                   if (!limits.accepts_bounds())
                     return false;
                   const flow_estimate found = figures_of(so_far, units, request.confidence);
                   return meets_a_tolerance(found, options) ||
                          (options.precision > 0 && wanted.excess(found) <= 1);
                 });
  return figures_of(seen, units, request.confidence);
}

} // namespace detail::flow

/// Estimates what `flow_distribution` computes, with confidence intervals, from independent
/// samples. The goals are as there, and apply to the intervals. One seed gives one answer on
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
