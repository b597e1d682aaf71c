// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/supply_circuit.hpp>
#include <netrel/analysis/supply_result.hpp>
#include <netrel/core/detail/compensated_sum.hpp>
#include <netrel/decomposition/detail/run.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

// From the answers of the nodes to the unserved demand.
namespace netrel::detail {

template <Scalar T>
[[nodiscard]] T sum_of(const std::vector<T>& amounts) {
  compensated_sum<T> sum;
  for (const T& amount : amounts)
    sum += amount;
  return sum.value();
}

/// The demand that is served, cut off and undecided. It is an `enclosure` in all but its scale.
template <Scalar T>
[[nodiscard]] enclosure<T> sum_by_demand(const service<T>& known, const std::vector<T>& demands) {
  compensated_sum<T> served;
  compensated_sum<T> unserved;
  bool exact = true;
  for (std::size_t v = 0; v < demands.size(); ++v) {
    served += T(demands[v] * known.nodes[v].decided.p);
    unserved += T(demands[v] * known.nodes[v].decided.q);
    exact = exact && known.nodes[v].exact;
  }
  return {{served.value(), unserved.value()}, exact ? T(0) : known.undecided_demand, exact};
}

/// The same as shares of all demand, to which the goals of `options` apply.
template <Scalar T>
[[nodiscard]] enclosure<double> mean_by_demand(const service<T>& known,
                                               const std::vector<T>& demands) {
  const enclosure<T> sum = sum_by_demand(known, demands);
  const T total = sum_of(demands);
  if (total == T(0))
    return {{1, 0}, 0, sum.exact};
  const auto share = [&](const T& part) { return approximate(T(part / total)); };
  return {{share(sum.decided.p), share(sum.decided.q)}, share(sum.undecided), sum.exact};
}

template <Scalar T>
[[nodiscard]] supply_result<T>
to_supply_result(const service<T>& known, const std::vector<T>& demands, stop_reason stopped) {
  const enclosure<T> sum = sum_by_demand(known, demands);
  supply_result<T> found{.total_demand = sum_of(demands),
                         .exact = sum.exact,
                         .stopped = sum.exact ? stop_reason::finished : stopped};
  const T lower = std::min(found.total_demand, sum.decided.q);
  const T upper = std::min(found.total_demand, T(lower + sum.undecided));
  found.unserved_demand = {T(lower + T(T(upper - lower) / T(2))), lower, upper};
  found.nodes.reserve(known.nodes.size());
  for (const enclosure<T>& node : known.nodes)
    found.nodes.push_back(to_result(node, "decomposition", stopped));
  return found;
}

/// The most transitions to give to an exact run, where bounds would do in its place.
[[nodiscard]] inline double work_worth_exactness(const budget& limits) {
  constexpr double cheap_enough = 5e7;
  const double in_time = limits.seconds_left() / 4 * decomposition::transitions_a_second;
  return limits.accepts_bounds() ? std::min(cheap_enough, in_time) : in_time;
}

} // namespace netrel::detail
