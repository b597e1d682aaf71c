// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/build_circuit.hpp>
#include <netrel/analysis/detail/skeleton.hpp>
#include <netrel/analysis/detail/supply_compiler.hpp>
#include <netrel/analysis/detail/supply_instance.hpp>
#include <netrel/analysis/detail/supply_totals.hpp>
#include <netrel/decomposition/detail/record.hpp>
#include <netrel/decomposition/detail/schedule.hpp>
#include <netrel/decomposition/detail/search.hpp>
#include <netrel/decomposition/detail/summation.hpp>
#include <netrel/decomposition/detail/threshold_ladder.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

namespace netrel::detail {

struct supply_compiler::state {
  state(const supply_problem<double>& given, const std::vector<decomposition::usage>& usages,
        const budget& allowed)
      : whole(&given), limits(&allowed),
        posed(given.net.graph, given.net.groups, usages, given.sources), bones(posed.problem) {
    bones.show_sources();
  }

  [[nodiscard]] supply_circuit circuit_of(decomposition::recording steps) const {
    using role = supply_circuit::role;
    supply_circuit made{std::move(steps)};
    analysis::demand_a_choice(made.steps, posed.first_choice);
    for (id v = 0; v < whole->net.graph.node_count; ++v) {
      if (posed.in_doubt[v])
        made.roles.push_back(is_among(v, whole->sources) ? role::failing_source : role::consumer);
      else
        made.roles.push_back(posed.perfect[v] ? role::always_served : role::never_served);
    }
    return made;
  }

  /// Null if it is too wide. `search` is null if the skeleton leaves nothing to search.
  [[nodiscard]] std::unique_ptr<decomposition::schedule>
  plan_from(const decomposition::tree_search* search) const {
    if (search != nullptr && !search->found())
      return nullptr;
    auto plan = decomposition::schedule::within(
        posed.problem,
        bones.expand(search != nullptr ? search->best().tree() : decomposition::join_tree{}),
        *limits);
    return plan && has_rules(*plan) ? std::move(plan) : nullptr;
  }

  [[nodiscard]] std::unique_ptr<decomposition::tree_search> new_search(bool truncated) const {
    if (bones.core().pieces.empty())
      return nullptr;
    return std::make_unique<decomposition::tree_search>(bones.core(), truncated, *limits);
  }

  const supply_problem<double>* whole;
  const budget* limits;
  analysis::supply_instance posed;
  analysis::skeleton bones;

  std::vector<probability<double>> ranking;
  std::unique_ptr<decomposition::tree_search> bounding_search;
  decomposition::threshold_ladder ladder;
  double last_dropped = 0;
};

supply_compiler::supply_compiler(const supply_problem<double>& whole,
                                 const std::vector<decomposition::usage>& usages,
                                 const budget& limits)
    : state_(std::make_unique<state>(whole, usages, limits)) {}

supply_compiler::~supply_compiler() = default;

std::optional<supply_circuit> supply_compiler::exact(double max_work, double search_share) {
  if (state_->posed.is_settled())
    return state_->circuit_of({});
  const budget& limits = *state_->limits;
  decomposition::recorder notes;
  const double fits = static_cast<double>(limits.memory_limit()) /
                      static_cast<double>(notes.bytes_per_transition());
  const double most = std::min(max_work, fits);
  const auto search = state_->new_search(false);
  constexpr double first_effort = 1e6;
  constexpr double worth = 0.25; // the search is soon within the error of its own forecast
  for (double effort = first_effort; search && effort < most / 2 && search->hoped_cost() < most;
       effort *= 4)
    search->improve(effort, worth * search_share);
  const auto plan = search && search->cost() > most ? nullptr : state_->plan_from(search.get());
  obstacle_ = limits.exhausted().value_or(max_work < fits ? stop_reason::work_limit
                                                          : stop_reason::memory_limit);
  if (!plan)
    return std::nullopt;
  obstacle_ = run_schedule(*plan, notes, {.max_work = max_work}, limits).stopped;
  if (obstacle_ != stop_reason::finished)
    return std::nullopt;
  return state_->circuit_of(std::move(notes).take());
}

std::optional<supply_circuit> supply_compiler::tighter(double shrink, double seconds) {
  state& own = *state_;
  const budget& limits = *own.limits;
  if (own.posed.is_settled())
    return own.circuit_of({});
  if (own.ranking.empty()) {
    own.ranking =
        supply_circuit::inputs(decomposition::ranking_chances(in_one_row(own.whole->net.chances)),
                               shares_of_attention(own.whole->demands));
    own.bounding_search = own.new_search(true);
  }
  while (const auto threshold = own.ladder.next(shrink * own.last_dropped, seconds)) {
    if (own.bounding_search)
      own.bounding_search->improve(work_, std::numeric_limits<double>::infinity());
    const auto plan = own.plan_from(own.bounding_search.get());
    if (!plan) {
      obstacle_ = limits.exhausted().value_or(stop_reason::work_limit);
      return std::nullopt;
    }
    decomposition::summation<double> sums(own.ranking);
    decomposition::recorder notes(&sums);
    const auto start = limits.elapsed();
    const decomposition::run_report report =
        run_schedule(*plan, notes, {*threshold, own.ranking, own.ladder.max_work()}, limits);
    work_ += report.work;
    if (report.stopped != stop_reason::finished) {
      own.ladder.failed(*threshold, report.stopped);
      continue;
    }
    constexpr double with_the_passes = 1.5;
    own.ladder.climbed({*threshold, report.dropped, report.work,
                        with_the_passes * (limits.elapsed() - start).count()});
    own.last_dropped = report.dropped;
    supply_circuit made = own.circuit_of(std::move(notes).take());
    made.truncated = report.dropped > 0;
    made.stopped = made.truncated ? stop_reason::tolerance : stop_reason::finished;
    return made;
  }
  obstacle_ = limits.exhausted().value_or(own.ladder.obstacle());
  return std::nullopt;
}

supply_circuit compile_supply_circuit(const supply_problem<double>& whole,
                                      const std::vector<decomposition::usage>& usages,
                                      bool may_truncate, const budget& limits) {
  may_truncate = may_truncate || limits.accepts_bounds();
  supply_compiler whole_run(whole, usages, limits);
  if (auto circuit = whole_run.exact(may_truncate ? work_worth_exactness(limits)
                                                  : std::numeric_limits<double>::infinity(),
                                     search_share(compile_purpose::one_answer)))
    return std::move(*circuit);
  if (!may_truncate)
    throw limits.stopped("compiling this network", whole_run.obstacle(),
                         "give a tolerance for an approximate model");

  const budget tolerant = limits_for_truncation(limits);
  supply_compiler rungs(whole, usages, tolerant);
  const std::vector<probability<double>> chances = in_one_row(whole.net.chances);
  std::optional<supply_circuit> best;
  double shrink = 0;
  while (auto next = rungs.tighter(shrink, tolerant.seconds_left())) {
    best = std::move(next);
    const enclosure<double> mean =
        mean_by_demand(best->evaluate(chances, whole.demands), whole.demands);
    shrink = tolerant.allowed_gap(mean.decided) / mean.undecided;
    if (!best->truncated || shrink >= 1)
      return std::move(*best);
  }
  if (!best)
    throw limits.stopped("compiling this network", rungs.obstacle());
  best->stopped = limits.exhausted().value_or(rungs.obstacle());
  return std::move(*best);
}

} // namespace netrel::detail
