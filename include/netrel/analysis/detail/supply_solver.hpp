// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/build_circuit.hpp>
#include <netrel/analysis/detail/model_inputs.hpp>
#include <netrel/analysis/detail/outage_frequencies.hpp>
#include <netrel/analysis/detail/rough_service.hpp>
#include <netrel/analysis/detail/supply_totals.hpp>

#include <optional>
#include <utility>
#include <vector>

// Every node's service and what decides it: exactly if that is affordable, and else roughly.
namespace netrel::detail::analysis {

/// The derivatives that are wanted.
template <Scalar T>
struct slope_request {
  bool birnbaum = false;
  std::vector<T> rates{}; ///< By element, how often it fails; empty if no frequencies are wanted.

  [[nodiscard]] bool any() const noexcept { return birnbaum || !rates.empty(); }
};

/// A list is empty if it was not wanted, or could not be had.
template <Scalar T>
struct solved_service {
  supply_result<T> answer{};
  std::vector<T> birnbaum{};    ///< By element.
  std::vector<T> frequencies{}; ///< By node.
  std::optional<flipped_service> sampled{};
};

/// Throws `limit_error` if the limits end a pass.
template <Scalar T>
[[nodiscard]] solved_service<T> read_circuit(const supply_circuit& circuit,
                                             const supply_problem<T>& whole,
                                             const slope_request<T>& wanted, const budget& limits) {
  const std::vector<probability<T>> chances = in_one_row(whole.net.chances);
  solved_service<T> found;
  found.answer =
      to_supply_result(circuit.evaluate(chances, whole.demands,
                                        wanted.birnbaum ? &found.birnbaum : nullptr, &limits),
                       whole.demands, circuit.stopped);
  if (!wanted.rates.empty())
    found.frequencies = outage_frequencies(circuit, chances, wanted.rates, limits);
  return found;
}

/// The gradient of the last circuit if its bounds are close, and else that of samples.
[[nodiscard]] inline solved_service<double> rough_gradient(const rough_service& found,
                                                           const supply_problem<double>& whole,
                                                           const slope_request<double>& wanted,
                                                           const budget& limits) {
  constexpr double close = 1.01;
  const ranged_value<double>& unserved = found.answer.unserved_demand;
  const bool may_sample = limits.given().may_sample;
  if (found.circuit && (unserved.upper <= close * unserved.lower || !may_sample)) {
    try {
      return read_circuit(*found.circuit, whole, wanted, budget(limits.rest(0.8)));
    } catch (const limit_error&) { // a few samples may still fit
    }
  }
  solved_service<double> gradient;
  if (may_sample)
    gradient.sampled = flip_elements(whole, wanted.rates, limits);
  if (!gradient.sampled)
    return gradient;
  for (std::size_t e = 0; wanted.birnbaum && e < gradient.sampled->birnbaum.size(); ++e)
    gradient.birnbaum.push_back(gradient.sampled->birnbaum[e].value);
  for (std::size_t v = 0; !wanted.rates.empty() && v < whole.demands.size(); ++v)
    gradient.frequencies.push_back(gradient.sampled->frequencies[v].value);
  return gradient;
}

/// Nothing if the circuit is missing or truncated, or if the limits end a pass over it.
template <Scalar T>
[[nodiscard]] std::optional<solved_service<T>>
read_if_exact(const std::optional<supply_circuit>& circuit, const supply_problem<T>& whole,
              const slope_request<T>& wanted, const budget& limits) {
  try {
    if (circuit && !circuit->truncated)
      return read_circuit(*circuit, whole, wanted, limits);
  } catch (const limit_error&) {
  }
  return std::nullopt;
}

template <Scalar T>
[[nodiscard]] solved_service<T> solve_service(const supply_problem<T>& whole,
                                              const slope_request<T>& wanted,
                                              const budget& allowed) {
  constexpr double seconds_to_convert_a_node = CostlyArithmetic<T> ? 2e-5 : 0;
  const budget limits =
      allowed.leaving_up_to(seconds_to_convert_a_node * whole.net.graph.node_count, 0.75);
  const supply_problem<double> rough = in_doubles(whole);
  const std::vector<decomposition::usage> usages =
      wanted.birnbaum ? model_inputs(whole.net.chances, decomposition::usage::watched).usages()
                      : decomposition::usages_of(whole.net.chances);
  const budget certifying(limits.rest(wanted.any() ? 0.6 : 0.9));
  supply_compiler compiler(rough, usages, certifying);
  rough_service found{.circuit = compiler.exact(work_worth_exactness(limits),
                                                search_share(compile_purpose::one_answer))};
  if (!found.circuit)
    found = approach_service(rough, &compiler, certifying);
  if (auto exact = read_if_exact(found.circuit, whole, wanted, budget(limits.rest(0.8))))
    return std::move(*exact);
  if (found.answer.nodes.empty())
    found = approach_service(rough, nullptr, budget(limits.rest(wanted.any() ? 0.5 : 0.9)));

  solved_service<T> solved{in_scalar(found.answer, sum_of(whole.demands))};
  if (!wanted.any())
    return solved;
  slope_request<double> rough_wanted{wanted.birnbaum};
  for (const T& rate : wanted.rates)
    rough_wanted.rates.push_back(approximate(rate));
  solved_service<double> gradient = rough_gradient(found, rough, rough_wanted, limits);
  for (const double gain : gradient.birnbaum)
    solved.birnbaum.push_back(from_double<T>(gain));
  for (const double frequency : gradient.frequencies)
    solved.frequencies.push_back(from_double<T>(frequency));
  solved.sampled = std::move(gradient.sampled);
  return solved;
}

} // namespace netrel::detail::analysis
