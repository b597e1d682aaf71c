// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/arithmetic_pacer.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/reduce/reduction_counts.hpp>

#include <concepts>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::reduce {

// The values of a mere semiring are opaque, so none of them is known to be 0 or 1.
template <Semiring T>
[[nodiscard]] bool always_works([[maybe_unused]] const probability<T>& chance) {
  if constexpr (Scalar<T>)
    return vanishes(chance.q);
  else
    return false;
}

template <Semiring T>
[[nodiscard]] bool never_works([[maybe_unused]] const probability<T>& chance) {
  if constexpr (Scalar<T>)
    return vanishes(chance.p);
  else
    return false;
}

/// Tells the reductions when to stop. No operation can be interrupted, and one on exact fractions
/// may take four times as long as the one before, so it stops early if such a step would overrun.
template <Semiring T>
class reduction_pacer {
public:
  explicit reduction_pacer(const budget* limits = nullptr)
      : pace_(limits, arithmetic_pacer<T>::grace_to_prepare) {}

  /// Call before each rule.
  [[nodiscard]] bool must_stop() {
    if constexpr (CostlyArithmetic<T>)
      foresee();
    return overruns_ || pace_.must_stop(operations_of_a_rule);
  }

  [[nodiscard]] std::optional<stop_reason> stopped() const noexcept {
    return overruns_ ? stop_reason::time_limit : pace_.stopped();
  }

  /// Not even a pass without arithmetic may begin.
  [[nodiscard]] bool is_exhausted() {
    constexpr std::size_t operations_of_a_pass = 1024;
    return pace_.must_stop(operations_of_a_pass);
  }

  /// Call after a pass without arithmetic, which tells nothing of how long a rule takes.
  void resume() noexcept { left_before_ = 0; }

private:
  static constexpr std::size_t operations_of_a_rule = 16;

  void foresee() {
    constexpr double growth = 4;
    constexpr double tolerated_seconds = 0.25;
    if (pace_.limits() == nullptr || !pace_.limits()->given().time_limit)
      return;
    const double left = pace_.limits()->seconds_left();
    const double last_step = std::exchange(left_before_, left) - left;
    overruns_ = overruns_ || (left > 0 && growth * last_step > left + tolerated_seconds);
  }

  arithmetic_pacer<T> pace_;
  double left_before_ = 0;
  bool overruns_ = false;
};

/// What the reductions have taken out of a problem.
template <Semiring T>
struct extraction {
  probability<T> factor{};
  reduction_counts counts{};
  bool hopeless = false; ///< The question never holds.
  reduction_pacer<T> pace{};
  /// Further factors, which there was no time to multiply in.
  std::vector<probability<T>> deferred{};

  /// Moves the chance of something that must work into the factor, and leaves it perfect.
  void require(probability<T>& chance) {
    if (always_works(chance)) {
      chance = {};
      return;
    }
    hopeless = hopeless || never_works(chance);
    if constexpr (CostlyArithmetic<T>)
      if (pace.must_stop())
        return deferred.push_back(std::exchange(chance, {}));
    factor = both(factor, chance);
    // A long product would stick at a subnormal value, which is slow to work with and has no
    // digits.
    if constexpr (std::floating_point<T>)
      factor.p = factor.p < std::numeric_limits<T>::min() ? T(0) : factor.p;
    chance = {};
  }
};

} // namespace netrel::detail::reduce
