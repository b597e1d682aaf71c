// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>
#include <netrel/io/format_number.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string>

// Uncertain figures to text, with no digit that is noise. They throw only `std::bad_alloc`.
namespace netrel::io {

/// How many significant digits of `value` reach down to the first `kept` digits of `uncertainty`:
/// at least one, and at most those of a `long double`.
[[nodiscard]] inline int digits_down_to(long double value, long double uncertainty, int kept = 1) {
  constexpr int most = std::numeric_limits<long double>::max_digits10;
  if (!(uncertainty > 0) || value == 0)
    return most;
  const long double gap =
      std::floor(std::log10(std::abs(value))) - std::floor(std::log10(uncertainty));
  return static_cast<int>(std::clamp<long double>(gap + static_cast<long double>(kept), 1, most));
}

/// Writes `0.1400 +/- 0.0004`. The margin has two digits if it starts with 1 or 2, and else one,
/// and is rounded up. The value ends at the same place.
[[nodiscard]] inline std::string format_estimate(long double value, long double margin) {
  if (!(margin > 0) || !std::isfinite(value + margin))
    return format_number(value, std::numeric_limits<double>::digits10);
  const int kept = margin < 3 * std::pow(10.0L, std::floor(std::log10(margin))) ? 2 : 1;
  const int decimals = kept - 1 - static_cast<int>(std::floor(std::log10(margin)));
  const auto written = [&](long double number, rounding way) {
    using namespace detail::io;
    constexpr int most_whole_digits = 7;
    const int digits = digits_down_to(number, margin, kept);
    std::string text = general_format(round_digits(leading_digits(number, digits), digits, way),
                                      std::max(digits, most_whole_digits));
    if (decimals <= 0 || decimals > std::numeric_limits<double>::digits10 || text.find('e') != npos)
      return text;
    if (text.find('.') == npos)
      text += '.';
    text.resize(std::max(text.size(), text.find('.') + 1 + static_cast<std::size_t>(decimals)),
                '0');
    return text;
  };
  return written(value, rounding::nearest) + " +/- " + written(margin, rounding::up);
}

/// The same for a chance of working. Near 1 it is written as `1 - q`.
[[nodiscard]] inline std::string format_estimate(const probability<long double>& chance,
                                                 long double margin) {
  constexpr long double too_many_nines = 1e-9L;
  return chance.q > 0 && chance.q < too_many_nines ? "1 - " + format_estimate(chance.q, margin)
                                                   : format_estimate(chance.p, margin);
}

/// How far the truth may lie from the value of `answer`: with the stated confidence if it has an
/// estimate, and else for certain.
template <Scalar T>
[[nodiscard]] T margin_of(const result<T>& answer) {
  const bool by_reliability = answer.reliability < answer.unreliability;
  const T& value = by_reliability ? answer.reliability : answer.unreliability;
  T low = by_reliability ? answer.lower : answer.unreliability_lower;
  T high = by_reliability ? answer.upper : answer.unreliability_upper;
  if (const auto& sampled = answer.estimate) {
    low = std::max(low, by_reliability ? sampled->lower : sampled->unreliability_lower);
    high = std::min(high, by_reliability ? sampled->upper : sampled->unreliability_upper);
  }
  return std::max(T(value - low), T(high - value));
}

} // namespace netrel::io
