// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/loop.hpp>

#include <cstdint>
#include <optional>
#include <string_view>

// What the default method chooses among. *Effort* is counted work, in units of about a nanosecond
// of one processor. Choices rest on it and not on the clock, so that one seed gives one answer.
namespace netrel::detail::sampling {

/// A way to draw one batch of samples.
struct batch_plan {
  /// Its workers may count their effort in `sample_sums::effort`. Its `defaults` are not used.
  sampler method;
  double sample_effort = 0; ///< A guess, which the counts of earlier batches correct.
  /// With fewer, the interval is not to be trusted.
  std::uint64_t least_samples = 1;
};

/// An unbiased estimator of one problem. It is asked for ever larger batches, each with a new seed.
class estimator {
public:
  estimator() = default;
  estimator(const estimator&) = delete;
  estimator(estimator&&) = delete;
  estimator& operator=(const estimator&) = delete;
  estimator& operator=(estimator&&) = delete;
  virtual ~estimator() = default;

  [[nodiscard]] virtual std::string_view name() const = 0;

  /// The variance falls as this power of the effort.
  [[nodiscard]] virtual double convergence() const { return 1; }

  /// Gets ready for a batch of about `effort`, with a small share of that, and keeps what later
  /// batches can use. Returns nothing if that is too little to start with. The plan may refer to
  /// `asked`, and lasts until the next call. Every rank makes the same plan, without a word to the
  /// others. Throws `limit_error` if it must stop; ranks may then differ, so the race must end.
  [[nodiscard]] virtual std::optional<batch_plan> prepare(double effort, const job& asked) = 0;
};

} // namespace netrel::detail::sampling
