#pragma once

#include "support/oracle.hpp"

#include <netrel/core/result.hpp>

namespace netrel::test {

/// Whether both pairs of bounds hold, agree with each other, and meet if they claim to.
[[nodiscard]] inline bool brackets(const result<rational>& found, const rational& truth) {
  return found.lower <= truth && truth <= found.upper &&
         found.lower + found.unreliability_upper == 1 &&
         found.upper + found.unreliability_lower == 1 &&
         (!found.exact || found.lower == found.upper);
}

[[nodiscard]] inline bool is_exactly(const result<rational>& found, const rational& truth) {
  return found.exact && found.reliability == truth && brackets(found, truth);
}

} // namespace netrel::test
