// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/reliability.hpp>
#include <netrel/core/detail/in_long_doubles.hpp>
#include <netrel/report/detail/gather/gathering.hpp>

#include <concepts>
#include <vector>

namespace netrel::detail::report {

/// The answer and, unless it is exact, the moments when its bounds moved.
template <std::floating_point T>
void gather_answer(gathering<T>& work, const budget& limits) {
  std::vector<netrel::report::bounds_at> moments;
  const auto record = [&](long double lower, long double upper) {
    constexpr long double clearly_less = 0.99L;
    if (upper - lower <
        (moments.empty() ? 1 : clearly_less * (moments.back().upper - moments.back().lower)))
      moments.push_back({limits.elapsed().count(), lower, upper});
  };
  netrel::options watched = limits.rest();
  watched.on_progress = [&](const progress& now) {
    record(now.unreliability_lower, now.unreliability_upper);
    limits.report(now);
  };
  const result<T> found = solve(work.whole, budget(watched));
  record(found.unreliability_lower, found.unreliability_upper);

  netrel::report::content& page = work.page;
  page.answer = in_long_doubles(found);
  page.tolerance = watched.tolerance;
  page.relative_tolerance = watched.relative_tolerance;
  if (!found.exact)
    page.convergence = moments;
}

} // namespace netrel::detail::report
