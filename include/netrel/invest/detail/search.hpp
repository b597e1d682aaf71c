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
/// when it is put on one path, and each path has a summit of its own. So it climbs from the
/// heuristics' plans and from the best single paths, and then from the best plan so far with part
/// of its money moved to another path, until that stops helping.
class plan_search {
public:
  explicit plan_search(appraiser& judge)
      : judge_(&judge), shop_(&judge.shop()), targets_(targets_for_money(*shop_, judge.limits())) {}

  struct outcome {
    candidate best{};
    bool proved = false;
  };

  /// `hints` are further plans to start from.
  [[nodiscard]] outcome run(const aim& goal, const std::vector<rises>& hints = {}) {
    goal_ = goal;
    summits_.clear();
    const candidate ideal = unconstrained();
    std::vector<candidate> starts;
    for (const auto& plans : {heuristic_plans(*shop_, goal.flow, judge_->limits()), hints})
      for (const rises& plan : plans)
        starts.push_back(judge_->appraise(plan, goal));
    candidate best = *std::min_element(starts.begin(), starts.end(), better_first());
    const std::vector<candidate> heuristics = starts;
    const auto settled = [&] {
      return !goal.allows(ideal) || !goal.prefers(ideal, best, 1e-9) || judge_->must_stop() ||
             judge_->met_unbounded_flow();
    };
    if (!settled())
      climb_from(std::move(starts), best);
    constexpr int rounds = 6;
    for (int round = 0; round < rounds && !settled(); ++round)
      if (!climb_from(moves(round == 0 ? shop_->free_rises() : best.plan, round == 0), best) &&
          round > 0)
        break;
    if (!shop_->settings.probability_step)
      return {best, settled() && judge_->is_sound()};

    summits_.insert(summits_.end(), heuristics.begin(), heuristics.end());
    best = best_in_steps();
    const bool proved = settled()
                            ? judge_->is_sound()
                            : step_search(*judge_, goal).prove(best, shop_->settings.max_nodes);
    return {best, proved};
  }

  /// The local optima that the last run reached.
  [[nodiscard]] const std::vector<candidate>& summits() const noexcept { return summits_; }

private:
  struct comparison {
    aim goal;
    bool operator()(const candidate& a, const candidate& b) const { return goal.prefers(a, b, 0); }
  };
  [[nodiscard]] comparison better_first() const { return {goal_}; }

  /// No plan beats this one, in which every purchase has the whole budget to itself.
  [[nodiscard]] candidate unconstrained() {
    rises plan = shop_->free_rises();
    for (id e = 0; e < shop_->size(); ++e)
      if (shop_->sells_rise(e))
        plan[e] = shop_->greatest_rise(e);
    return judge_->appraise(std::move(plan), goal_, shop_->money);
  }

  /// For each target, the best way to move a share of the budget to it from `plan`.
  [[nodiscard]] std::vector<candidate> moves(const rises& plan, bool from_nothing) {
    std::vector<double> shares{0.25, 0.5};
    if (from_nothing)
      shares = goal_.flow ? std::vector{0.3, 0.65, 1.0} : std::vector{1.0};
    std::vector<candidate> found;
    for (const std::vector<id>& target : targets_) {
      std::vector<candidate> ways;
      for (const double share : shares) {
        rises kept = plan;
        for (id e = 0; e < shop_->size(); ++e)
          kept[e] *= shop_->sells_rise(e) ? 1 - share : 1;
        ways.push_back(
            judge_->appraise(strengthen(*shop_, kept, target, share * shop_->money), goal_));
      }
      found.push_back(*std::min_element(ways.begin(), ways.end(), better_first()));
      if (judge_->must_stop())
        break;
    }
    return found;
  }

  /// Sorts the best first and keeps a few. Equal figures nearly always mean equivalent plans.
  void shortlist(std::vector<candidate>& plans) const {
    std::stable_sort(plans.begin(), plans.end(), better_first());
    const auto alike = [&](const candidate& a, const candidate& b) {
      return !goal_.prefers(a, b, 1e-9);
    };
    plans.erase(std::unique(plans.begin(), plans.end(), alike), plans.end());
    plans.resize(std::min(plans.size(), shop_->settings.starts));
  }

  /// Says whether it found a plan that is clearly better than `best`.
  bool climb_from(std::vector<candidate> starts, candidate& best) {
    shortlist(starts);
    const candidate before = best;
    for (candidate& start : starts) {
      summits_.push_back(polish(*judge_, std::move(start), goal_));
      if (goal_.prefers(summits_.back(), best))
        best = summits_.back();
    }
    return goal_.prefers(best, before, 1e-6);
  }

  [[nodiscard]] candidate best_in_steps() {
    std::vector<candidate> starts = summits_;
    shortlist(starts);
    std::vector<candidate> rounded;
    for (const candidate& summit : summits_)
      rounded.push_back(judge_->appraise(rounded_down(*shop_, summit.plan, 0), goal_));
    shortlist(rounded);
    starts.insert(starts.end(), rounded.begin(), rounded.end());
    summits_.clear();
    std::set<rises> tried;
    for (const candidate& start : starts)
      if (tried.insert(rounded_down(*shop_, start.plan, 1e-6)).second)
        summits_.push_back(polish_steps(*judge_, start.plan, goal_));
    return *std::min_element(summits_.begin(), summits_.end(), better_first());
  }

  appraiser* judge_;
  const market* shop_;
  std::vector<std::vector<id>> targets_;
  aim goal_;
  std::vector<candidate> summits_;
};

} // namespace netrel::detail::invest
