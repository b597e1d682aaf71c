// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/estimate.hpp>
#include <netrel/core/per_element.hpp>
#include <netrel/core/ranged_value.hpp>
#include <netrel/core/result.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace netrel {

/// The demand that is cut off on average, and each node's chance of being cut off.
template <Scalar T>
struct supply_result {
  T total_demand = T(0); ///< Of all nodes.
  /// Its bounds are certified. Its value is exact; or else the estimate, held within them; or else
  /// their midpoint, which says no more than they do.
  ranged_value<T> unserved_demand{};
  /// In the order of `vertices(g)`. A node's `reliability` is its chance of being served.
  std::vector<result<T>> nodes{};
  bool exact = false;                          ///< Nothing was left out: all bounds meet.
  stop_reason stopped = stop_reason::finished; ///< Why the work ended.
  /// What samples say of the unserved demand; empty if none were drawn.
  std::optional<netrel::estimate> estimate{};

  /// `unserved_demand`, with its bounds narrowed to the interval of the estimate if there is one.
  [[nodiscard]] ranged_value<T> likely_unserved_demand() const {
    const auto& [value, lower, upper] = unserved_demand;
    return estimate
               ? ranged_value<T>{value,
                                 std::clamp(detail::from_double<T>(estimate->lower), lower, value),
                                 std::clamp(detail::from_double<T>(estimate->upper), value, upper)}
               : unserved_demand;
  }

  /// The unserved demand over the total; 0 where there is no demand.
  [[nodiscard]] T unserved_share() const {
    return total_demand == T(0) ? T(0) : T(unserved_demand.value / total_demand);
  }
};

/// A `supply_result` with its first derivatives.
template <Scalar T>
struct supply_gradient : supply_result<T> {
  /// The unserved demand with the element down, less that with it up: the derivative by its q.
  /// Empty only for a `perfect_nodes::fixed` node. Estimates, if the result is not exact.
  per_element<std::optional<T>> birnbaum{};
};

} // namespace netrel
