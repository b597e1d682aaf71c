// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/enclosure.hpp>
#include <netrel/core/result.hpp>

#include <algorithm>

namespace netrel {

/// One pair's answer, smaller than a `result` because there are so many.
template <Scalar T>
struct pair_value {
  /// The value; or else the estimate, held within the bounds; or else their midpoint.
  T reliability = T(0);
  T unreliability = T(0); ///< Likewise.
  T uncertainty = T(0);   ///< Both are certainly within this of the truth; 0 if they are exact.
  /// They are within this with the confidence of `options`. Only an estimate makes it less than
  /// `uncertainty`.
  T margin = uncertainty;
};

namespace detail {

template <Scalar T>
[[nodiscard]] pair_value<T> to_pair_value(const enclosure<T>& known) {
  const T half = known.undecided / T(2);
  return {at_most_one(T(known.decided.p + half)), at_most_one(T(known.decided.q + half)), half};
}

/// The smaller side has the digits.
template <Scalar T>
[[nodiscard]] pair_value<T> to_pair_value(const result<T>& found) {
  const bool by_reliability = found.reliability < found.unreliability;
  const T& chance = by_reliability ? found.reliability : found.unreliability;
  const auto room_below = [&](const auto& range) {
    return T(chance - (by_reliability ? range.lower : range.unreliability_lower));
  };
  const auto room_above = [&](const auto& range) {
    return T((by_reliability ? range.upper : range.unreliability_upper) - chance);
  };
  pair_value<T> value{found.reliability, found.unreliability,
                      std::max(room_below(found), room_above(found))};
  if (const auto& sampled = found.estimate)
    value.margin = std::max(std::min(room_below(found), room_below(*sampled)),
                            std::min(room_above(found), room_above(*sampled)));
  return value;
}

/// The bounds that a value still tells.
template <Scalar T>
[[nodiscard]] enclosure<T> bounds_of(const pair_value<T>& value) {
  const T under_p = std::min(value.reliability, value.uncertainty);
  const T under_q = std::min(value.unreliability, value.uncertainty);
  return {{T(value.reliability - under_p), T(value.unreliability - under_q)},
          T(under_p + under_q),
          value.uncertainty == T(0)};
}

} // namespace detail
} // namespace netrel
