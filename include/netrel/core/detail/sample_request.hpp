// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/core/estimate.hpp>

#include <concepts>
#include <cstdint>
#include <optional>

namespace netrel::detail {

inline void check_confidence(double confidence) {
  if (!(confidence > 0 && confidence < 1))
    throw input_error("a confidence level must lie between 0 and 1, as 0.95 does");
}

/// Public settings that ask for samples. Each spells out the three members, since a designated
/// initialiser cannot name those of a base class.
template <class S>
concept SampleSettings = std::same_as<decltype(S::seed), std::uint64_t> &&
    std::same_as<decltype(S::confidence), double> &&
    std::convertible_to<decltype(S::samples), std::optional<std::uint64_t>>;

/// What every sampler is asked for, checked.
struct sample_request {
  /// Throws `input_error` for no samples, or a confidence outside (0, 1).
  template <SampleSettings S>
  explicit sample_request(const S& settings)
      : samples(settings.samples), seed(settings.seed), confidence(settings.confidence) {
    check_confidence(confidence);
    if (samples == 0U)
      throw input_error("the number of samples must be at least 1");
  }

  std::optional<std::uint64_t> samples; ///< Nothing leaves it to the method.
  std::uint64_t seed;
  double confidence;
};

} // namespace netrel::detail
