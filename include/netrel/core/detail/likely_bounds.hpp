// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>

#include <algorithm>

namespace netrel::detail {

/// The answer with its confidence interval, if it has one, in the place of its bounds.
[[nodiscard]] inline result<long double> likely_bounds(result<long double> answer) {
  if (const auto& sampled = answer.estimate) {
    answer.lower = std::min(std::max(sampled->lower, answer.lower), answer.reliability);
    answer.upper = std::max(std::min(sampled->upper, answer.upper), answer.reliability);
    answer.unreliability_lower = std::min(
        std::max(sampled->unreliability_lower, answer.unreliability_lower), answer.unreliability);
    answer.unreliability_upper = std::max(
        std::min(sampled->unreliability_upper, answer.unreliability_upper), answer.unreliability);
  }
  return answer;
}

} // namespace netrel::detail
