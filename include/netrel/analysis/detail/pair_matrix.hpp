// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/rough_result.hpp>
#include <netrel/analysis/pair_value.hpp>
#include <netrel/core/detail/arithmetic_pacer.hpp>
#include <netrel/core/detail/compensated_sum.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <vector>

namespace netrel::detail::analysis {

/// The answers of pairs, row after row, and their mean. A node with itself does not count in that.
template <Scalar T>
class pair_rows {
public:
  /// To bound a pair, store it and rank it.
  static constexpr double seconds_a_pair = CostlyArithmetic<T> ? 4e-6 : 2e-7;

  std::vector<pair_value<T>> values{};
  std::optional<sampling::outcome> mean{}; ///< If it was sampled.
  bool is_precise = false;                 ///< The work stopped at a goal, or at the usual one.

  void add(const result<T>& found, bool is_with_itself) {
    values.push_back(to_pair_value(found));
    if (!is_with_itself)
      add_to(sum_, enclosure<T>::of(found));
  }
  void add(const enclosure<T>& known, bool is_with_itself) {
    values.push_back(to_pair_value(known));
    if (!is_with_itself)
      add_to(sum_, known);
  }
  void add(const pair_value<T>& value, bool is_with_itself) {
    values.push_back(value);
    if (!is_with_itself)
      add_to(sum_, bounds_of(value));
  }

  /// Stays in doubles for as long as it can, since there may be millions.
  void add_rough(const result<double>& found, bool is_with_itself) {
    const auto [p, q, uncertainty, margin] = to_pair_value(found);
    const double slack = found.exact && std::min(p, q) == 0
                             ? 0
                             : std::max(rough_rounding * (std::min(p, q) + uncertainty),
                                        std::numeric_limits<double>::min());
    const probability<T> value = from_doubles<T>(probability<double>{p, q});
    values.push_back(
        {value.p, value.q, from_double<T>(uncertainty + slack), from_double<T>(margin + slack)});
    if (is_with_itself)
      return;
    rough_.worst[0] += found.lower;
    rough_.worst[1] += found.unreliability_upper;
    rough_.best[0] += found.upper;
    rough_.best[1] += found.unreliability_lower;
    ++rough_.pairs;
  }

  /// `pairs` is how many count.
  [[nodiscard]] enclosure<T> certified_mean(double pairs) const {
    enclosure<T> all = sum_;
    if (rough_.pairs > 0) {
      const auto mean_of = [&](const std::array<compensated_sum<double>, 2>& sums) {
        return probability<double>{sums[0].value() / rough_.pairs, sums[1].value() / rough_.pairs};
      };
      const auto bounds = enclosure<double>::between(mean_of(rough_.worst), mean_of(rough_.best));
      enclosure<T> rough = enclosure<T>::of(in_scalar<T>(to_result(bounds, {}, {})));
      for (T* mass : {&rough.decided.p, &rough.decided.q, &rough.undecided})
        *mass *= from_double<T>(rough_.pairs);
      add_to(all, rough);
    }
    const T divisor = from_double<T>(pairs);
    for (T* sum : {&all.decided.p, &all.decided.q, &all.undecided})
      *sum = *sum / divisor;
    return all;
  }

private:
  struct rough_sums {
    std::array<compensated_sum<double>, 2> worst{}; ///< Of reliabilities, and of unreliabilities.
    std::array<compensated_sum<double>, 2> best{};
    double pairs = 0;
  };

  static void add_to(enclosure<T>& sum, const enclosure<T>& term) {
    sum.decided.p += term.decided.p;
    sum.decided.q += term.decided.q;
    sum.undecided += term.undecided;
    sum.exact = sum.exact && term.exact;
  }

  enclosure<T> sum_ = enclosure<T>::exactly({T(0), T(0)});
  rough_sums rough_;
};

/// The mean of values whose samples are no longer at hand, or nothing if none was sampled. Its
/// margin is the mean of theirs, as if all erred together.
template <Scalar T>
[[nodiscard]] std::optional<sampling::outcome>
mean_of_estimates(const std::vector<pair_value<T>>& values, std::span<const id> sources,
                  double confidence) {
  const std::size_t nodes = values.size() / sources.size();
  const auto pairs = static_cast<double>(values.size() - sources.size());
  bool sampled = false;
  double mean = 0;
  double margin = 0;
  for (std::size_t at = 0; at < values.size(); ++at)
    if (sources[at / nodes] != at % nodes) {
      sampled = sampled || values[at].margin < values[at].uncertainty;
      mean += approximate(values[at].unreliability) / pairs;
      margin += approximate(values[at].margin) / pairs;
    }
  if (!sampled)
    return std::nullopt;
  return outcome_of({mean, margin / normal_half_width(confidence), std::max(0.0, mean - margin),
                     std::min(1.0, mean + margin)});
}

} // namespace netrel::detail::analysis
