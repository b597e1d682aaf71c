// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/strings.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// Levenshtein's distance.
[[nodiscard]] inline std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> costs(b.size() + 1);
  std::iota(costs.begin(), costs.end(), std::size_t{0});
  for (const char c : a) {
    std::size_t diagonal = costs[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (c == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(costs[j], std::min({replaced, costs[j] + 1, costs[j - 1] + 1}));
    }
  }
  return costs.back();
}

/// Up to five of `names`, those most like `wanted`, ignoring case.
[[nodiscard]] inline std::vector<std::string_view>
nearest(std::string_view wanted, const std::vector<std::string_view>& names) {
  constexpr std::size_t compared = 40; // bytes, which keeps the search linear in the names
  const std::string lower = lowercase(wanted.substr(0, compared));
  std::vector<std::pair<std::size_t, std::string_view>> ranked;
  for (const std::string_view name : names) {
    const std::string other = lowercase(name.substr(0, compared));
    const std::size_t distance = edit_distance(lower, other);
    const bool is_part = lower.size() > 2 && other.find(lower) != npos;
    ranked.emplace_back(is_part ? std::min<std::size_t>(distance, 1) : distance, name);
  }
  std::sort(ranked.begin(), ranked.end());
  ranked.erase(std::unique(ranked.begin(), ranked.end()), ranked.end());
  std::vector<std::string_view> best;
  for (const auto& [distance, name] : ranked)
    if (best.size() < 5 && distance <= ranked.front().first + 1)
      best.push_back(name);
  return best;
}

} // namespace netrel::detail::io
