// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/probability.hpp>

#include <boost/assert.hpp>

#include <optional>

namespace netrel {

/// In a year of 365.25 days.
inline constexpr int hours_a_year = 8766;

/// An element that fails and is repaired, independently of the others. The default never fails.
template <Scalar T>
struct repairable {
  std::optional<T> mtbf{}; ///< The mean time from a repair to the next failure.
  T mttr = T(0);           ///< The mean time to repair, in the same unit.

  /// The share of the time that it is up, and down. Requires that the two times are not both 0.
  [[nodiscard]] probability<T> chance() const {
    BOOST_ASSERT(!mtbf || *mtbf != T(0) || mttr != T(0));
    return mtbf ? probability<T>{T(*mtbf / T(*mtbf + mttr)), T(mttr / T(*mtbf + mttr))}
                : probability<T>{};
  }
};

} // namespace netrel
