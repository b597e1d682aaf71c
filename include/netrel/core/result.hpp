// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/probability.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

namespace netrel {

/// Why a method ended.
enum class stop_reason {
  finished,     ///< It did all that there was to do.
  tolerance,    ///< The requested accuracy was reached.
  work_limit,   ///< A limit of the method's own was reached, such as a number of events.
  time_limit,   ///< `options::time_limit` ran out.
  memory_limit, ///< Going on would have passed `options::memory_limit`.
  requested     ///< The stop token was triggered.
};

/// The reason as a word, for printing.
[[nodiscard]] constexpr std::string_view to_string(stop_reason reason) noexcept {
  switch (reason) {
  case stop_reason::finished:
    return "finished";
  case stop_reason::tolerance:
    return "tolerance";
  case stop_reason::work_limit:
    return "work-limit";
  case stop_reason::time_limit:
    return "time-limit";
  case stop_reason::memory_limit:
    return "memory-limit";
  case stop_reason::requested:
    return "requested";
  }
  return {};
}

/// What samples say of an answer that is not exact. Nothing in it is certified: the intervals hold
/// the truth with the stated confidence.
template <Scalar T>
struct result_estimate {
  T reliability = T(0);         ///< Unbiased, and so possibly outside the certified bounds.
  T unreliability = T(0);       ///< Likewise.
  T standard_error = T(0);      ///< Of both.
  T lower = T(0);               ///< The interval of the reliability runs from here
  T upper = T(1);               ///< to here,
  T unreliability_lower = T(0); ///< and that of the unreliability from here
  T unreliability_upper = T(1); ///< to here.
  double confidence = 0;        ///< The level of the intervals.
  std::uint64_t samples = 0;    ///< The independent draws behind it; one may stand for many states.
  std::string_view method{};    ///< The estimator that was chosen.
};

/// The answer of a reliability method. Unreliability is summed from failure terms, so it keeps
/// its full precision however small it is.
template <Scalar T>
struct result {
  T reliability = T(0);         ///< The value; or else the estimate, held within the bounds; or
                                ///< else their midpoint, which says no more than they do.
  T unreliability = T(0);       ///< Likewise.
  T lower = T(0);               ///< The reliability is at least this,
  T upper = T(1);               ///< and at most this.
  T unreliability_lower = T(0); ///< The unreliability is at least this,
  T unreliability_upper = T(1); ///< and at most this.
  bool exact = false;           ///< Nothing was left out: the bounds meet.
  std::string_view method{};    ///< As the command's `--method` names it.
  stop_reason stopped = stop_reason::finished; ///< Why the method ended.
  /// Empty unless certified bounds come with samples. A sampling method's own answer is a
  /// `sampled_result` instead.
  std::optional<result_estimate<T>> estimate{};
};

namespace detail {

template <Scalar T>
[[nodiscard]] result<T> exact_result(const probability<T>& value, std::string_view method) {
  const T p = at_most_one(value.p);
  const T q = at_most_one(value.q);
  return {p, q, p, p, q, q, true, method, stop_reason::finished};
}

/// Bounds from the mass known to succeed, the mass known to fail, and at least the mass that is
/// `undecided`. The last is summed by the caller: 1 - p - q would lose a small gap to rounding.
template <Scalar T>
[[nodiscard]] result<T> bounded_result(const probability<T>& decided, const T& undecided,
                                       std::string_view method, stop_reason stopped) {
  result<T> bounds = exact_result(decided, method);
  bounds.upper = at_most_one(T(decided.p + undecided));
  bounds.unreliability_upper = at_most_one(T(decided.q + undecided));
  bounds.reliability = T(bounds.lower + bounds.upper) / T(2);
  bounds.unreliability = T(bounds.unreliability_lower + bounds.unreliability_upper) / T(2);
  bounds.exact = false;
  bounds.stopped = stopped;
  return bounds;
}

} // namespace detail
} // namespace netrel
