// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/plan_evaluator.hpp>
#include <netrel/invest/detail/probability_models.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

// Plans in whole steps of probability.
namespace netrel::detail::invest {

/// The share of a step by which a divisible plan may miss it.
inline constexpr double step_allowance = 1e-6;

/// Gives the plan `change` more steps on `e`, and says whether that was possible.
inline bool shift_steps(const investment_problem& instance, rises& plan, id e, double change) {
  const double steps = instance.steps_in(e, plan[e]) + change;
  if (steps < 0 || (change > 0 && plan[e] >= instance.chances[e].q))
    return false;
  plan[e] = instance.rise_of_steps(e, steps);
  return true;
}

/// Rounds a plan to steps, then adds, drops or moves the best single step while that helps.
[[nodiscard]] inline candidate polish_steps(plan_evaluator& evaluator, const rises& start,
                                            const search_objective& objective) {
  constexpr std::size_t newcomers = 8;
  const investment_problem& instance = evaluator.instance();
  rises nearest = rounded_down(instance, start, step_allowance);
  candidate best = evaluator.evaluate(instance.affords(instance.cost(nearest))
                                          ? nearest
                                          : rounded_down(instance, start, -step_allowance),
                                      objective);
  for (bool improved = true; improved && !evaluator.must_stop();) {
    improved = false;
    const rises from = best.plan;
    std::vector<id> ends = working_set(
        evaluator, from, objective, objective.flow ? evaluator.route(from) : routing{}, newcomers);
    ends.push_back(no_id); // the purse
    for (const id giver : ends)
      for (const id taker : ends) {
        if (evaluator.must_stop())
          return best;
        rises moved = from;
        if (giver == taker || (giver != no_id && !shift_steps(instance, moved, giver, -1)) ||
            (taker != no_id && !shift_steps(instance, moved, taker, 1)) ||
            !instance.affords(instance.cost(moved)))
          continue;
        if (candidate next = evaluator.evaluate(std::move(moved), objective);
            objective.prefers(next, best)) {
          best = std::move(next);
          improved = true;
        }
      }
  }
  return best;
}

/// Branch and bound over the steps of each element in turn. Both objectives grow with every
/// probability and with money, so a branch can do no better than if each open element had all that
/// is left.
class step_search {
public:
  step_search(plan_evaluator& evaluator, const search_objective& objective)
      : evaluator_(&evaluator), instance_(&evaluator.instance()), objective_(objective),
        fixed_(instance_->free_rises()) {}

  /// Improves `best` if it can, and says whether it has proved it optimal.
  bool prove(candidate& best, std::size_t max_work) {
    for (id e = 0; e < instance_->size(); ++e)
      if (instance_->sells_rise(e))
        order_.push_back(e);
    // Once the plan's own elements are ruled out, the bound on the others is more often too low.
    std::stable_partition(order_.begin(), order_.end(), [&](id e) { return best.plan[e] > 0; });
    constexpr std::size_t linear_program_effort = 20;
    constexpr std::size_t elements_per_effort = 100;
    const std::size_t effort = (objective_.flow ? linear_program_effort : 1) *
                               (1 + instance_->size() / elements_per_effort);
    std::size_t depth = 0;
    for (std::size_t work = 0; work < max_work; work += effort) {
      if (evaluator_->must_stop())
        return false;
      const double spent = instance_->cost(fixed_);
      rises hopeful = fixed_;
      for (std::size_t at = depth; at < order_.size(); ++at)
        hopeful[order_[at]] = most_affordable(order_[at], spent);
      candidate bound =
          evaluator_->evaluate(std::move(hopeful), objective_, instance_->money - spent);
      const bool is_leaf = bound.plan == fixed_;
      if (objective_.allows(bound) &&
          objective_.prefers(bound, best, objective_.flow ? solver_noise : rounding_slack)) {
        if (!is_leaf) {
          do
            fixed_[order_[depth]] = bound.plan[order_[depth]];
          while (fixed_[order_[depth++]] == 0);
          continue;
        }
        best = std::move(bound);
      }
      while (depth > 0 && !shift_steps(*instance_, fixed_, order_[depth - 1], -1))
        --depth;
      if (depth == 0)
        return evaluator_->is_sound();
    }
    return false;
  }

private:
  [[nodiscard]] double most_affordable(id e, double spent) const {
    const double left = instance_->money * (1 + rounding_slack / 2) - spent;
    const double rise = std::max(0.0, left / instance_->rise_price[e]);
    const double steps = instance_->steps_in(e, rise);
    const double most = instance_->rise_of_steps(e, steps);
    return instance_->affords(spent + instance_->cost(e, most))
               ? most
               : instance_->rise_of_steps(e, std::max(0.0, steps - 1));
  }

  plan_evaluator* evaluator_;
  const investment_problem* instance_;
  search_objective objective_;
  rises fixed_;
  std::vector<id> order_;
};

} // namespace netrel::detail::invest
