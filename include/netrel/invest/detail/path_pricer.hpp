// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/lightest_paths.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

/// Finds the paths whose reliability exceeds the tolls on their elements by most.
///
/// With a path's risk as the sum of -log p, its gain is exp(-risk) - toll. That is convex, so the
/// best path is a corner of the convex hull of all paths' risks and tolls, and is the lightest
/// under rate * risk + toll for some rate. A few runs of Dijkstra's algorithm therefore find it.
class path_pricer {
public:
  path_pricer(const topology& graph, const query& ask) : finder_(graph, ask) {}

  void set_chances(const std::vector<double>& chances) {
    risk_.clear();
    for (const double chance : chances)
      risk_.push_back(-std::log(chance));
    safest_ = finder_.find(risk_);
  }

  /// Empty if no path can work.
  [[nodiscard]] const element_path& safest() const noexcept { return safest_; }

  /// A good path for these tolls, from one search. Requires a path that can work.
  [[nodiscard]] element_path guess(const std::vector<double>& toll) {
    return corner_at(std::exp(-sum_over(safest_, risk_)), toll).path;
  }

  /// Some paths, among them the best of all if it gains. Requires a path that can work.
  [[nodiscard]] std::vector<element_path> best(const std::vector<double>& toll) {
    constexpr double rounding = 1e-12;
    std::vector<corner> corners{corner_at(0, toll),
                                corner_at(std::exp(-sum_over(safest_, risk_)), toll)};
    double record = std::max({0.0, corners[0].gain(), corners[1].gain()});
    std::vector<std::pair<std::size_t, std::size_t>> gaps{{0, 1}};
    while (!gaps.empty()) {
      const auto [low, high] = gaps.back();
      gaps.pop_back();
      const corner& a = corners[low];
      const corner& b = corners[high];
      if (!(a.risk > b.risk && a.rate < b.rate))
        continue;
      // What lies between two corners lies in the triangle that their supporting lines enclose.
      const double apex =
          std::clamp((b.weight(b.rate) - a.weight(a.rate)) / (b.rate - a.rate), b.risk, a.risk);
      if (std::exp(-apex) - (a.weight(a.rate) - a.rate * apex) <= record)
        continue;
      const double rate = std::clamp((b.toll - a.toll) / (a.risk - b.risk), a.rate, b.rate);
      corner found = corner_at(rate, toll);
      if (found.weight(rate) >= std::min(a.weight(rate), b.weight(rate)) * (1 - rounding))
        continue;
      record = std::max(record, found.gain());
      gaps.insert(gaps.end(), {{low, corners.size()}, {corners.size(), high}});
      corners.push_back(std::move(found));
    }
    std::vector<element_path> paths;
    paths.reserve(corners.size());
    for (corner& each : corners)
      paths.push_back(std::move(each.path));
    return paths;
  }

  [[nodiscard]] static double sum_over(const element_path& path,
                                       const std::vector<double>& amounts) noexcept {
    double sum = 0;
    for (const id element : path)
      sum += amounts[element];
    return sum;
  }

private:
  struct corner {
    double rate; ///< At which it is the lightest.
    double risk;
    double toll;
    element_path path;

    [[nodiscard]] double gain() const noexcept { return std::exp(-risk) - toll; }
    [[nodiscard]] double weight(double at) const noexcept { return at * risk + toll; }
  };

  [[nodiscard]] corner corner_at(double rate, const std::vector<double>& toll) {
    std::vector<double> weight(risk_.size());
    for (std::size_t e = 0; e < weight.size(); ++e)
      weight[e] = risk_[e] == unlimited ? unlimited : rate * risk_[e] + toll[e];
    element_path path = finder_.find(weight);
    return {rate, sum_over(path, risk_), sum_over(path, toll), std::move(path)};
  }

  lightest_paths finder_;
  std::vector<double> risk_;
  element_path safest_;
};

} // namespace netrel::detail::invest
