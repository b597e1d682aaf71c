// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/local_model.hpp>
#include <netrel/invest/detail/starts.hpp>
#include <netrel/invest/detail/steps.hpp>

#include <algorithm>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

/// Searches for the best plan of a nonlinear model. The models are not convex: money does most
/// when it is put on one path, and each path has an optimum of its own. So it climbs from the
/// heuristics' plans and from the best single paths, and then from the best plan so far with part
/// of its money moved to another path, until that stops helping.
class plan_search {
public:
  explicit plan_search(plan_evaluator& evaluator)
      : evaluator_(&evaluator), instance_(&evaluator.instance()),
        targets_(targets_for_money(*instance_, evaluator.limits())) {}

  struct outcome {
    candidate best{};
    bool proved = false;
  };

  /// `hints` are further plans to start from.
  [[nodiscard]] outcome run(const search_objective& objective,
                            const std::vector<rises>& hints = {}) {
    objective_ = objective;
    local_optima_.clear();
    const candidate ideal = unconstrained();
    std::vector<candidate> starts;
    for (const rises& plan : heuristic_plans(*instance_, objective.flow, evaluator_->limits()))
      if (starts.empty() || !evaluator_->must_stop())
        starts.push_back(evaluator_->evaluate(plan, objective));
    for (const rises& plan : hints)
      starts.push_back(evaluator_->evaluate(plan, objective));
    candidate best = *std::min_element(starts.begin(), starts.end(), better_first());
    const std::vector<candidate> heuristics = starts;
    const auto settled = [&] {
      return !objective.allows(ideal) || !objective.prefers(ideal, best, solver_noise) ||
             evaluator_->must_stop() || evaluator_->met_unbounded_flow();
    };
    if (!settled())
      climb_from(std::move(starts), best);
    constexpr int rounds = 6;
    for (int round = 0; round < rounds && !settled(); ++round)
      if (!climb_from(moves(round == 0 ? instance_->free_rises() : best.plan, round == 0), best) &&
          round > 0)
        break;
    if (!instance_->settings.probability_step)
      return {best, settled() && evaluator_->is_sound()};

    local_optima_.insert(local_optima_.end(), heuristics.begin(), heuristics.end());
    best = best_in_steps();
    const bool proved =
        settled() ? evaluator_->is_sound()
                  : step_search(*evaluator_, objective).prove(best, instance_->settings.max_nodes);
    return {best, proved};
  }

  /// The local optima that the last run reached.
  [[nodiscard]] const std::vector<candidate>& local_optima() const noexcept {
    return local_optima_;
  }

private:
  struct comparison {
    search_objective objective;
    bool operator()(const candidate& a, const candidate& b) const {
      return objective.prefers(a, b, 0);
    }
  };
  [[nodiscard]] comparison better_first() const { return {objective_}; }

  /// No plan beats this one, in which every purchase has the whole budget to itself.
  [[nodiscard]] candidate unconstrained() {
    rises plan = instance_->free_rises();
    for (id e = 0; e < instance_->size(); ++e)
      if (instance_->sells_rise(e))
        plan[e] = instance_->greatest_rise(e);
    return evaluator_->evaluate(std::move(plan), objective_, instance_->money);
  }

  /// For each target, the best way to move a share of the budget to it from `plan`.
  [[nodiscard]] std::vector<candidate> moves(const rises& plan, bool from_nothing) {
    std::vector<double> shares{0.25, 0.5};
    if (from_nothing)
      shares = objective_.flow ? std::vector{0.3, 0.65, 1.0} : std::vector{1.0};
    std::vector<candidate> found;
    for (const std::vector<id>& target : targets_) {
      std::vector<candidate> ways;
      for (const double share : shares) {
        rises kept = plan;
        for (id e = 0; e < instance_->size(); ++e)
          kept[e] *= instance_->sells_rise(e) ? 1 - share : 1;
        ways.push_back(evaluator_->evaluate(
            strengthen(*instance_, kept, target, share * instance_->money), objective_));
      }
      found.push_back(*std::min_element(ways.begin(), ways.end(), better_first()));
      if (evaluator_->must_stop())
        break;
    }
    return found;
  }

  /// Sorts the best first and keeps a few. Equal figures nearly always mean equivalent plans.
  void shortlist(std::vector<candidate>& plans) const {
    std::stable_sort(plans.begin(), plans.end(), better_first());
    const auto alike = [&](const candidate& a, const candidate& b) {
      return !objective_.prefers(a, b, solver_noise);
    };
    plans.erase(std::unique(plans.begin(), plans.end(), alike), plans.end());
    plans.resize(std::min(plans.size(), instance_->settings.starts));
  }

  /// Says whether it found a plan that is clearly better than `best`.
  bool climb_from(std::vector<candidate> starts, candidate& best) {
    shortlist(starts);
    const candidate before = best;
    for (candidate& start : starts) {
      local_optima_.push_back(polish(*evaluator_, std::move(start), objective_));
      if (objective_.prefers(local_optima_.back(), best))
        best = local_optima_.back();
    }
    constexpr double clear_gain = 1e-6;
    return objective_.prefers(best, before, clear_gain);
  }

  [[nodiscard]] candidate best_in_steps() {
    std::vector<candidate> starts = local_optima_;
    shortlist(starts);
    std::vector<candidate> rounded;
    for (const candidate& optimum : local_optima_)
      if (!evaluator_->must_stop())
        rounded.push_back(
            evaluator_->evaluate(rounded_down(*instance_, optimum.plan, 0), objective_));
    shortlist(rounded);
    starts.insert(starts.end(), rounded.begin(), rounded.end());
    local_optima_.clear();
    std::set<rises> tried;
    for (const candidate& start : starts)
      if ((tried.empty() || !evaluator_->must_stop()) &&
          tried.insert(rounded_down(*instance_, start.plan, step_allowance)).second)
        local_optima_.push_back(polish_steps(*evaluator_, start.plan, objective_));
    return *std::min_element(local_optima_.begin(), local_optima_.end(), better_first());
  }

  plan_evaluator* evaluator_;
  const investment_problem* instance_;
  std::vector<std::vector<id>> targets_;
  search_objective objective_;
  std::vector<candidate> local_optima_;
};

} // namespace netrel::detail::invest
