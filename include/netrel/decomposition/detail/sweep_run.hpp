// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/decomposition/detail/run.hpp>
#include <netrel/decomposition/detail/sweep_plan.hpp>

#include <cstddef>
#include <span>

namespace netrel::detail::decomposition {

/// The arithmetic side of a sweep in place: a row of weights for each shard of the states.
/// Different shards are worked on from different threads at once.
class sweep_arithmetic {
public:
  sweep_arithmetic() = default;
  sweep_arithmetic(const sweep_arithmetic&) = delete;
  sweep_arithmetic(sweep_arithmetic&&) = delete;
  sweep_arithmetic& operator=(const sweep_arithmetic&) = delete;
  sweep_arithmetic& operator=(sweep_arithmetic&&) = delete;
  virtual ~sweep_arithmetic() = default;

  /// The last shard starts with the one weight 1.
  virtual void begin(id shards) = 0;
  virtual void begin_step(const sweep_step& step) = 0;
  /// Adds weights of zero, and returns how many more bytes it holds.
  virtual std::size_t grow(id shard, id size) = 0;
  /// Each source gives its target the share of its weight for which the step makes a change,
  virtual void move(id from, std::span<const id> sources, id to, const id* targets) = 0;
  /// or gives it to the reliability or the unreliability.
  virtual void decide(id shard, std::span<const id> sources, bool succeed) = 0;
  /// Drops all but `kept`, which rise.
  virtual void keep(id shard, std::span<const id> kept) = 0;
};

/// Ends before a step that would take it past `max_work`. What was decided by then stays true.
[[nodiscard]] NETREL_DECL run_report run_sweep(const sweep_plan& plan, sweep_arithmetic& sums,
                                               double max_work, const budget& limits);

} // namespace netrel::detail::decomposition

#ifndef NETREL_PREBUILT
#include <netrel/decomposition/detail/sweep_run.ipp>
#endif
