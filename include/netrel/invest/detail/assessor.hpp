// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/reliability.hpp>
#include <netrel/invest/detail/linear_models.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

/// The nearest number of 13 digits, so that three steps at 400 cost 1200 and not a hair more.
[[nodiscard]] inline double tidy(double value) noexcept {
  if (!(value > 1e-9 && value < 1e12))
    return value;
  const double scale = std::pow(10.0, 12 - std::floor(std::log10(value)));
  return std::round(value * scale) / scale;
}

/// Measures the network before and after, shares the time between that and the search, and tells a
/// decision in the user's terms.
class assessor {
public:
  assessor(const market& shop, const budget& limits) : shop_(&shop), limits_(&limits) {
    const auto started = limits.elapsed();
    before_ = measure(shop.chances, shop.capacity, within(limits.seconds_left() / 5));
    seconds_to_measure_ = (limits.elapsed() - started).count();
  }

  /// What a search may use, if so many plans are to be told after it.
  [[nodiscard]] budget for_search(std::size_t plans = 1) const {
    const double left = limits_->seconds_left();
    return budget(within(std::max(left / 2, left - static_cast<double>(plans) * allowance())));
  }

  /// For one evaluation after the search. A search that was stopped still gets its plan told.
  [[nodiscard]] options for_wrapping_up() const {
    const bool brief = limits_->given().stop_token.stop_requested() ||
                       before_.reliability.stopped == stop_reason::time_limit;
    options given = within(brief ? allowance() : std::max(limits_->seconds_left(), allowance()));
    if (limits_->given().stop_token.stop_requested())
      given.stop_token = {};
    return given;
  }

  [[nodiscard]] result<double> reliability_with(const chance_list& chances,
                                                const options& given) const {
    problem<double> changed = shop_->base;
    changed.net.chances = shop_->by_kind(chances);
    return solve(std::move(changed), budget(given));
  }

  [[nodiscard]] network_performance performance_after(const decision& made) const {
    std::vector<double> capacity = shop_->capacity;
    for (id e = 0; e < count(made.added_capacity); ++e)
      capacity[e] += made.added_capacity[e];
    const chance_list chances = made.rise.empty() ? shop_->chances : shop_->raised(made.rise);
    if (chances == shop_->chances && capacity == shop_->capacity)
      return before_;
    return measure(chances, capacity, for_wrapping_up());
  }

  template <Graph G>
  [[nodiscard]] investment_plan<G> tell(const indexed_graph<G>& index, decision made,
                                        const budget& search) const {
    made.rise.resize(shop_->size());
    made.added_capacity.resize(shop_->size());
    investment_plan<G> plan{
        .status = made.status, .before = before_, .after = performance_after(made)};
    if (made.budget_needed)
      plan.budget_needed = tidy(*made.budget_needed);
    if (made.status == solver_status::timed_out)
      plan.stopped = search.exhausted().value_or(stop_reason::time_limit);
    const std::vector<double> costs = itemise(made);
    const id links = count(index.links());
    for (id e = 0; e < shop_->size(); ++e) {
      const auto add = [&](auto& purchases, const auto& element) {
        purchases.push_back({element, tidy(made.rise[e]), tidy(made.added_capacity[e]),
                             shop_->raised(e, made.rise[e]),
                             tidy(shop_->capacity[e] + made.added_capacity[e]), costs[e]});
      };
      if (made.rise[e] == 0 && made.added_capacity[e] == 0)
        continue;
      if (e < links)
        add(plan.links, index.links()[e]);
      else
        add(plan.nodes, index.nodes()[e - links]);
      plan.cost += costs[e];
    }
    plan.cost = std::min(tidy(plan.cost), shop_->money);
    return plan;
  }

private:
  [[nodiscard]] double allowance() const noexcept { return 0.1 + 1.5 * seconds_to_measure_; }

  [[nodiscard]] options within(double seconds) const {
    options given = limits_->given();
    given.time_limit.reset();
    if (seconds < unlimited)
      given.time_limit = std::chrono::duration<double>(std::max(0.0, seconds));
    return given;
  }

  [[nodiscard]] network_performance measure(const chance_list& chances,
                                            const std::vector<double>& capacity,
                                            const options& given) const {
    network_performance found{reliability_with(chances, given)};
    if (!shop_->has_independent_paths())
      return found;
    const query& ask = shop_->base.ask;
    const flow::whole_units units = flow::in_whole_units(shop_->graph(), ask, capacity);
    if (units.max_flow < unlimited)
      found.flow = {
          units.max_flow / units.scale,
          route_program(shop_->graph(), ask, capacity).solve(chances, 0, budget(given)).value,
          flow::flow_of_mean_capacities(shop_->graph(), ask, chances, capacity)};
    return found;
  }

  /// Each element's cost. Their sum is within the budget in floating point too.
  [[nodiscard]] std::vector<double> itemise(const decision& made) const {
    std::vector<double> costs;
    for (id e = 0; e < shop_->size(); ++e) {
      const double added = made.added_capacity[e];
      costs.push_back(
          tidy(shop_->cost(e, made.rise[e]) + (added > 0 ? added * shop_->capacity_price[e] : 0)));
    }
    const auto excess = [&] {
      return std::accumulate(costs.begin(), costs.end(), 0.0) - shop_->money;
    };
    if (excess() > 10 * rounding_slack * shop_->money)
      throw solver_error("the solver's plan costs more than the budget");
    while (excess() > 0) {
      double& dearest = *std::max_element(costs.begin(), costs.end());
      dearest = std::nextafter(dearest - excess(), 0.0);
    }
    return costs;
  }

  const market* shop_;
  const budget* limits_;
  network_performance before_;
  double seconds_to_measure_ = 0;
};

} // namespace netrel::detail::invest
