// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/frontier_search.hpp>
#include <netrel/invest/invest.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace netrel {
namespace detail::invest {

/// Capacity in lots is bought after the search, and may leave a plan with no more flow than a more
/// reliable one.
template <Graph G>
void drop_dominated(std::vector<investment_plan<G>>& plans) {
  const auto flow_of = [](const investment_plan<G>& plan) {
    return plan.after.flow ? plan.after.flow->lower_bound : 0;
  };
  for (std::size_t i = plans.size() - 1; i-- > 0;)
    if (flow_of(plans[i]) <= flow_of(plans[i + 1]))
      plans.erase(plans.begin() + static_cast<std::ptrdiff_t>(i));
}

} // namespace detail::invest

/// The trade between reliability and flow for one budget, which buys probability and capacity: at
/// most `settings.points` plans, from the one with most flow to the most reliable, none of which is
/// as good as another in both. There is one if the aims do not conflict, or if the flow is
/// unbounded. "Flow" is Yim's lower bound on the expected flow.
///
/// Requires a two-terminal or any-to-any question, no hop limit and no shared risks. Throws as
/// `invest` does. Complexity: that of the reliability and flomax models, and for each point two
/// local searches and one evaluation of reliability.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C, FundsFor<G> F>
[[nodiscard]] std::vector<investment_plan<G>>
efficient_frontier(const G& g, const Q& asked, const M& model, const C& capacity, const F& prices,
                   const netrel::options& options = {}, const investment_settings& settings = {}) {
  using namespace detail::invest;
  const detail::budget limits(options);
  const detail::indexed_graph<G> index(g);
  const investment_problem instance =
      flatten_investment(g, index, asked, model, capacity, prices, settings);
  detail::flow::require_independent_paths(instance.base, "the efficient frontier");
  if (settings.min_reliability || settings.survivability_budget)
    throw input_error("the efficient frontier takes neither a least reliability nor a budget for "
                      "survivability");
  performance_meter meter(instance, limits);
  const detail::budget search = meter.for_search(settings.points);
  std::vector<decision> made = decide_frontier(instance, meter, search);
  std::vector<investment_plan<G>> plans;
  for (std::size_t i = 0; i < made.size(); ++i) {
    if (i + 1 < made.size() && meter.is_overdue())
      continue;
    const network_performance after = meter.after(made[i], made.size() - i);
    plans.push_back(itemise(index, instance, std::move(made[i]), meter.before(), after, search));
  }
  drop_dominated(plans);
  return plans;
}

} // namespace netrel
