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
  std::unique_ptr<state_rules> chosen;
  (void)((plan.node_slots() <= Rules::max_slots && (chosen = std::make_unique<Rules>(plan))) ||
         ...);
  return chosen;
}

/// Null if the schedule is wider than any state.
[[nodiscard]] inline std::unique_ptr<state_rules> choose_rules(const schedule& plan) {
  if (plan.problem().max_hops)
    return distance_rules::fits(plan) ? std::make_unique<distance_rules>(plan) : nullptr;
  if (plan.problem().is_directed())
    return narrowest_of<reachability_rules<std::uint16_t>, reachability_rules<std::uint64_t>>(plan);
  return narrowest_of<partition_rules<std::uint8_t, 1>, partition_rules<std::uint8_t, 2>,
                      partition_rules<std::uint8_t, 0>, partition_rules<std::uint16_t, 0>>(plan);
}

} // namespace netrel::detail::decomposition
