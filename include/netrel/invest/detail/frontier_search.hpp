// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/decide.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

/// Finds the two ends of the frontier, and then the most flow at evenly spaced levels of
/// reliability between them. Every plan met on the way is kept as a start for the other levels.
class frontier_search {
public:
  explicit frontier_search(plan_evaluator& evaluator)
      : evaluator_(&evaluator), search_(evaluator) {}

  /// In ascending order of reliability; empty if the flow is unbounded.
  [[nodiscard]] std::vector<plan_search::outcome> run() {
    const candidate safest = search_.run({}).best;
    keep(safest, search_.local_optima());
    const plan_search::outcome fullest = search_.run({.flow = true}, {safest.plan});
    if (evaluator_->met_unbounded_flow())
      return {};
    keep(fullest.best, search_.local_optima());
    // There may be many ways to be perfect, and money left.
    if (safest.reliability.q == 0 && !evaluator_->must_stop()) {
      const candidate perfect = search_.run({true, safest.reliability}, {safest.plan}).best;
      keep(perfect, {});
    }

    const std::vector<search_objective> levels =
        levels_between(best_for(any_).reliability, safest.reliability);
    for (std::size_t i = levels.size(); i-- > 0;)
      climb(best_for(levels[i]), levels[i]);
    for (std::size_t i = 1; i + 1 < levels.size(); ++i)
      climb(best_for(levels[i - 1]), levels[i]);

    std::vector<plan_search::outcome> points;
    for (const search_objective& level : levels) {
      plan_search::outcome point{best_for(level), points.empty() && fullest.proved};
      if (in_steps() && !point.proved)
        point.proved = step_search(*evaluator_, level).prove(point.best, proof_work());
      points.push_back(std::move(point));
    }
    return undominated(std::move(points));
  }

private:
  [[nodiscard]] bool in_steps() const noexcept {
    return evaluator_->instance().settings.probability_step.has_value();
  }

  [[nodiscard]] std::size_t proof_work() const noexcept {
    constexpr std::size_t parts = 4; // a frontier has many points to prove
    return evaluator_->instance().settings.max_nodes / parts;
  }

  void keep(const candidate& best, const std::vector<candidate>& others) {
    pool_.push_back(evaluator_->evaluate(best.plan, any_));
    for (const candidate& other : others)
      if (!evaluator_->must_stop())
        pool_.push_back(evaluator_->evaluate(other.plan, any_));
  }

  [[nodiscard]] std::vector<search_objective>
  levels_between(const probability<double>& low, const probability<double>& high) const {
    const std::size_t points = evaluator_->instance().settings.points;
    std::vector<search_objective> levels{{true, low}};
    for (std::size_t i = 1; i < points && advantage(high, low) > solver_noise * magnitude(low);
         ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(points - 1);
      levels.push_back({true, probability<double>{(1 - share) * low.p + share * high.p,
                                                  (1 - share) * low.q + share * high.q}});
    }
    return levels;
  }

  /// Of plans with the same flow, the most reliable.
  [[nodiscard]] candidate best_for(const search_objective& level) const {
    const candidate* best = &pool_.front();
    for (const candidate& other : pool_)
      if (level.prefers(other, *best, solver_noise) ||
          (!level.prefers(*best, other, solver_noise) && search_objective{}.prefers(other, *best)))
        best = &other;
    return *best;
  }

  void climb(const candidate& start, const search_objective& level) {
    if (evaluator_->must_stop())
      return;
    const candidate optimum = polish(*evaluator_, start, level);
    pool_.push_back(in_steps() ? polish_steps(*evaluator_, optimum.plan, level) : optimum);
  }

  [[nodiscard]] std::vector<plan_search::outcome>
  undominated(std::vector<plan_search::outcome> points) const {
    std::stable_sort(points.begin(), points.end(), [](const auto& a, const auto& b) {
      return std::pair(a.best.reliability.q, b.best.reliability.p) <
             std::pair(b.best.reliability.q, a.best.reliability.p);
    });
    std::vector<plan_search::outcome> kept;
    for (plan_search::outcome& point : points) {
      if (!kept.empty() && !any_.prefers(point.best, kept.back().best, solver_noise))
        continue;
      if (!kept.empty() && !search_objective{}.prefers(kept.back().best, point.best, solver_noise))
        kept.pop_back();
      kept.push_back(std::move(point));
    }
    std::reverse(kept.begin(), kept.end());
    return kept;
  }

  plan_evaluator* evaluator_;
  plan_search search_;
  search_objective any_{true, never<double>()}; // asks for both figures, and allows every plan
  std::vector<candidate> pool_;
};

/// Once the time for wrapping up has gone, only the most reliable plan is still completed.
[[nodiscard]] inline std::vector<decision> decide_frontier(const investment_problem& instance,
                                                           performance_meter& meter,
                                                           const budget& limits) try {
  plan_evaluator evaluator(instance, limits);
  const std::vector<plan_search::outcome> points = frontier_search(evaluator).run();
  std::vector<decision> made;
  for (std::size_t i = 0; i < points.size(); ++i)
    if (i + 1 == points.size() || !meter.is_overdue())
      made.push_back(conclude(evaluator, points[i], {.flow = true}, meter, 2 * points.size() - i));
  if (made.empty())
    made.push_back({solver_status::unbounded});
  return made;
} catch (const limit_error&) {
  if (!limits.exhausted())
    throw;
  return {{solver_status::timed_out}};
}

inline void check_frontier(const investment_problem& instance) {
  flow::require_independent_paths(instance.base, "the efficient frontier");
  if (instance.settings.min_reliability || instance.settings.survivability_budget)
    throw input_error("the efficient frontier takes neither a least reliability nor a budget for "
                      "survivability");
}

struct measured_frontier {
  network_performance before{};
  std::vector<std::pair<decision, network_performance>> plans{}; ///< From the most flow.
  stop_reason stopped = stop_reason::finished;
};

[[nodiscard]] inline measured_frontier measure_frontier(const investment_problem& instance,
                                                        const budget& limits) {
  performance_meter meter(instance, limits);
  const budget search = meter.for_search(instance.settings.points);
  std::vector<decision> made = decide_frontier(instance, meter, search);
  measured_frontier found{meter.before(), {}, search.exhausted().value_or(stop_reason::finished)};
  const auto flow_of = [](const network_performance& figures) {
    return figures.flow ? figures.flow->lower_bound : 0;
  };
  for (std::size_t i = 0; i < made.size(); ++i) {
    if (i + 1 < made.size() && meter.is_overdue())
      continue;
    const network_performance after = meter.after(made[i], made.size() - i);
    // Lots are bought after the search, and may leave a less reliable plan with no more flow.
    while (!found.plans.empty() &&
           flow_of(found.plans.back().second) <= flow_of(after) * (1 + rounding_slack))
      found.plans.pop_back();
    found.plans.emplace_back(std::move(made[i]), after);
  }
  return found;
}

} // namespace netrel::detail::invest
