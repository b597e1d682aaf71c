// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <boost/assert.hpp>

#include <cmath>
#include <span>
#include <vector>

namespace netrel::detail::analysis {

/// Demands as whole numbers of a decimal unit, twelve digits below one loss. Their sums are then
/// the same in any order, and 0.1 and 0.2 together reach 0.3.
struct loss_units {
  std::vector<word> amounts{}; ///< By node. None is more than the loss itself.
  word threshold = 0;          ///< A sum of at least this counts as the loss. It is under 2^40.
  word total = 0;

  /// Requires a finite `loss` above 0.
  loss_units(std::span<const double> demands, double loss) {
    BOOST_ASSERT(loss > 0 && std::isfinite(loss));
    constexpr double digits = 1e11;
    const double decade = std::pow(10.0, std::floor(std::log10(loss)));
    double rounding = 1;
    const auto in_units = [&](double amount) {
      const double units = amount / decade * digits;
      rounding += std::abs(units - std::round(units));
      return static_cast<word>(std::round(units));
    };
    const word whole = in_units(loss);
    for (const double demand : demands)
      total += amounts.emplace_back(demand < loss ? in_units(demand) : whole);
    threshold = whole - static_cast<word>(rounding);
  }

  [[nodiscard]] word of(std::span<const id> nodes) const noexcept {
    word sum = 0;
    for (const id node : nodes)
      sum += amounts[node];
    return sum;
  }
};

} // namespace netrel::detail::analysis
