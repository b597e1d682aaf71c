// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <concepts>
#include <vector>

namespace netrel {

/// One value for each link, node and shared risk, in the order in which the graph and the failure
/// model list them.
template <std::movable Value>
struct per_element {
  std::vector<Value> links{};
  std::vector<Value> nodes{};
  std::vector<Value> groups{};
};

} // namespace netrel
