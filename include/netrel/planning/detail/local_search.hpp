// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/planning/detail/incumbent.hpp>
#include <netrel/planning/detail/knapsack.hpp>

#include <algorithm>
#include <cstddef>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::planning {

/// Finds good plans: greedily by gain for the money, and then by exchanges.
class local_search {
public:
  /// All four must outlive it.
  local_search(const plan_judge& judge, std::span<const double> costs, incumbent& best,
               const budget& limits)
      : judge_(&judge), costs_(costs), best_(&best), limits_(&limits) {}

  /// `alone` has the loss with each candidate by itself.
  void run(const plan_loss& as_it_is, const std::vector<plan_loss>& alone) {
    const priced_plan nothing{{}, 0, as_it_is};
    std::vector<rated_offer> offers = offers_beside(nothing);
    for (rated_offer& each : offers)
      rate(each, nothing, alone[each.candidate]);
    fill(nothing, std::move(offers));
    for (std::size_t turn = 0, failures = 0;
         failures < best_->best().links.size() && !limits_->exhausted(); ++turn) {
      const std::size_t changes = best_->changes();
      exchange(turn % best_->best().links.size());
      failures = best_->changes() == changes ? failures + 1 : 0;
    }
  }

  /// Takes out the links that the rest of the best plan makes needless.
  void trim() {
    for (std::size_t at = best_->best().links.size(); at-- > 0 && !limits_->exhausted();)
      if (at < best_->best().links.size())
        best_->consider(best_without(at));
  }

private:
  struct rated_offer : offer {
    plan_loss after{};
    std::size_t beside = no_id; ///< How many links the plan had when it was rated.
  };

  [[nodiscard]] std::vector<rated_offer> offers_beside(const priced_plan& plan) const {
    const std::set<id> built(plan.links.begin(), plan.links.end());
    std::vector<rated_offer> offers;
    for (id c = 0; c < count(costs_); ++c)
      if (!built.contains(c) && plan.cost + costs_[c] <= best_->money())
        offers.push_back({{c, costs_[c]}});
    return offers;
  }

  [[nodiscard]] priced_plan best_without(std::size_t at) const {
    priced_plan rest{best_->best().links};
    rest.links.erase(rest.links.begin() + static_cast<std::ptrdiff_t>(at));
    for (const id c : rest.links)
      rest.cost += costs_[c];
    rest.loss = judge_->loss_after(rest.links, *limits_);
    return rest;
  }

  /// Takes one link out of the best plan, and spends what is free on others.
  void exchange(std::size_t at) {
    const id taken_out = best_->best().links[at];
    const priced_plan rest = best_without(at);
    best_->consider(rest);
    std::vector<rated_offer> offers = offers_beside(rest);
    std::erase_if(offers, [&](const offer& each) { return each.candidate == taken_out; });
    rate_all(offers, rest);
    fill(rest, std::move(offers));
  }

  [[nodiscard]] static priced_plan extended(priced_plan plan, const rated_offer& by) {
    plan.links.push_back(by.candidate);
    return {std::move(plan.links), plan.cost + by.cost, by.after};
  }

  /// A gain beyond the target is worth nothing.
  void rate(rated_offer& one, const priced_plan& plan, const plan_loss& after) {
    one.after = after;
    one.beside = plan.links.size();
    one.gain = gain_between(plan.loss, after);
    if (best_->target() && best_->reaches_target(after))
      one.gain = std::min(one.gain, plan.loss.value + plan.loss.margin - *best_->target());
    if (one.gain > 0 && plan.cost + one.cost <= best_->money())
      best_->consider(extended(plan, one));
  }

  void rate_all(std::vector<rated_offer>& offers, const priced_plan& plan) {
    link_set open;
    for (const rated_offer& each : offers)
      open.push_back(each.candidate);
    const std::vector<plan_loss> losses = judge_->losses_with_each(plan.links, open, *limits_);
    for (std::size_t at = 0; at < offers.size(); ++at)
      rate(offers[at], plan, losses[at]);
  }

  /// Gains mostly fall as the plan grows, so only the leading offer is rated again. All are, where
  /// the leader changes often or has no gain.
  void fill(priced_plan plan, std::vector<rated_offer> offers) {
    std::size_t misses = 0;
    while (!best_->reaches_target(plan.loss) && !limits_->exhausted()) {
      std::erase_if(offers,
                    [&](const offer& each) { return plan.cost + each.cost > best_->money(); });
      const auto is_stale = [&](const rated_offer& each) {
        return each.beside != plan.links.size();
      };
      const auto leader = std::ranges::max_element(offers, {}, &offer::yield);
      if (leader == offers.end() || (leader->gain <= 0 && std::ranges::none_of(offers, is_stale)))
        return;
      if (leader->gain <= 0 || (is_stale(*leader) && ++misses > many_candidates)) {
        rate_all(offers, plan);
      } else if (is_stale(*leader)) {
        rate(*leader, plan, judge_->loss_after(extended(plan, *leader).links, *limits_));
      } else {
        plan = extended(std::move(plan), *leader);
        offers.erase(leader);
        misses = 0;
      }
    }
  }

  const plan_judge* judge_;
  std::span<const double> costs_;
  incumbent* best_;
  const budget* limits_;
};

} // namespace netrel::detail::planning
