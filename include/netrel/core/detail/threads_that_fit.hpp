// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>

#include <algorithm>
#include <cstddef>

namespace netrel::detail {

/// How many threads can each have `bytes_each`. Throws `limit_error` if not even one can.
[[nodiscard]] inline unsigned threads_that_fit(const budget& limits, std::size_t bytes_each) {
  const std::size_t fit = limits.memory_limit() / std::max<std::size_t>(bytes_each, 1);
  if (fit == 0)
    throw limits.stopped("sampling this network", stop_reason::memory_limit);
  return static_cast<unsigned>(std::min<std::size_t>(fit, limits.threads()));
}

} // namespace netrel::detail
