// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/supply_result.hpp>
#include <netrel/core/detail/compensated_sum.hpp>
#include <netrel/core/estimate.hpp>
#include <netrel/core/ranged_value.hpp>
#include <netrel/core/result.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace netrel {

/// An unreliability or an unserved demand. Its bounds are certified. Its value is exact; or else
/// the estimate; or else their midpoint, which says no more than they do.
template <Scalar T>
struct loss_figure : ranged_value<T> {
  T service = T(0);       ///< The reliability, or the served demand, summed from its own terms.
  bool exact = false;     ///< The bounds meet.
  bool estimated = false; ///< The value comes from samples.
  /// How far the truth may lie from the value: with the stated confidence if it is estimated, and
  /// else for certain.
  T margin = T(0);

  /// The value, with the bounds narrowed to its margin if it is estimated.
  [[nodiscard]] ranged_value<T> likely() const {
    if (!estimated)
      return *this;
    return {this->value, std::max(this->lower, T(this->value - margin)),
            std::min(this->upper, T(this->value + margin))};
  }

  /// The same in another unit, such as a year of so many events. Requires `factor` >= 0.
  [[nodiscard]] loss_figure times(const T& factor) const {
    loss_figure product = *this;
    for (T* part :
         {&product.value, &product.lower, &product.upper, &product.service, &product.margin})
      *part *= factor;
    return product;
  }
};

namespace detail::planning {

template <Scalar T>
[[nodiscard]] loss_figure<T> exact_loss(const probability<T>& amounts) {
  return {{amounts.q, amounts.q, amounts.q}, amounts.p, true};
}

template <Scalar T>
[[nodiscard]] loss_figure<T> inexact_loss(const ranged_value<T>& loss, const T& service,
                                          const std::optional<estimate>& sampled) {
  const T low = sampled ? std::max(loss.lower, from_double<T>(sampled->lower)) : loss.lower;
  const T high = sampled ? std::min(loss.upper, from_double<T>(sampled->upper)) : loss.upper;
  return {loss, service, false, sampled.has_value(),
          std::max(T(loss.value - low), T(high - loss.value))};
}

/// Of which only the most that can be lost is known.
template <Scalar T>
[[nodiscard]] loss_figure<T> unknown_loss(const T& total) {
  const T half = total / T(2);
  return inexact_loss<T>({half, T(0), total}, half, std::nullopt);
}

/// What samples say of the reliability, or else of the unreliability.
template <Scalar T>
[[nodiscard]] std::optional<estimate> sampled_side(const result<T>& answer, bool of_reliability) {
  if (!answer.estimate)
    return std::nullopt;
  const result_estimate<T>& e = *answer.estimate;
  return estimate{approximate(of_reliability ? e.reliability : e.unreliability),
                  approximate(e.standard_error),
                  approximate(of_reliability ? e.lower : e.unreliability_lower),
                  approximate(of_reliability ? e.upper : e.unreliability_upper), e.samples};
}

template <Scalar T>
[[nodiscard]] ranged_value<T> unreliability_of(const result<T>& answer) {
  return {answer.unreliability, answer.unreliability_lower, answer.unreliability_upper};
}

template <Scalar T>
[[nodiscard]] loss_figure<T> loss_of(const result<T>& answer) {
  if (answer.exact)
    return exact_loss<T>({answer.reliability, answer.unreliability});
  return inexact_loss(unreliability_of(answer), answer.reliability, sampled_side(answer, false));
}

template <Scalar T>
[[nodiscard]] loss_figure<T> loss_of(const supply_result<T>& answer,
                                     const std::vector<T>& demands) {
  if (!answer.exact)
    return inexact_loss(answer.unserved_demand,
                        T(answer.total_demand - answer.unserved_demand.value), answer.estimate);
  compensated_sum<T> served;
  for (std::size_t v = 0; v < demands.size(); ++v)
    served += T(demands[v] * answer.nodes[v].reliability);
  return exact_loss<T>({served.value(), answer.unserved_demand.value});
}

} // namespace detail::planning
} // namespace netrel
