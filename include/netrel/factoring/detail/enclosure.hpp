// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>

#include <algorithm>
#include <string_view>

namespace netrel::detail::factoring {

/// Bounds as two probabilities, so that they combine without subtraction. By default, no knowledge.
template <Scalar T>
struct enclosure {
  probability<T> worst = never<T>();
  probability<T> best{};
  bool exact = false;

  [[nodiscard]] static enclosure exactly(const probability<T>& value) {
    return {value, value, true};
  }

  /// For heuristics and stopping rules.
  [[nodiscard]] double gap() const { return approximate(T(worst.q - best.q)); }

  /// Takes in that an independent part must work too.
  void require(const enclosure& part) {
    worst = both(worst, part.worst);
    exact = exact && part.exact;
    best = exact ? worst : both(best, part.best);
  }

  /// Goes from the value given that an element works to the value before that is known.
  void uncondition(const probability<T>& element, const enclosure& if_failed) {
    const auto mix = [&](const probability<T>& up, const probability<T>& down) {
      return probability<T>{T(element.p * up.p + element.q * down.p),
                            T(element.p * up.q + element.q * down.q)};
    };
    worst = mix(worst, if_failed.worst);
    exact = exact && if_failed.exact;
    best = exact ? worst : mix(best, if_failed.best);
  }

  /// Takes in other bounds on the same value.
  void tighten(const enclosure& other) {
    if (other.exact)
      *this = other;
    if (exact)
      return;
    worst = {std::max(worst.p, other.worst.p), std::min(worst.q, other.worst.q)};
    best = {std::min(best.p, other.best.p), std::max(best.q, other.best.q)};
  }

  [[nodiscard]] result<T> to_result(std::string_view method, stop_reason stopped) const {
    if (exact)
      return exact_result(worst, method);
    result<T> bounds = bounded_result<T>({worst.p, best.q}, T(0), method, stopped);
    // Rounding can cross bounds that meet.
    bounds.upper = std::max(bounds.lower, at_most_one(best.p));
    bounds.unreliability_upper = std::max(bounds.unreliability_lower, at_most_one(worst.q));
    bounds.reliability = T(bounds.lower + bounds.upper) / T(2);
    bounds.unreliability = T(bounds.unreliability_lower + bounds.unreliability_upper) / T(2);
    return bounds;
  }
};

} // namespace netrel::detail::factoring
