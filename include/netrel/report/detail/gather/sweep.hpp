// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/reliability.hpp>
#include <netrel/report/detail/gather/gathering.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <vector>

namespace netrel::detail::report {

/// Evenly spaced on a logarithmic axis, from below the network's own typical link to near 1.
[[nodiscard]] inline std::vector<long double>
sweep_points(const std::vector<netrel::report::link>& links, int per_decade) {
  constexpr double fewest_decades = 4;
  constexpr double most_decades = 16;
  constexpr double nearly_whole = 0.01;
  double logarithms = 0;
  double failing = 0;
  for (const netrel::report::link& l : links)
    if (l.failure_probability > 0) {
      logarithms -= std::log10(l.failure_probability);
      failing += 1;
    }
  const double typical = failing > 0 ? std::ceil(logarithms / failing - nearly_whole) : 0;
  const auto decades = static_cast<int>(std::clamp(typical + 1, fewest_decades, most_decades));
  std::vector<long double> points;
  for (int i = decades * per_decade; i > 0; --i)
    points.push_back(std::pow(10.0L, -static_cast<long double>(i) / per_decade));
  return points;
}

/// Worse links never help, so each point's bounds also hold for its neighbours on one side.
inline void tighten_by_neighbours(std::vector<netrel::report::bounds_at>& curve) {
  for (std::size_t i = 1; i < curve.size(); ++i)
    curve[i].lower = std::max(curve[i].lower, curve[i - 1].lower);
  for (std::size_t i = curve.size(); i-- > 1;)
    curve[i - 1].upper = std::min(curve[i - 1].upper, curve[i].upper);
}

/// The unreliability if all links had one failure probability. A truncated model is close only near
/// its own probabilities, so without an exact one each point is solved.
template <std::floating_point T>
void gather_sweep(gathering<T>& work, const budget& limits) {
  constexpr double finer_than_the_chart = 0.02;
  const bool has_exact_model = work.compiled && work.compiled->exact();
  const std::vector<long double> points = sweep_points(work.page.links, has_exact_model ? 4 : 2);
  std::vector<netrel::report::bounds_at>& curve = work.page.sweep;
  problem<T> changed = work.whole;
  for (const long double q : points) {
    if (limits.exhausted()) {
      work.page.notes.emplace_back("A limit cut short the curve for better or worse links.");
      break;
    }
    changed.net.chances.links.assign(work.page.links.size(), fails_with(static_cast<T>(q)));
    netrel::options each = limits.rest(1 / static_cast<double>(points.size() - curve.size()));
    each.tolerance = 0;
    each.relative_tolerance = finer_than_the_chart;
    each.precision = finer_than_the_chart;
    const result<T> found = has_exact_model ? work.compiled->evaluate(changed.net.chances)
                                            : solve(changed, budget(each));
    curve.push_back({static_cast<double>(q), found.unreliability_lower, found.unreliability_upper});
    if (const auto& sampled = found.estimate)
      work.page.sweep_estimates.push_back(
          {static_cast<double>(q), found.unreliability,
           std::clamp(sampled->unreliability_lower, found.unreliability_lower, found.unreliability),
           std::clamp(sampled->unreliability_upper, found.unreliability,
                      found.unreliability_upper)});
  }
  if (!has_exact_model)
    tighten_by_neighbours(curve);
}

} // namespace netrel::detail::report
