// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/estimate.hpp>

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <numbers>

// Confidence intervals that stay honest when a rare outcome has not been seen yet. The functions
// are templates so that only their callers pay for compiling Boost.Math.
namespace netrel::detail {

using no_promotion = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

/// Sums over samples. Add them in a fixed order to get one answer on any number of threads.
struct sample_sums {
  std::uint64_t samples = 0;
  double sum = 0;
  double sum_of_squares = 0;
  double largest = 0; ///< Or 0, if that is more.

  void add(double value) noexcept { *this += {1, value, value * value, value}; }

  sample_sums& operator+=(const sample_sums& other) noexcept {
    samples += other.samples;
    sum += other.sum;
    sum_of_squares += other.sum_of_squares;
    largest = std::max(largest, other.largest);
    return *this;
  }
};

/// The mean of a quantity that lies in [`least`, `most`]. As in Wilson's interval (1927), each
/// limit allows for the variance that there would be if the mean lay there because of unseen
/// samples at that end of the range.
template <std::floating_point Real>
[[nodiscard]] estimate mean_estimate(const sample_sums& seen, double least, double most,
                                     Real confidence) {
  if (seen.samples == 0)
    return {(least + most) / 2, (most - least) / 2, least, most, 0};
  const auto n = static_cast<double>(seen.samples);
  const double mean = std::clamp(seen.sum / n, least, most);
  const double scatter = std::max(0.0, seen.sum_of_squares - seen.sum * mean);
  const double z = std::numbers::sqrt2 * boost::math::erf_inv(confidence, no_promotion());
  const auto margin = [&](double room) {
    const double shift = z * room / 2;
    return std::min(room, z * (shift + std::sqrt(shift * shift + scatter)) / n);
  };
  const double farthest = std::max(most - mean, mean - least);
  return {mean, std::sqrt(scatter + farthest * farthest) / n, mean - margin(mean - least),
          mean + margin(most - mean), seen.samples};
}

/// The chance of an event seen `hits` times, with the interval of Clopper and Pearson (1934),
/// whose coverage is never below `confidence`.
template <std::floating_point Real>
[[nodiscard]] estimate proportion_estimate(std::uint64_t hits, std::uint64_t samples,
                                           Real confidence) {
  const auto yes = static_cast<double>(hits);
  const auto no = static_cast<double>(samples - hits);
  const double all = yes + no;
  estimate share = mean_estimate({samples, yes, yes, 1}, 0, 1, confidence);
  if (std::min(yes, no) > 1e4) { // the beta quantiles agree with it here, and may not converge
    share.lower -= 1 / all;
    share.upper += 1 / all;
    return share;
  }
  const Real tail = (1 - confidence) / 2;
  share.lower = hits == 0 ? 0 : boost::math::ibeta_inv(yes, no + 1, tail, no_promotion());
  share.upper = hits == samples ? 1 : boost::math::ibetac_inv(yes + 1, no, tail, no_promotion());
  return share;
}

} // namespace netrel::detail
