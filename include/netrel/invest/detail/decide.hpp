// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/capacity_model.hpp>
#include <netrel/invest/detail/performance_meter.hpp>
#include <netrel/invest/detail/plan_search.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// Each model, in the flat form.
namespace netrel::detail::invest {

/// Completes the probabilities that a search chose with the capacity that the rest buys. That is
/// one of so many `tasks` that share the time after the search.
[[nodiscard]] inline decision conclude(plan_evaluator& evaluator, const plan_search::outcome& found,
                                       const search_objective& objective, performance_meter& meter,
                                       std::size_t tasks = 2) {
  const investment_problem& instance = evaluator.instance();
  const bool cut_short = !found.proved && evaluator.must_stop();
  if (!objective.allows(found.best))
    return {cut_short ? solver_status::timed_out : solver_status::infeasible};
  decision made{solver_status::optimal, found.best.plan};
  if (objective.flow)
    made = buy_capacity(instance, found.best.plan, meter.for_wrapping_up(tasks),
                        evaluator.route(found.best.plan));
  // The search took capacity to be divisible, so its proof does not hold for lots.
  const bool in_lots =
      objective.flow && instance.settings.capacity_step && instance.supply().sells_any();
  if (!found.proved || in_lots)
    made.status =
        std::max(made.status, cut_short ? solver_status::timed_out : solver_status::feasible);
  return made;
}

[[nodiscard]] inline decision search_for(const investment_problem& instance,
                                         const search_objective& objective,
                                         performance_meter& meter, const budget& limits) {
  plan_evaluator evaluator(instance, limits);
  plan_search search(evaluator);
  std::vector<rises> hints;
  if (objective.floor)
    hints.push_back(search.run({}).best.plan);
  const plan_search::outcome found = search.run(objective, hints);
  if (evaluator.met_unbounded_flow())
    return {solver_status::unbounded};
  return conclude(evaluator, found, objective, meter);
}

[[nodiscard]] inline std::vector<double> indices_of(const investment_problem& instance,
                                                    const budget& limits) {
  return flow::jain_gopal_indices(instance.graph(), instance.base.ask, instance.chances, limits,
                                  instance.settings.index);
}

[[nodiscard]] inline decision relmax(const investment_problem& instance, performance_meter& meter,
                                     const budget& limits) {
  const std::vector<double> index = indices_of(instance, limits);
  const auto with_part = [&](double money) {
    const decision first = buy_by_index(instance, index, money, budget(limits.rest(0.5)));
    decision made = buy_capacity(instance, first.rise, limits);
    made.status = std::max(made.status, first.status);
    return made;
  };
  if (instance.settings.survivability_budget)
    return with_part(*instance.settings.survivability_budget);

  const search_objective most_reliable{};
  const search_objective most_flow{.flow = true};
  decision best;
  std::optional<candidate> best_figures;
  for (int tenths = 10; tenths >= 0; --tenths) {
    decision made = with_part(instance.money / 10 * tenths);
    if (made.status == solver_status::unbounded)
      return made;
    const result<double> after = meter.after(made, 2).reliability;
    const candidate figures{{}, {after.reliability, after.unreliability}, made.least_flow};
    if (best_figures && most_reliable.prefers(*best_figures, figures)) // nor will less money be
      break;
    if (!best_figures || most_flow.prefers(figures, *best_figures, solver_noise) ||
        most_reliable.prefers(figures, *best_figures)) {
      best = std::move(made);
      best_figures = figures;
    }
    if (limits.exhausted()) {
      best.status = solver_status::timed_out;
      break;
    }
  }
  return best;
}

inline void check_model(const investment_problem& instance, investment_model chosen) {
  if (chosen != investment_model::reliability)
    flow::require_independent_paths(instance.base,
                                    "the " + std::string(to_string(chosen)) + " model");
  if (instance.settings.min_reliability && chosen != investment_model::survivability &&
      chosen != investment_model::flomax)
    throw input_error("only the survivability and flomax models take a least reliability");
  if (instance.settings.survivability_budget && chosen != investment_model::relmax)
    throw input_error("only the relmax model takes a budget for survivability");
}

[[nodiscard]] inline decision decide(investment_problem instance, investment_model chosen,
                                     performance_meter& meter, const budget& limits) try {
  search_objective most_flow{.flow = true};
  if (instance.settings.min_reliability)
    most_flow.floor = works_with(*instance.settings.min_reliability);
  switch (chosen) {
  case investment_model::capacity:
    return buy_capacity(instance, rises(instance.size()), limits);
  case investment_model::jain_gopal:
    return buy_by_index(instance, indices_of(instance, limits), instance.money, limits);
  case investment_model::perfect_path:
    return buy_perfect_path(instance);
  case investment_model::relmax:
    return relmax(instance, meter, limits);
  case investment_model::survivability:
    instance.capacity_price.assign(instance.size(), unlimited);
    return search_for(instance, most_flow, meter, limits);
  case investment_model::flomax:
    return search_for(instance, most_flow, meter, limits);
  case investment_model::reliability:
    if (instance.has_independent_paths())
      if (decision perfect = buy_perfect_path(instance); perfect.status == solver_status::optimal)
        return perfect;
    return search_for(instance, {}, meter, limits);
  }
  throw input_error("there is no such investment model");
} catch (const limit_error&) {
  if (!limits.exhausted())
    throw;
  return {solver_status::timed_out};
}

} // namespace netrel::detail::invest
