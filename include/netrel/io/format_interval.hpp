// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/in_long_doubles.hpp>
#include <netrel/core/detail/likely_bounds.hpp>
#include <netrel/core/estimate.hpp>
#include <netrel/io/format_estimate.hpp>

#include <algorithm>
#include <cmath>
#include <string>

// Bounds and confidence intervals in a few characters, as for the cell of a table. They throw only
// `std::bad_alloc`.
namespace netrel::io {

/// Writes `0.71 to 8.4`: rounded outward, down to the second digit of the gap and to at most 12.
[[nodiscard]] inline std::string format_interval(long double lower, long double upper) {
  constexpr int most_digits = 12;
  return format_bounds(lower, upper,
                       std::clamp(digits_down_to(upper, upper - lower, 2), 2, most_digits));
}

/// The same for the certified bounds on the reliability. Near 1 it writes `1 - (2e-12 to 3e-12)`.
[[nodiscard]] inline std::string format_interval(const result<long double>& answer) {
  constexpr long double too_many_nines = 1e-9L;
  if (answer.unreliability_upper > too_many_nines)
    return format_interval(answer.lower, answer.upper);
  return "1 - (" + format_interval(answer.unreliability_lower, answer.unreliability_upper) + ")";
}

/// Writes `4.095 +/- 0.021`; or the ends of the interval, if not even one digit of the value
/// stands.
[[nodiscard]] inline std::string format_interval(const estimate& sampled) {
  constexpr double rounding_error = 1e-13;
  if (!(sampled.lower < sampled.upper))
    return format_number(sampled.value);
  const double size = std::abs(sampled.value);
  const double margin = std::max(sampled.upper - sampled.value, sampled.value - sampled.lower);
  return margin > size ? format_interval(sampled.lower, sampled.upper)
                       : format_estimate(sampled.value, std::max(margin, rounding_error * size));
}

/// The same for a chance. Near 1 it takes its digits from `otherwise`, the chance of the opposite.
[[nodiscard]] inline std::string format_interval(const estimate& chance,
                                                 const estimate& otherwise) {
  if (chance.value <= otherwise.value)
    return format_interval(chance);
  const double margin =
      std::max(otherwise.upper - otherwise.value, otherwise.value - otherwise.lower);
  if (margin > otherwise.value)
    return format_interval(result<long double>{.lower = chance.lower,
                                               .upper = chance.upper,
                                               .unreliability_lower = otherwise.lower,
                                               .unreliability_upper = otherwise.upper});
  constexpr double finest = 1e-9;
  return format_estimate(fails_with<long double>(otherwise.value),
                         std::max(margin, finest * otherwise.value));
}

/// The reliability's estimate as above, or its certified bounds if it has none.
template <Formattable T>
[[nodiscard]] std::string format_best_guess(const result<T>& given) {
  const result<long double> answer = detail::likely_bounds(detail::in_long_doubles(given));
  if (!answer.estimate)
    return format_interval(answer);
  const auto side = [](long double value, long double lower, long double upper) {
    return estimate{.value = static_cast<double>(value),
                    .lower = static_cast<double>(lower),
                    .upper = static_cast<double>(upper)};
  };
  return format_interval(
      side(answer.reliability, answer.lower, answer.upper),
      side(answer.unreliability, answer.unreliability_lower, answer.unreliability_upper));
}

} // namespace netrel::io
