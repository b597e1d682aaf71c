// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/integer_program.hpp>
#include <netrel/invest/detail/investment_problem.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

// The models that buy probability by a linear rule.
namespace netrel::detail::invest {

/// Maximises the sum of index times rise, for `money`. That is a knapsack with divisible goods, so
/// buying in order of index for price solves it exactly. Equals are taken in the graph's order.
[[nodiscard]] inline rises rises_by_index(const investment_problem& instance,
                                          const std::vector<double>& index, double money) {
  std::vector<id> order;
  for (id e = 0; e < instance.size(); ++e)
    if (instance.sells_rise(e) && index[e] > 0)
      order.push_back(e);
  std::stable_sort(order.begin(), order.end(), [&](id a, id b) {
    return index[a] / instance.rise_price[a] > index[b] / instance.rise_price[b];
  });
  rises plan = instance.free_rises();
  const double slack = money * rounding_slack / 2;
  for (const id e : order) {
    const bool wholly = instance.cost(e, instance.chances[e].q) <= money + slack;
    if (!wholly && money <= slack)
      break;
    plan[e] = wholly ? instance.chances[e].q : money / instance.rise_price[e];
    money -= instance.cost(e, plan[e]);
  }
  return plan;
}

/// Whole steps of each rise. One that falls short of a step by the share `allowance` completes it.
[[nodiscard]] inline rises rounded_down(const investment_problem& instance, rises plan,
                                        double allowance) {
  const double step = instance.settings.probability_step.value_or(1);
  for (id e = 0; e < instance.size(); ++e)
    if (instance.sells_rise(e))
      plan[e] = instance.rise_of_steps(e, instance.steps_in(e, plan[e] + allowance * step));
  return plan;
}

/// `rises_by_index` in steps, as an integer program. Each element has a column for the share that
/// is bought of the whole steps within the budget, and one for its last, shorter step.
class step_knapsack {
public:
  step_knapsack(const investment_problem& instance, const std::vector<double>& index, double money)
      : instance_(&instance), money_(money * (1 + rounding_slack / 2)) {
    model_.add_row(1);
    for (id e = 0; e < instance.size(); ++e)
      if (instance.sells_rise(e) && index[e] > 0 &&
          instance.cost(e, instance.rise_of_steps(e, 1)) <= money_)
        add_element(e, index[e]);
    if (goods_.empty())
      return;
    const double greatest = *std::max_element(model_.gain.begin(), model_.gain.end());
    for (double& gain : model_.gain)
      gain /= greatest;
  }

  [[nodiscard]] decision solve(const budget& limits) const {
    decision made{solver_status::feasible, instance_->free_rises()};
    if (goods_.empty())
      return made;
    const integer_solution best = solve_integer(model_, steps_, limits);
    made.status = std::max(made.status, best.status);
    double left = money_;
    for (std::size_t i = 0; i < best.values.size() / 2; ++i) {
      const auto [e, whole_steps] = goods_[i];
      const double steps = best.values[2 * i + 1] > 0.5
                               ? whole_steps + 1
                               : std::floor(best.values[2 * i] * whole_steps + 1 / most_steps);
      made.rise[e] = instance_->rise_of_steps(e, std::min(steps, steps_for(e, left)));
      left -= instance_->cost(e, made.rise[e]);
    }
    return made;
  }

private:
  static constexpr int money_row = 0;

  [[nodiscard]] double steps_for(id e, double money) const noexcept {
    const double rise = std::max(0.0, money) / instance_->rise_price[e];
    return instance_->steps_in(e, rise);
  }

  void add_element(id e, double index) {
    const double gap = instance_->chances[e].q;
    const double all_steps = instance_->steps_in(e, gap);
    const double affordable = steps_for(e, money_);
    const double whole_steps = std::min(affordable, all_steps - 1);
    const double whole = instance_->rise_of_steps(e, whole_steps);
    const double last = affordable >= all_steps ? gap - whole : 0;
    const int order_row = model_.add_row(0); // the last step needs all the others
    model_.add_entry(money_row, instance_->cost(e, whole) / money_);
    model_.add_entry(order_row, -1);
    model_.end_column(index * whole, 1);
    model_.add_entry(money_row, instance_->cost(e, last) / money_);
    model_.add_entry(order_row, 1);
    model_.end_column(index * last, last > 0 ? 1 : 0);
    steps_.insert(steps_.end(), {1 / std::max(whole_steps, 1.0), 1});
    goods_.emplace_back(e, whole_steps);
  }

  const investment_problem* instance_;
  double money_;
  packing_model model_;
  std::vector<double> steps_;
  std::vector<std::pair<id, double>> goods_; // each element, and its whole steps
};

/// The linear Jain-Gopal model. It is a heuristic for reliability, so its plans are never proved.
[[nodiscard]] inline decision buy_by_index(const investment_problem& instance,
                                           const std::vector<double>& index, double money,
                                           const budget& limits) {
  rises divisible = rises_by_index(instance, index, money);
  if (!instance.settings.probability_step)
    return {solver_status::feasible, std::move(divisible)};
  const auto worth = [&](const rises& plan) {
    return std::inner_product(plan.begin(), plan.end(), index.begin(), 0.0);
  };
  decision made = step_knapsack(instance, index, money).solve(limits);
  if (rises greedy = rounded_down(instance, std::move(divisible), 0);
      worth(greedy) > worth(made.rise) * (1 + solver_noise)) // Cbc was stopped, or has failed
    made.rise = std::move(greedy);
  return made;
}

/// Makes perfect the path for which that costs least.
[[nodiscard]] inline decision buy_perfect_path(const investment_problem& instance) {
  std::vector<double> price;
  for (id e = 0; e < instance.size(); ++e)
    price.push_back(instance.cost(e, instance.chances[e].q));
  const element_path path = lightest_paths(instance.graph(), instance.base.ask).find(price);
  if (path.empty())
    return {solver_status::infeasible};
  rises plan(instance.size());
  for (const id e : path)
    plan[e] = instance.chances[e].q;
  if (!instance.affords(instance.cost(plan)))
    return {.status = solver_status::infeasible, .budget_needed = instance.cost(plan)};
  return {solver_status::optimal, plan};
}

} // namespace netrel::detail::invest
