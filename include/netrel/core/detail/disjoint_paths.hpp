// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/probability.hpp>

#include <concepts>

// The bound from paths that share no element that can fail, and so are independent. With p and q
// exchanged it is the bound from disjoint cuts. How the paths are chosen is the caller's affair.
namespace netrel::detail {

/// The chance that every step works, where `chance_of(step)` is that of one.
template <Semiring T, class Steps, class Chance>
[[nodiscard]] probability<T> chance_of_path(const Steps& steps, Chance chance_of) {
  probability<T> all;
  for (const auto& step : steps)
    all = both(all, chance_of(step));
  return all;
}

/// The chance that one of some disjoint paths works. `next_path()` gives the steps of the next that
/// can fail, as an optional range, or nothing at the end. A path with no such steps ends the list.
template <Semiring T, std::invocable Next, class Chance>
[[nodiscard]] probability<T> chance_of_disjoint_paths(Next next_path, Chance chance_of) {
  probability<T> some = never<T>();
  while (const auto path = next_path()) {
    some = either(some, chance_of_path<T>(*path, chance_of));
    if (path->empty())
      break;
  }
  return some;
}

} // namespace netrel::detail
