// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/supply_analysis.hpp>
#include <netrel/planning/scenario_summary.hpp>

namespace netrel {

/// The weighted answer about supply over scenarios, and the unserved demand in each. For its
/// importance, an element is set up or down in every scenario.
template <Scalar T>
struct scenarios_supply : supply_analysis<T>, scenario_summary<T> {};

} // namespace netrel
