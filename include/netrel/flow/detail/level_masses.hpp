// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>

#include <cstddef>
#include <map>

namespace netrel::detail::flow {

/// The probability gathered at one value of the flow.
template <Scalar T>
struct level_mass {
  T decided = T(0); ///< Of states with just this flow.
  T floor = T(0);   ///< Of undecided events whose flow is at least this.
  T ceiling = T(0); ///< Of undecided events whose flow is at most this.
};

/// What a method learnt about the distribution of the maximum flow.
template <Scalar T>
struct level_masses {
  std::map<double, level_mass<T>> levels{};
  std::size_t events = 0;
  stop_reason stopped = stop_reason::finished;
};

} // namespace netrel::detail::flow
