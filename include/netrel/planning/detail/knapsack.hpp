// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

namespace netrel::detail::planning {

/// A candidate with its cost, and a gain that it has or may have.
struct offer {
  id candidate = 0;
  double cost = 0;
  double gain = 0;

  [[nodiscard]] double yield() const noexcept {
    if (gain <= 0)
      return 0;
    return cost > 0 ? gain / cost : std::numeric_limits<double>::infinity();
  }
};

inline void sort_by_yield(std::vector<offer>& offers) {
  std::stable_sort(offers.begin(), offers.end(),
                   [](const offer& a, const offer& b) { return a.yield() > b.yield(); });
}

/// Bounds on what a choice among offers can do, if their gains at most add up.
class knapsack {
public:
  /// The offers are sorted by yield, and must outlive it. Takes O(n log n).
  explicit knapsack(std::span<const offer> offers) : offers_(offers) {
    for (const offer& each : offers) {
      costs_.push_back(costs_.back() + each.cost);
      gains_.push_back(gains_.back() + each.gain);
      cheapest_.push_back(each.cost);
      largest_.push_back(each.gain);
    }
    std::sort(cheapest_.begin() + 1, cheapest_.end());
    std::sort(largest_.begin() + 1, largest_.end(), std::greater<>());
    std::partial_sum(cheapest_.begin(), cheapest_.end(), cheapest_.begin());
    std::partial_sum(largest_.begin(), largest_.end(), largest_.begin());
  }

  /// How many can be had for `money` at most.
  [[nodiscard]] std::size_t most_offers(double money) const { return within(cheapest_, money); }

  /// Dantzig's bound, or the largest gains of as many offers as can be had, whichever is less.
  [[nodiscard]] double most_gain(double money) const {
    const std::size_t whole = within(costs_, money);
    const double part =
        whole < offers_.size() ? std::max(0.0, money - costs_[whole]) * offers_[whole].yield() : 0;
    return std::min(gains_[whole] + part, largest_[most_offers(money)]);
  }

  /// Likewise for the cost of one or more that gain `wanted`. Infinite if there are none.
  [[nodiscard]] double least_cost(double wanted) const {
    if (offers_.empty() || wanted > std::max(gains_.back(), largest_.back()))
      return std::numeric_limits<double>::infinity();
    const std::size_t whole = short_of(gains_, wanted);
    const double yield = offers_[whole].yield();
    const double part = yield > 0 ? std::max(0.0, wanted - gains_[whole]) / yield : 0;
    return std::max(costs_[whole] + part, cheapest_[short_of(largest_, wanted) + 1]);
  }

private:
  /// The most offers whose sum is at most `limit`.
  static std::size_t within(const std::vector<double>& sums, double limit) {
    return static_cast<std::size_t>(std::upper_bound(sums.begin() + 1, sums.end(), limit) -
                                    sums.begin()) -
           1;
  }

  /// The most offers, but not all, whose sum is less than `wanted`.
  static std::size_t short_of(const std::vector<double>& sums, double wanted) {
    return static_cast<std::size_t>(std::lower_bound(sums.begin() + 1, sums.end() - 1, wanted) -
                                    sums.begin()) -
           1;
  }

  std::span<const offer> offers_;
  /// Sums of the first so many: by yield, and then in their own best order.
  std::vector<double> costs_{0}, gains_{0}, cheapest_{0}, largest_{0};
};

} // namespace netrel::detail::planning
