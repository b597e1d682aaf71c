// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/supply_circuit.hpp>
#include <netrel/analysis/detail/supply_problem.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/decomposition/detail/instance.hpp>

#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail {

template <Scalar T>
[[nodiscard]] supply_problem<double> in_doubles(const supply_problem<T>& whole) {
  supply_problem<double> rough{in_doubles(whole.net), whole.sources};
  for (const T& demand : whole.demands)
    rough.demands.push_back(approximate(demand));
  return rough;
}

/// Makes the circuits of one problem: the exact one, or else a ladder of truncated ones. The
/// problem's numbers only rank the states.
class supply_compiler {
public:
  /// `whole` and `limits` must outlive it.
  NETREL_DECL supply_compiler(const supply_problem<double>& whole,
                              const std::vector<decomposition::usage>& usages,
                              const budget& limits);
  supply_compiler(const supply_compiler&) = delete;
  supply_compiler(supply_compiler&&) = delete;
  supply_compiler& operator=(const supply_compiler&) = delete;
  supply_compiler& operator=(supply_compiler&&) = delete;
  NETREL_DECL ~supply_compiler();

  /// Nothing if it would take more than `max_work` transitions. The search for a tree may take
  /// `search_share` of the work.
  [[nodiscard]] NETREL_DECL std::optional<supply_circuit> exact(double max_work,
                                                                double search_share);

  /// The next rung, which aims to leave `shrink` times the gap of the last if that is near, within
  /// `seconds`. Nothing if there is no further one.
  [[nodiscard]] NETREL_DECL std::optional<supply_circuit> tighter(double shrink, double seconds);

  /// The transitions of all rungs so far.
  [[nodiscard]] double work() const noexcept { return work_; }
  /// Why the last call returned nothing.
  [[nodiscard]] stop_reason obstacle() const noexcept { return obstacle_; }

private:
  struct state;
  std::unique_ptr<state> state_;
  double work_ = 0;
  stop_reason obstacle_ = stop_reason::work_limit;
};

/// The exact circuit, or if the limits accept bounds or `may_truncate`, one that meets their goal
/// at the problem's own numbers as nearly as they allow. Throws `limit_error` if there is none.
[[nodiscard]] NETREL_DECL supply_circuit compile_supply_circuit(
    const supply_problem<double>& whole, const std::vector<decomposition::usage>& usages,
    bool may_truncate, const budget& limits);

} // namespace netrel::detail

#ifndef NETREL_PREBUILT
#include <netrel/analysis/detail/supply_compiler.ipp>
#endif
