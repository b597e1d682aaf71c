// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/unfused.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

// The quantiles that intervals need. Boost.Math's have last digits that change where the
// compiler fuses products with sums; the tests check these against them.
namespace netrel::detail {

/// The z for which a standard normal variable lies in [-z, z] with chance `confidence`.
[[nodiscard]] inline double normal_half_width(double confidence) {
  BOOST_ASSERT(confidence > 0 && confidence < 1);
  // Every element of a network may ask for the same one.
  thread_local double last_confidence = 0;
  thread_local double last_width = 0;
  if (confidence == last_confidence)
    return last_width;
  constexpr int halvings = 56;
  double below = 0;
  double step = 8; // erfc(8) is less than any 1 - confidence
  for (int i = 0; i < halvings; ++i) {
    step /= 2;
    if (std::erfc(below + step) > 1 - confidence)
      below += step;
  }
  last_confidence = confidence;
  last_width = times(std::numbers::sqrt2, below);
  return last_width;
}

/// The same for Student's t with so many degrees of `freedom`, from the finite series for its
/// distribution (Abramowitz and Stegun, 26.7.3 and 26.7.4). Past 1,000 it errs on the wide side.
[[nodiscard]] inline double student_half_width(double confidence, std::uint64_t freedom) {
  BOOST_ASSERT(confidence > 0 && confidence < 1 && freedom > 0);
  constexpr std::uint64_t most_freedom = 1000;
  constexpr int halvings = 56;
  freedom = std::min(freedom, most_freedom);
  const bool odd = freedom % 2 != 0;
  double angle = 0; // whose tangent is t over the root of `freedom`
  double step = std::numbers::pi / 2;
  for (int i = 0; i < halvings; ++i) {
    step /= 2;
    const double cosine = std::cos(angle + step);
    double sum = 0;
    double term = odd ? cosine : 1;
    for (std::uint64_t k = odd ? 3 : 2; k <= freedom; k += 2) {
      sum += term;
      term = times(term, cosine * cosine * static_cast<double>(k - 1) / static_cast<double>(k));
    }
    sum = times(sum, std::sin(angle + step));
    if ((odd ? (angle + step + sum) * 2 / std::numbers::pi : sum) < confidence)
      angle += step;
  }
  return times(std::sqrt(static_cast<double>(freedom)), std::tan(angle));
}

/// The chance of more hits than `hits`, as a multiple of the chance of just so many, where each of
/// `hits + misses` trials hits at the given odds.
[[nodiscard]] inline double binomial_terms_above(double hits, double misses, double odds) {
  double sum = 0;
  for (double term = 1; misses > 0 && term > times(sum, std::numeric_limits<double>::epsilon());) {
    term = times(term, odds * misses-- / ++hits);
    sum += term;
  }
  return sum;
}

/// The odds of a hit at which `hits` or more have the chance (1 - `confidence`) / 2. The logarithm
/// of that chance is concave in that of the odds, so Newton's method converges. Requires a hit.
/// Takes time in proportion to the square root of the lesser count.
[[nodiscard]] inline double least_odds(double hits, double misses, double confidence) {
  BOOST_ASSERT(hits >= 1);
  constexpr int most_steps = 100;
  constexpr double last_step = 1e-9; // the next would be about its square
  const double tail = (1 - confidence) / 2;
  const double spread = std::sqrt(1 / hits + 1 / (misses + 1));
  double odds = hits / (misses + 1) / (1 + times(normal_half_width(confidence), spread));
  for (int i = 0; i < most_steps; ++i) {
    const double at_least = 1 + binomial_terms_above(hits, misses, odds);
    // NOLINTNEXTLINE(readability-suspicious-call-argument): fewer hits are more misses
    const double all = at_least + binomial_terms_above(misses, hits, 1 / odds);
    const double slope = hits / (1 + odds) / at_least;
    const double step = std::clamp(std::log(tail * all / at_least) / slope, -1.0, 1.0);
    odds = times(odds, std::exp(step));
    if (std::abs(step) < last_step)
      break;
  }
  return odds;
}

} // namespace netrel::detail
