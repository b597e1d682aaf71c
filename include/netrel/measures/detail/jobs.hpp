// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/core/detail/progress_throttle.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/measures/dense_matrix.hpp>

#include <algorithm>
#include <atomic>
#include <concepts>
#include <cstddef>

namespace netrel::detail::measures {

/// Watches a job of many like steps that has no partial answer, and reports its progress.
class job_watch {
public:
  job_watch(const budget& limits, const char* task, std::size_t steps)
      : limits_(&limits), task_(task), steps_(static_cast<double>(steps)),
        began_(limits.elapsed().count()), allowed_(limits.seconds_left()), reports_(limits) {}

  /// Call before each step. Member 0 is the caller's thread. Throws `limit_error` at a limit, and
  /// as soon as it is plain that the job needs many times the time that it has.
  void step(unsigned member = 0) {
    limits_->require(task_);
    const double done = static_cast<double>(begun_++) / steps_;
    if (member != 0)
      return;
    const double spent = limits_->elapsed().count() - began_;
    constexpr double many = 10;
    if (spent > allowed_ / many && spent > many * allowed_ * done)
      throw limits_->stopped(task_, stop_reason::time_limit);
    reports_.report([&] { return progress{.done = done}; });
  }

private:
  const budget* limits_;
  const char* task_;
  double steps_;
  double began_;
  double allowed_;
  progress_throttle reports_;
  std::atomic<std::size_t> begun_ = 0;
};

/// Threads cost more than they save on a small network.
[[nodiscard]] inline unsigned threads_for(id node_count, const budget& limits) {
  constexpr id few_nodes = 32;
  return node_count < few_nodes ? 1 : limits.threads();
}

/// Calls `job(node, member)` for every node, on several threads.
inline void for_each_node(id node_count, const budget& limits, const char* task,
                          std::invocable<id, unsigned> auto job) {
  job_watch watch(limits, task, node_count);
  team(threads_for(node_count, limits)).for_each(node_count, [&](std::size_t v, unsigned member) {
    watch.step(member);
    job(static_cast<id>(v), member);
  });
}

/// Whether the interval is within plus or minus `precision` of the value or, for a chance, of the
/// smaller of it and its rest.
[[nodiscard]] inline bool is_within(const estimate& found, double precision, bool is_chance) {
  const double size = is_chance ? std::min(found.value, 1 - found.value) : found.value;
  return std::max(found.upper - found.value, found.value - found.lower) <= precision * size;
}

template <std::copyable Value>
[[nodiscard]] dense_matrix<Value> allocate_matrix(std::size_t rows, std::size_t columns,
                                                  const budget& limits) {
  limits.require("the matrix", rows * columns * sizeof(Value));
  return dense_matrix<Value>(rows, columns);
}

} // namespace netrel::detail::measures
