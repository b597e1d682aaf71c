// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/market.hpp>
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
struct aim {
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
class appraiser {
public:
  appraiser(const market& shop, const budget& limits) : shop_(&shop), limits_(&limits) {}

  [[nodiscard]] const market& shop() const noexcept { return *shop_; }
  [[nodiscard]] const budget& limits() const noexcept { return *limits_; }
  [[nodiscard]] bool must_stop() const { return limits_->exhausted().has_value(); }
  /// Whether every figure so far can be trusted in a proof.
  [[nodiscard]] bool is_sound() const { return !must_stop() && (!surface_ || surface_->exact()); }
  [[nodiscard]] bool met_unbounded_flow() const noexcept { return unbounded_; }

  [[nodiscard]] reliability_surface& surface() {
    if (!surface_)
      surface_.emplace(*shop_, *limits_);
    return *surface_;
  }

  [[nodiscard]] routing route(const rises& plan, double money) {
    if (!program_)
      program_.emplace(shop_->make_route_program());
    routing flows = program_->solve(shop_->raised(plan), money, *limits_);
    unbounded_ = unbounded_ || flows.status == solver_status::unbounded;
    return flows;
  }

  [[nodiscard]] routing route(const rises& plan) {
    return route(plan, shop_->money - shop_->cost(plan));
  }

  /// The figures that `goal` needs, if `money` is left for capacity. The plan may be any.
  [[nodiscard]] candidate appraise(rises plan, const aim& goal, double money) {
    candidate found{std::move(plan)};
    if (goal.needs_reliability())
      found.reliability = surface().value(found.plan);
    if (goal.flow)
      found.flow = route(found.plan, money).value;
    return found;
  }

  [[nodiscard]] candidate appraise(rises plan, const aim& goal) {
    const double money = shop_->money - shop_->cost(plan);
    return appraise(std::move(plan), goal, money);
  }

private:
  const market* shop_;
  const budget* limits_;
  std::optional<reliability_surface> surface_;
  std::optional<route_program> program_;
  bool unbounded_ = false;
};

/// The derivative of the routes' expected flow by each element's probability.
[[nodiscard]] inline std::vector<double> flow_slopes(const routing& flows,
                                                     const chance_list& chances) {
  std::vector<double> slope(chances.size());
  for (const route& used : flows.routes) {
    const double arriving = used.flow * flow::path_chance(used.path, chances).p;
    for (const id e : used.path)
      slope[e] += arriving > 0 ? arriving / chances[e].p : 0;
  }
  return slope;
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
[[nodiscard]] inline std::vector<id> promising(appraiser& judge, const rises& plan, const aim& goal,
                                               const routing& flows, std::size_t few) {
  const market& shop = judge.shop();
  std::vector<id> chosen;
  std::vector<id> others;
  for (id e = 0; e < shop.size(); ++e)
    if (shop.sells_rise(e))
      (plan[e] > 0 ? chosen : others).push_back(e);
  few += chosen.size() / 4;
  if (goal.flow)
    take_best(chosen, others, few, flow_slopes(flows, shop.raised(plan)), shop.rise_price);
  if (goal.needs_reliability()) {
    std::vector<double> slope;
    judge.surface().value(plan, slope);
    take_best(chosen, others, few, slope, shop.rise_price);
  }
  return chosen;
}

} // namespace netrel::detail::invest
