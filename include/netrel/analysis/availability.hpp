// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/compiled_model.hpp>
#include <netrel/analysis/sweeps.hpp>
#include <netrel/core/repairable.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel {

/// The steady state. `reliability` is the availability: the share of the time that the question
/// holds. Where that is not exact, the other figures are estimates and not bounds.
template <Scalar T>
struct availability_result : result<T> {
  T failure_frequency = T(0);     ///< Outages in a unit of time.
  std::optional<T> mean_outage{}; ///< Empty if there are no outages, or samples see none,
  std::optional<T> mean_uptime{}; ///< likewise.
  /// The standard error of `failure_frequency`. Empty unless that was sampled.
  std::optional<T> frequency_standard_error{};
};

/// Availability, and how often and how long the network is out, from one gradient: an element
/// causes outages as often as it fails while it is critical. `elements.nodes` may be empty.
/// Where a truncated model misses the goal, the gradient is sampled, as for `importance`.
/// Throws `input_error` for a negative or infinite time, and else as `compiled_model::gradient`
/// does.
template <Scalar T>
[[nodiscard]] availability_result<T> availability(const compiled_model& model,
                                                  const per_element<repairable<T>>& elements,
                                                  const netrel::options& options = {}) {
  const detail::budget limits = detail::limits_of_passes(options);
  const auto chances = detail::convert_elements<probability<T>>(
      elements, [](const repairable<T>& element, const std::string& name) {
        detail::require_finite_and_not_negative(element.mttr, "the MTTR of " + name);
        detail::require_finite_and_not_negative(element.mtbf.value_or(T(1)), "the MTBF of " + name);
        if (element.mtbf == T(0) && element.mttr == T(0))
          throw input_error("the MTBF and the MTTR of " + name + " are both zero");
        return element.chance();
      });
  per_element<double> rates = detail::convert_elements<double>(
      elements, [](const repairable<T>& element, const std::string& /*name*/) {
        return element.mtbf ? 1 / detail::approximate(T(*element.mtbf + element.mttr)) : 0;
      });
  rates.nodes.resize(model.inputs().row().nodes);
  const auto best =
      detail::best_gradient(model, chances, detail::in_one_row(std::move(rates)), limits);
  const gradient_result<T>& gradient = best.gradient;
  availability_result<T> found{gradient};
  detail::decomposition::replay_pacer<T> pace(best.is_refined ? nullptr : &limits);
  const auto add = [&](const std::vector<repairable<T>>& list,
                       const std::vector<std::optional<T>>& gains) {
    for (std::size_t i = 0; i < list.size(); ++i) {
      if (!list[i].mtbf)
        continue;
      if (!gains[i])
        throw input_error("node " + std::to_string(i) + " fails, but was compiled as fixed");
      pace.count_term();
      found.failure_frequency += T(*gains[i] / T(*list[i].mtbf + list[i].mttr));
    }
  };
  add(elements.links, gradient.birnbaum.links);
  add(elements.nodes, gradient.birnbaum.nodes);
  add(elements.groups, gradient.birnbaum.groups);
  if (best.sampled) { // whose sum is of the importances before they were held to 0 or more
    found.failure_frequency =
        detail::from_double<T>(std::max(0.0, best.sampled->weighted_sum.value));
    found.frequency_standard_error =
        detail::from_double<T>(best.sampled->weighted_sum.standard_error);
  }
  if (found.failure_frequency > T(T(2) * found.frequency_standard_error.value_or(T(0)))) {
    found.mean_outage = T(found.unreliability / found.failure_frequency);
    found.mean_uptime = T(found.reliability / found.failure_frequency);
  }
  return found;
}

} // namespace netrel
