// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/planning/detail/planner.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace netrel::detail::planning {

/// Searches in `double`, and solves the network before and after in the user's scalar.
template <Scalar T>
class designer {
  /// It depends on `T`, so that the search is compiled only where it is used.
  using real = std::enable_if_t<Scalar<T>, double>;

public:
  /// `limits` must outlive it.
  designer(design_problem<T> whole, const budget& limits)
      : whole_(std::move(whole)), limits_(&limits), rough_(rough_copy(whole_)),
        rate_(whole_.scenarios.total_rate().value_or(T(1))) {
    const auto start = limits.elapsed();
    before_ = loss_with(whole_, {}, budget(limits.rest(share_of_a_solve)));
    solve_seconds_ = (limits.elapsed() - start).count();
    constexpr double share_of_a_second_try = 0.05;
    const bool double_may_differ = !std::floating_point<T> || limits.accepts_bounds();
    rough_before_ = rough_copy(before_);
    if (before_.exact ? std::same_as<T, float> : double_may_differ)
      if (const plan_loss again =
              loss_with(rough_, {}, budget(exactly_within(limits, share_of_a_second_try)));
          again.exact)
        rough_before_ = again;
  }

  [[nodiscard]] candidate_ranking<T> rank() const {
    constexpr double share_of_time = 0.95;
    return ranking_of(planner<real>(rough_, rough_before_, budget(limits_->rest(share_of_time))));
  }

  [[nodiscard]] design_result<T> plan(std::optional<double> money,
                                      std::optional<double> target) const {
    constexpr double share_to_rank = 0.45;
    if (target)
      *target /= approximate(rate_);
    const budget to_search(leaving_time_to_solve());
    const planner<real> search(rough_, rough_before_, budget(to_search.rest(share_to_rank)));
    design_result<T> made{ranking_of(search)};
    found_plan found = search.search(money, target, to_search);
    std::ranges::sort(found.plan.links);
    const loss_figure<T> after = loss_after(found);

    // Past its range, a double cannot tell plans apart.
    constexpr double least_in_range = 1e-290;
    const auto is_too_small = [](const T& x) {
      return x > T(0) && approximate(x) < least_in_range;
    };
    if (after.exact && (is_too_small(after.value) || is_too_small(after.service)))
      found = {found.plan, false, false, 0, stop_reason::work_limit};

    made.plan.assign(found.plan.links.begin(), found.plan.links.end());
    made.cost = found.plan.cost;
    made.after = after.times(rate_);
    made.bound =
        target ? found.bound : std::min(found.bound, approximate(after.upper)) * approximate(rate_);
    made.stopped = found.stopped;
    const plan_loss reached = rough_copy(after);
    if (!target ||
        (found.is_judged_exactly && found.plan.loss.value <= *target * (1 + incumbent::tie)) ||
        (!is_too_small(after.value) && incumbent(reached, money, target).reaches_target(reached)) ||
        after.upper <= from_double<T>(*target))
      made.status = found.is_proved && std::isfinite(found.bound) ? design_status::optimal
                                                                  : design_status::feasible;
    else
      made.status = found.is_proved && !std::isfinite(found.bound) ? design_status::infeasible
                                                                   : design_status::unknown;
    return made;
  }

private:
  static constexpr double share_of_a_solve = 0.2;

  [[nodiscard]] options leaving_time_to_solve() const {
    constexpr double growth = 20; // new links make a solve slower
    constexpr double least_share = 0.04;
    const double share = growth * solve_seconds_ / std::max(limits_->seconds_left(), 1e-9);
    return limits_->rest(1 - std::clamp(share, least_share, share_of_a_solve));
  }

  [[nodiscard]] candidate_ranking<T> ranking_of(const planner<real>& ranked) const {
    candidate_ranking<T> found{before_.times(rate_), ranked.ranking(limits_->given().confidence)};
    for (candidate_gain& each : found.ranking)
      for (double* part : {&each.gain.value, &each.gain.lower, &each.gain.upper})
        *part *= approximate(rate_);
    return found;
  }

  /// If the limits cut the solve short, what the search knew may say more.
  [[nodiscard]] loss_figure<T> loss_after(const found_plan& found) const {
    if (found.plan.links.empty())
      return before_;
    options last = limits_->rest_or_grace();
    last.on_progress = nullptr;
    loss_figure<T> fresh = loss_with(whole_, found.plan.links, budget(std::move(last)));
    if (fresh.exact)
      return fresh;
    T lower = fresh.lower;
    T upper = std::max(lower, std::min(fresh.upper, before_.upper));
    if (found.is_judged_exactly) {
      const double slack = std::max(incumbent::tie, 4 * approximate(epsilon_of<T>()));
      lower = std::clamp(from_double<T>(found.plan.loss.value * (1 - slack)), lower, upper);
      upper = std::clamp(from_double<T>(found.plan.loss.value * (1 + slack)), lower, upper);
    }
    if (fresh.estimated && !found.is_judged_exactly) {
      fresh.upper = upper;
      fresh.value = std::min(fresh.value, upper);
      return fresh;
    }
    const T middle = T(lower + upper) / T(2);
    return inexact_loss<T>({middle, lower, upper}, T(whole_.total() - middle), std::nullopt);
  }

  design_problem<T> whole_;
  const budget* limits_;
  design_problem<real> rough_;
  T rate_; ///< Events a year, or 1.
  loss_figure<T> before_;
  plan_loss rough_before_;
  double solve_seconds_ = 0;
};

} // namespace netrel::detail::planning
