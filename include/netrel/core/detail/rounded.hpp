// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <concepts>
#include <type_traits>

namespace netrel::detail {

/// `value`, rounded to its type and hidden from the optimiser, which therefore can neither fuse the
/// operation that made it with the next (FMA) nor reassociate across it, whatever the flags.
template <std::floating_point Real>
[[nodiscard]] inline Real rounded(Real value) noexcept {
#if defined(__GNUC__) && !defined(NETREL_PORTABLE) && defined(__x86_64__)
  if constexpr (std::is_same_v<Real, long double>)
    __asm__("" : "+t"(value));
  else
    __asm__("" : "+x"(value));
  return value;
#elif defined(__GNUC__) && !defined(NETREL_PORTABLE) && defined(__aarch64__)
  __asm__("" : "+w"(value));
  return value;
#else
  const volatile Real stored = value;
  return stored;
#endif
}

/// A class's arithmetic is its own affair.
template <class Number>
  requires std::is_class_v<Number>
[[nodiscard]] Number rounded(Number value) {
  return value;
}

} // namespace netrel::detail
