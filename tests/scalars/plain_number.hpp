#pragma once

#include <compare>
#include <limits>

namespace netrel::test {

/// A user's own scalar, with nothing that `Scalar` does not ask for. Without `Divides` it is none.
template <bool Divides = true>
class plain_number {
public:
  plain_number() = default;
  explicit plain_number(int value) : value_(value) {}
  explicit plain_number(double value) = delete;

  [[nodiscard]] static plain_number of(double value) {
    plain_number made;
    made.value_ = value;
    return made;
  }

  explicit operator double() const { return value_; }

  friend auto operator<=>(const plain_number&, const plain_number&) = default;
  friend plain_number operator+(plain_number a, plain_number b) { return of(a.value_ + b.value_); }
  friend plain_number operator-(plain_number a, plain_number b) { return of(a.value_ - b.value_); }
  friend plain_number operator*(plain_number a, plain_number b) { return of(a.value_ * b.value_); }
  [[nodiscard]] plain_number operator/(plain_number b) const requires Divides {
    return of(value_ / b.value_);
  }
  void operator+=(plain_number other) { value_ += other.value_; }
  void operator*=(plain_number other) { value_ *= other.value_; }

private:
  double value_ = 0;
};

} // namespace netrel::test

template <bool Divides>
struct std::numeric_limits<netrel::test::plain_number<Divides>> : std::numeric_limits<double> {
  using number = netrel::test::plain_number<Divides>;
  static number epsilon() { return number::of(std::numeric_limits<double>::epsilon()); }
  static number min() { return number::of(std::numeric_limits<double>::min()); }
  static number max() { return number::of(std::numeric_limits<double>::max()); }
};
