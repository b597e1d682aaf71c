// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/decomposition/detail/arithmetic.hpp>

#include <limits>
#include <span>

namespace netrel::detail::decomposition {

class resampler;
class schedule;
class state_rules;

/// A rough speed of the engine, for choosing what to attempt within a time limit.
inline constexpr double transitions_a_second = 5e7;

struct run_settings {
  double threshold = 0; ///< Pairs of states less likely than this are dropped.
  /// By element; needed with a threshold.
  std::span<const probability<double>> chances{};
  /// The run ends before a join that would take it past so much work.
  double max_work = std::numeric_limits<double>::infinity();
  /// If not null, it is the run's arithmetic too, and sets the threshold of each join.
  resampler* resampling = nullptr;
  /// The states of a question that the instance cannot ask. Null chooses by the instance.
  state_rules* rules = nullptr;
};

struct run_report {
  stop_reason stopped = stop_reason::finished;
  double dropped = 0; ///< At least the probability that was dropped; zero only if none was.
  double transitions = 0;
  double work = 0;        ///< Effort, in transitions of the cheapest kind.
  std::size_t pieces = 0; ///< How many it has taken up.
};

/// Whether some kind of state has room for the schedule's boundaries.
[[nodiscard]] NETREL_DECL bool has_rules(const schedule& plan);

/// No schedule with more nodes on a boundary has rules.
[[nodiscard]] NETREL_DECL std::size_t widest_state(const instance& problem);

/// One pass over a schedule, which tells `sums` of every term. Requires `has_rules(plan)`.
[[nodiscard]] NETREL_DECL run_report run_schedule(const schedule& plan, arithmetic& sums,
                                                  const run_settings& settings,
                                                  const budget& limits);

} // namespace netrel::detail::decomposition

#ifndef NETREL_PREBUILT
#include <netrel/decomposition/detail/run.ipp>
#endif
