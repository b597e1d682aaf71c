// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/reliability.hpp>
#include <netrel/invest/detail/investment_problem.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

/// Measures the network before and after, and shares one time limit between that and the search.
class performance_meter {
public:
  performance_meter(const investment_problem& instance, const budget& limits)
      : instance_(&instance), limits_(&limits) {
    constexpr double share_of_time = 0.25;
    const auto started = limits.elapsed();
    before_ = measure(instance.chances, instance.capacity, budget(limits.rest(share_of_time)));
    seconds_to_measure_ = (limits.elapsed() - started).count();
  }

  [[nodiscard]] const network_performance& before() const noexcept { return before_; }

  /// What a search may use, if so many plans are to be measured after it.
  [[nodiscard]] budget for_search(std::size_t plans = 1) const {
    const double left = limits_->seconds_left();
    const double kept = static_cast<double>(plans) * seconds_for_a_plan();
    return budget(within(std::max(left / 2, left - kept)));
  }

  /// For one of so many `tasks` that remain after the search.
  [[nodiscard]] budget for_wrapping_up(std::size_t tasks = 1) {
    double seconds = seconds_to_wrap_up() / static_cast<double>(tasks);
    if (before_.reliability.stopped == stop_reason::time_limit) // more time would not finish it
      seconds = std::min(seconds, seconds_for_a_plan());
    netrel::options phase = within(seconds);
    if (stop_noticed_)
      phase.stop_token = {};
    return budget(std::move(phase));
  }

  /// Whether even the time for wrapping up has gone.
  [[nodiscard]] bool is_overdue() { return seconds_to_wrap_up() <= 0; }

  /// `tasks` is as for `for_wrapping_up`.
  [[nodiscard]] network_performance after(const decision& made, std::size_t tasks = 1) {
    std::vector<double> capacity = instance_->capacity;
    for (id e = 0; e < count(made.added_capacity); ++e)
      capacity[e] += made.added_capacity[e];
    const chance_list chances =
        made.rise.empty() ? instance_->chances : instance_->raised(made.rise);
    const budget limits = for_wrapping_up(tasks);
    network_performance found = before_;
    if (chances != instance_->chances || capacity != instance_->capacity)
      found.flow = flow_with(chances, capacity, made.least_flow, budget(limits.rest(0.5)));
    if (chances != instance_->chances)
      found.reliability = at_least_as_before(reliability_with(chances, limits));
    return found;
  }

private:
  /// A search that was stopped, or ran to the limit, has this long to get its plans measured.
  static constexpr double grace_seconds = 0.1;

  [[nodiscard]] double seconds_to_wrap_up() {
    if (!stop_noticed_ && limits_->given().stop_token.stop_requested())
      stop_noticed_ = limits_->elapsed();
    const double left = limits_->seconds_left() + grace_seconds;
    return stop_noticed_
               ? std::min(left, grace_seconds - (limits_->elapsed() - *stop_noticed_).count())
               : left;
  }

  [[nodiscard]] double seconds_for_a_plan() const noexcept {
    constexpr double least = 0.01;
    constexpr double margin = 1.5;
    return least + margin * seconds_to_measure_;
  }

  [[nodiscard]] netrel::options within(double seconds) const {
    netrel::options phase = limits_->given();
    phase.time_limit.reset();
    if (seconds < unlimited)
      phase.time_limit = std::chrono::duration<double>(std::max(0.0, seconds));
    return phase;
  }

  [[nodiscard]] network_performance measure(const chance_list& chances,
                                            const std::vector<double>& capacity,
                                            const budget& limits) const {
    const auto flow = flow_with(chances, capacity, 0, budget(limits.rest(0.5)));
    return {reliability_with(chances, limits), flow};
  }

  [[nodiscard]] result<double> reliability_with(const chance_list& chances,
                                                const budget& limits) const {
    problem<double> changed = instance_->base;
    changed.net.chances = instance_->by_kind(chances);
    return solve(std::move(changed), budget(limits.rest()));
  }

  /// No purchase does harm, which narrows bounds that a limit has left wide.
  [[nodiscard]] result<double> at_least_as_before(result<double> found) const {
    const result<double>& before = before_.reliability;
    if (found.exact || found.unreliability_upper <= before.unreliability_upper)
      return found;
    found.lower = std::clamp(before.lower, found.lower, found.upper);
    found.unreliability_upper = std::max(before.unreliability_upper, found.unreliability_lower);
    if (found.estimate) {
      found.reliability = std::max(found.reliability, found.lower);
      found.unreliability = std::min(found.unreliability, found.unreliability_upper);
    } else {
      found.reliability = (found.lower + found.upper) / 2;
      found.unreliability = (found.unreliability_lower + found.unreliability_upper) / 2;
    }
    return found;
  }

  /// `known` is a flow that can be had. It counts only if the linear program is cut short.
  [[nodiscard]] std::optional<flow_figures> flow_with(const chance_list& chances,
                                                      const std::vector<double>& capacity,
                                                      double known, const budget& limits) const {
    if (!instance_->has_independent_paths())
      return std::nullopt;
    const topology& graph = instance_->graph();
    const query& ask = instance_->base.ask;
    const flow::whole_units units = flow::in_whole_units(graph, ask, capacity);
    if (units.max_flow == unlimited)
      return std::nullopt;
    routing best =
        route_program(graph, ask, capacity_supply::fixed(capacity)).solve(chances, 0, limits);
    if (best.status != solver_status::optimal)
      best.value = std::max({best.value, known, before_.flow ? before_.flow->lower_bound : 0});
    return flow_figures{units.max_flow / units.scale, best.value,
                        flow::flow_of_mean_capacities(graph, ask, chances, capacity)};
  }

  const investment_problem* instance_;
  const budget* limits_;
  network_performance before_;
  double seconds_to_measure_ = 0;
  std::optional<std::chrono::duration<double>> stop_noticed_;
};

} // namespace netrel::detail::invest
