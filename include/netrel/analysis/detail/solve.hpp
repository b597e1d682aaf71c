// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/portfolio.hpp>
#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/decomposition/detail/solve.hpp>

#include <algorithm>
#include <utility>

namespace netrel::detail {

/// A scalar that a `double` estimate can be put in. A series would lose its derivatives, and a
/// fraction of built-in integers would overflow.
template <class T>
concept TakesEstimates = Scalar<T> && !TaylorSeries<T> && (!BoostRational<T> || BigRational<T>);

/// Gives certified bounds their estimate.
template <TakesEstimates T>
void add_estimate(result<T>& bounds, const result_estimate<double>& found) {
  const result_estimate<T>& kept = bounds.estimate.emplace(from_doubles<T>(found));
  bounds.reliability = std::min(std::max(kept.reliability, bounds.lower), bounds.upper);
  bounds.unreliability = std::min(std::max(kept.unreliability, bounds.unreliability_lower),
                                  bounds.unreliability_upper);
}

/// The default method on a flat problem. With several `ranks`, only the first has the answer.
template <Scalar T>
[[nodiscard]] result<T> solve(problem<T> whole, const budget& limits, const cluster& ranks = {}) {
  if constexpr (TakesEstimates<T>) {
    if (limits.given().may_sample) {
      const budget certifying =
          decomposition::limits_for<T>(limits).leaving(reserve_for_estimate(limits));
      // Ranks must all sample the same parts, so no limit cuts their reductions short.
      decomposition::solver<T> bounds(
          reduce_problem(std::move(whole), ranks.size == 1 ? limits : budget()), certifying);
      const auto [stopped, estimate] = run_portfolio(bounds, limits, ranks);
      result<T> answer = bounds.answer(stopped);
      if (estimate && !answer.exact)
        add_estimate(answer, *estimate);
      return answer;
    }
  }
  return decomposition::solve(std::move(whole), limits);
}

#ifdef NETREL_PREBUILT
extern template result<double> solve(problem<double>, const budget&, const cluster&);
extern template result<long double> solve(problem<long double>, const budget&, const cluster&);
#endif

} // namespace netrel::detail
