// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>

namespace netrel::detail {

/// The same answer in `long double`, in which it is put into words.
template <Scalar T>
[[nodiscard]] result<long double> in_long_doubles(const result<T>& answer) {
  const auto of = [](const T& value) { return static_cast<long double>(value); };
  result<long double> converted{of(answer.reliability),
                                of(answer.unreliability),
                                of(answer.lower),
                                of(answer.upper),
                                of(answer.unreliability_lower),
                                of(answer.unreliability_upper),
                                answer.exact,
                                answer.method,
                                answer.stopped};
  if (const auto& sampled = answer.estimate)
    converted.estimate = {of(sampled->reliability),
                          of(sampled->unreliability),
                          of(sampled->standard_error),
                          of(sampled->lower),
                          of(sampled->upper),
                          of(sampled->unreliability_lower),
                          of(sampled->unreliability_upper),
                          sampled->confidence,
                          sampled->samples,
                          sampled->method};
  return converted;
}

} // namespace netrel::detail
