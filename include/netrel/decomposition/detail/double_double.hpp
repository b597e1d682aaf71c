// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <atomic>
#include <cmath>
#include <concepts>

// An x87 store takes some twenty cycles, so a sum in `long double` is several times slower than
// one in a pair of doubles with fused multiply-add, which is also the more precise.
#if defined(__x86_64__) && !defined(__FAST_MATH__)
#define NETREL_DETAIL_DOUBLE_DOUBLE 1
#else
#define NETREL_DETAIL_DOUBLE_DOUBLE 0
#endif

namespace netrel::detail::decomposition {

/// An unevaluated sum of two doubles, good to about 100 bits on sums of like sign.
struct double_double {
  double high = 0;
  double low = 0;

  double_double() = default;
  explicit double_double(int value) : high(value) {}
  explicit double_double(long double value)
      : high(static_cast<double>(value)), low(static_cast<double>(value - high)) {}
  double_double(double leading, double trailing) : high(leading), low(trailing) {}

  explicit operator double() const noexcept { return high + low; }
  explicit operator long double() const noexcept { return static_cast<long double>(high) + low; }

  /// Knuth's two-sum.
  double_double& operator+=(const double_double& other) noexcept {
    const double sum = high + other.high;
    const double taken = sum - high;
    low += other.low + ((high - (sum - taken)) + (other.high - taken));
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
    const double product = std::fma(a.high, b.high, 0.0); // a plain * might be fused into a sum
    const double error = std::fma(a.high, b.high, -product);
    return {product, std::fma(a.high, b.low, std::fma(a.low, b.high, error))};
  }
};

/// The step of every inner loop. No operand is negative.
template <std::copyable T>
void add_product(T& sum, const T& a, const T& b) {
  sum += a * b;
}

/// The new sum is then no less than the old, so Dekker's shorter two-sum finds their difference.
inline void add_product(double_double& sum, const double_double& a,
                        const double_double& b) noexcept {
  const double total = std::fma(a.high, b.high, sum.high);
  const double step = sum.high - total;
  const double error = std::fma(a.high, b.high, step) + (sum.high - (step + total));
  const double low = std::fma(a.high, b.low, std::fma(a.low, b.high, error)) + sum.low;
  // Stored as one vector, the high part would wait for the low, and so would the next term.
  sum.high = total;
  std::atomic_signal_fence(std::memory_order_seq_cst);
  sum.low = low;
}

#if NETREL_DETAIL_DOUBLE_DOUBLE
[[nodiscard]] inline bool has_fused_multiply_add() noexcept {
  return static_cast<bool>(__builtin_cpu_supports("fma"));
}

[[gnu::target("fma"), gnu::flatten]] void run_fused(std::invocable auto loop) {
  loop();
}
#endif

/// Runs an inner loop over weights of type `T`, compiled for the instructions that `T` needs.
template <std::copyable T>
void run_kernel(std::invocable auto loop) {
#if NETREL_DETAIL_DOUBLE_DOUBLE
  if constexpr (std::same_as<T, double_double>)
    run_fused(loop);
  else
#endif
    loop();
}

} // namespace netrel::detail::decomposition
