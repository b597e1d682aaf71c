// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/integer_program.hpp>
#include <netrel/invest/detail/investment_problem.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

/// Yim's model with capacity in lots. It rounds the divisible plan, and unless that loses nothing,
/// asks Cbc: over every path if there are few, or else over those that were generated.
class lot_model {
public:
  /// Requires a `capacity_step`.
  lot_model(const investment_problem& instance, capacity_supply supply, double money)
      : instance_(&instance), lot_(instance.settings.capacity_step.value_or(1)),
        money_(money + instance.money * rounding_slack / 2),
        supply_(in_whole_lots(std::move(supply))),
        program_(instance.graph(), instance.base.ask, supply_) {}

  /// The status is optimal if the plan comes within `allowed_gap` of a bound on its value.
  [[nodiscard]] routing solve(const chance_list& chances, const routing& divisible,
                              double allowed_gap, const budget& limits) {
    program_.add_paths_of(divisible);
    const routing relaxed = program_.solve(chances, money_, limits);
    // NOLINTNEXTLINE(bugprone-narrowing-conversions): Clang 14 takes infinity to be out of range
    bound_ = relaxed.status == solver_status::optimal ? relaxed.value : unlimited;
    best_ = rounded(divisible);
    consider(relaxed);
    if (best_.value < relaxed.value * (1 - solver_noise))
      branch_and_cut(limits);
    if (best_.value + allowed_gap >= bound_)
      best_.status = solver_status::optimal;
    else
      best_.status = limits.exhausted() ? solver_status::timed_out : solver_status::feasible;
    return best_;
  }

private:
  /// Leaves room only for the lots that the money buys and that the maximum flow could fill.
  [[nodiscard]] capacity_supply in_whole_lots(capacity_supply supply) const {
    std::vector<double> attainable;
    for (id e = 0; e < supply.size(); ++e) {
      const double lots = std::floor(supply.room[e] / lot_ + solver_noise);
      supply.room[e] = lot_ * lots;
      supply.room[e] = lot_ * std::min(lots, std::floor(supply.most_added(e, money_) / lot_ *
                                                        (1 + rounding_slack / 100)));
      attainable.push_back(supply.present[e] + supply.room[e]);
    }
    const double most = flow::greatest_flow(instance_->graph(), instance_->base.ask, attainable);
    for (id e = 0; e < supply.size(); ++e)
      if (supply.room[e] > 0)
        supply.room[e] =
            std::clamp(lot_ * std::ceil((most - supply.present[e]) / lot_), 0.0, supply.room[e]);
    return supply;
  }

  /// Rounds the purchases down, and then up again, the fullest lots first, while the money lasts.
  [[nodiscard]] routing rounded(routing flows) const {
    flows.added.resize(supply_.size());
    std::vector<std::pair<double, id>> part_used;
    for (id e = 0; e < supply_.size(); ++e) {
      const double wanted = std::min(flows.added[e], supply_.room[e]);
      flows.added[e] = lot_ * std::floor(wanted / lot_);
      if (const double rest = wanted - flows.added[e]; rest > noise(e, wanted))
        part_used.emplace_back(-rest, e);
    }
    std::sort(part_used.begin(), part_used.end());
    double spent = supply_.cost(flows.added);
    for (const auto& [rest, e] : part_used)
      if (spent + lot_ * supply_.price[e] <= money_) {
        flows.added[e] += lot_;
        spent += lot_ * supply_.price[e];
      }
    flows.fit_to(supply_.present);
    const std::vector<double> load = flows.loads(supply_.size());
    for (id e = 0; e < supply_.size(); ++e) // a lot is idle if its route lacks another
      if (flows.added[e] > 0) {
        const double lack = load[e] - supply_.present[e] - noise(e, flows.added[e]);
        flows.added[e] = std::clamp(lot_ * std::ceil(lack / lot_), 0.0, flows.added[e]);
      }
    return flows;
  }

  /// A lack of capacity that is only the solver's error, and does not call for another lot.
  [[nodiscard]] double noise(id e, double added) const noexcept {
    constexpr double share_of_lot = 1e-3;
    return std::min(10 * solver_noise * (supply_.present[e] + added), share_of_lot * lot_);
  }

  void consider(const routing& flows) {
    if (routing whole = rounded(flows); whole.value > best_.value * (1 + rounding_slack))
      best_ = std::move(whole);
  }

  void branch_and_cut(const budget& limits) {
    constexpr std::size_t few_paths = 5000;
    const auto paths = all_paths(instance_->graph(), instance_->base.ask, few_paths, limits);
    if (paths)
      for (const element_path& path : *paths)
        program_.add_path(path);
    packing_model model = program_.model();
    const std::vector<double> steps = program_.in_purchase_units(lot_);
    const integer_solution first = solve_integer(model, steps, limits);
    if (first.values.empty())
      return;
    const routing claimed = program_.read(first.values);
    const bool believable = claimed.value >= best_.value * (1 - optimality_gap);
    if (paths && first.status == solver_status::optimal && believable)
      bound_ = std::min(bound_, claimed.value);
    consider(claimed);
    if (best_.value >= claimed.value * (1 - optimality_gap))
      return;
    // Some lots were too cheap for Cbc to count, and no money was left for them.
    const auto uncounted = static_cast<double>(1 + steps.size());
    model.row_limit[route_program::money_row] *= std::max(0.5, 1 - uncounted / most_steps);
    if (const integer_solution second = solve_integer(model, steps, limits); !second.values.empty())
      consider(program_.read(second.values));
  }

  const investment_problem* instance_;
  double lot_;
  double money_;
  capacity_supply supply_;
  route_program program_;
  routing best_;
  double bound_ = unlimited;
};

} // namespace netrel::detail::invest
