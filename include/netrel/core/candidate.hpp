// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/probability.hpp>

#include <concepts>
#include <cstddef>
#include <optional>
#include <vector>

namespace netrel {

/// A link that could be built between two nodes that are there.
template <std::copyable Vertex, Scalar T>
struct candidate {
  Vertex source{};         ///< Its first end.
  Vertex target{};         ///< Its second end.
  probability<T> chance{}; ///< That it works once it is built.
  double cost = 1;         ///< Finite, and zero or more.
  /// Whether it leads one way only. By default it does if all the links of the network do.
  std::optional<bool> directed{};
  std::vector<std::size_t> groups{}; ///< The shared risks that it would be exposed to, by position.
};

} // namespace netrel
