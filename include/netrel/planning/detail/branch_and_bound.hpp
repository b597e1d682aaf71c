// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/progress_throttle.hpp>
#include <netrel/planning/detail/incumbent.hpp>
#include <netrel/planning/detail/knapsack.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::planning {

/// Goes through all plans that could beat the best one, depth first. Two facts cut it short: a link
/// never does harm, and a set of links gains at most the sum of their potentials.
class branch_and_bound {
public:
  /// All of these must outlive it. `total` is the most that can be lost.
  branch_and_bound(const plan_judge& judge, double total, incumbent& best, const budget& limits)
      : judge_(&judge), total_(total), best_(&best), limits_(&limits), progress_(limits) {}

  /// The offers are in the order in which to try them while they have no potentials.
  void run(const plan_loss& as_it_is, std::vector<offer> open) {
    for (offer& each : open)
      each.gain = total_;
    explore({{}, 0, as_it_is}, true, at_best(as_it_is), std::move(open));
  }

  /// Of the plans that were neither judged exactly nor ruled out: the least loss, or with a target
  /// the least cost, that one may have. Nothing if there are none, which proves the best plan.
  [[nodiscard]] const std::optional<double>& open_bound() const noexcept { return open_bound_; }

private:
  /// The most service and the least loss that there may be.
  using hope = probability<double>;

  [[nodiscard]] static hope at_best(const plan_loss& loss) noexcept {
    if (loss.exact)
      return {loss.service, loss.value};
    return {loss.service + (loss.value - loss.lower) + rounding_noise * loss.upper, loss.lower};
  }

  [[nodiscard]] static hope after_gain(const hope& from, double gain) noexcept {
    return {from.p + gain, std::max(0.0, from.q - gain)};
  }

  void leave_open(double bound) { open_bound_ = std::min(bound, open_bound_.value_or(bound)); }

  void take(const priced_plan& plan) {
    if (plan.cost > best_->money())
      return;
    best_->consider(plan);
    if (!plan.loss.exact && !best_->reaches_target(plan.loss) && best_->wants(at_best(plan.loss)))
      leave_open(best_->target() ? plan.cost : plan.loss.lower);
  }

  /// `plan.loss` counts only if `is_judged`. With any of `open` added, the plan is no better than
  /// `anchor` after their gains.
  void explore(priced_plan plan, bool is_judged, hope anchor, std::vector<offer> open) {
    const auto judge = [&] {
      if (!std::exchange(is_judged, true))
        plan.loss = judge_->loss_after(plan.links, *limits_);
      take(plan);
    };
    if (best_->wants(anchor))
      judge();
    discard_hopeless(plan, anchor, open);
    if (open.size() >= many_candidates && !limits_->exhausted()) {
      if (knapsack(open).most_offers(best_->money() - plan.cost) == 1 && !plan.links.empty()) {
        if (try_each(plan, open))
          return;
      } else if (const auto gains = judge_->potentials(plan.links, candidates_of(open), *limits_)) {
        judge();
        if (plan.loss.exact) {
          anchor = at_best(plan.loss);
          for (std::size_t at = 0; at < open.size(); ++at)
            open[at].gain = (*gains)[at];
        }
      }
    }
    discard_hopeless(plan, anchor, open);
    branch(plan, anchor, open);
  }

  /// Also sorts them by yield.
  void discard_hopeless(const priced_plan& plan, const hope& anchor,
                        std::vector<offer>& open) const {
    const double money = best_->money() - plan.cost;
    std::erase_if(open, [&](const offer& each) { return each.cost > money; });
    if (!std::ranges::all_of(open, [&](const offer& each) { return each.gain == total_; }))
      sort_by_yield(open);
    const std::vector<offer> all = by_yield(open);
    const knapsack others(all);
    std::erase_if(open, [&](const offer& each) {
      return !best_->wants(after_gain(anchor, each.gain + others.most_gain(money - each.cost)));
    });
  }

  [[nodiscard]] static std::vector<offer> by_yield(std::span<const offer> open) {
    std::vector<offer> sorted(open.begin(), open.end());
    sort_by_yield(sorted);
    return sorted;
  }

  [[nodiscard]] static link_set candidates_of(std::span<const offer> open, link_set after = {}) {
    for (const offer& each : open)
      after.push_back(each.candidate);
    return after;
  }

  /// Where only one more link can be had. False if the limits left a loss in doubt.
  [[nodiscard]] bool try_each(const priced_plan& plan, const std::vector<offer>& open) {
    const auto losses = judge_->losses_with_each(plan.links, candidates_of(open), *limits_);
    if (!std::ranges::all_of(losses, &plan_loss::exact))
      return false;
    for (std::size_t at = 0; at < open.size(); ++at)
      take({candidates_of({&open[at], 1}, plan.links), plan.cost + open[at].cost, losses[at]});
    return true;
  }

  /// The first branch builds the first offer, the second leaves it and builds the next, and so on.
  void branch(const priced_plan& plan, const hope& anchor, std::span<const offer> open) {
    hope floor{std::numeric_limits<double>::infinity(), 0};
    for (; !open.empty(); open = open.subspan(1)) {
      const double money = best_->money() - plan.cost;
      if (open.front().cost > money)
        continue;
      const std::vector<offer> sorted = by_yield(open);
      const knapsack rest(sorted);
      const hope summed = after_gain(anchor, rest.most_gain(money));
      if (best_->wants(summed) && is_worth_building_all(open, rest.most_offers(money)))
        floor = with_all(plan, open);
      const hope hoped{std::min(summed.p, floor.p), std::max(summed.q, floor.q)};
      if (!best_->wants(hoped))
        return;
      if (best_->target() && limits_->exhausted())
        return leave_open(plan.cost + rest.least_cost(anchor.q - *best_->target()));
      const double best_loss = best_->best().loss.value;
      if (!best_->target() && (limits_->exhausted() || is_close_enough(hoped.q, best_loss)))
        return leave_open(hoped.q);
      progress_.report([] { return progress{}; });
      explore({candidates_of(open.first(1), plan.links), plan.cost + open.front().cost}, false,
              after_gain(anchor, open.front().gain), {open.begin() + 1, open.end()});
    }
  }

  [[nodiscard]] bool is_close_enough(double bound, double loss) const noexcept {
    return limits_->has_tolerance() &&
           loss - bound <=
               std::max(limits_->given().tolerance, limits_->given().relative_tolerance * bound);
  }

  /// That bound is weak if few of the links can be had, and slow if they are many.
  [[nodiscard]] bool is_worth_building_all(std::span<const offer> open,
                                           std::size_t affordable) const {
    constexpr std::size_t most_for_each = 5;
    return open.size() > 1 && open.size() <= most_for_each * affordable && affordable > 1 &&
           open.size() < too_many_to_build_ && !limits_->exhausted();
  }

  [[nodiscard]] hope with_all(const priced_plan& plan, std::span<const offer> open) {
    constexpr double share_of_time = 0.1;
    link_set all = candidates_of(open, plan.links);
    std::ranges::sort(all);
    if (all != last_built_.links) { // a first branch asks what its parent did
      options brief = limits_->rest(share_of_time);
      brief.time_limit = brief.time_limit.value_or(std::chrono::seconds(1));
      last_built_.loss = judge_->loss_after(all, budget(std::move(brief)));
      last_built_.links = std::move(all);
      if (!last_built_.loss.exact)
        too_many_to_build_ = open.size() / 2 + 1;
    }
    return at_best(last_built_.loss);
  }

  const plan_judge* judge_;
  double total_;
  incumbent* best_;
  const budget* limits_;
  progress_throttle progress_;
  std::optional<double> open_bound_;
  priced_plan last_built_;
  std::size_t too_many_to_build_ = std::numeric_limits<std::size_t>::max();
};

} // namespace netrel::detail::planning
