// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/candidate.hpp>
#include <netrel/planning/design_result.hpp>
#include <netrel/planning/detail/designer.hpp>

#include <cmath>
#include <concepts>
#include <optional>
#include <vector>

namespace netrel {

/// What `design` lowers: the unreliability of a question, or the demand that a `supply_question`
/// leaves unserved.
template <class Q, class G, class T>
concept LossFor = QuestionFor<Q, G> || std::same_as<Q, supply_question<vertex_t<G>, T>>;

/// By how much each of the `candidates` alone would lower the loss, weighted over the `scenarios`
/// if there are any.
///
/// One run of the engine answers for all, and is wider than the network by one node however many
/// they are. A network too wide for that gets estimates from one sample of states, or bounds where
/// failures are too rare to sample. Throws `input_error` for a bad probability, cost or element,
/// and never for a limit.
template <Graph G, FailureModelFor<G> M, LossFor<G, scalar_t<M>> Q>
[[nodiscard]] candidate_ranking<scalar_t<M>>
rank_candidates(const G& g, const Q& asked, const M& model,
                const std::vector<candidate<vertex_t<G>, scalar_t<M>>>& candidates,
                const std::optional<scenario_set<scalar_t<M>>>& scenarios = {},
                const netrel::options& options = {}) {
  const detail::budget limits(options);
  return detail::planning::designer(
             detail::planning::flatten_design(g, asked, model, candidates, scenarios), limits)
      .rank();
}

/// Which of the `candidates` to build: those that leave the least loss within a budget, or the
/// cheapest that reach a target. It also ranks them, as `rank_candidates` does.
///
/// A greedy plan is improved by exchanges and then by branch and bound, which may take time
/// exponential in the candidates: give a time limit, or a tolerance for the gap between the loss
/// and its bound. The search is in `double`, and the losses before and after are in the model's
/// scalar. Throws `input_error` for bad terms and as `rank_candidates` does, and never for a limit.
template <Graph G, FailureModelFor<G> M, LossFor<G, scalar_t<M>> Q>
[[nodiscard]] design_result<scalar_t<M>>
design(const G& g, const Q& asked, const M& model,
       const std::vector<candidate<vertex_t<G>, scalar_t<M>>>& candidates,
       const design_terms<scalar_t<M>>& terms, const netrel::options& options = {}) {
  const detail::budget limits(options);
  if (!terms.budget && !terms.target)
    throw input_error("a design needs a budget or a target");
  if (!(terms.budget.value_or(0) >= 0))
    throw input_error("a budget must be zero or more");
  if (!(terms.target.value_or(0) >= 0) || !std::isfinite(terms.target.value_or(0)))
    throw input_error("a target must be finite, and zero or more");
  return detail::planning::designer(
             detail::planning::flatten_design(g, asked, model, candidates, terms.scenarios), limits)
      .plan(terms.budget, terms.target);
}

} // namespace netrel
