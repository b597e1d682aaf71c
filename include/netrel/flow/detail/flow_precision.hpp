// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/amounts.hpp>
#include <netrel/flow/result.hpp>
#include <netrel/flow/settings.hpp>

#include <algorithm>

namespace netrel::detail::flow {

/// The shares that the figures are to be within, plus or minus. 0 asks nothing of a figure.
struct flow_precision {
  double of_flow = 0;
  double of_chance = 0; ///< Of the smaller of the chances of meeting the demand and falling short.

  /// What `flow_distribution` aims at, where `asked` is `options::precision`.
  [[nodiscard]] static flow_precision of(double asked, bool has_demand) noexcept {
    const double of_demand = asked > 0 ? asked : usual_demand_precision;
    return {asked > 0 ? asked : usual_flow_precision, has_demand ? of_demand : 0};
  }

  /// How many times too wide the worst interval is. The precision is met at 1 or less.
  [[nodiscard]] double excess(const flow_estimate& found) const noexcept {
    const estimate& meets = found.demand_reliability;
    const estimate& falls_short = found.demand_unreliability;
    return std::max(excess(found.expected_flow, of_flow),
                    excess(meets.upper < falls_short.upper ? meets : falls_short, of_chance));
  }

private:
  [[nodiscard]] static double excess(const estimate& figure, double share) noexcept {
    if (share == 0 || figure.upper <= figure.lower)
      return 0;
    const double margin = std::max(figure.upper - figure.value, figure.value - figure.lower);
    return figure.lower > 0 ? margin / (share * figure.lower) : unlimited;
  }
};

} // namespace netrel::detail::flow
