// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/cluster.hpp>
#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/decomposition/detail/certifier.hpp>

#include <optional>

namespace netrel::detail {

struct portfolio_outcome {
  stop_reason stopped = stop_reason::finished;
  std::optional<result_estimate<double>> estimate{}; ///< Empty if the bounds say as much.
};

/// The time that the certifier must leave for an estimate, in case it ends with wide bounds.
[[nodiscard]] NETREL_DECL double reserve_for_estimate(const budget& limits);

/// Shares the time between `bounds` and the estimators, until a goal or a limit of `limits` is
/// reached. Every rank samples and gets the same outcome; only the first works on its `bounds`.
[[nodiscard]] NETREL_DECL portfolio_outcome run_portfolio(decomposition::certifier& bounds,
                                                          const budget& limits,
                                                          const cluster& ranks);

} // namespace netrel::detail

#ifndef NETREL_PREBUILT
#include <netrel/analysis/detail/portfolio.ipp>
#endif
