// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/appraiser.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

// Plans in whole steps of probability.
namespace netrel::detail::invest {

[[nodiscard]] inline rises rounded_down(const market& shop, rises plan, double allowance) {
  const double step = shop.settings.probability_step.value_or(1);
  for (id e = 0; e < shop.size(); ++e)
    if (shop.sells_rise(e))
      plan[e] = shop.rise_of_steps(e, shop.steps_in(e, plan[e] + allowance * step));
  return plan;
}

/// Gives the plan `change` more steps on `e`, and says whether that was possible.
inline bool shift_steps(const market& shop, rises& plan, id e, double change) {
  const double steps = shop.steps_in(e, plan[e]) + change;
  if (steps < 0 || (change > 0 && plan[e] >= shop.chances[e].q))
    return false;
  plan[e] = shop.rise_of_steps(e, steps);
  return true;
}

/// Rounds a plan to steps, then adds, drops or moves the best single step while that helps.
[[nodiscard]] inline candidate polish_steps(appraiser& judge, const rises& start, const aim& goal) {
  const market& shop = judge.shop();
  rises nearest = rounded_down(shop, start, 1e-6);
  candidate best = judge.appraise(
      shop.affords(shop.cost(nearest)) ? nearest : rounded_down(shop, start, -1e-6), goal);
  for (bool improved = true; improved && !judge.must_stop();) {
    improved = false;
    const rises from = best.plan;
    std::vector<id> ends =
        promising(judge, from, goal, goal.flow ? judge.route(from) : routing{}, 8);
    ends.push_back(no_id); // the purse
    for (const id giver : ends)
      for (const id taker : ends) {
        rises moved = from;
        if (giver == taker || (giver != no_id && !shift_steps(shop, moved, giver, -1)) ||
            (taker != no_id && !shift_steps(shop, moved, taker, 1)) ||
            !shop.affords(shop.cost(moved)) || judge.must_stop())
          continue;
        if (candidate next = judge.appraise(std::move(moved), goal); goal.prefers(next, best)) {
          best = std::move(next);
          improved = true;
        }
      }
  }
  return best;
}

/// Branch and bound over the steps of each element in turn. Both aims grow with every probability
/// and with money, so a branch can do no better than if each open element had all that is left.
class step_search {
public:
  step_search(appraiser& judge, const aim& goal)
      : judge_(&judge), shop_(&judge.shop()), goal_(goal), fixed_(shop_->free_rises()) {}

  /// Improves `best` if it can, and says whether it has proved it optimal.
  bool prove(candidate& best, std::size_t max_work) {
    for (id e = 0; e < shop_->size(); ++e)
      if (shop_->sells_rise(e))
        order_.push_back(e);
    // Once the plan's own elements are ruled out, the bound on the others is more often too low.
    std::stable_partition(order_.begin(), order_.end(), [&](id e) { return best.plan[e] > 0; });
    const std::size_t effort = (goal_.flow ? 20 : 1) * (1 + std::size_t{shop_->size()} / 100);
    std::size_t depth = 0;
    for (std::size_t work = 0; work < max_work; work += effort) {
      if (judge_->must_stop())
        return false;
      const double spent = shop_->cost(fixed_);
      rises hopeful = fixed_;
      for (std::size_t at = depth; at < order_.size(); ++at)
        hopeful[order_[at]] = most_affordable(order_[at], spent);
      candidate bound = judge_->appraise(std::move(hopeful), goal_, shop_->money - spent);
      const bool is_leaf = bound.plan == fixed_;
      if (goal_.allows(bound) && goal_.prefers(bound, best, goal_.flow ? 1e-9 : rounding_slack)) {
        if (!is_leaf) {
          do
            fixed_[order_[depth]] = bound.plan[order_[depth]];
          while (fixed_[order_[depth++]] == 0);
          continue;
        }
        best = std::move(bound);
      }
      while (depth > 0 && !shift_steps(*shop_, fixed_, order_[depth - 1], -1))
        --depth;
      if (depth == 0)
        return judge_->is_sound();
    }
    return false;
  }

private:
  [[nodiscard]] double most_affordable(id e, double spent) const {
    const double left = shop_->money * (1 + rounding_slack / 2) - spent;
    const double rise = std::max(0.0, left / shop_->rise_price[e]);
    const double steps = shop_->steps_in(e, rise);
    const double most = shop_->rise_of_steps(e, steps);
    return shop_->affords(spent + shop_->cost(e, most))
               ? most
               : shop_->rise_of_steps(e, std::max(0.0, steps - 1));
  }

  appraiser* judge_;
  const market* shop_;
  aim goal_;
  rises fixed_;
  std::vector<id> order_;
};

} // namespace netrel::detail::invest
