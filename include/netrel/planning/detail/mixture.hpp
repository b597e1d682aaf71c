// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/compensated_sum.hpp>
#include <netrel/core/estimate.hpp>
#include <netrel/core/ranged_value.hpp>
#include <netrel/core/result.hpp>
#include <netrel/planning/loss_figure.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>

// Weighted sums of answers that are exact, bounded or estimated.
namespace netrel::detail::planning {

/// Of a figure that is never negative. Estimates must be independent of each other.
template <Scalar T>
class figure_mixture {
public:
  void add(const T& weight, const ranged_value<T>& figure, bool exact,
           const std::optional<estimate>& sampled = {}) {
    if (weight == T(0))
      return;
    exact_ = exact_ && exact;
    value_ += T(weight * figure.value);
    lower_ += T(weight * figure.lower);
    upper_ += T(weight * figure.upper);
    const double w = approximate(weight);
    if (!sampled) {
      centre_ += w * approximate(figure.value);
      certain_below_ += w * approximate(T(figure.value - figure.lower));
      certain_above_ += w * approximate(T(figure.upper - figure.value));
      return;
    }
    // Each side of the interval adds in quadrature (Zou and Donner's recovered variances).
    centre_ += w * sampled->value;
    error_ = std::hypot(error_, w * sampled->standard_error);
    below_ = std::hypot(below_, w * (sampled->value - sampled->lower));
    above_ = std::hypot(above_, w * (sampled->upper - sampled->value));
    samples_ += sampled->samples;
    is_sampled_ = true;
  }

  void merge(const figure_mixture& other) {
    exact_ = exact_ && other.exact_;
    value_ += other.value_.value();
    lower_ += other.lower_.value();
    upper_ += other.upper_.value();
    centre_ += other.centre_.value();
    certain_below_ += other.certain_below_;
    certain_above_ += other.certain_above_;
    error_ = std::hypot(error_, other.error_);
    below_ = std::hypot(below_, other.below_);
    above_ = std::hypot(above_, other.above_);
    samples_ += other.samples_;
    is_sampled_ = is_sampled_ || other.is_sampled_;
  }

  [[nodiscard]] bool exact() const noexcept { return exact_; }

  /// The value is the estimate, if there is one, held within the bounds. None is above `most`.
  [[nodiscard]] ranged_value<T> total(const T& most) const {
    const T rounding = exact_ ? T(0) : T(T(4) * epsilon_of<T>());
    const T lower = std::min(most, T(lower_.value() * T(T(1) - rounding)));
    const T upper = std::min(most, T(upper_.value() * T(T(1) + rounding)));
    const T value = has_estimate() ? from_double<T>(centre_.value()) : value_.value();
    return {std::clamp(value, lower, upper), lower, upper};
  }

  /// A term that has only bounds widens the interval by all of its gap.
  [[nodiscard]] std::optional<estimate> sampled(double most) const {
    if (!has_estimate())
      return std::nullopt;
    const double value = centre_.value();
    return estimate{value, std::hypot(error_, std::max(certain_below_, certain_above_)),
                    std::max(0.0, value - below_ - certain_below_),
                    std::min(most, value + above_ + certain_above_), samples_};
  }

private:
  /// Not if the value is largely made of midpoints, which then also make most of its margin.
  [[nodiscard]] bool has_estimate() const {
    constexpr double largest_guess = 0.5; // past which the interval spans a factor of 3
    return is_sampled_ && std::max(certain_below_, certain_above_) <=
                              std::max({below_, above_, largest_guess * centre_.value()});
  }

  compensated_sum<T> value_, lower_, upper_;
  compensated_sum<double> centre_;
  double error_ = 0, below_ = 0, above_ = 0, certain_below_ = 0, certain_above_ = 0;
  std::uint64_t samples_ = 0;
  bool exact_ = true;
  bool is_sampled_ = false;
};

/// The answer of which nothing is known.
template <Scalar T>
[[nodiscard]] result<T> unknown_result(stop_reason stopped) {
  return bounded_result<T>({T(0), T(0)}, T(1), "decomposition", stopped);
}

/// Of reliabilities, with weights that add up to 1.
template <Scalar T>
class result_mixture {
public:
  void add(const T& weight, const result<T>& one) {
    works_.add(weight, {one.reliability, one.lower, one.upper}, one.exact, sampled_side(one, true));
    fails_.add(weight, unreliability_of(one), one.exact, sampled_side(one, false));
    if (weight == T(0))
      return;
    stopped_ = std::max(stopped_, one.stopped);
    if (one.estimate)
      note_estimator(one.estimate->method, one.estimate->confidence);
  }

  void merge(const result_mixture& other) {
    works_.merge(other.works_);
    fails_.merge(other.fails_);
    stopped_ = std::max(stopped_, other.stopped_);
    if (!other.estimator_.empty())
      note_estimator(other.estimator_, other.confidence_);
  }

  [[nodiscard]] result<T> total() const {
    const ranged_value<T> p = works_.total(T(1));
    const ranged_value<T> q = fails_.total(T(1));
    result<T> all{p.value, q.value,        p.lower,         p.upper, q.lower,
                  q.upper, fails_.exact(), "decomposition", stopped_};
    if (const auto up = works_.sampled(1), down = fails_.sampled(1); up && down)
      all.estimate = result_estimate<T>{from_double<T>(up->value),
                                        from_double<T>(down->value),
                                        from_double<T>(down->standard_error),
                                        from_double<T>(up->lower),
                                        from_double<T>(up->upper),
                                        from_double<T>(down->lower),
                                        from_double<T>(down->upper),
                                        confidence_,
                                        down->samples,
                                        estimator_};
    return all;
  }

private:
  void note_estimator(std::string_view method, double confidence) {
    confidence_ = confidence;
    estimator_ = estimator_.empty() || estimator_ == method ? method : "several methods";
  }

  figure_mixture<T> works_, fails_;
  stop_reason stopped_ = stop_reason::finished;
  double confidence_ = 0;
  std::string_view estimator_;
};

} // namespace netrel::detail::planning
