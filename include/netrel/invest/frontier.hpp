// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/invest.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace netrel {
namespace detail::invest {

/// Finds the two ends of the frontier, and then the most flow at evenly spaced levels of
/// reliability between them. Every plan met on the way is kept as a start for the other levels.
class frontier_search {
public:
  explicit frontier_search(appraiser& judge) : judge_(&judge), search_(judge) {}

  /// In ascending order of reliability; empty if the flow is unbounded.
  [[nodiscard]] std::vector<plan_search::outcome> run() {
    const candidate safest = search_.run({}).best;
    keep(safest, search_.summits());
    const plan_search::outcome fullest = search_.run({.flow = true}, {safest.plan});
    if (judge_->met_unbounded_flow())
      return {};
    keep(fullest.best, search_.summits());
    if (safest.reliability.q == 0 &&
        !judge_->must_stop()) { // there may be many ways, and money left
      const candidate perfect = search_.run({true, safest.reliability}, {safest.plan}).best;
      keep(perfect, {});
    }

    const std::vector<aim> levels = levels_between(best_for(any_).reliability, safest.reliability);
    for (std::size_t i = levels.size(); i-- > 0;)
      climb(best_for(levels[i]), levels[i]);
    for (std::size_t i = 1; i + 1 < levels.size(); ++i)
      climb(best_for(levels[i - 1]), levels[i]);

    std::vector<plan_search::outcome> points;
    for (const aim& level : levels) {
      plan_search::outcome point{best_for(level), points.empty() && fullest.proved};
      if (in_steps() && !point.proved)
        point.proved = step_search(*judge_, level).prove(point.best, proof_work());
      points.push_back(std::move(point));
    }
    return undominated(std::move(points));
  }

private:
  [[nodiscard]] bool in_steps() const noexcept {
    return judge_->shop().settings.probability_step.has_value();
  }

  [[nodiscard]] std::size_t proof_work() const noexcept {
    return judge_->shop().settings.max_nodes / 4;
  }

  void keep(const candidate& best, const std::vector<candidate>& others) {
    pool_.push_back(judge_->appraise(best.plan, any_));
    for (const candidate& other : others)
      if (!judge_->must_stop())
        pool_.push_back(judge_->appraise(other.plan, any_));
  }

  [[nodiscard]] std::vector<aim> levels_between(const probability<double>& low,
                                                const probability<double>& high) const {
    const std::size_t points = judge_->shop().settings.points;
    std::vector<aim> levels{{true, low}};
    for (std::size_t i = 1; i < points && advantage(high, low) > 1e-9 * magnitude(low); ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(points - 1);
      levels.push_back({true, probability<double>{(1 - share) * low.p + share * high.p,
                                                  (1 - share) * low.q + share * high.q}});
    }
    return levels;
  }

  /// Of plans with the same flow, the most reliable.
  [[nodiscard]] candidate best_for(const aim& level) const {
    const candidate* best = &pool_.front();
    for (const candidate& other : pool_)
      if (level.prefers(other, *best, 1e-9) ||
          (!level.prefers(*best, other, 1e-9) && aim{}.prefers(other, *best)))
        best = &other;
    return *best;
  }

  void climb(const candidate& start, const aim& level) {
    if (judge_->must_stop())
      return;
    const candidate summit = polish(*judge_, start, level);
    pool_.push_back(in_steps() ? polish_steps(*judge_, summit.plan, level) : summit);
  }

  [[nodiscard]] std::vector<plan_search::outcome>
  undominated(std::vector<plan_search::outcome> points) const {
    std::stable_sort(points.begin(), points.end(), [](const auto& a, const auto& b) {
      return std::pair(a.best.reliability.q, b.best.reliability.p) <
             std::pair(b.best.reliability.q, a.best.reliability.p);
    });
    std::vector<plan_search::outcome> kept;
    for (plan_search::outcome& point : points) {
      if (!kept.empty() && !any_.prefers(point.best, kept.back().best, 1e-9))
        continue;
      if (!kept.empty() && !aim{}.prefers(kept.back().best, point.best, 1e-9))
        kept.pop_back();
      kept.push_back(std::move(point));
    }
    std::reverse(kept.begin(), kept.end());
    return kept;
  }

  appraiser* judge_;
  plan_search search_;
  aim any_{true, never<double>()}; // asks for both figures, and allows every plan
  std::vector<candidate> pool_;
};

[[nodiscard]] inline std::vector<decision>
decide_frontier(const market& shop, const assessor& clerk, const budget& limits) try {
  appraiser judge(shop, limits);
  std::vector<decision> made;
  for (const plan_search::outcome& point : frontier_search(judge).run())
    made.push_back(conclude(shop, point, {.flow = true}, clerk, limits));
  if (made.empty())
    made.push_back({solver_status::unbounded});
  return made;
} catch (const limit_error&) {
  if (!limits.exhausted())
    throw;
  return {{solver_status::timed_out}};
}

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
                   const options& goals = {}, const investment_settings& settings = {}) {
  using namespace detail::invest;
  const detail::budget limits(goals);
  const detail::indexed_graph<G> index(g);
  const market shop = make_market(g, index, asked, model, capacity, prices, settings);
  detail::flow::require_independent_paths(shop.base, "the efficient frontier");
  if (settings.min_reliability || settings.survivability_budget)
    throw input_error("the efficient frontier takes neither a least reliability nor a budget for "
                      "survivability");
  const assessor clerk(shop, limits);
  const detail::budget search = clerk.for_search(settings.points);
  std::vector<investment_plan<G>> plans;
  for (decision& made : decide_frontier(shop, clerk, search))
    plans.push_back(clerk.tell(index, std::move(made), search));
  drop_dominated(plans);
  return plans;
}

} // namespace netrel
