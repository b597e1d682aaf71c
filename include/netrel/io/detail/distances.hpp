// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/network.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::io {

inline constexpr double earth_radius_km = 6371.0088;
inline constexpr double radians_a_degree = std::numbers::pi / 180;

/// In km along a great circle, or else in the unit of the coordinates.
[[nodiscard]] inline double distance_between(const io::position& a, const io::position& b) {
  if (!a.geographic)
    return std::hypot(a.x - b.x, a.y - b.y);
  const double north = std::sin((a.y - b.y) * radians_a_degree / 2);
  const double east = std::sin((a.x - b.x) * radians_a_degree / 2);
  const double haversine = north * north + std::cos(a.y * radians_a_degree) *
                                               std::cos(b.y * radians_a_degree) * east * east;
  return 2 * earth_radius_km * std::asin(std::sqrt(std::clamp(haversine, 0.0, 1.0)));
}

/// Calls `visit(a, b)` with a < b for the places that are at most `reach` apart, in no set order.
/// It compares each with those in a band of that height.
inline void for_each_near_pair(const std::vector<std::optional<io::position>>& places, double reach,
                               const std::function<void(std::size_t, std::size_t)>& visit) {
  std::vector<std::pair<io::position, std::size_t>> rising;
  for (std::size_t v = 0; v < places.size(); ++v)
    if (const auto& place = places[v])
      rising.emplace_back(*place, v);
  std::ranges::sort(rising, {}, [](const auto& each) { return each.first.y; });
  constexpr double rounding = 1 + 1e-12;
  for (auto low = rising.begin(); low != rising.end(); ++low) {
    const double unit = low->first.geographic ? earth_radius_km * radians_a_degree : 1;
    for (auto high = low + 1;
         high != rising.end() && (high->first.y - low->first.y) * unit <= reach * rounding; ++high)
      if (distance_between(low->first, high->first) <= reach * rounding)
        visit(std::min(low->second, high->second), std::max(low->second, high->second));
  }
}

} // namespace netrel::detail::io
