// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/decide.hpp>
#include <netrel/invest/detail/itemise.hpp>
#include <netrel/invest/funds.hpp>
#include <netrel/invest/plan.hpp>

#include <utility>

namespace netrel {

/// Where to spend a budget under one of the models. The plan never costs more than the budget, and
/// its status says whether it is proved optimal. If a limit ends the search, it is the best found
/// so far. It works in `double`, and in any units of capacity and money. Give `uniform(infinity)`
/// if there are no capacities.
///
/// Requires a two-terminal or any-to-any question with no hop limit and no shared risks, except
/// that `investment_model::reliability` takes every question. Throws `input_error` for a negative
/// amount or a bad setting, `limit_error` if a model needs more paths or memory than allowed, and
/// `solver_error` if a solver cannot be loaded. Complexity: two evaluations of reliability, and the
/// model's own work: see docs/guide/invest.md.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C, FundsFor<G> F>
[[nodiscard]] investment_plan<G> invest(const G& g, const Q& asked, const M& model,
                                        const C& capacity, const F& prices, investment_model chosen,
                                        const netrel::options& options = {},
                                        const investment_settings& settings = {}) {
  using namespace detail::invest;
  const detail::budget limits(options);
  const detail::indexed_graph<G> index(g);
  const investment_problem instance =
      flatten_investment(g, index, asked, model, capacity, prices, settings);
  check_model(instance, chosen);
  performance_meter meter(instance, limits);
  const detail::budget search = meter.for_search();
  decision made = decide(instance, chosen, meter, search);
  const network_performance after = meter.after(made);
  return itemise(index, instance, std::move(made), meter.before(), after,
                 search.exhausted().value_or(stop_reason::finished));
}

} // namespace netrel
