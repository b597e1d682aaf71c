// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <concepts>
#include <vector>

namespace netrel {

/// One value for each link, node and shared risk, in the order in which the graph and the failure
/// model list them.
template <std::movable Value>
struct per_element {
  std::vector<Value> links{};  ///< In the order of `edges(g)`.
  std::vector<Value> nodes{};  ///< In the order of `vertices(g)`.
  std::vector<Value> groups{}; ///< In the order of the shared risks.
};

} // namespace netrel
