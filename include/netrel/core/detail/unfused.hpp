// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/rounded.hpp>

#include <compare>
#include <limits>

// A compiler may fuse a product with the sum that takes it wherever the processor can (FMA), which
// changes the last digit. The samplers promise the same digits under any such flags.
namespace netrel::detail {

/// A product that is rounded before anything is added to it.
[[nodiscard]] inline double times(double a, double b) noexcept {
  return rounded(a * b);
}

/// A `double` all of whose products are such, for generic code.
class unfused {
public:
  unfused() = default;
  explicit unfused(double value) noexcept : value_(value) {}
  explicit operator double() const noexcept { return value_; }

  friend unfused operator+(unfused a, unfused b) noexcept { return unfused(a.value_ + b.value_); }
  friend unfused operator-(unfused a, unfused b) noexcept { return unfused(a.value_ - b.value_); }
  friend unfused operator*(unfused a, unfused b) noexcept {
    return unfused(times(a.value_, b.value_));
  }
  friend unfused operator/(unfused a, unfused b) noexcept { return unfused(a.value_ / b.value_); }
  unfused& operator+=(unfused b) noexcept { return *this = *this + b; }
  unfused& operator*=(unfused b) noexcept { return *this = *this * b; }
  friend std::partial_ordering operator<=>(const unfused&, const unfused&) = default;

private:
  double value_ = 0;
};

} // namespace netrel::detail

template <>
struct std::numeric_limits<netrel::detail::unfused> : std::numeric_limits<double> {
  using type = netrel::detail::unfused;
  static type min() noexcept { return type(std::numeric_limits<double>::min()); }
  static type max() noexcept { return type(std::numeric_limits<double>::max()); }
  static type epsilon() noexcept { return type(std::numeric_limits<double>::epsilon()); }
};
