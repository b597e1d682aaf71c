// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/distance_rules.hpp>
#include <netrel/decomposition/detail/partition_rules.hpp>
#include <netrel/decomposition/detail/reachability_rules.hpp>

#include <concepts>
#include <cstdint>
#include <memory>

namespace netrel::detail::decomposition {

/// The first of `Rules` whose states have room for the schedule's slots.
template <std::derived_from<state_rules>... Rules>
[[nodiscard]] std::unique_ptr<state_rules> narrowest_of(const schedule& plan) {
  state_rules* chosen = nullptr; // `make_unique` would compile a `unique_ptr` for each kind
  (void)((plan.node_slots() <= Rules::max_slots && (chosen = new Rules(plan)) != nullptr) || ...);
  return std::unique_ptr<state_rules>(chosen);
}

/// Null if the schedule is wider than any state.
[[nodiscard]] inline std::unique_ptr<state_rules> choose_rules(const schedule& plan) {
  if (plan.problem().max_hops)
    return std::unique_ptr<state_rules>(distance_rules::fits(plan) ? new distance_rules(plan)
                                                                   : nullptr);
  if (plan.problem().is_directed())
    return narrowest_of<reachability_rules<std::uint16_t>, reachability_rules<std::uint64_t>>(plan);
  return narrowest_of<partition_rules<std::uint8_t, 1>, partition_rules<std::uint8_t, 2>,
                      partition_rules<std::uint8_t, 0>, partition_rules<std::uint16_t, 0>>(plan);
}

} // namespace netrel::detail::decomposition
