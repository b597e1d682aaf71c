// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/decomposition/detail/recording.hpp>
#include <netrel/decomposition/detail/run.hpp>

#include <optional>
#include <span>
#include <vector>

// Plans a run and records it, whole if that is affordable and else truncated.
namespace netrel::detail::decomposition {

struct recorded_run {
  std::optional<recording> steps{}; ///< Empty if a limit stood in the way.
  bool truncated = false;
  stop_reason stopped = stop_reason::finished;
};

/// Searches with up to `share` of the cost of the run, and gives up past `max_work` transitions.
[[nodiscard]] NETREL_DECL recorded_run record_exactly(const instance& problem, double share,
                                                      double max_work, const budget& limits);

/// The same chances, with no outcome much rarer than is usual among them. States that rest on a
/// very rare outcome weigh next to nothing, and yet they are that element's whole importance.
[[nodiscard]] NETREL_DECL std::vector<probability<double>>
ranking_chances(std::span<const probability<double>> chances);

/// Lowers the threshold until the gap is `share` of what the tolerances allow, both at `actual`
/// and at their `ranking_chances`, and returns the last recording that the limits let it finish.
/// With `may_yield`, it ends early if the goal is far off and samples would serve.
[[nodiscard]] NETREL_DECL recorded_run
record_within_tolerance(const instance& problem, std::span<const probability<double>> actual,
                        double share, bool may_yield, const budget& limits);

} // namespace netrel::detail::decomposition

#ifndef NETREL_PREBUILT
#include <netrel/decomposition/detail/record.ipp>
#endif
