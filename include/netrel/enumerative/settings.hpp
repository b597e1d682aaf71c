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
  /// Refuse a size that is too large to finish even under a time limit, which is then a safeguard.
  bool refuse_large = false;
};

/// The answer of `enumeration` and `probable_states`.
template <Scalar T>
struct enumeration_result : result<T> {
  std::size_t states = 0; ///< How many were judged; a group judged as one counts once.
};

/// For `disjoint_products`.
struct disjoint_products_settings {
  /// Use only so many of the shortest paths, and give bounds if there are more.
  std::optional<std::size_t> max_sets{};
  bool refuse_large = false; ///< As in `enumeration_settings`.
};

/// The minimal sets that a sum runs over.
enum class set_kind {
  paths, ///< The sum is the reliability.
  cuts   ///< The sum is the unreliability.
};

/// For `inclusion_exclusion`.
struct inclusion_exclusion_settings {
  set_kind over = set_kind::paths; ///< The sets to sum over.
  /// Use only so many paths or cuts, and give bounds if there are more.
  std::optional<std::size_t> max_sets{};
  bool refuse_large = false; ///< As in `enumeration_settings`.
};

/// The answer of `disjoint_products` and `inclusion_exclusion`.
template <Scalar T>
struct set_sum_result : result<T> {
  std::size_t sets = 0;  ///< The minimal paths or cuts that were summed over.
  std::size_t terms = 0; ///< The products in that sum.
};

} // namespace netrel
