// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/flow/detail/flow_problem.hpp>
#include <netrel/invest/detail/route_program.hpp>
#include <netrel/invest/funds.hpp>
#include <netrel/invest/plan.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <vector>

namespace netrel::detail::invest {

/// How much is added to each element's probability.
using rises = std::vector<double>;

/// The chances of the links and then of the nodes. Those of shared risks are not for sale.
[[nodiscard]] inline chance_list links_and_then_nodes(const element_chances<double>& chances) {
  return in_one_row<probability<double>>({chances.links, chances.nodes, {}});
}

/// An investment problem in the flat form. Its vectors are by element.
struct investment_problem {
  problem<double> base{};
  chance_list chances{};
  std::vector<double> capacity{};
  std::vector<double> rise_price{}; ///< Of a whole unit of probability.
  std::vector<double> capacity_price{};
  double money = 0;
  investment_settings settings{};

  [[nodiscard]] const topology& graph() const noexcept { return base.net.graph; }
  [[nodiscard]] id size() const noexcept { return count(chances); }

  [[nodiscard]] bool has_independent_paths() const noexcept {
    return flow::is_about_paths(base.ask) && base.net.groups.empty();
  }

  /// Whether there is a choice to make. What is free is simply taken.
  [[nodiscard]] bool sells_rise(id e) const noexcept {
    return chances[e].q > 0 && rise_price[e] > 0 && rise_price[e] < unlimited;
  }

  [[nodiscard]] rises free_rises() const {
    rises plan(size());
    for (id e = 0; e < size(); ++e)
      plan[e] = rise_price[e] == 0 ? chances[e].q : 0;
    return plan;
  }

  [[nodiscard]] double cost(id e, double rise) const noexcept {
    return rise > 0 ? rise * rise_price[e] : 0;
  }

  [[nodiscard]] double cost(const rises& plan) const noexcept {
    double sum = 0;
    for (id e = 0; e < size(); ++e)
      sum += cost(e, plan[e]);
    return sum;
  }

  [[nodiscard]] bool affords(double price) const noexcept {
    return price <= money * (1 + rounding_slack);
  }

  /// What `plan` leaves of the budget for capacity.
  [[nodiscard]] double left_after(const rises& plan) const noexcept {
    const double left = money - cost(plan);
    return left > money * rounding_slack ? left : 0;
  }

  /// The most that the whole budget could add to an element that is for sale.
  [[nodiscard]] double greatest_rise(id e) const noexcept {
    return affords(cost(e, chances[e].q)) ? chances[e].q : money / rise_price[e];
  }

  [[nodiscard]] probability<double> raised(id e, double rise) const noexcept {
    if (rise >= chances[e].q)
      return {};
    return {std::min(1.0, chances[e].p + rise), chances[e].q - rise};
  }

  [[nodiscard]] chance_list raised(const rises& plan) const {
    chance_list after(size());
    for (id e = 0; e < size(); ++e)
      after[e] = raised(e, plan[e]);
    return after;
  }

  /// Requires a `probability_step`.
  [[nodiscard]] double rise_of_steps(id e, double steps) const noexcept {
    const double rise = steps * settings.probability_step.value_or(1);
    return rise >= chances[e].q * (1 - solver_noise) ? chances[e].q : rise;
  }

  /// The steps that `rise` completes. Requires a `probability_step`.
  [[nodiscard]] double steps_in(id e, double rise) const noexcept {
    const double step = settings.probability_step.value_or(1);
    return rise >= chances[e].q ? std::ceil(chances[e].q / step * (1 - solver_noise))
                                : std::floor(rise / step * (1 + rounding_slack));
  }

  [[nodiscard]] double room_for_capacity(id e) const noexcept {
    if (capacity[e] == unlimited || capacity_price[e] == unlimited)
      return 0;
    return std::max(0.0, settings.max_capacity.value_or(unlimited) - capacity[e]);
  }

  [[nodiscard]] capacity_supply supply() const {
    capacity_supply offered{capacity, capacity_price};
    for (id e = 0; e < size(); ++e)
      offered.room.push_back(room_for_capacity(e));
    return offered;
  }

  /// Chances by element, in the form that the reliability engines take.
  [[nodiscard]] element_chances<double> by_kind(const chance_list& all) const {
    const auto first_node = all.begin() + count(graph().links);
    return {{all.begin(), first_node}, {first_node, all.end()}, base.net.chances.groups};
  }
};

/// A plan in the flat form.
struct decision {
  solver_status status = solver_status::feasible;
  rises rise{};                         ///< Empty if none is bought.
  std::vector<double> added_capacity{}; ///< Likewise.
  std::optional<double> budget_needed{};
  double least_flow = 0; ///< The value of a routing that the plan is known to allow.
};

inline void check_settings(double money, const investment_settings& settings) {
  const auto require = [](bool holds, const char* rule) {
    if (!holds)
      throw input_error(rule);
  };
  const auto within = [](std::optional<double> value, double least, double most) {
    return !value || (*value >= least && *value <= most);
  };
  constexpr double finite = std::numeric_limits<double>::max();
  require(within(money, 0, finite), "the budget must be finite, and zero or more");
  require(within(settings.probability_step, 1e-9, 1),
          "a step of probability must lie between 1e-9 and 1");
  require(within(settings.capacity_step, std::numeric_limits<double>::min(), finite),
          "a step of capacity must be finite and more than zero");
  require(within(settings.max_capacity, 0, unlimited),
          "the ceiling on capacity must be zero or more");
  require(within(settings.survivability_budget, 0, money),
          "the budget for survivability must lie between zero and the whole budget");
  require(within(settings.min_reliability, 0, 1), "the least reliability must lie in [0, 1]");
  require(settings.points >= 2, "a frontier needs at least two points");
  require(settings.starts >= 1, "a search needs at least one start");
}

template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C, FundsFor<G> F>
[[nodiscard]] investment_problem
flatten_investment(const G& g, const indexed_graph<G>& index, const Q& asked, const M& model,
                   const C& capacity, const F& prices, const investment_settings& settings) {
  check_settings(prices.budget, settings);
  investment_problem made{.base = in_doubles(flatten(g, index, asked, model)),
                          .capacity = flow::read_amounts(index, capacity, "capacity"),
                          .rise_price = read_prices(index, prices.step_cost, "step cost"),
                          .capacity_price =
                              read_prices(index, prices.capacity_cost, "capacity cost"),
                          .money = prices.budget,
                          .settings = settings};
  made.chances = links_and_then_nodes(made.base.net.chances);
  constexpr double priced_steps_in_one = 10;
  for (double& price : made.rise_price)
    price *= priced_steps_in_one;
  return made;
}

} // namespace netrel::detail::invest
