// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/frontier_search.hpp>
#include <netrel/invest/invest.hpp>

#include <utility>
#include <vector>

namespace netrel {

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
  check_frontier(instance);
  measured_frontier found = measure_frontier(instance, limits);
  std::vector<investment_plan<G>> plans;
  for (auto& [made, after] : found.plans)
    plans.push_back(itemise(index, instance, std::move(made), found.before, after, found.stopped));
  return plans;
}

} // namespace netrel
