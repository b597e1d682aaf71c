// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/investment_problem.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

// Tells a decision in the user's terms.
namespace netrel::detail::invest {

/// The nearest number of so many digits, so that three steps at 400 cost 1200 and not a hair more.
[[nodiscard]] inline double tidy(double value, int digits = 13) noexcept {
  constexpr double least = 1e-280;
  if (!(value > least && value < unlimited))
    return value;
  const double shift = digits - 1 - std::floor(std::log10(value));
  const double scale = std::pow(10.0, std::abs(shift));
  return shift < 0 ? std::round(value / scale) * scale : std::round(value * scale) / scale;
}

/// Each element's cost. Their sum is within the budget in floating point too.
[[nodiscard]] inline std::vector<double> costs_of(const investment_problem& instance,
                                                  const decision& made) {
  std::vector<double> costs;
  for (id e = 0; e < instance.size(); ++e) {
    const double added = made.added_capacity[e];
    costs.push_back(tidy(instance.cost(e, made.rise[e]) +
                         (added > 0 ? added * instance.capacity_price[e] : 0)));
  }
  const auto excess = [&] {
    return std::accumulate(costs.begin(), costs.end(), 0.0) - instance.money;
  };
  if (excess() > 10 * rounding_slack * instance.money)
    throw solver_error("the solver's plan costs more than the budget");
  while (excess() > 0) {
    double& dearest = *std::max_element(costs.begin(), costs.end());
    dearest = std::nextafter(dearest - excess(), 0.0);
  }
  return costs;
}

/// `stopped` is the limit that the search reached. A plan may also time out in what follows it.
template <Graph G>
[[nodiscard]] investment_plan<G>
itemise(const indexed_graph<G>& index, const investment_problem& instance, decision made,
        const network_performance& before, const network_performance& after, stop_reason stopped) {
  constexpr int capacity_digits = 15; // a small purchase still shows on a large capacity
  made.rise.resize(instance.size());
  made.added_capacity.resize(instance.size());
  investment_plan<G> plan{.status = made.status, .before = before, .after = after};
  if (made.budget_needed)
    plan.budget_needed = tidy(*made.budget_needed);
  if (made.status == solver_status::timed_out)
    plan.stopped = stopped == stop_reason::finished ? stop_reason::time_limit : stopped;
  const std::vector<double> costs = costs_of(instance, made);
  const element_row row = element_row::of(instance.graph());
  for (id e = 0; e < instance.size(); ++e) {
    const auto add = [&](auto& purchases, const auto& element) {
      const double added = tidy(made.added_capacity[e]);
      purchases.push_back({element, tidy(made.rise[e]), added, instance.raised(e, made.rise[e]),
                           tidy(instance.capacity[e] + added, capacity_digits), costs[e]});
    };
    if (made.rise[e] == 0 && made.added_capacity[e] == 0)
      continue;
    if (row.is_link(e))
      add(plan.links, index.links()[e]);
    else
      add(plan.nodes, index.nodes()[e - row.links]);
    plan.cost += costs[e];
  }
  plan.cost = std::min(tidy(plan.cost), instance.money);
  return plan;
}

} // namespace netrel::detail::invest
