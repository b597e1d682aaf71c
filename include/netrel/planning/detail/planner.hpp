// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/planning/design_result.hpp>
#include <netrel/planning/detail/branch_and_bound.hpp>
#include <netrel/planning/detail/engine_judge.hpp>
#include <netrel/planning/detail/local_search.hpp>
#include <netrel/planning/detail/sample_judge.hpp>

#include <algorithm>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::planning {

struct found_plan {
  priced_plan plan{};
  bool is_judged_exactly = false; ///< `plan.loss` is that of the network, and not of a sample.
  bool is_proved = false;         ///< Nothing beats it.
  double bound = 0;
  stop_reason stopped = stop_reason::finished;
};

/// Chooses how to judge plans, ranks the candidates, and searches.
template <std::floating_point Real>
class planner {
public:
  /// Ranks the candidates within `limits`. `whole` must outlive it.
  planner(const design_problem<Real>& whole, const plan_loss& as_it_is, const budget& limits)
      : whole_(&whole), as_it_is_(as_it_is), engine_(whole, !as_it_is.exact),
        all_(whole.candidates.size()) {
    std::iota(all_.begin(), all_.end(), id{0});
    for (const proposed_link& each : whole.candidates)
      costs_.push_back(each.cost);
    constexpr double share_to_be_exact = 0.7;
    if (as_it_is.exact)
      alone_ = engine_.losses_with_each({}, all_, budget(limits.rest(share_to_be_exact)));
    if (as_it_is.exact && std::ranges::all_of(alone_, &plan_loss::exact))
      return;
    constexpr std::size_t most_states = 400'000;
    constexpr double share_to_sample = 0.8;
    auto sample = limits.given().may_sample
                      ? sample_outages(whole, most_states, budget(limits.rest(share_to_sample)))
                      : std::nullopt;
    if (sample)
      sampled_.emplace(std::move(*sample), all_.size(), whole.total());
    else if (!as_it_is.exact)
      alone_ = engine_.losses_with_each({}, all_, limits);
  }

  /// The largest gain first. Bounds count by their lower end.
  [[nodiscard]] std::vector<candidate_gain> ranking(double confidence) const {
    const auto estimates = sampled_ ? sampled_->gains(confidence) : std::vector<estimate>();
    std::vector<candidate_gain> gains;
    for (const id c : all_) {
      if (sampled_ && (alone_.empty() || !alone_[c].exact))
        gains.push_back(
            {c, {estimates[c].value, estimates[c].lower, estimates[c].upper}, false, true});
      else
        gains.push_back(gain_from_engine(c));
    }
    const auto key = [](const candidate_gain& each) {
      return std::pair(each.estimated ? each.gain.value : each.gain.lower, each.gain.value);
    };
    std::stable_sort(gains.begin(), gains.end(),
                     [&](const auto& a, const auto& b) { return key(a) > key(b); });
    return gains;
  }

  [[nodiscard]] found_plan search(std::optional<double> money, std::optional<double> target,
                                  const budget& limits) const {
    constexpr double share_to_improve = 0.7;
    const budget to_improve(limits.rest(share_to_improve));
    incumbent best(as_it_is_, money, target);
    std::vector<offer> offers;
    found_plan found;
    if (sampled_) {
      found.plan = search_sample(*sampled_, money, target, to_improve, offers);
    } else {
      local_search(engine_, costs_, best, to_improve).run(as_it_is_, alone_);
      offers = offers_by_yield(as_it_is_, alone_);
      found.plan = best.best();
    }
    found.stopped = to_improve.exhausted().value_or(stop_reason::work_limit);
    if (sampled_ && as_it_is_.exact) {
      const plan_loss loss = engine_.loss_after(found.plan.links, limits);
      if (loss.exact) {
        best.consider({found.plan.links, found.plan.cost, loss});
        return prove(best, std::move(offers), limits);
      }
    } else if (as_it_is_.exact) {
      return prove(best, std::move(offers), limits);
    }
    bound_without_search(found, {as_it_is_, money, target}, limits);
    return found;
  }

private:
  [[nodiscard]] candidate_gain gain_from_engine(id c) const {
    const plan_loss& after = alone_[c];
    const double gain = gain_between(as_it_is_, after);
    if (as_it_is_.exact && after.exact)
      return {c, {gain, gain, gain}, true};
    const bool estimated = (as_it_is_.estimated || after.estimated) &&
                           (after.estimated || after.lower > 0 || after.upper < whole_->total());
    const double doubt = as_it_is_.margin + after.margin;
    const double change = as_it_is_.value - after.value;
    const double most = std::clamp(change + doubt, 0.0, as_it_is_.upper);
    const double least = std::clamp(change - doubt, 0.0, most);
    return {c,
            {estimated ? std::clamp(change, least, most) : (least + most) / 2, least, most},
            false,
            estimated};
  }

  /// As a share of the loss as it is, and with room for the errors of both estimates.
  [[nodiscard]] double target_in_sample(const sample_judge& judge, double target,
                                        double confidence) const {
    constexpr double most_room = 0.1;
    const estimate sampled = judge.loss(confidence);
    const double own_error = (sampled.upper - sampled.value) / sampled.value;
    const double other_error = as_it_is_.margin / as_it_is_.value;
    if (as_it_is_.value + as_it_is_.margin <= target)
      return sampled.upper;
    const double scale = other_error < own_error ? sampled.value / as_it_is_.value : 1;
    return target * scale * (1 - std::min(most_room, own_error + std::min(own_error, other_error)));
  }

  /// The best plan for the sample. Also sets `offers`, by their yield there.
  [[nodiscard]] priced_plan search_sample(const sample_judge& judge, std::optional<double> money,
                                          std::optional<double> target, const budget& limits,
                                          std::vector<offer>& offers) const {
    const budget unlimited;
    const plan_loss start = judge.loss_after({}, unlimited);
    const std::vector<plan_loss> alone = judge.losses_with_each({}, all_, unlimited);
    if (target)
      target = target_in_sample(judge, *target, limits.given().confidence);
    incumbent best(start, money, target);
    local_search heuristics(judge, costs_, best, limits);
    heuristics.run(start, alone);
    offers = offers_by_yield(start, alone);
    if (all_.size() < many_candidates) {
      branch_and_bound(judge, whole_->total(), best, limits).run(start, offers);
      heuristics.trim();
    }
    return best.best();
  }

  /// Requires that the loss as it is is exact.
  [[nodiscard]] found_plan prove(incumbent& best, std::vector<offer> offers,
                                 const budget& limits) const {
    constexpr double share_to_prove = 0.9;
    const budget to_prove(limits.rest(share_to_prove));
    const std::size_t changes = best.changes();
    branch_and_bound tree(engine_, whole_->total(), best, to_prove);
    tree.run(as_it_is_, std::move(offers));
    found_plan found;
    conclude(found, tree.open_bound(), best, to_prove);
    if (best.changes() != changes)
      local_search(engine_, costs_, best, limits).trim();
    found.plan = best.best();
    found.is_judged_exactly = found.plan.loss.exact;
    return found;
  }

  [[nodiscard]] std::vector<offer> offers_by_yield(const plan_loss& start,
                                                   const std::vector<plan_loss>& alone) const {
    std::vector<offer> offers;
    for (const id c : all_)
      offers.push_back({c, costs_[c], gain_between(start, alone[c])});
    sort_by_yield(offers);
    return offers;
  }

  static void conclude(found_plan& found, const std::optional<double>& open_bound,
                       const incumbent& best, const budget& limits) {
    const plan_loss& loss = best.best().loss;
    found.bound = open_bound.value_or(std::numeric_limits<double>::infinity());
    if (!best.target())
      found.bound = std::min(found.bound, loss.lower);
    else if (best.reaches_target(loss))
      found.bound = std::min(found.bound, best.best().cost);
    found.is_proved = !open_bound && (loss.exact || best.target());
    const stop_reason otherwise =
        limits.has_tolerance() ? stop_reason::tolerance : stop_reason::work_limit;
    found.stopped =
        found.is_proved ? stop_reason::finished : limits.exhausted().value_or(otherwise);
  }

  /// No plan does better than all the candidates that can be paid for one by one.
  void bound_without_search(found_plan& found, const incumbent& terms, const budget& limits) const {
    constexpr double share_of_time = 0.3;
    constexpr double close_enough = 0.02;
    const bool has_target = terms.target().has_value();
    link_set affordable = all_;
    std::erase_if(affordable, [&](id c) { return costs_[c] > terms.money(); });
    found.is_proved = has_target ? as_it_is_.upper <= terms.target() && found.plan.links.empty()
                                 : affordable.size() == found.plan.links.size();
    if (!has_target || found.plan.loss.value > terms.target()) {
      options brief = exactly_within(limits, share_of_time);
      brief.time_limit = brief.time_limit.value_or(std::chrono::seconds(1));
      brief.relative_tolerance = close_enough;
      brief.may_sample = false;
      const double least = loss_with(*whole_, affordable, budget(std::move(brief))).lower;
      if (!has_target)
        found.bound = least;
      else if (!terms.wants({0, least}))
        found = {found.plan, false, true, std::numeric_limits<double>::infinity()};
    }
    if (found.is_proved)
      found.stopped = stop_reason::finished;
  }

  const design_problem<Real>* whole_;
  plan_loss as_it_is_;
  engine_judge<Real> engine_;
  std::optional<sample_judge> sampled_; ///< Where the engine cannot rank the candidates exactly.
  link_set all_;
  std::vector<double> costs_;
  std::vector<plan_loss> alone_; ///< By the engine; empty if it was not asked.
};

} // namespace netrel::detail::planning
