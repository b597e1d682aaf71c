// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/integer_program.hpp>
#include <netrel/invest/detail/market.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// The models that are linear programs, or shortest paths.
namespace netrel::detail::invest {

/// Just the capacity that the routes need, so nothing is bought that the solver left idle.
[[nodiscard]] inline std::vector<double> capacity_needed(const market& shop, const routing& flows) {
  std::vector<double> added = flows.loads(shop.size());
  for (id e = 0; e < shop.size(); ++e) {
    const double noise = 1e-9 * added[e];
    const double lack = std::min(added[e] - shop.capacity[e], shop.room_for_capacity(e));
    const std::optional<double> lot = shop.settings.capacity_step;
    added[e] = lack <= noise ? 0 : lack;
    if (lot && added[e] > 0)
      added[e] = *lot * std::ceil((lack - noise) / *lot - 1e-7);
  }
  return added;
}

[[nodiscard]] inline double capacity_cost(const market& shop, const std::vector<double>& added) {
  double sum = 0;
  for (id e = 0; e < count(added); ++e)
    sum += added[e] > 0 ? added[e] * shop.capacity_price[e] : 0;
  return sum;
}

/// Adds every path if there are few, and says whether there were.
inline bool add_every_path(route_program& program, const market& shop, const budget& limits) {
  constexpr std::size_t few = 5000;
  std::vector<element_path> paths;
  const stop_reason ended =
      flow::path_walker(shop.graph(), shop.base.ask).run(limits, few, [&](const auto& path) {
        paths.push_back(path);
      });
  if (ended == stop_reason::finished)
    for (const element_path& path : paths)
      program.add_path(path);
  return ended == stop_reason::finished;
}

/// Capacity in lots, by Cbc over every path, or else over those that `relaxed` generated. Then the
/// plan is proved only if it does as well as the relaxation.
[[nodiscard]] inline decision buy_lots(const market& shop, route_program& program,
                                       const routing& relaxed, double money, const budget& limits) {
  const double lot = shop.settings.capacity_step.value_or(1);
  const bool complete = add_every_path(program, shop, limits);
  const integer_solution best =
      solve_integer(program.in_lots(lot), static_cast<int>(shop.capacity_offers().size()), limits);
  if (best.status == solver_status::infeasible || best.status == solver_status::unbounded)
    throw solver_error("Cbc contradicts Clp: it calls the capacity model " +
                       std::string(to_string(best.status)));
  decision plan{best.status};
  const routing flows = best.values.empty() ? relaxed : program.read(best.values);
  plan.added_capacity = capacity_needed(shop, flows);
  if (plan.status == solver_status::optimal && !complete &&
      flows.value < relaxed.value * (1 - 1e-9))
    plan.status = solver_status::feasible;

  // A relaxed plan rounded up, or one within Cbc's tolerance, may cost too much.
  const auto too_dear = [&] {
    return !shop.affords(shop.money - money + capacity_cost(shop, plan.added_capacity));
  };
  for (id e = 0; e < shop.size(); ++e) {
    double& added = plan.added_capacity[e];
    if (added > 0 && (added > shop.room_for_capacity(e) + 1e-9 * lot || too_dear())) {
      added = lot * (std::round(added / lot) - 1);
      plan.status = std::max(plan.status, solver_status::feasible);
    }
  }
  return plan;
}

/// Yim's model: spends what `plan` leaves on capacity, for the most flow.
[[nodiscard]] inline decision buy_capacity(const market& shop, rises plan, const budget& limits) {
  const double money = std::max(0.0, shop.money - shop.cost(plan));
  route_program program = shop.make_route_program();
  const routing flows = program.solve(shop.raised(plan), money, limits);
  if (flows.status == solver_status::unbounded)
    return {flows.status};
  decision made{flows.status, {}, capacity_needed(shop, flows)};
  const bool wants_some = std::any_of(made.added_capacity.begin(), made.added_capacity.end(),
                                      [](double added) { return added > 0; });
  if (shop.settings.capacity_step && wants_some) {
    made = buy_lots(shop, program, flows, money, limits);
    made.status = std::max(made.status, flows.status);
  } else if (const double cost = capacity_cost(shop, made.added_capacity);
             !shop.affords(shop.money - money + cost)) { // by the solver's tolerance
    for (id e = 0; e < shop.size(); ++e)
      made.added_capacity[e] *= shop.capacity_price[e] > 0 ? money / cost : 1;
  }
  made.rise = std::move(plan);
  return made;
}

/// Maximises the sum of index times rise, for `money`. That is a knapsack with divisible goods, so
/// buying in order of index for price solves it exactly. Equals are taken in the graph's order.
[[nodiscard]] inline rises rises_by_index(const market& shop, const std::vector<double>& index,
                                          double money) {
  std::vector<id> order;
  for (id e = 0; e < shop.size(); ++e)
    if (shop.sells_rise(e) && index[e] > 0)
      order.push_back(e);
  std::stable_sort(order.begin(), order.end(), [&](id a, id b) {
    return index[a] / shop.rise_price[a] > index[b] / shop.rise_price[b];
  });
  rises plan = shop.free_rises();
  const double slack = money * rounding_slack / 2;
  for (const id e : order) {
    const bool wholly = shop.cost(e, shop.chances[e].q) <= money + slack;
    if (!wholly && money <= slack)
      break;
    plan[e] = wholly ? shop.chances[e].q : money / shop.rise_price[e];
    money -= shop.cost(e, plan[e]);
  }
  return plan;
}

/// The same in steps, by Cbc. Each element has a column for its whole steps and one for its last.
[[nodiscard]] inline decision steps_by_index(const market& shop, const std::vector<double>& index,
                                             double money, const budget& limits) {
  packing_model model;
  const int money_row = model.add_row(1);
  std::vector<id> goods;
  for (id e = 0; e < shop.size() && money > 0; ++e) {
    if (!shop.sells_rise(e) || index[e] == 0)
      continue;
    const double before_last = shop.steps_in(e, shop.chances[e].q) - 1;
    const double step = shop.rise_of_steps(e, 1);
    const double last = shop.chances[e].q - shop.rise_of_steps(e, before_last);
    const int order_row = model.add_row(0); // the last step needs all the others
    model.add_entry(money_row, shop.cost(e, step) / money);
    model.add_entry(order_row, -1);
    model.end_column(index[e] * step, before_last);
    model.add_entry(money_row, shop.cost(e, last) / money);
    if (before_last > 0)
      model.add_entry(order_row, before_last);
    model.end_column(index[e] * last, 1);
    goods.push_back(e);
  }
  decision made{solver_status::feasible, shop.free_rises()};
  if (goods.empty())
    return made;
  const integer_solution best = solve_integer(model, model.column_count(), limits);
  if (best.status == solver_status::infeasible || best.status == solver_status::unbounded)
    throw solver_error("Cbc calls a knapsack " + std::string(to_string(best.status)));
  made.status = std::max(made.status, best.status);
  double spent = 0;
  for (std::size_t i = 0; i < best.values.size() / 2; ++i) {
    const id e = goods[i];
    double steps = std::round(best.values[2 * i] + best.values[2 * i + 1]);
    if (spent + shop.cost(e, shop.rise_of_steps(e, steps)) > money * (1 + rounding_slack))
      steps = std::max(0.0, steps - 1); // it was within Cbc's tolerance
    made.rise[e] = shop.rise_of_steps(e, steps);
    spent += shop.cost(e, made.rise[e]);
  }
  return made;
}

/// The linear Jain-Gopal model. It is a heuristic for reliability, so its plans are never proved.
[[nodiscard]] inline decision buy_by_index(const market& shop, const std::vector<double>& index,
                                           double money, const budget& limits) {
  if (shop.settings.probability_step)
    return steps_by_index(shop, index, money, limits);
  return {solver_status::feasible, rises_by_index(shop, index, money)};
}

[[nodiscard]] inline decision buy_perfect_path(const market& shop) {
  std::vector<double> price;
  for (id e = 0; e < shop.size(); ++e)
    price.push_back(shop.cost(e, shop.chances[e].q));
  const element_path path = path_finder(shop.graph(), shop.base.ask).lightest(price);
  if (path.empty())
    return {solver_status::infeasible};
  rises plan(shop.size());
  for (const id e : path)
    plan[e] = shop.chances[e].q;
  if (!shop.affords(shop.cost(plan)))
    return {.status = solver_status::infeasible, .budget_needed = shop.cost(plan)};
  return {solver_status::optimal, plan};
}

} // namespace netrel::detail::invest
