// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/enclosure.hpp>
#include <netrel/core/detail/problem.hpp>

#include <cstddef>
#include <optional>
#include <vector>

namespace netrel::detail::decomposition {

/// What is certain of a reduced problem, in doubles.
struct standing {
  struct part {
    std::size_t index; ///< Among the parts of the reduction.
    std::size_t width; ///< Of the best decomposition so far.
    enclosure<double> known;
  };

  enclosure<double> settled{}; ///< All that is not in `open`.
  std::vector<part> open{};
  std::optional<stop_reason> stopped{}; ///< Why no more work on the bounds is called for.
};

/// The engine's work towards an exact answer or certified bounds, for a caller that knows no scalar
/// and has other uses for the time. Efforts are in transitions.
class certifier {
public:
  certifier() = default;
  certifier(const certifier&) = delete;
  certifier(certifier&&) = delete;
  certifier& operator=(const certifier&) = delete;
  certifier& operator=(certifier&&) = delete;
  virtual ~certifier() = default;

  /// Works until it must stop, or with `exact_only` until the exact answer is out of reach.
  virtual void certify(bool exact_only) = 0;
  /// Takes steps towards closer bounds until `effort` is spent, and returns what it spent.
  virtual double tighten(double effort) = 0;
  /// Looks for an exact run whose cost is in proportion to `effort`, and makes it.
  virtual void seek_exact(double effort) = 0;

  [[nodiscard]] virtual standing stands() const = 0;
  [[nodiscard]] virtual problem<double> rough_part(std::size_t index) const = 0;
};

} // namespace netrel::detail::decomposition
