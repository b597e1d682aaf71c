// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/compiled_model.hpp>
#include <netrel/analysis/detail/refine.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace netrel {

/// How much one element matters. Q is the unreliability; a ratio is empty where it would divide by
/// zero, or where samples could not tell any element's importance from their noise.
template <Scalar T>
struct element_importance {
  T birnbaum = T(0);              ///< Q with the element down, less Q with it up.
  T improvement_potential = T(0); ///< Q, less Q with it up: the gain from making it perfect.
  std::optional<T> criticality{}; ///< That gain over Q: the share of outages that it decides.
  std::optional<T> risk_achievement_worth{}; ///< Q with it down, over Q.
  std::optional<T> risk_reduction_worth{};   ///< Q over Q with it up.
};

/// The answer, and the importance of each link, node and shared risk. Where the answer is not
/// exact, the importances are estimates and not bounds.
template <Scalar T>
struct importance_result : result<T>, per_element<element_importance<T>> {
  /// The standard error of each `birnbaum`. Empty unless those were sampled.
  std::optional<per_element<T>> standard_errors{};
};

namespace detail {

template <Scalar T>
[[nodiscard]] element_importance<T> measures_of(const probability<T>& chance, const T& birnbaum,
                                                const T& unreliability, const T& if_up) {
  element_importance<T> found{birnbaum, T(chance.q * birnbaum)};
  if (unreliability > T(0)) {
    found.criticality = at_most_one(T(found.improvement_potential / unreliability));
    found.risk_achievement_worth = T(T(unreliability + T(chance.p * birnbaum)) / unreliability);
  }
  if (if_up > T(0))
    found.risk_reduction_worth = T(unreliability / if_up);
  return found;
}

template <Scalar T>
[[nodiscard]] importance_result<T> importance_of(const compiled_model& model,
                                                 per_element<probability<T>> chances,
                                                 const budget& limits) {
  constexpr const char* task = "finding the importances";
  constexpr std::size_t operations_an_element = 8;
  constexpr int most_cancellation = 100;
  const refined_gradient<T> best = best_gradient(model, chances, {}, limits);
  const gradient_result<T>& gradient = best.gradient;
  chances.nodes.resize(gradient.birnbaum.nodes.size());
  importance_result<T> found{gradient, {}};
  if (best.sampled) {
    std::vector<T> errors;
    for (const noisy_value& gain : best.sampled->birnbaum)
      errors.push_back(from_double<T>(gain.standard_error));
    found.standard_errors = element_row::of(chances).split(std::move(errors));
  }
  // A second evaluation helps only where the model itself gave the answer.
  const bool may_evaluate = !ExactScalar<T> && !best.is_refined;
  arithmetic_pacer<T> pace(CostlyArithmetic<T> && !best.is_refined ? &limits : nullptr);
  const auto unreliability_without = [&](probability<T>& chance) {
    probability<T> own = std::exchange(chance, {});
    const result<T> if_up = model.evaluate(&limits, chances);
    limits.require(task); // or it may have been cut short
    chance = std::move(own);
    return if_up.unreliability;
  };
  const auto rate = [&](std::vector<probability<T>>& list,
                        const std::vector<std::optional<T>>& gains,
                        std::vector<element_importance<T>>& rated) {
    if (std::ranges::any_of(gains, [](const std::optional<T>& gain) { return !gain; }))
      return;
    for (std::size_t i = 0; i < gains.size(); ++i) {
      pace.require(task, operations_an_element);
      const T gain = gains[i].value_or(T(0));
      T if_up = found.unreliability - T(list[i].q * gain);
      if (may_evaluate && T(T(most_cancellation) * if_up) < found.unreliability)
        if_up = unreliability_without(list[i]);
      rated.push_back(measures_of(list[i], gain, found.unreliability, if_up));
    }
  };
  rate(chances.links, gradient.birnbaum.links, found.links);
  rate(chances.nodes, gradient.birnbaum.nodes, found.nodes);
  rate(chances.groups, gradient.birnbaum.groups, found.groups);
  if (best.sampled && best.sampled->precision >= 1)
    for (std::vector<element_importance<T>>* list : {&found.links, &found.nodes, &found.groups})
      for (element_importance<T>& noise : *list)
        noise = {noise.birnbaum, noise.improvement_potential};
  return found;
}

template <Scalar T>
[[nodiscard]] importance_result<T> importance_of(const problem<T>& whole, const budget& limits) {
  const auto compile = [&] {
    return compiled_model(whole, limits, {perfect_nodes::differentiable, true},
                          compile_purpose::one_answer);
  };
  {
    const compiled_model model = compile();
    const bool is_last_try = CostlyArithmetic<T> || limits.exhausted();
    try {
      return importance_of(model, whole.net.chances, budget(limits.rest_or_grace()));
    } catch (const limit_error&) {
      if (is_last_try || !limits.exhausted())
        throw;
    }
  }
  // The passes were stopped. In the moment that is left, a coarse model is the best answer.
  const compiled_model coarse = compile();
  return importance_of(coarse, whole.net.chances, budget(limits.grace()));
}

} // namespace detail

/// Every element's importance at `chances`, from one pass forwards and one backwards. Nodes are
/// left out, as an empty list, if the model was compiled with any `perfect_nodes::fixed`. Throws as
/// `compiled_model::gradient` does.
template <Scalar T>
[[nodiscard]] importance_result<T> importance(const compiled_model& model,
                                              per_element<probability<T>> chances,
                                              const netrel::options& options = {}) {
  return detail::importance_of(model, std::move(chances), detail::limits_of_passes(options));
}

/// The importance of every link, node and shared risk to `asked`, perfect ones too, for the cost
/// of a few solves. A network that is too wide for the limits gets estimates: from a truncated
/// model where that comes within a relative tolerance of 1e-4, or the one given, and else from
/// samples, to within `options.precision` of the largest importance. Throws `limit_error` if not
/// even those can be had.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] importance_result<scalar_t<M>> importance(const G& g, const Q& asked, const M& model,
                                                        const netrel::options& options = {}) {
  const detail::budget limits(options);
  return detail::importance_of(detail::flatten(g, asked, model, limits), limits);
}

} // namespace netrel
