// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <boost/assert.hpp>

#include <concepts>
#include <cstddef>
#include <vector>

namespace netrel::detail {

/// A straight-line program of sums and products. Its values are 0, 1, the inputs, and then one
/// for each operation.
struct tape {
  static constexpr id zero = 0;
  static constexpr id one = 1;
  static constexpr id first_input = 2;

  struct operation {
    id a;
    id b;
    bool multiplies;
  };

  id inputs = 0;
  std::vector<operation> operations{};

  /// `values` holds 0, 1 and the inputs, and gains the rest. Calls `before_each()` operation.
  template <Semiring T>
  void run(std::vector<T>& values, std::invocable auto before_each) const {
    values.reserve(values.size() + operations.size());
    for (const auto& [a, b, multiplies] : operations) {
      before_each();
      values.push_back(multiplies ? T(values[a] * values[b]) : T(values[a] + values[b]));
    }
  }

  /// Carries the adjoints, which are the derivatives by the values, back to the inputs.
  template <Semiring T>
  void run_backward(const std::vector<T>& values, std::vector<T>& adjoints,
                    std::invocable auto before_each) const {
    BOOST_ASSERT(values.size() == adjoints.size());
    for (std::size_t at = operations.size(); at-- > 0;) {
      before_each();
      const auto& [a, b, multiplies] = operations[at];
      const T& adjoint = adjoints[first_input + inputs + at];
      adjoints[a] += multiplies ? T(adjoint * values[b]) : adjoint;
      adjoints[b] += multiplies ? T(adjoint * values[a]) : adjoint;
    }
  }
};

/// A number that writes what is done to it on a tape. The reductions, run on these, leave a
/// program that repeats them for any probabilities.
class trace {
public:
  /// Only 0 and 1 are constants.
  explicit trace(int constant)
      : value_(constant == 0 ? tape::zero : tape::one), is_zero_(constant == 0) {
    BOOST_ASSERT(constant == 0 || constant == 1);
  }
  /// `is_zero` tells of the value at the probabilities that the model is compiled for.
  trace(tape& on, id value, bool is_zero) : tape_(&on), value_(value), is_zero_(is_zero) {}

  [[nodiscard]] id value() const noexcept { return value_; }
  [[nodiscard]] bool is_zero() const noexcept { return is_zero_; }

  friend trace operator+(const trace& a, const trace& b) {
    if (a.value_ == tape::zero || b.value_ == tape::zero)
      return a.value_ == tape::zero ? b : a;
    return written(a, b, false, a.is_zero_ && b.is_zero_);
  }

  friend trace operator*(const trace& a, const trace& b) {
    if (a.value_ == tape::zero || b.value_ == tape::one)
      return a;
    if (b.value_ == tape::zero || a.value_ == tape::one)
      return b;
    return written(a, b, true, a.is_zero_ || b.is_zero_);
  }

  trace& operator+=(const trace& other) { return *this = *this + other; }

private:
  /// Probabilities never add up 1 and 1, so one of the two is on a tape.
  static trace written(const trace& a, const trace& b, bool multiplies, bool is_zero) {
    BOOST_ASSERT(a.tape_ != nullptr || b.tape_ != nullptr);
    tape& on = a.tape_ != nullptr ? *a.tape_ : *b.tape_;
    on.operations.push_back({a.value_, b.value_, multiplies});
    return {on, tape::first_input + on.inputs + count(on.operations) - 1, is_zero};
  }

  tape* tape_ = nullptr;
  id value_;
  bool is_zero_;
};

} // namespace netrel::detail
