// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/portable.hpp>
#include <netrel/core/detail/rounded.hpp>

#include <atomic>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <vector>

// An x87 store takes some twenty cycles, so a sum in `long double` is several times slower than
// one in a pair of doubles with fused multiply-add, which is also the more precise. Every step that
// must round as written is hidden from the optimiser, which may have leave to reassociate.
namespace netrel::detail::decomposition {

/// a * b + c, rounded once. Requires `cpu_supports(cpu_feature::fma)` where kernels are dispatched.
[[nodiscard]] inline double fused(double a, double b, double c) noexcept {
#if NETREL_DETAIL_X86_DISPATCH && defined(__clang__)
  // With leave to reassociate, Clang splits `std::fma` in two, and no macro tells when it has.
  __asm__("vfmadd231sd {%2, %1, %0|%0, %1, %2}" : "+x"(c) : "x"(a), "x"(b));
  return c;
#else
  return rounded(std::fma(a, b, c));
#endif
}

/// An unevaluated sum of two doubles, good to about 100 bits on sums of like sign.
struct double_double {
  double high = 0;
  double low = 0;

  double_double() = default;
  explicit double_double(int value) : high(value) {}
  explicit double_double(long double value)
      : high(rounded(static_cast<double>(value))), low(static_cast<double>(value - high)) {}
  double_double(double leading, double trailing) : high(leading), low(trailing) {}

  explicit operator double() const noexcept { return high + low; }
  explicit operator long double() const noexcept { return static_cast<long double>(high) + low; }

  /// Knuth's two-sum.
  double_double& operator+=(const double_double& other) noexcept {
    const double sum = rounded(high + other.high);
    const double taken = rounded(sum - high);
    const double own_error = rounded(high - rounded(sum - taken));
    low += other.low + (own_error + rounded(other.high - taken));
    high = sum;
    return *this;
  }

  friend double_double operator+(double_double a, const double_double& b) noexcept {
    return a += b;
  }
  friend double_double operator-(double_double a, const double_double& b) noexcept {
    return a += {-b.high, -b.low};
  }

  friend double_double operator*(const double_double& a, const double_double& b) noexcept {
    const double product = rounded(a.high * b.high);
    const double error = fused(a.high, b.high, -product);
    return {product, fused(a.high, b.low, fused(a.low, b.high, error))};
  }
};

/// Resizes, with zeros for any new weights.
template <std::copyable T>
void resize_weights(std::vector<T>& weights, std::size_t size) {
  if constexpr (std::same_as<T, double_double>)
    weights.resize(size); // GCC stalls on each copy of a given value, for a twentieth of a run
  else
    weights.resize(size, T(0));
}

/// The step of every inner loop. No operand is negative.
template <std::copyable T>
void add_product(T& sum, const T& a, const T& b) {
  sum += a * b;
}

/// The new sum is then no less than the old, so Dekker's shorter two-sum finds their difference.
inline void add_product(double_double& sum, const double_double& a,
                        const double_double& b) noexcept {
  const double total = fused(a.high, b.high, sum.high);
  const double step = rounded(sum.high - total);
  const double error = fused(a.high, b.high, step) + rounded(sum.high - rounded(step + total));
  const double low = fused(a.high, b.low, fused(a.low, b.high, error)) + sum.low;
  // Stored as one vector, the high part would wait for the low, and so would the next term.
  sum.high = total;
  std::atomic_signal_fence(std::memory_order_seq_cst);
  sum.low = low;
}

#if NETREL_DETAIL_X86_DISPATCH
[[gnu::target("fma"), gnu::flatten]] void run_fused(std::invocable auto loop) {
  loop();
}
#endif

/// Runs an inner loop over weights of type `T`, compiled for the instructions that `T` needs.
template <std::copyable T>
void run_kernel(std::invocable auto loop) {
#if NETREL_DETAIL_X86_DISPATCH
  if constexpr (std::same_as<T, double_double>)
    run_fused(loop);
  else
#endif
      if constexpr (requires { T::run_kernel(loop); })
    T::run_kernel(loop);
  else // NOLINT(readability-misleading-indentation): the #if is to blame
    loop();
}

} // namespace netrel::detail::decomposition
