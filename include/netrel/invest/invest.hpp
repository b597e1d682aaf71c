// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/assessor.hpp>
#include <netrel/invest/detail/search.hpp>
#include <netrel/invest/funds.hpp>
#include <netrel/invest/plan.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel {
namespace detail::invest {

/// Completes the probabilities that a search chose with the capacity that the rest buys.
[[nodiscard]] inline decision conclude(const market& shop, const plan_search::outcome& found,
                                       const aim& goal, const assessor& clerk,
                                       const budget& search) {
  const bool cut_short = !found.proved && search.exhausted();
  if (!goal.allows(found.best))
    return {cut_short ? solver_status::timed_out : solver_status::infeasible};
  decision made{solver_status::optimal, found.best.plan};
  if (goal.flow)
    made = buy_capacity(shop, found.best.plan, budget(clerk.for_wrapping_up()));
  // The search took capacity to be divisible, so its proof does not hold for lots.
  const bool in_lots = goal.flow && shop.settings.capacity_step && !shop.capacity_offers().empty();
  if (!found.proved || in_lots)
    made.status =
        std::max(made.status, cut_short ? solver_status::timed_out : solver_status::feasible);
  return made;
}

[[nodiscard]] inline decision search_for(const market& shop, const aim& goal, const assessor& clerk,
                                         const budget& limits) {
  appraiser judge(shop, limits);
  plan_search search(judge);
  std::vector<rises> hints;
  if (goal.floor)
    hints.push_back(search.run({}).best.plan);
  const plan_search::outcome found = search.run(goal, hints);
  if (judge.met_unbounded_flow())
    return {solver_status::unbounded};
  return conclude(shop, found, goal, clerk, limits);
}

[[nodiscard]] inline std::vector<double> indices_of(const market& shop, const budget& limits) {
  return flow::jain_gopal_indices(shop.graph(), shop.base.ask, shop.chances, limits,
                                  shop.settings.index);
}

[[nodiscard]] inline decision relmax(const market& shop, const assessor& clerk,
                                     const budget& limits) {
  const std::vector<double> index = indices_of(shop, limits);
  const auto with_part = [&](double money) {
    const decision first = buy_by_index(shop, index, money, limits);
    decision made = buy_capacity(shop, first.rise, limits);
    made.status = std::max(made.status, first.status);
    return made;
  };
  if (shop.settings.survivability_budget)
    return with_part(*shop.settings.survivability_budget);

  decision best;
  std::optional<candidate> best_figures;
  for (int tenths = 10; tenths >= 0; --tenths) {
    decision made = with_part(shop.money * tenths / 10);
    if (made.status == solver_status::unbounded)
      return made;
    const network_performance after = clerk.performance_after(made);
    const candidate figures{{},
                            {after.reliability.reliability, after.reliability.unreliability},
                            after.flow ? after.flow->lower_bound : 0};
    if (best_figures && aim{}.prefers(*best_figures, figures)) // less money is never more reliable
      break;
    if (!best_figures || figures.flow > best_figures->flow ||
        aim{}.prefers(figures, *best_figures)) {
      best = std::move(made);
      best_figures = figures;
    }
    if (limits.exhausted())
      return {solver_status::timed_out, best.rise, best.added_capacity};
  }
  return best;
}

inline void check_model(const market& shop, investment_model chosen) {
  if (chosen != investment_model::reliability)
    flow::require_independent_paths(shop.base, "the " + std::string(to_string(chosen)) + " model");
  if (shop.settings.min_reliability && chosen != investment_model::survivability &&
      chosen != investment_model::flomax)
    throw input_error("only the survivability and flomax models take a least reliability");
  if (shop.settings.survivability_budget && chosen != investment_model::relmax)
    throw input_error("only the relmax model takes a budget for survivability");
}

[[nodiscard]] inline decision decide(market shop, investment_model chosen, const assessor& clerk,
                                     const budget& limits) try {
  aim most_flow{.flow = true};
  if (shop.settings.min_reliability)
    most_flow.floor = works_with(*shop.settings.min_reliability);
  switch (chosen) {
  case investment_model::capacity:
    return buy_capacity(shop, rises(shop.size()), limits);
  case investment_model::jain_gopal:
    return buy_by_index(shop, indices_of(shop, limits), shop.money, limits);
  case investment_model::perfect_path:
    return buy_perfect_path(shop);
  case investment_model::relmax:
    return relmax(shop, clerk, limits);
  case investment_model::survivability:
    shop.capacity_price.assign(shop.size(), unlimited);
    return search_for(shop, most_flow, clerk, limits);
  case investment_model::flomax:
    return search_for(shop, most_flow, clerk, limits);
  case investment_model::reliability:
    if (shop.has_independent_paths())
      if (decision perfect = buy_perfect_path(shop); perfect.status == solver_status::optimal)
        return perfect;
    return search_for(shop, {}, clerk, limits);
  }
  throw input_error("there is no such investment model");
} catch (const limit_error&) {
  if (!limits.exhausted())
    throw;
  return {solver_status::timed_out};
}

} // namespace detail::invest

/// Where to spend a budget under one of the models. The plan never costs more than the budget, and
/// its status says whether it is proved optimal. If a limit ends the search, it is the best found
/// so far. It works in `double`. Give `uniform(infinity)` if there are no capacities.
///
/// Requires a two-terminal or any-to-any question with no hop limit and no shared risks, except
/// that `investment_model::reliability` takes every question. Throws `limit_error` if a model needs
/// more paths or memory than allowed, and `solver_error` if a solver gives up.
/// Complexity: two evaluations of reliability, and the model's own work: see docs/guide/invest.md.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C, FundsFor<G> F>
[[nodiscard]] investment_plan<G> invest(const G& g, const Q& asked, const M& model,
                                        const C& capacity, const F& prices, investment_model chosen,
                                        const options& goals = {},
                                        const investment_settings& settings = {}) {
  using namespace detail::invest;
  const detail::budget limits(goals);
  const detail::indexed_graph<G> index(g);
  const market shop = make_market(g, index, asked, model, capacity, prices, settings);
  check_model(shop, chosen);
  const assessor clerk(shop, limits);
  const detail::budget search = clerk.for_search();
  return clerk.tell(index, decide(shop, chosen, clerk, search), search);
}

} // namespace netrel
