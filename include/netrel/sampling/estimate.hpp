// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <cstdint>

namespace netrel {

/// A quantity that was sampled. Its interval is one of confidence, not a certified bound.
struct estimate {
  double value = 0;
  double standard_error = 0; ///< Not 0 merely because all samples agreed.
  double lower = 0;          ///< The confidence interval runs from here
  double upper = 0;          ///< to here.
  std::uint64_t samples = 0;

  friend bool operator==(const estimate&, const estimate&) = default;
};

} // namespace netrel
