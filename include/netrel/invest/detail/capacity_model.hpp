// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/capacity_lots.hpp>

#include <algorithm>
#include <utility>
#include <vector>

// Yim's model: capacity, for the most flow.
namespace netrel::detail::invest {

/// Whether some purchase adds enough to the flow for the linear program to have weighed it.
[[nodiscard]] inline bool purchases_stand_out(const routing& flows) {
  constexpr double least_share = 1e-6;
  for (const route& used : flows.routes)
    for (const id e : used.path)
      if (used.reliability * std::min(used.flow, flows.added[e]) >= least_share * flows.value)
        return true;
  return flows.routes.empty();
}

/// Sets aside the bulk of the large routes, which so little money cannot change, with the capacity
/// that it fills. Returns its value.
inline double set_bulk_aside(routing flows, capacity_supply& supply) {
  constexpr double share_left_free = 1e-3;
  double value = 0;
  for (route& used : flows.routes) {
    used.flow = std::max(0.0, used.flow - share_left_free * flows.value / used.reliability);
    value += used.flow * used.reliability;
  }
  const std::vector<double> load = flows.loads(supply.size());
  for (id e = 0; e < supply.size(); ++e)
    supply.present[e] = std::max(0.0, supply.present[e] - load[e]);
  return value;
}

/// Spends what `plan` leaves on capacity. `hint` has paths that are likely to be used.
///
/// What the money adds may be lost in the solver's tolerance beside the present flow, as with a
/// small budget or one vast trunk. Then the bulk of that flow is set aside, and the rest is solved
/// again on its own scale.
[[nodiscard]] inline decision buy_capacity(const investment_problem& instance, rises plan,
                                           const budget& limits, const routing& hint = {}) {
  constexpr int most_refinements = 4;
  constexpr double small_change = 1e-6; // of the budget, which a search may leave by rounding
  constexpr double last_digits = 1e-14; // of a capacity
  const double money = instance.left_after(plan);
  const chance_list chances = instance.raised(plan);
  capacity_supply supply = instance.supply();
  const auto solve_from = [&](const capacity_supply& offered, const routing& start) {
    route_program program(instance.graph(), instance.base.ask, offered);
    program.add_paths_of(start);
    return program.solve(chances, money, limits);
  };
  routing flows = solve_from(supply, hint);
  if (flows.status == solver_status::unbounded)
    return {flows.status};

  decision made{flows.status, std::move(plan)};
  const double allowed_gap = flows.value * optimality_gap / 2;
  const bool can_buy = supply.sells_any() && money >= small_change * instance.money;
  double bulk = 0;
  for (int round = 0; round < most_refinements && can_buy && !purchases_stand_out(flows); ++round) {
    capacity_supply rest = supply;
    const double aside = set_bulk_aside(flows, rest);
    routing refined = solve_from(rest, flows);
    if (aside == 0 || refined.status != solver_status::optimal)
      break;
    bulk += aside;
    supply = std::move(rest);
    flows = std::move(refined);
  }
  for (id e = 0; e < count(flows.added); ++e)
    if (flows.added[e] <=
        std::max(solver_noise * supply.present[e], last_digits * instance.capacity[e]))
      flows.added[e] = 0;
  flows.fit_to(supply.present);

  const bool wants_some =
      std::any_of(flows.added.begin(), flows.added.end(), [](double added) { return added > 0; });
  if (instance.settings.capacity_step && wants_some) {
    const double divisible = flows.value;
    flows = lot_model(instance, supply, money).solve(chances, flows, allowed_gap, limits);
    made.status = std::max(made.status, flows.status);
    if (bulk > 0 && flows.value + allowed_gap < divisible) // Cbc's proof left out the bulk
      made.status = std::max(made.status, solver_status::feasible);
  }
  made.added_capacity = std::move(flows.added);
  made.least_flow = bulk + flows.value;
  return made;
}

} // namespace netrel::detail::invest
