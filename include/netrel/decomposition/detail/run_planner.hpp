// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/decomposition/detail/instance.hpp>
#include <netrel/decomposition/detail/run.hpp>
#include <netrel/decomposition/detail/subset_plan.hpp>
#include <netrel/decomposition/detail/sweep_plan.hpp>
#include <netrel/decomposition/detail/threshold_ladder.hpp>

#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

namespace netrel::detail::decomposition {

class sweep_search;
class tree_search;

/// Chooses the runs for one irreducible part, exact and truncated, and finds their schedules. It
/// knows no scalar: `part_solver` adds the arithmetic.
class run_planner {
public:
  run_planner(const run_planner&) = delete;
  run_planner(run_planner&&) = delete;
  run_planner& operator=(const run_planner&) = delete;
  run_planner& operator=(run_planner&&) = delete;
  NETREL_DECL virtual ~run_planner();

  /// False once an exact run has failed, or if no search is likely to make one affordable.
  [[nodiscard]] NETREL_DECL bool may_be_exact() const;
  /// Of the best tree so far, or all the nodes if there is none.
  [[nodiscard]] NETREL_DECL std::size_t width() const;

  /// An exact run has taken longer than foreseen, so the next may well do so too.
  [[nodiscard]] bool has_overrun() const noexcept { return least_work_ > 0; }

  /// Searches with `effort`, and runs if the cost is then in proportion to it.
  NETREL_DECL void try_exact(double effort, double cost_per_effort);

  /// One more step towards bounds. Returns its effort. No forecast guards the first truncated run,
  /// so if that turns out dear it is given up at `patience`, to be tried again at the next step.
  NETREL_DECL double tighten(double wanted_gap,
                             double patience = std::numeric_limits<double>::infinity());

  /// What has put an end to truncated runs, if anything has.
  [[nodiscard]] std::optional<stop_reason> obstacle() const noexcept { return obstacle_; }

protected:
  /// The first three arguments must outlive it. With `built_in_scalar`, arithmetic costs far less
  /// than a state does.
  NETREL_DECL run_planner(const topology& graph, const std::vector<risk_group>& groups,
                          const query& ask, std::vector<usage> usages, bool built_in_scalar,
                          const budget& limits);

  [[nodiscard]] const budget& limits() const noexcept { return *limits_; }
  /// No further run can help.
  void give_up(stop_reason reason) noexcept {
    exact_failed_ = true;
    subsets_.reset();
    obstacle_ = reason;
  }

private:
  virtual run_report attempt(const schedule& plan, const run_settings& settings) = 0;
  virtual run_report attempt(const subset_plan& plan) = 0;
  /// Only with a built-in scalar.
  virtual run_report attempt(const sweep_plan& plan, double max_work) = 0;
  virtual void learn_between(const probability<double>& worst, const probability<double>& best) = 0;
  /// By element.
  [[nodiscard]] virtual std::vector<probability<double>> rough_chances() const = 0;

  [[nodiscard]] NETREL_DECL double affordable_work() const;
  /// Infinite if the recursion over subsets cannot answer within the limits.
  [[nodiscard]] NETREL_DECL double subset_cost() const;
  /// Infinite if none is known.
  [[nodiscard]] NETREL_DECL double sweep_cost() const;
  [[nodiscard]] NETREL_DECL bool is_tree_behind() const;
  [[nodiscard]] NETREL_DECL bool is_too_wide_for_states() const;
  NETREL_DECL void search(double effort, double allowed);
  /// By the best tree or the best sweep in place, whichever is cheaper.
  NETREL_DECL void try_states(double max_work);
  NETREL_DECL void try_tree(double max_work);
  [[nodiscard]] NETREL_DECL const schedule* bounding_plan();

  const budget* limits_;
  const topology* graph_;
  const std::vector<risk_group>* groups_;
  const query* ask_;
  std::vector<usage> usages_;
  bool built_in_scalar_;
  instance instance_;
  std::vector<probability<double>> rough_;

  std::unique_ptr<tree_search> exact_search_;
  std::unique_ptr<sweep_search> sweep_search_;
  double least_work_ = 0; ///< An exact run is known to take at least this.
  bool exact_failed_ = false;
  std::optional<subset_plan> subsets_;

  std::unique_ptr<tree_search> bounding_search_;
  std::unique_ptr<schedule> bounding_plan_;
  threshold_ladder ladder_;
  double bounding_work_ = 0;
  std::optional<stop_reason> obstacle_;
};

/// The most nodes on a boundary of the best tree that `effort` finds, if it finds one.
[[nodiscard]] NETREL_DECL std::optional<std::size_t>
estimated_width(const instance& problem, double effort, const budget& limits);

} // namespace netrel::detail::decomposition

#ifndef NETREL_PREBUILT
#include <netrel/decomposition/detail/run_planner.ipp>
#endif
