// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <cstdint>
#include <vector>

namespace netrel::detail::decomposition {

/// One change to every state of a sweep in place.
struct sweep_step {
  enum class action : std::uint8_t {
    merge,   ///< Joins the blocks of the two slots if the element works.
    isolate, ///< Empties the slot if the element fails. So one node takes over from another.
    mark     ///< A terminal has come to the slot.
  };

  action does = action::merge;
  std::uint8_t slot = 0;
  std::uint8_t other = 0;
  /// No terminal is still to come, so a block that ends here may hold them all.
  bool may_succeed = false;
  std::uint16_t occupied = 0; ///< One bit for each slot in use.
  id element = no_id;         ///< None if the change is certain.
};

/// A sweep over an undirected network whose only elements are its links.
struct sweep_plan {
  /// The time that a step takes over a state, in transitions.
  static constexpr double state_effort = 0.6;

  std::vector<sweep_step> steps{};
  id slots = 0;
  bool all_terminal = false;
  double peak_states = 0;       ///< As foreseen.
  double worth_threads = 16384; ///< The states of a step that repays waking them.
};

} // namespace netrel::detail::decomposition
