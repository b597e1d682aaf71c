// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <string_view>

// Bounds on a probability, as three masses that combine without subtraction.
namespace netrel::detail {

/// What is known of a probability: at least `decided.p` succeeds, at least `decided.q` fails, and
/// at most `undecided` is left. By default, nothing is known.
template <Scalar T>
struct enclosure {
  /// More roundings than any sum has been through.
  static constexpr std::size_t many_roundings = std::size_t{1} << 26U;

  probability<T> decided{T(0), T(0)};
  T undecided = T(1);
  bool exact = false;

  [[nodiscard]] static enclosure exactly(const probability<T>& value) {
    return {value, T(0), true};
  }

  /// `at_most` bounds the undecided mass. So does the complement of what is decided, which is
  /// sharper where much is left, and in exact arithmetic always. That complement may have been
  /// rounded so many times.
  [[nodiscard]] static enclosure partly(const probability<T>& decided, const T& at_most,
                                        std::size_t roundings = many_roundings) {
    const T rest = T(T(1) - decided.p) - decided.q;
    if constexpr (ExactScalar<T>) {
      return {decided, rest, false};
    } else {
      const T rounding = from_double<T>(static_cast<double>(roundings)) * epsilon_of<T>();
      return {decided, std::min(at_most, T(std::max(rest, T(0)) + rounding)), false};
    }
  }

  /// From a pessimistic value and an optimistic one. The gap is taken between the smaller pair of
  /// bounds, where rounding hides less of it.
  [[nodiscard]] static enclosure between(const probability<T>& worst, const probability<T>& best) {
    const bool by_reliability = best.p < worst.q;
    const T& upper = by_reliability ? best.p : worst.q;
    const T gap = upper - (by_reliability ? worst.p : best.q);
    const T rounding = epsilon_of<T>() * upper;
    return {{worst.p, best.q}, T(std::max(gap, T(0)) + rounding), false};
  }

  /// The inverse of `to_result`.
  [[nodiscard]] static enclosure of(const result<T>& bounds) {
    return bounds.exact ? exactly({bounds.reliability, bounds.unreliability})
                        : between({bounds.lower, bounds.unreliability_upper},
                                  {bounds.upper, bounds.unreliability_lower});
  }

  /// What follows for a probability that is no greater than this one.
  [[nodiscard]] enclosure or_less() const {
    return {{T(0), decided.q}, T(decided.p + undecided), false};
  }

  /// For heuristics and stopping rules.
  [[nodiscard]] double gap() const { return approximate(undecided); }
};

/// An upper bound on a mass that was summed in `double`, for `enclosure::partly`. A float may not
/// reach as low as a double, and an exact scalar finds its gap by subtraction.
template <Scalar T>
[[nodiscard]] T mass_at_most([[maybe_unused]] double mass) {
  if constexpr (ExactScalar<T>)
    return T(1);
  else
    return std::max(from_double<T>(std::min(mass, 1.0)), T(std::numeric_limits<T>::min()));
}

/// Both of two independent parts work.
template <Scalar T>
[[nodiscard]] enclosure<T> both_enclosed(const enclosure<T>& a, const enclosure<T>& b) {
  if (a.exact && b.exact)
    return enclosure<T>::exactly(both(a.decided, b.decided));
  // 1 - q errs by a unit in the last place of 1, but only as a factor of another failure term.
  const T a_may_work = a.exact ? a.decided.p : T(T(1) - a.decided.q);
  const T b_may_work = std::min(T(b.decided.p + b.undecided), T(1));
  return {{T(a.decided.p * b.decided.p), T(a.decided.q + T(a_may_work * b.decided.q))},
          T(T(a.undecided * b_may_work) + T(a.decided.p * b.undecided)),
          false};
}

/// The law of total probability, over whether one element works.
template <Scalar T>
[[nodiscard]] enclosure<T> unconditioned(const probability<T>& element, const enclosure<T>& if_up,
                                         const enclosure<T>& if_down) {
  const auto mix = [&](const T& up, const T& down) {
    return T(T(element.p * up) + T(element.q * down));
  };
  const bool exact = if_up.exact && if_down.exact;
  return {{mix(if_up.decided.p, if_down.decided.p), mix(if_up.decided.q, if_down.decided.q)},
          exact ? T(0) : mix(if_up.undecided, if_down.undecided),
          exact};
}

/// Combines two accounts of the same probability.
template <Scalar T>
[[nodiscard]] enclosure<T> tighter(const enclosure<T>& a, const enclosure<T>& b) {
  if (a.exact || b.exact)
    return a.exact ? a : b;
  const probability<T> decided{std::max(a.decided.p, b.decided.p),
                               std::max(a.decided.q, b.decided.q)};
  // What the other has decided is no longer open. Only the smaller side has the digits to tell.
  const auto side = decided.p < decided.q ? &probability<T>::p : &probability<T>::q;
  const T rounding = epsilon_of<T>() * decided.*side;
  const auto left_of = [&](const enclosure<T>& x) {
    const T left = x.undecided - T(decided.*side - x.decided.*side);
    return std::min(x.undecided, T(std::max(left, T(0)) + rounding));
  };
  return enclosure<T>::partly(decided, std::min(left_of(a), left_of(b)));
}

template <Scalar T>
[[nodiscard]] result<T> to_result(const enclosure<T>& known, std::string_view method,
                                  stop_reason stopped) {
  return known.exact ? exact_result(known.decided, method)
                     : bounded_result(known.decided, known.undecided, method, stopped);
}

} // namespace netrel::detail
