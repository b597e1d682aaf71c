// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/amounts.hpp>

#include <concepts>
#include <type_traits>
#include <utility>
#include <vector>

namespace netrel {

/// A budget, and the prices of what it can buy. What has no price, or an infinite one, is not for
/// sale. A price is one number for every link and node, or a property map for the links, or a
/// `links_and_nodes`:
///
///     netrel::funds(2000).with_step_cost(400).with_capacity_cost(get(&Link::price, g))
template <std::copy_constructible Step = double, std::copy_constructible Capacity = double>
struct funds {
  /// By default nothing is for sale.
  explicit funds(double money, Step step = detail::flow::unlimited,
                 Capacity capacity = detail::flow::unlimited)
      : budget(money), step_cost(std::move(step)), capacity_cost(std::move(capacity)) {}

  /// The price of adding 0.1 to the probability that an element works.
  template <std::copy_constructible Price>
  [[nodiscard]] auto with_step_cost(Price price) const {
    return funds<Price, Capacity>(budget, std::move(price), capacity_cost);
  }

  /// The price of one more unit of capacity.
  template <std::copy_constructible Price>
  [[nodiscard]] auto with_capacity_cost(Price price) const {
    return funds<Step, Price>(budget, step_cost, std::move(price));
  }

  double budget;          ///< The most to spend.
  Step step_cost;         ///< The price of 0.1 of probability.
  Capacity capacity_cost; ///< The price of a unit of capacity.
};

namespace detail {

template <class P, class G>
concept PriceFor = std::is_arithmetic_v<P> || AmountsFor<P, G>;

} // namespace detail

/// A `funds` whose prices fit graph type `G`.
template <class F, class G>
concept FundsFor =
    detail::PriceFor<decltype(F::step_cost), G> && detail::PriceFor<decltype(F::capacity_cost), G>;

namespace detail::invest {

template <Graph G, PriceFor<G> P>
[[nodiscard]] std::vector<double> read_prices(const indexed_graph<G>& index, const P& price,
                                              const char* what) {
  if constexpr (std::is_arithmetic_v<P>)
    return flow::read_amounts(index, links_and_nodes(uniform(price), uniform(price)), what);
  else
    return flow::read_amounts(index, price, what);
}

} // namespace detail::invest
} // namespace netrel
