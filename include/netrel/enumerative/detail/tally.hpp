// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/result.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>

namespace netrel::detail::enumerative {

/// A sum of very many terms that carries its rounding error along (Kahan).
template <Scalar T>
class long_sum {
public:
  void operator+=(const T& term) {
    if constexpr (ExactScalar<T>) {
      sum_ += term;
    } else {
      const T corrected = term - excess_;
      const T next = sum_ + corrected;
      excess_ = T(next - sum_) - corrected;
      sum_ = next;
    }
  }

  [[nodiscard]] const T& value() const noexcept { return sum_; }

private:
  T sum_ = T(0);
  T excess_ = T(0);
};

/// The probability of the states that have been judged.
template <Scalar T>
struct verdicts {
  long_sum<T> success;
  long_sum<T> failure;

  void add(bool holds, const T& mass) { (holds ? success : failure) += mass; }
  [[nodiscard]] probability<T> value() const { return {success.value(), failure.value()}; }
};

/// Consults a budget once in so much work, and remembers why it must stop.
class pacer {
public:
  static constexpr std::size_t no_cap = std::numeric_limits<std::size_t>::max();

  explicit pacer(const budget& allowed, std::size_t most_steps = no_cap)
      : allowed_(&allowed), most_steps_(most_steps) {}

  /// Counts `steps` of work, done while `bytes` are held. False once the work must stop.
  [[nodiscard]] bool go_on(std::size_t steps, std::size_t bytes = 0) {
    constexpr std::size_t steps_between_looks = 1U << 14U;
    if (done_ >= next_look_) {
      next_look_ = done_ + steps_between_looks;
      if (const auto reason = allowed_->exhausted(bytes))
        stop(*reason);
      if (done_ > most_steps_)
        stop(stop_reason::work_limit);
    }
    done_ += steps;
    return !stopped_;
  }

  /// The first reason stands.
  void stop(stop_reason why) noexcept {
    if (!std::exchange(stopped_, true))
      reason_ = why;
  }

  [[nodiscard]] bool stopped() const noexcept { return stopped_; }
  /// `work_limit` if it was not this that stopped the work.
  [[nodiscard]] stop_reason reason() const noexcept { return reason_; }

  /// Reports bounds, and stops the work if they meet the tolerance.
  template <Scalar T>
  void review(const T& failure, const T& undecided) {
    const double lower = approximate(failure);
    const double gap = approximate(undecided);
    allowed_->report(
        {.unreliability_lower = lower, .unreliability_upper = std::min(lower + gap, 1.0)});
    if (allowed_->met_by(lower, gap))
      stop(stop_reason::tolerance);
  }

private:
  const budget* allowed_;
  std::size_t most_steps_;
  std::size_t done_ = 0;
  std::size_t next_look_ = 0;
  bool stopped_ = false;
  stop_reason reason_ = stop_reason::work_limit;
};

/// Whether a review that costs as much as the states so far is due. Such reviews add a constant
/// share to the work, and overshoot a tolerance by an eighth at most.
class review_schedule {
public:
  [[nodiscard]] bool is_due(std::size_t states) noexcept {
    if (states < next_)
      return false;
    next_ = states + states / 8 + 1;
    return true;
  }

private:
  std::size_t next_ = 1;
};

} // namespace netrel::detail::enumerative
