// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/packing_bounds.hpp>
#include <netrel/decomposition/detail/run_planner.hpp>
#include <netrel/decomposition/detail/schedule.hpp>
#include <netrel/decomposition/detail/search.hpp>
#include <netrel/decomposition/detail/sweep_search.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

inline constexpr double never_affordable = std::numeric_limits<double>::max();

/// The least that a run which was cut short is expected to take in all. Most tables may shrink
/// again, but those with the hop counts between many terminals grow to the end: on SNDlib's
/// networks about as the fourth power of the pieces, or faster.
[[nodiscard]] inline double work_to_finish(const instance& problem, const run_report& cut_short) {
  constexpr std::size_t many_terminals = 10;
  if (!problem.max_hops || !problem.mutual || problem.terminals.size() < many_terminals)
    return cut_short.work;
  const double to_go =
      static_cast<double>(problem.pieces.size()) / static_cast<double>(cut_short.pieces);
  return cut_short.work * std::pow(to_go, 4);
}

run_planner::run_planner(const topology& graph, const std::vector<risk_group>& groups,
                         const query& ask, std::vector<usage> usages, bool built_in_scalar,
                         const budget& limits)
    : limits_(&limits), graph_(&graph), groups_(&groups), ask_(&ask), usages_(std::move(usages)),
      built_in_scalar_(built_in_scalar),
      instance_(instance_builder(graph, groups, usages_).for_query(ask)),
      subsets_(plan_subsets(graph, groups, ask)) {}

run_planner::~run_planner() = default;

bool run_planner::may_be_exact() const {
  if (subset_cost() < never_affordable)
    return true;
  return !exact_failed_ && least_work_ < affordable_work() &&
         (!exact_search_ ||
          std::min(exact_search_->hoped_cost(), sweep_cost()) < affordable_work());
}

std::size_t run_planner::width() const {
  return exact_search_ && exact_search_->found() ? exact_search_->width() : graph_->node_count;
}

/// With a margin, since a further search may find a narrower tree.
bool run_planner::is_too_wide_for_states() const {
  return exact_search_ && exact_search_->found() && width() > 2 * widest_state(instance_);
}

void run_planner::try_exact(double effort, double cost_per_effort) {
  if (!exact_search_) {
    constexpr std::size_t slow_to_search = 20'000;
    if (instance_.pieces.size() > slow_to_search && rough_.empty() && !limits_->exhausted())
      tighten(0);
    if (limits_->exhausted())
      return;
    exact_search_ = std::make_unique<tree_search>(instance_, false, *limits_);
    constexpr double worth_sweeping = 2e4;
    if (built_in_scalar_ && exact_search_->cost() > worth_sweeping &&
        sweep_search::applies_to(instance_))
      sweep_search_ = std::make_unique<sweep_search>(instance_, *limits_);
  }
  // Once there are bounds, closer ones would only delay a run that no search is likely to better.
  constexpr double haste = 16;
  if (is_tree_behind() && !rough_.empty() && !has_overrun() && !limits_->accepts_bounds())
    effort *= haste;
  // Until there are bounds to fall back on, a run must fit the time with room to spare.
  constexpr double room_without_bounds = 32;
  const auto allowance = [&] {
    return std::min(cost_per_effort * effort,
                    affordable_work() / (rough_.empty() ? room_without_bounds : 1));
  };
  search(effort, allowance());
  const double allowed = allowance();
  const double rival = subset_cost();
  const double expected =
      exact_failed_ ? never_affordable
                    : std::max(std::min(exact_search_->cost(), sweep_cost()), least_work_);
  if (rival < expected && rival <= allowed) {
    const run_report report = attempt(*subsets_);
    if (report.stopped != stop_reason::finished)
      subsets_.reset();
  } else if (instance_.is_predictable()) {
    constexpr double overrun = 16;
    if (expected <= allowed)
      try_states(std::min(overrun * expected, rival));
  } else {
    constexpr double share_to_trials = 1.0 / 4;
    const double trial = std::min(allowed, rival < expected ? share_to_trials * rival : rival);
    if (least_work_ <= trial && !exact_failed_)
      try_tree(trial);
  }
}

void run_planner::search(double effort, double allowed) {
  // A kind of run that is behind gets only a small share of the leader's cost to catch up in.
  constexpr double small_share = 1.0 / 32;
  tree_search& trees = *exact_search_;
  if (sweep_search_)
    sweep_search_->improve(std::min(effort, small_share * std::min(trees.cost(), subset_cost())));
  const double rival = std::min(subset_cost(), sweep_cost());
  constexpr double first_rounds = 2.5e5; // they tell whether the search is fruitful
  if (is_tree_behind())
    trees.improve(
        std::min(effort, std::max(small_share * rival, std::min(rival / 8, first_rounds))));
  if (is_tree_behind() && trees.is_fruitful() && sweep_cost() < subset_cost())
    trees.improve(std::min(effort, one_off_search_share * rival));
  if (is_tree_behind())
    return;
  trees.improve(effort);
  // The run is due. Where trees differ this much, a poor one costs more than a longer search.
  constexpr double last_share = 1;
  constexpr double ample = 5e6;
  if (trees.is_fruitful() && trees.cost() <= allowed && instance_.is_predictable() &&
      !exact_failed_)
    trees.improve(std::min(allowed, ample), last_share);
}

bool run_planner::is_tree_behind() const {
  return std::min(subset_cost(), sweep_cost()) < std::min(exact_search_->cost(), affordable_work());
}

void run_planner::try_states(double max_work) {
  if (sweep_cost() >= exact_search_->cost()) {
    try_tree(max_work);
    return;
  }
  const run_report report = attempt(sweep_search_->best(), max_work);
  if (report.stopped == stop_reason::work_limit)
    least_work_ = report.work;
  if (report.stopped == stop_reason::memory_limit)
    sweep_search_.reset();
}

void run_planner::try_tree(double max_work) {
  const std::unique_ptr<schedule> plan =
      exact_search_->found() && width() <= widest_state(instance_)
          ? schedule::within(instance_, exact_search_->best().tree(), *limits_)
          : nullptr;
  if (!plan || !has_rules(*plan))
    return;
  constexpr double overhead_of_a_piece = 200;
  const double overheads = overhead_of_a_piece * static_cast<double>(instance_.pieces.size());
  const run_report report = attempt(*plan, {.max_work = overheads + max_work});
  if (report.stopped == stop_reason::work_limit)
    least_work_ = work_to_finish(instance_, report);
  exact_failed_ = exact_failed_ || report.stopped == stop_reason::memory_limit;
}

double run_planner::sweep_cost() const {
  return sweep_search_ ? sweep_search_->cost() : std::numeric_limits<double>::infinity();
}

double run_planner::subset_cost() const {
  if (!subsets_)
    return never_affordable;
  constexpr double overhead = 5000;
  const double transitions_a_term = built_in_scalar_ ? 0.05 : 2;
  const double cost = overhead + transitions_a_term * subsets_->terms();
  return cost < affordable_work() ? cost : never_affordable;
}

double run_planner::tighten(double wanted_gap, double patience) {
  if (rough_.empty()) {
    rough_ = rough_chances();
    const auto [worst, best] = packing_bounds(*graph_, *groups_, *ask_, usages_, rough_, *limits_);
    learn_between(worst, best);
    return 0;
  }
  const std::optional<double> threshold = ladder_.next(wanted_gap, limits_->seconds_left());
  const schedule* plan = threshold && !is_too_wide_for_states() ? bounding_plan() : nullptr;
  if (!threshold || plan == nullptr) {
    obstacle_ = threshold ? stop_reason::work_limit : ladder_.obstacle();
    return 0;
  }
  const auto start = limits_->elapsed();
  constexpr double usual_work_a_piece = 5e5; // passed only by the states of many hop counts
  const double max_work =
      ladder_.has_climbed()
          ? ladder_.max_work()
          : std::max(patience, usual_work_a_piece * static_cast<double>(instance_.pieces.size()));
  const run_report report = attempt(*plan, {*threshold, rough_, max_work});
  bounding_work_ += report.work;
  if (report.stopped == stop_reason::finished)
    ladder_.climbed(
        {*threshold, report.dropped, report.work, (limits_->elapsed() - start).count()});
  else
    ladder_.failed(*threshold, report.stopped);
  return report.work;
}

double run_planner::affordable_work() const {
  // A table that fills the memory is met some hundreds of times over.
  constexpr double transitions_a_byte = 20;
  const double optimism = has_overrun() ? 0.5 : 2;
  return std::min(optimism * limits_->seconds_left() * transitions_a_second,
                  transitions_a_byte * static_cast<double>(limits_->memory_limit()));
}

const schedule* run_planner::bounding_plan() {
  if (!bounding_search_)
    bounding_search_ = std::make_unique<tree_search>(instance_, true, *limits_);
  const double before = bounding_search_->cost();
  bounding_search_->improve(2 * bounding_work_, std::numeric_limits<double>::infinity());
  if (bounding_search_->found() && (!bounding_plan_ || bounding_search_->cost() < before))
    bounding_plan_ = schedule::within(instance_, bounding_search_->best().tree(), *limits_);
  return bounding_plan_ && has_rules(*bounding_plan_) ? bounding_plan_.get() : nullptr;
}

std::optional<std::size_t> estimated_width(const instance& problem, double effort,
                                           const budget& limits) {
  tree_search search(problem, false, limits);
  search.improve(effort);
  if (!search.found())
    return std::nullopt;
  return search.best().width();
}

} // namespace netrel::detail::decomposition
