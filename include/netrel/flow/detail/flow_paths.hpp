// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/disjoint_paths.hpp>
#include <netrel/core/detail/simple_paths.hpp>
#include <netrel/core/detail/work_meter.hpp>
#include <netrel/flow/amounts.hpp>

#include <concepts>
#include <cstddef>
#include <string>
#include <vector>

namespace netrel::detail::flow {

/// Visits the simple paths from any source to any sink, and says why it ended: `work_limit` if
/// there are more than `max_paths`. A few paths are visited whatever the limits.
stop_reason for_each_path(const topology& graph, const query& ask, const budget& limits,
                          std::size_t max_paths, std::invocable<const element_path&> auto visit) {
  constexpr std::size_t free_steps = std::size_t{1} << 18U;
  const std::size_t steps_a_path = element_row::of(graph).size();
  work_meter pace(limits);
  bool stopped = false;
  const auto go_on = [&] {
    stopped = !pace.go_on(steps_a_path) && pace.spent() > free_steps;
    return !stopped;
  };
  simple_paths paths(graph, ask, path_kind::any);
  for (std::size_t visited = 0; const element_path* path = paths.next(go_on); ++visited) {
    if (visited == max_paths)
      return stop_reason::work_limit;
    visit(*path);
  }
  return stopped ? pace.reason() : stop_reason::finished;
}

/// Visits every path, or throws `limit_error` in the name of `task`.
void for_every_path(const topology& graph, const query& ask, const budget& limits,
                    std::size_t max_paths, const char* task,
                    std::invocable<const element_path&> auto visit) {
  const stop_reason ended = for_each_path(graph, ask, limits, max_paths, visit);
  if (ended == stop_reason::work_limit)
    throw limit_error(std::string(task) + " needs every path, and there are more than " +
                      std::to_string(max_paths));
  if (ended != stop_reason::finished)
    throw limits.stopped(task, ended);
}

/// The chance that all of a path works. `chances` are by element.
template <Scalar T>
[[nodiscard]] probability<T> path_chance(const element_path& path,
                                         const std::vector<probability<T>>& chances) {
  return chance_of_path<T>(
      path, [&](id element) -> const auto& { return chances[element]; });
}

} // namespace netrel::detail::flow
