// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/investment_problem.hpp>
#include <netrel/invest/detail/reliability_surface.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

/// How much more reliable `a` is than `b`, from the side that holds the digits.
[[nodiscard]] inline double advantage(const probability<double>& a,
                                      const probability<double>& b) noexcept {
  return b.p < b.q ? a.p - b.p : b.q - a.q;
}

/// The size against which a change of this reliability is large or small.
[[nodiscard]] inline double magnitude(const probability<double>& a) noexcept {
  return std::min(a.p, a.q);
}

/// A plan, with the figures that the search needs. What it leaves of the budget buys capacity.
struct candidate {
  rises plan{};
  probability<double> reliability{};
  double flow = 0;
};

/// What a search is for: the greatest reliability, or the most flow at some least reliability.
struct search_objective {
  bool flow = false;
  std::optional<probability<double>> floor{};

  [[nodiscard]] bool needs_reliability() const noexcept { return !flow || floor; }

  [[nodiscard]] bool allows(const candidate& c) const noexcept {
    return !floor || advantage(c.reliability, *floor) >= -rounding_slack * magnitude(*floor);
  }

  /// Whether `a` is better than `b` by more than the share `by`.
  [[nodiscard]] bool prefers(const candidate& a, const candidate& b,
                             double by = rounding_slack) const noexcept {
    if (allows(a) != allows(b))
      return allows(a);
    if (flow && allows(a))
      return a.flow > b.flow * (1 + by);
    return advantage(a.reliability, b.reliability) > by * magnitude(b.reliability);
  }
};

/// Evaluates plans, with one compiled model and one warm linear program for a whole search.
class plan_evaluator {
public:
  plan_evaluator(const investment_problem& instance, const budget& limits)
      : instance_(&instance), limits_(&limits) {}

  [[nodiscard]] const investment_problem& instance() const noexcept { return *instance_; }
  [[nodiscard]] const budget& limits() const noexcept { return *limits_; }
  [[nodiscard]] bool must_stop() const { return limits_->exhausted().has_value(); }
  /// Whether every figure so far can be trusted in a proof.
  [[nodiscard]] bool is_sound() const {
    return !must_stop() && flows_proved_ && (!surface_ || surface_->exact());
  }
  [[nodiscard]] bool met_unbounded_flow() const noexcept { return unbounded_; }

  [[nodiscard]] reliability_surface& surface() {
    if (!surface_)
      surface_.emplace(*instance_, *limits_);
    return *surface_;
  }

  [[nodiscard]] routing route(const rises& plan, double money) {
    if (!program_)
      program_.emplace(instance_->graph(), instance_->base.ask, instance_->supply());
    routing flows = program_->solve(instance_->raised(plan), money, *limits_);
    unbounded_ = unbounded_ || flows.status == solver_status::unbounded;
    flows_proved_ = flows_proved_ && flows.status != solver_status::feasible;
    return flows;
  }

  [[nodiscard]] routing route(const rises& plan) {
    return route(plan, instance_->left_after(plan));
  }

  /// The figures that `objective` needs, if `money` is left for capacity. The plan may be any.
  [[nodiscard]] candidate evaluate(rises plan, const search_objective& objective, double money) {
    candidate found{std::move(plan)};
    if (objective.needs_reliability())
      found.reliability = surface().value(found.plan);
    if (objective.flow)
      found.flow = route(found.plan, money).value;
    return found;
  }

  [[nodiscard]] candidate evaluate(rises plan, const search_objective& objective) {
    const double money = instance_->left_after(plan);
    return evaluate(std::move(plan), objective, money);
  }

private:
  const investment_problem* instance_;
  const budget* limits_;
  std::optional<reliability_surface> surface_;
  std::optional<route_program> program_;
  bool unbounded_ = false;
  bool flows_proved_ = true;
};

/// The derivative of the routes' expected flow by each element's probability.
[[nodiscard]] inline std::vector<double> flow_gradient(const routing& flows,
                                                       const chance_list& chances) {
  std::vector<double> gradient(chances.size());
  for (const route& used : flows.routes) {
    const double arriving = used.flow * used.reliability;
    for (const id e : used.path)
      gradient[e] += arriving > 0 ? arriving / chances[e].p : 0;
  }
  return gradient;
}

/// Moves to `chosen` the `few` of `others` with the greatest gain for their price.
inline void take_best(std::vector<id>& chosen, std::vector<id>& others, std::size_t few,
                      const std::vector<double>& gain, const std::vector<double>& price) {
  std::stable_sort(others.begin(), others.end(),
                   [&](id a, id b) { return gain[a] / price[a] > gain[b] / price[b]; });
  auto last = others.begin();
  for (; few > 0 && last != others.end() && gain[*last] > 0; --few)
    chosen.push_back(*last++);
  others.erase(others.begin(), last);
}

/// The elements worth moving from `plan`: those that it buys, and at least a `few` whose
/// probability does most for its price. A move among them may bring in others.
[[nodiscard]] inline std::vector<id> working_set(plan_evaluator& evaluator, const rises& plan,
                                                 const search_objective& objective,
                                                 const routing& flows, std::size_t few) {
  const investment_problem& instance = evaluator.instance();
  std::vector<id> chosen;
  std::vector<id> others;
  for (id e = 0; e < instance.size(); ++e)
    if (instance.sells_rise(e))
      (plan[e] > 0 ? chosen : others).push_back(e);
  few += chosen.size() / 4;
  if (objective.flow)
    take_best(chosen, others, few, flow_gradient(flows, instance.raised(plan)),
              instance.rise_price);
  if (objective.needs_reliability()) {
    std::vector<double> gradient;
    evaluator.surface().value(plan, gradient);
    take_best(chosen, others, few, gradient, instance.rise_price);
  }
  return chosen;
}

} // namespace netrel::detail::invest
