// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/random.hpp>
#include <netrel/invest/detail/probability_models.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <set>
#include <vector>

// Where the local searches begin.
namespace netrel::detail::invest {

/// Adds to `plan` what makes the product of these elements' probabilities greatest, for `money`.
/// At that optimum each element that is raised, and not to 1, has the same probability times price.
[[nodiscard]] inline rises strengthen(const investment_problem& instance, const rises& plan,
                                      const std::vector<id>& elements, double money) {
  rises filled = plan;
  const auto fill_to = [&](double level) {
    double cost = 0;
    for (const id e : elements)
      if (instance.sells_rise(e)) {
        const probability<double>& chance = instance.chances[e];
        const double wanted = level / instance.rise_price[e] - chance.p;
        filled[e] =
            level >= instance.rise_price[e] ? chance.q : std::clamp(wanted, plan[e], chance.q);
        cost += instance.cost(e, filled[e] - plan[e]);
      }
    return cost;
  };
  double low = 0;
  double high = 0;
  for (const id e : elements)
    high = std::max(high, instance.sells_rise(e) ? instance.rise_price[e] : 0);
  if (fill_to(high) <= money * (1 + rounding_slack / 2))
    return filled;
  constexpr int most_halvings = 256; // prices may lie many powers of ten apart
  for (int halving = 0; halving < most_halvings; ++halving) {
    const double middle = std::midpoint(low, high);
    if (middle == low || middle == high)
      break;
    (fill_to(middle) <= money ? low : high) = middle;
  }
  fill_to(low);
  return filled;
}

/// Paths that are good for the money: each is lightest at some rate of exchange between money and
/// the logarithm of reliability, with weights shaken so that they differ.
[[nodiscard]] inline std::set<element_path> bargain_paths(const investment_problem& instance,
                                                          const budget& limits) {
  constexpr std::size_t tries = 96;
  constexpr std::size_t rates = 12;
  constexpr double shake = 3; // the greatest logarithm of a weight's factor
  lightest_paths finder(instance.graph(), instance.base.ask);
  const chance_list chances = instance.raised(instance.free_rises());
  std::set<element_path> paths;
  std::vector<double> weight(instance.size());
  for (std::size_t attempt = 0; attempt < tries && !limits.exhausted(); ++attempt) {
    random_stream random(instance.settings.seed, attempt);
    for (id e = 0; e < instance.size(); ++e) {
      weight[e] = -std::log(chances[e].p);
      if (instance.sells_rise(e) && instance.money > 0) {
        const double rate = std::ldexp(instance.rise_price[e] / instance.money,
                                       2 - 2 * static_cast<int>(attempt % rates));
        const double best = std::clamp(1 / rate, chances[e].p, 1.0);
        weight[e] = rate * (best - chances[e].p) - std::log(best);
      }
      weight[e] *= attempt < rates ? 1 : std::exp(shake * random.unit());
    }
    paths.insert(finder.find(weight));
  }
  paths.erase(element_path{});
  return paths;
}

/// Sets of elements that a start may put its money on: all the paths if they are few, or else good
/// ones; for other questions, sets drawn at random.
[[nodiscard]] inline std::vector<std::vector<id>>
targets_for_money(const investment_problem& instance, const budget& limits) {
  std::set<std::vector<id>> sets;
  const auto keep = [&](std::vector<id> elements) {
    std::erase_if(elements, [&](id e) { return !instance.sells_rise(e); });
    std::sort(elements.begin(), elements.end());
    sets.insert(elements);
  };
  if (flow::is_about_paths(instance.base.ask)) {
    constexpr std::size_t few = 256;
    if (const auto paths = all_paths(instance.graph(), instance.base.ask, few, limits)) {
      for (const element_path& path : *paths)
        keep(path);
    } else {
      for (const element_path& path : bargain_paths(instance, limits))
        keep(path);
    }
  } else {
    constexpr std::size_t draws = 32;
    for (std::size_t draw = 0; draw < draws; ++draw) {
      random_stream random(instance.settings.seed, draw);
      const double share = random.unit();
      std::vector<id> elements;
      for (id e = 0; e < instance.size(); ++e)
        if (random.unit() < share)
          elements.push_back(e);
      keep(elements);
    }
  }
  sets.erase(std::vector<id>{});
  return {sets.begin(), sets.end()};
}

/// The plans of the paper's heuristics: Jain and Gopal's, with all of the budget and, if the rest
/// can buy capacity, with each tenth of it as in Relmax; and the cheapest perfect path.
[[nodiscard]] inline std::vector<rises> heuristic_plans(const investment_problem& instance,
                                                        bool for_flow, const budget& limits) {
  std::vector<rises> plans{instance.free_rises()};
  if (!flow::is_about_paths(instance.base.ask))
    return plans;
  if (decision perfect = buy_perfect_path(instance); perfect.status == solver_status::optimal) {
    for (id e = 0; e < instance.size(); ++e)
      perfect.rise[e] = std::max(perfect.rise[e], plans.front()[e]);
    plans.push_back(perfect.rise);
  }
  constexpr std::size_t most_paths = 100'000;
  jain_gopal_settings counting = instance.settings.index;
  counting.max_paths = std::min(counting.max_paths, most_paths);
  std::vector<double> index;
  try {
    index = flow::jain_gopal_indices(instance.graph(), instance.base.ask, instance.chances, limits,
                                     counting);
  } catch (const limit_error&) {
    return plans;
  }
  for (int tenths = for_flow ? 1 : 10; tenths <= 10; ++tenths)
    plans.push_back(buy_by_index(instance, index, instance.money / 10 * tenths, limits).rise);
  return plans;
}

} // namespace netrel::detail::invest
