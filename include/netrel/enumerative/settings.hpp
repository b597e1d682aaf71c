// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>

#include <cstddef>
#include <optional>

namespace netrel {

/// For `enumeration` and `probable_states`.
struct enumeration_settings {
  /// Stop with bounds after so many states.
  std::optional<std::size_t> max_states{};
};

template <Scalar T>
struct enumeration_result : result<T> {
  std::size_t states = 0; ///< How many were judged; a group judged as one counts once.
};

struct disjoint_products_settings {
  /// Use only so many of the shortest paths, and give bounds if there are more.
  std::optional<std::size_t> max_sets{};
};

enum class set_kind { paths, cuts };

struct inclusion_exclusion_settings {
  set_kind over = set_kind::paths;
  /// Use only so many paths or cuts, and give bounds if there are more.
  std::optional<std::size_t> max_sets{};
};

template <Scalar T>
struct set_sum_result : result<T> {
  std::size_t sets = 0;  ///< The minimal paths or cuts that were summed over.
  std::size_t terms = 0; ///< The products in that sum.
};

} // namespace netrel
