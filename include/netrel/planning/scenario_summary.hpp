// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/compensated_sum.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/core/scenario.hpp>
#include <netrel/planning/loss_figure.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

namespace netrel {

/// The answer in one scenario.
template <Scalar T>
struct scenario_outcome {
  loss_figure<T> loss{}; ///< The unreliability, or the unserved demand, if it comes about.
  T weight = T(0);       ///< The scenario's probability.
  T share = T(0);        ///< Of the risk: its weight times its loss, over the sum of all those.
};

/// How a loss is spread over scenarios.
template <Scalar T>
struct scenario_summary {
  std::vector<scenario_outcome<T>> scenarios{}; ///< In their own order.
  /// Events a year, if the weights were rates. The weighted answer is then that of one event.
  std::optional<T> total_rate{};
  /// The sum of each scenario's loss times its weight, or its rate. With rates it is thus the
  /// failures, or the demand that is cut off, in a year.
  loss_figure<T> risk{};

  /// The least loss that is not exceeded in scenarios of weight `level`: 0.5 gives the median and 1
  /// the worst case. Where scenarios are estimated so is it, with a margin from the same percentile
  /// of their intervals' ends. Takes O(n log n). Throws `input_error` unless `level` lies in [0,
  /// 1].
  [[nodiscard]] loss_figure<T> percentile(double level) const {
    if (!(level >= 0 && level <= 1))
      throw input_error("the level of a percentile must lie in [0, 1]");
    using figure = loss_figure<T>;
    if (scenarios.empty())
      return {};
    figure found = at_level(level, [](const figure& each) { return each.value; });
    if (risk.exact)
      return found;
    const auto quantile = [&](const auto& key) -> T { return key(at_level(level, key)); };
    found.lower = quantile([](const figure& each) { return each.lower; });
    found.upper = quantile([](const figure& each) { return each.upper; });
    const T low = quantile([](const figure& each) { return each.likely().lower; });
    const T high = quantile([](const figure& each) { return each.likely().upper; });
    const auto reach = [&](const T& from, const T& to) -> T {
      return std::max(T(found.value - from), T(to - found.value));
    };
    const bool is_midpoint = !found.exact && !found.estimated;
    found.exact = found.lower == found.upper;
    found.estimated = (low > found.lower || high < found.upper) &&
                      (!is_midpoint || T(T(10) * reach(low, high)) <= found.value);
    found.margin = found.estimated ? reach(low, high) : reach(found.lower, found.upper);
    return found;
  }

  /// False if the risk is so much in doubt that the shares mean nothing.
  [[nodiscard]] bool knows_shares() const { return T(T(10) * risk.margin) <= risk.value; }

  /// The `most` scenarios with the largest shares of the risk, the largest first.
  [[nodiscard]] std::vector<std::size_t> riskiest(std::size_t most) const {
    std::vector<std::size_t> order =
        falling_order([](const scenario_outcome<T>& each) -> const T& { return each.share; });
    order.resize(std::min(most, order.size()));
    return order;
  }

private:
  [[nodiscard]] std::vector<std::size_t> falling_order(const auto& key) const {
    std::vector<std::size_t> order(scenarios.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::vector<T> keys;
    keys.reserve(scenarios.size());
    for (const auto& each : scenarios)
      keys.push_back(key(each));
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
      return keys[a] != keys[b] && keys[b] < keys[a]; // fractions are slow to order
    });
    return order;
  }

  /// From the worst scenario down, because the tail is where small weights matter.
  [[nodiscard]] const loss_figure<T>& at_level(double level, const auto& key) const {
    std::vector<std::size_t> order =
        falling_order([&](const scenario_outcome<T>& each) -> T { return key(each.loss); });
    std::erase_if(order, [&](std::size_t i) { return scenarios[i].weight == T(0); });
    constexpr double rounding = 1e-15; // of a level such as 0.9
    const double tail = level < 1 ? 1 - level + rounding : 0;
    detail::compensated_sum<double> worse;
    for (const std::size_t i : order) {
      worse += detail::approximate(scenarios[i].weight);
      if (worse.value() > tail || i == order.back())
        return scenarios[i].loss;
    }
    return scenarios.front().loss;
  }
};

namespace detail::planning {

/// Takes the scenarios' losses, each from any one thread.
template <Scalar T>
class loss_sheet {
public:
  /// Until a scenario is entered, its loss may be anything up to `total`.
  loss_sheet(const scenario_set<T>& scenarios, const T& total)
      : scenarios_(&scenarios), outcomes_(scenarios.size(), {unknown_loss(total)}),
        entered_(scenarios.size()) {}

  void enter(std::size_t number, loss_figure<T> loss) {
    outcomes_[number].loss = std::move(loss);
    entered_[number] = 1;
  }

  [[nodiscard]] T weight_left_out() const {
    compensated_sum<T> weight;
    for (std::size_t i = 0; i < entered_.size(); ++i)
      if (entered_[i] == 0)
        weight += scenarios_->weight(i);
    return weight.value();
  }

  [[nodiscard]] scenario_summary<T> summary(const loss_figure<T>& weighted) && {
    compensated_sum<T> risk;
    for (std::size_t i = 0; i < outcomes_.size(); ++i) {
      scenario_outcome<T>& each = outcomes_[i];
      each.weight = scenarios_->weight(i);
      each.share = each.weight * each.loss.value;
      risk += each.share;
    }
    for (scenario_outcome<T>& each : outcomes_)
      if (risk.value() > T(0))
        each.share = T(each.share / risk.value());
    return {std::move(outcomes_), scenarios_->total_rate(),
            weighted.times(scenarios_->total_rate().value_or(T(1)))};
  }

private:
  const scenario_set<T>* scenarios_;
  std::vector<scenario_outcome<T>> outcomes_;
  std::vector<char> entered_;
};

} // namespace detail::planning
} // namespace netrel
