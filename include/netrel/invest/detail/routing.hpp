// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/pacer.hpp>
#include <netrel/invest/detail/lightest_paths.hpp>
#include <netrel/invest/status.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

// Flows on fixed paths, and the capacity that they need. Vectors are by element.
namespace netrel::detail::invest {

using chance_list = std::vector<probability<double>>;

/// The relative error that rounding alone may give a sum of costs or of flows.
inline constexpr double rounding_slack = 1e-12;
/// Figures that differ by less than this share are too close for the solvers to rank.
inline constexpr double solver_noise = 1e-9;
/// A plan is called optimal if no other can be better by more than this share.
inline constexpr double optimality_gap = 1e-7;

/// The capacity that there is, and that which is for sale.
struct capacity_supply {
  /// The most that money buys, so that sums of it do not overflow.
  static constexpr double largest = 1e300;

  std::vector<double> present{};
  std::vector<double> price{};
  std::vector<double> room{}; ///< The most that may be added; 0 if it is not for sale.

  [[nodiscard]] static capacity_supply fixed(const std::vector<double>& capacity) {
    const std::vector<double> none(capacity.size());
    return {capacity, none, none};
  }

  [[nodiscard]] id size() const noexcept { return count(present); }

  [[nodiscard]] bool sells_any() const noexcept {
    return std::any_of(room.begin(), room.end(), [](double most) { return most > 0; });
  }

  /// What all of `money` would add to one element.
  [[nodiscard]] double most_added(id e, double money) const noexcept {
    return price[e] == 0 ? room[e] : std::min({room[e], money / price[e], largest});
  }

  /// The capacity that the element would then have.
  [[nodiscard]] double attainable(id e, double money) const noexcept {
    return present[e] + most_added(e, money);
  }

  [[nodiscard]] double cost(const std::vector<double>& added) const noexcept {
    double sum = 0;
    for (id e = 0; e < count(added); ++e)
      sum += added[e] > 0 ? added[e] * price[e] : 0;
    return sum;
  }
};

struct route {
  element_path path{};
  double flow = 0;
  double reliability = 0;
};

struct routing {
  solver_status status = solver_status::optimal;
  double value = 0; ///< The sum of each route's flow times its reliability.
  std::vector<route> routes{};
  std::vector<double> added{}; ///< The capacity to buy. Empty if there are no routes.

  /// The flow through each element.
  [[nodiscard]] std::vector<double> loads(std::size_t elements) const {
    std::vector<double> load(elements);
    for (const route& used : routes)
      for (const id element : used.path)
        load[element] += used.flow;
    return load;
  }

  /// Cuts the flows down until they fit `present` and `added`, and sums their value.
  void fit_to(const std::vector<double>& present) {
    const std::vector<double> load = loads(present.size());
    value = 0;
    for (route& used : routes) {
      double share = 1;
      for (const id e : used.path)
        share = std::min(share, (present[e] + added[e]) / load[e]);
      used.flow *= share < 1 - rounding_slack ? share : 1;
      value += used.flow * used.reliability;
    }
    std::erase_if(routes, [](const route& used) { return used.flow == 0; });
  }
};

/// Every path from a source to a sink. Nothing if there are more than `most`, or at a limit.
[[nodiscard]] inline std::optional<std::vector<element_path>>
all_paths(const topology& graph, const query& ask, std::size_t most, const budget& limits) {
  simple_paths lister(graph, ask, path_kind::any);
  pacer pace(limits);
  std::vector<element_path> paths;
  while (const element_path* path = lister.next([&] { return !pace.exhausted(); })) {
    if (paths.size() == most)
      return std::nullopt;
    paths.push_back(*path);
  }
  return pace.exhausted() ? std::nullopt : std::optional(std::move(paths));
}

} // namespace netrel::detail::invest
