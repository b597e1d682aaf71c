// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/probability.hpp>

#include <limits>
#include <optional>

// The arithmetic of the polygon-to-chain reductions (Satyanarayana and Wood, 1985).
//
// A chain whose inner nodes are terminals survives with no link down, or with one: the place of
// the break decides which ends its terminals hang from. Two chains between the same ends have the
// same four outcomes, so one chain with the same odds can stand for both, times a factor. That
// covers all seven types, since a chain of two links is one of three whose middle cannot fail.
// The factor's complement is expanded until every term is positive, so it loses no precision.
namespace netrel::detail::reduce {

/// The odds of failing, q / p, of the links of a chain.
template <Scalar T>
struct chain_odds {
  T first;
  T middle;
  T last;

  /// The weights of one, two and three breaks, relative to none.
  [[nodiscard]] T one() const { return first + middle + last; }
  [[nodiscard]] T two() const { return first * last + middle * (first + last); }
  [[nodiscard]] T three() const { return first * middle * last; }
  [[nodiscard]] T fatal() const { return two() + three(); }
  [[nodiscard]] T all() const { return T(1) + one() + fatal(); }
};

template <Scalar T>
struct equivalent_chain {
  probability<T> first;
  probability<T> middle;
  probability<T> last;
  probability<T> factor;
};

/// From the weight `joined` of the outcomes that join the ends, the weights of the three `breaks`,
/// the weight of `all` outcomes, and `joined`^2 * `all` times the factor's complement. Nothing if
/// the links are so poor that their odds overflow.
template <Scalar T>
[[nodiscard]] std::optional<equivalent_chain<T>>
chain_with(const T& joined, const chain_odds<T>& breaks, const T& all, const T& lost) {
  const T scale = joined * joined * all;
  if constexpr (std::numeric_limits<T>::is_bounded) {
    if (const bool fits = scale <= T(T(std::numeric_limits<T>::max()) / T(2)); !fits)
      return std::nullopt;
  }
  const auto link_with = [&](const T& broken) {
    const T sum = joined + broken;
    return probability<T>{T(joined / sum), T(broken / sum)};
  };
  const T kept = (joined + breaks.first) * (joined + breaks.middle) * (joined + breaks.last);
  return equivalent_chain<T>{link_with(breaks.first),
                             link_with(breaks.middle),
                             link_with(breaks.last),
                             {T(kept / scale), T(lost / scale)}};
}

/// A chain beside a single link whose odds of failing are `x`.
template <Scalar T>
[[nodiscard]] std::optional<equivalent_chain<T>> merge_polygon(const chain_odds<T>& a, const T& x) {
  const T survives = T(1) + a.one();
  const T joined = survives + x;
  const T lost = a.fatal() * joined * (survives * (T(1) + x) + x) + a.three() * survives * x * x;
  return chain_with<T>(joined, {T(x * a.first), T(x * a.middle), T(x * a.last)},
                       T(a.all() * (T(1) + x)), lost);
}

/// Two chains that run the same way.
template <Scalar T>
[[nodiscard]] std::optional<equivalent_chain<T>> merge_polygon(const chain_odds<T>& a,
                                                               const chain_odds<T>& b) {
  const T a1 = a.one();
  const T b1 = b.one();
  const T a_fatal = a.fatal();
  const T b_fatal = b.fatal();
  const T joined = T(1) + a1 + b1;
  const T crossed = a.first * (b.middle + b.last) + a.last * (b.first + b.middle);
  const chain_odds<T> breaks{T(a.first * b.first), T(crossed + a.middle * b1), T(a.last * b.last)};

  const auto fatal_with_middle = [](const chain_odds<T>& c) -> T {
    return c.middle * (c.first + c.last + c.first * c.last);
  };
  const T a_ends = a.first * a.last;
  T lost = a_ends * (b.two() + b.middle * b.middle) + a.middle * b1 * crossed;
  lost += b.middle * (a.first * a.first * b.last + a.last * a.last * b.first);
  lost += (a.middle * a.middle + T(2) * a.two()) * b.two();
  lost += b1 * ((T(1) + a1) * a_fatal + a.three() * b1);
  lost += a1 * ((T(1) + b1) * b_fatal + b.three() * a1);
  lost += joined * (a_fatal + b_fatal);
  lost *= joined;
  lost +=
      a_fatal * b_fatal * (joined * (T(1) + a1) + b1 * (T(1) + b1) + breaks.first + breaks.last);
  lost += breaks.middle * (fatal_with_middle(a) * b_fatal + a_ends * fatal_with_middle(b));
  return chain_with<T>(joined, breaks, T(a.all() * b.all()), lost);
}

} // namespace netrel::detail::reduce
