// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

// Arithmetic modulo a prime below 2^31, in which a circuit yields exact counts with no big numbers.
namespace netrel::detail {

class prime_field {
public:
  using element = std::uint32_t;

  explicit prime_field(element prime) : prime_(prime), negative_inverse_(prime) {
    for (int step = 0; step < 4; ++step) // Newton's iteration doubles the correct bits
      negative_inverse_ *= 2 - prime * negative_inverse_;
    negative_inverse_ = 0 - negative_inverse_;
  }

  /// The field of the greatest prime below `bound`, which is odd.
  [[nodiscard]] static prime_field below(element bound) {
    for (element candidate = bound - 2;; candidate -= 2) {
      element divisor = 3;
      while (divisor * divisor <= candidate && candidate % divisor != 0)
        divisor += 2;
      if (divisor * divisor > candidate)
        return prime_field(candidate);
    }
  }

  [[nodiscard]] element prime() const noexcept { return prime_; }
  [[nodiscard]] element add(element a, element b) const noexcept { return fold(a + b); }
  [[nodiscard]] element subtract(element a, element b) const noexcept {
    return fold(a + prime_ - b);
  }
  [[nodiscard]] element multiply(element a, element b) const noexcept {
    return static_cast<element>(std::uint64_t{a} * b % prime_);
  }

  /// By Fermat's little theorem.
  [[nodiscard]] element inverse(element a) const noexcept {
    element power = 1;
    for (element exponent = prime_ - 2; exponent > 0; exponent >>= 1U, a = multiply(a, a))
      if ((exponent & 1U) != 0)
        power = multiply(power, a);
    return power;
  }

  /// Montgomery's form, a 2^32, in which a product needs no division.
  [[nodiscard]] element scaled(element a) const noexcept {
    return static_cast<element>((std::uint64_t{a} << 32U) % prime_);
  }
  [[nodiscard]] element multiply_scaled(element a, element b) const noexcept {
    const std::uint64_t product = std::uint64_t{a} * b;
    const element multiple = static_cast<element>(product) * negative_inverse_;
    return fold(static_cast<element>((product + std::uint64_t{multiple} * prime_) >> 32U));
  }

private:
  [[nodiscard]] element fold(element a) const noexcept { return a >= prime_ ? a - prime_ : a; }

  element prime_;
  element negative_inverse_;
};

/// Several values of the thread's current field at once, which share one pass over a circuit.
struct residues {
  static constexpr std::size_t lanes = 8;

  [[nodiscard]] static prime_field& field() {
    thread_local prime_field current(3);
    return current;
  }

  explicit residues(int whole) { scaled.fill(field().scaled(static_cast<std::uint32_t>(whole))); }

  residues& operator+=(const residues& other) noexcept {
    const prime_field in = field();
    const auto addend = other.scaled;
    for (std::size_t lane = 0; lane < lanes; ++lane)
      scaled[lane] = in.add(scaled[lane], addend[lane]);
    return *this;
  }

  friend residues operator+(residues a, const residues& b) noexcept { return a += b; }
  friend residues operator*(residues a, residues b) noexcept {
    const prime_field in = field();
    for (std::size_t lane = 0; lane < lanes; ++lane)
      a.scaled[lane] = in.multiply_scaled(a.scaled[lane], b.scaled[lane]);
    return a;
  }

  std::array<prime_field::element, lanes> scaled{};
};

} // namespace netrel::detail
