// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/quantiles.hpp>
#include <netrel/core/detail/unfused.hpp>
#include <netrel/core/estimate.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>

// Confidence intervals that stay honest when a rare outcome has not been seen yet.
namespace netrel::detail {

/// Sums over samples. Add them in a fixed order to get one answer on any number of threads.
struct sample_sums {
  std::uint64_t samples = 0;
  double sum = 0;
  double sum_of_squares = 0;
  double largest = 0; ///< Or 0, if that is more.
  double effort = 0;  ///< The work that they took, where it is counted.

  void add(double value) noexcept { *this += {1, value, times(value, value), value}; }

  sample_sums& operator+=(const sample_sums& other) noexcept {
    samples += other.samples;
    sum += other.sum;
    sum_of_squares += other.sum_of_squares;
    largest = std::max(largest, other.largest);
    effort += other.effort;
    return *this;
  }
};

/// The mean of a quantity that lies in [`least`, `most`]. As in Wilson's interval (1927), each
/// limit allows for the variance that there would be if the mean lay there because of unseen
/// samples at that end of the range.
[[nodiscard]] inline estimate mean_estimate(const sample_sums& seen, double least, double most,
                                            double confidence) {
  if (seen.samples == 0)
    return {(least + most) / 2, (most - least) / 2, least, most, 0};
  const auto n = static_cast<double>(seen.samples);
  const double mean = std::clamp(seen.sum / n, least, most);
  const double scatter = std::max(0.0, seen.sum_of_squares - times(seen.sum, mean));
  const double z = normal_half_width(confidence);
  const auto margin = [&](double room) {
    const double shift = times(z, room / 2);
    return std::min(room, z * (shift + std::sqrt(times(shift, shift) + scatter)) / n);
  };
  const double farthest = std::max(most - mean, mean - least);
  return {mean, std::sqrt(scatter + times(farthest, farthest)) / n, mean - margin(mean - least),
          mean + margin(most - mean), seen.samples};
}

/// The chance of an event seen `hits` times, with the interval of Clopper and Pearson (1934),
/// whose coverage is never below `confidence`.
[[nodiscard]] inline estimate proportion_estimate(std::uint64_t hits, std::uint64_t samples,
                                                  double confidence) {
  const auto yes = static_cast<double>(hits);
  const auto no = static_cast<double>(samples - hits);
  const double all = yes + no;
  estimate share = mean_estimate({samples, yes, yes, 1}, 0, 1, confidence);
  constexpr double nearly_normal = 1e4; // the exact limits agree with it here, and are slow
  if (std::min(yes, no) > nearly_normal) {
    share.lower -= 1 / all;
    share.upper += 1 / all;
    return share;
  }
  share.lower = hits == 0 ? 0 : 1 / (1 + 1 / least_odds(yes, no, confidence));
  share.upper = hits == samples ? 1 : 1 / (1 + least_odds(no, yes, confidence));
  return share;
}

} // namespace netrel::detail
