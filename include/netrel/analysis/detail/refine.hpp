// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/compiled_model.hpp>
#include <netrel/analysis/detail/gradient_sampler.hpp>
#include <netrel/analysis/detail/solve.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

// Where a truncated model leaves wide bounds, the default method and samples take over.
namespace netrel::detail {

/// Whether the bounds of a truncated model miss the goal, and may be improved on.
template <Scalar T>
[[nodiscard]] bool is_too_wide(const compiled_model& model, const result<T>& bounds,
                               const budget& limits) {
  if (!TakesEstimates<T> || model.exact() || bounds.exact || !limits.given().may_sample)
    return false;
  const auto known = enclosure<T>::of(bounds);
  const probability<double> at_least = in_doubles(known.decided);
  if (limits.accepts_bounds())
    return !limits.met_by(at_least, known.gap());
  return bounds.stopped != stop_reason::tolerance &&
         !budget({.precision = default_precision}).met_by(at_least, known.gap());
}

/// The answer of the default method at `chances`, or `bounds` if they say more. The compiling has
/// already looked for the exact answer.
template <Scalar T>
[[nodiscard]] result<T> refined(const compiled_model& model,
                                const per_element<probability<T>>& chances, result<T> bounds,
                                netrel::options options) {
  if (!budget(options).accepts_bounds())
    options.precision = default_precision;
  result<T> solved = solve(model.problem_at(chances), budget(std::move(options)));
  return solved.estimate || enclosure<T>::of(solved).undecided < enclosure<T>::of(bounds).undecided
             ? solved
             : bounds;
}

template <Scalar T>
struct refined_gradient {
  gradient_result<T> gradient;
  bool is_refined = false;                   ///< The answer is that of `refined`.
  std::optional<sampled_gradient> sampled{}; ///< Empty if the derivatives are the model's own.
};

/// The model's own gradient, or a sampled one if that is more precise. `weights` are passed on to
/// `sample_gradient`.
template <Scalar T>
[[nodiscard]] refined_gradient<T>
best_gradient(const compiled_model& model, const per_element<probability<T>>& chances,
              std::span<const double> weights, const budget& limits) {
  refined_gradient<T> found{model.gradient(&limits, chances)};
  result<T>& answer = found.gradient;
  if constexpr (TakesEstimates<T>) {
    if (!is_too_wide(model, answer, limits))
      return found;
    found.is_refined = true;
    // The model differentiates what it has decided of the smaller side.
    const bool of_reliability = answer.lower < answer.unreliability_lower;
    const double decided = approximate(of_reliability ? answer.lower : answer.unreliability_lower);
    constexpr double share_for_answer = 0.3;
    answer = refined(model, chances, answer, budget(limits.rest_or_grace()).rest(share_for_answer));
    if (std::exchange(answer.exact, false)) // the derivatives are not
      answer.stopped = stop_reason::tolerance;
    const double error = answer.estimate ? approximate(answer.estimate->standard_error)
                                         : enclosure<T>::of(answer).gap() / 4;
    const double likely_most =
        approximate(of_reliability ? answer.reliability : answer.unreliability) + 2 * error;
    const double missed = likely_most > 0 ? 1 - decided / likely_most : 0;
    sampled_gradient sampled = sample_gradient(in_doubles(model.problem_at(chances)),
                                               {approximate(answer.reliability), error}, weights,
                                               budget(limits.rest_or_grace()));
    if (constexpr double most_missed = 0.5; missed < std::min(most_missed, sampled.precision))
      return found;
    if (answer.stopped <= stop_reason::tolerance)
      answer.stopped = sampled.stopped;
    const noisy_value* next = sampled.birnbaum.data();
    auto& [links, nodes, groups] = found.gradient.birnbaum;
    for (std::vector<std::optional<T>>* list : {&links, &nodes, &groups})
      for (std::optional<T>& gain : *list)
        gain = from_double<T>(std::clamp(next++->value, 0.0, 1.0));
    found.sampled = std::move(sampled);
  }
  return found;
}

} // namespace netrel::detail
