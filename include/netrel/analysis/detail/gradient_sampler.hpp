// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/core/detail/problem.hpp>

#include <span>
#include <vector>

namespace netrel::detail {

/// An unbiased value, which may therefore lie outside the range of what it estimates.
struct noisy_value {
  double value = 0;
  double standard_error = 1;
};

struct sampled_gradient {
  std::vector<noisy_value> birnbaum{}; ///< By element, in one row.
  noisy_value weighted_sum{};
  /// The widest confidence margin, as a share of the largest importance.
  double precision = 1;
  stop_reason stopped = stop_reason::tolerance;
};

/// Samples the Birnbaum importance of every element at once, and their sum under `weights`, which
/// may be empty. `reliability` is the answer to `whole`, from other samples. It stops at the
/// precision of `limits` or the default one, or at a limit.
[[nodiscard]] NETREL_DECL sampled_gradient sample_gradient(const problem<double>& whole,
                                                           const noisy_value& reliability,
                                                           std::span<const double> weights,
                                                           const budget& limits);

} // namespace netrel::detail

#ifndef NETREL_PREBUILT
#include <netrel/analysis/detail/gradient_sampler.ipp>
#endif
