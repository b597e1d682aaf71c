// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/scalar.hpp>

#include <cstddef>
#include <utility>

namespace netrel::detail::decomposition {

/// A fraction that is never reduced. The weights of one table all but share their denominator, so
/// a sum is one addition where a reduced fraction would pay for a greatest common divisor.
template <BigInteger Integer>
class lazy_fraction {
public:
  explicit lazy_fraction(int value) : top_(value), bottom_(1) {}
  lazy_fraction(Integer top, Integer bottom) : top_(std::move(top)), bottom_(std::move(bottom)) {}

  [[nodiscard]] const Integer& top() const noexcept { return top_; }
  [[nodiscard]] const Integer& bottom() const noexcept { return bottom_; }
  [[nodiscard]] std::size_t heap_bytes() const { return std::size_t{msb(bottom_)} / 3; }

  lazy_fraction& operator+=(const lazy_fraction& other) {
    if (top_ == 0) {
      *this = other;
    } else if (bottom_ == other.bottom_) {
      top_ += other.top_;
    } else if (other.top_ != 0) {
      // Euclid's algorithm ends in a few steps, as the two differ by small factors.
      Integer common = bottom_;
      for (Integer rest = other.bottom_; rest != 0; std::swap(common, rest))
        common %= rest;
      const Integer scale = other.bottom_ / common;
      const Integer other_scale = bottom_ / common;
      top_ = top_ * scale + other.top_ * other_scale;
      bottom_ *= scale;
    }
    return *this;
  }

  friend lazy_fraction operator+(lazy_fraction a, const lazy_fraction& b) { return a += b; }
  friend lazy_fraction operator-(lazy_fraction a, const lazy_fraction& b) {
    return a += {Integer(-b.top_), b.bottom_};
  }
  friend lazy_fraction operator*(const lazy_fraction& a, const lazy_fraction& b) {
    return {Integer(a.top_ * b.top_), Integer(a.bottom_ * b.bottom_)};
  }

  explicit operator double() const { return approximate_ratio(top_, bottom_); }

private:
  Integer top_;
  Integer bottom_;
};

} // namespace netrel::detail::decomposition
