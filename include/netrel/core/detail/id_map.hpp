// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <boost/property_map/property_map.hpp>

#include <concepts>
#include <vector>

namespace netrel::detail {

/// A vector as a property map. Boost's algorithms take plain pointers too, but find their `get`
/// only if headers happen to be included in the right order.
template <std::copyable Value>
[[nodiscard]] auto id_map(std::vector<Value>& values) {
  return boost::make_iterator_property_map(values.data(), boost::typed_identity_property_map<id>());
}

} // namespace netrel::detail
