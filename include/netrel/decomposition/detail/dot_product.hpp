// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/portable.hpp>
#include <netrel/core/scalar.hpp>
#include <netrel/decomposition/detail/double_double.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstring>

namespace netrel::detail::decomposition {

/// Of rows without a negative value.
template <Semiring T>
[[nodiscard]] T dot_product(const T* a, const T* b, std::size_t length) {
  T sum(0);
  std::size_t i = 0;
  if constexpr (std::same_as<T, double>) { // four sums, so that none waits for another
    std::array<T, 4> sums{};
    for (; i + sums.size() <= length; i += sums.size())
      for (std::size_t lane = 0; lane < sums.size(); ++lane)
        sums[lane] += a[i + lane] * b[i + lane];
    sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
  }
  for (; i < length; ++i)
    add_product(sum, a[i], b[i]);
  return sum;
}

#if NETREL_DETAIL_X86_DISPATCH
/// Four `double_double`s side by side. Requires `cpu_supports(cpu_feature::fma)`.
class double_double_lanes {
public:
  static constexpr std::size_t size = 4;

  /// The scalar `add_product`, for `size` pairs at once.
  [[gnu::target("fma")]] void add_products(const double_double* a,
                                           const double_double* b) noexcept {
    const double_double_lanes x = load(a);
    const double_double_lanes y = load(b);
    const doubles total = fused(x.high_, y.high_, high_);
    const doubles step = rounded(high_ - total);
    const doubles error = fused(x.high_, y.high_, step) + rounded(high_ - rounded(step + total));
    low_ += fused(x.high_, y.low_, fused(x.low_, y.high_, error));
    high_ = total;
  }

  [[nodiscard, gnu::target("fma")]] double_double sum() const noexcept {
    return (double_double(high_[0], low_[0]) + double_double(high_[1], low_[1])) +
           (double_double(high_[2], low_[2]) + double_double(high_[3], low_[3]));
  }

private:
  using doubles [[gnu::vector_size(size * sizeof(double))]] = double;

  [[gnu::target("fma")]] static double_double_lanes load(const double_double* values) noexcept {
    doubles first;
    doubles second;
    std::memcpy(&first, values, sizeof first);
    std::memcpy(&second, values + 2, sizeof second);
    double_double_lanes loaded;
    // GCC would gather the lanes one by one, at twice the time.
    __asm__("vunpcklpd {%2, %1, %0|%0, %1, %2}" : "=x"(loaded.high_) : "x"(first), "x"(second));
    __asm__("vunpckhpd {%2, %1, %0|%0, %1, %2}" : "=x"(loaded.low_) : "x"(first), "x"(second));
    return loaded;
  }

  [[gnu::target("fma")]] static doubles fused(doubles a, doubles b, doubles c) noexcept {
    __asm__("vfmadd231pd {%2, %1, %0|%0, %1, %2}" : "+x"(c) : "x"(a), "x"(b));
    return c;
  }

  [[gnu::target("fma")]] static doubles rounded(doubles value) noexcept {
    __asm__("" : "+x"(value));
    return value;
  }

  doubles high_{};
  doubles low_{};
};

[[nodiscard, gnu::target("fma")]] inline double_double
dot_product(const double_double* a, const double_double* b, std::size_t length) noexcept {
  double_double_lanes lanes;
  std::size_t i = 0;
  for (; i + double_double_lanes::size <= length; i += double_double_lanes::size)
    lanes.add_products(a + i, b + i);
  double_double sum = lanes.sum();
  for (; i < length; ++i)
    add_product(sum, a[i], b[i]);
  return sum;
}
#endif

} // namespace netrel::detail::decomposition
