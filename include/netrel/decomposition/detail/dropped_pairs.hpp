// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace netrel::detail::decomposition {

/// Covers the rounding of the masses, products and sums behind a dropped probability.
inline constexpr double dropped_rounding_allowance = 1 + 1e-7;

/// The pairs that one truncated join left out, kept so that their probability can be summed for
/// any other chances. 1 - p - q would drown it in rounding.
struct dropped_pairs {
  /// A left key misses the right keys from position `first` to the end of their group.
  struct tail {
    id left;
    id first;
  };

  /// A condition that neither table owns, and so is in neither's weights.
  struct outer_condition {
    id element;
    bool on_left;
    std::vector<bool> down; ///< By key.
  };

  std::vector<tail> tails{};
  std::vector<id> rights{};
  std::vector<id> group_starts{};
  std::vector<outer_condition> conditions{};

  /// For each position in `rights`, the mass from there to the end of its group.
  [[nodiscard]] std::vector<double> tail_masses(const std::vector<double>& right) const {
    std::vector<double> from_here(rights.size());
    for (std::size_t g = 1; g < group_starts.size(); ++g) {
      double sum = 0;
      for (id at = group_starts[g]; at-- > group_starts[g - 1];)
        from_here[at] = sum += right[rights[at]];
    }
    return from_here;
  }

  /// At least their probability, given the weights of the two tables, which it overwrites.
  [[nodiscard]] double mass(std::vector<double>& left, std::vector<double>& right,
                            std::span<const probability<double>> chances) const {
    for (const outer_condition& each : conditions) {
      std::vector<double>& masses = each.on_left ? left : right;
      for (std::size_t key = 0; key < masses.size(); ++key)
        masses[key] *= each.down[key] ? chances[each.element].q : chances[each.element].p;
    }
    const std::vector<double> from_here = tail_masses(right);
    double total = 0;
    for (const tail each : tails) // the least double covers a product that underflows
      total += left[each.left] * from_here[each.first] + std::numeric_limits<double>::min();
    return total * dropped_rounding_allowance;
  }
};

} // namespace netrel::detail::decomposition
