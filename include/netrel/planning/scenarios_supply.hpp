// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/supply_result.hpp>
#include <netrel/core/per_element.hpp>
#include <netrel/planning/scenario_summary.hpp>

namespace netrel {

/// The weighted answer about supply over scenarios, and the unserved demand in each.
template <Scalar T>
struct scenarios_supply : supply_result<T>, scenario_summary<T> {
  /// The unserved demand with the element down in every scenario, less that with it up. Empty
  /// unless it was asked for and a scenario was done; estimates, if the result is not exact.
  per_element<T> birnbaum{};
  /// Likewise, the unserved demand less that with the element up: the gain from making it perfect.
  per_element<T> improvement_potential{};
};

} // namespace netrel
