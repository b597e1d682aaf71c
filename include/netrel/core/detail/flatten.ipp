// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/flatten.hpp>

#include <array>
#include <cstdio>
#include <string>

namespace netrel::detail {

void reject_probability(const std::string& name, double p, double q, bool ranges_hold) {
  std::array<char, 96> values{};
  // NOLINTNEXTLINE(*-vararg): a string stream would be the heaviest header that the core includes
  (void)std::snprintf(values.data(), values.size(), " works with probability %g and fails with %g",
                      p, q);
  throw invalid_probability(
      name + values.data() +
      (ranges_hold ? ", which do not add up to 1" : "; each must lie in [0, 1]"));
}

} // namespace netrel::detail
