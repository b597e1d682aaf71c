// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/loss_rules.hpp>
#include <netrel/analysis/detail/loss_solver.hpp>
#include <netrel/analysis/detail/loss_splitting.hpp>
#include <netrel/analysis/detail/service_sampler.hpp>
#include <netrel/analysis/detail/skeleton.hpp>
#include <netrel/analysis/detail/supply_instance.hpp>
#include <netrel/decomposition/detail/search.hpp>
#include <netrel/decomposition/detail/threshold_ladder.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
#include <numeric>
#include <optional>
#include <vector>

namespace netrel::detail::analysis {

struct loss_engine::state {
  std::vector<double> demands{}; ///< Of the nodes that can be cut off.
  std::vector<id> always_lost{}; ///< The nodes that are cut off in the best state.
  std::unique_ptr<decomposition::schedule> plan{}; ///< Null if it is too wide.
};

loss_engine::loss_engine(const supply_problem<double>& whole,
                         const std::vector<decomposition::usage>& usages, const budget& limits)
    : state_(std::make_unique<state>(state{whole.demands})) {
  using decomposition::usage;
  served_set extreme(whole);
  for (const bool worst : {false, true}) {
    std::vector<id> down;
    for (id e = 0; e < count(usages); ++e)
      if (worst ? usages[e] != usage::perfect : usages[e] == usage::broken)
        down.push_back(e);
    extreme.assign(down);
    for (id v = 0; v < count(whole.demands); ++v)
      if (worst && extreme.is_served(v))
        state_->demands[v] = 0;
      else if (!worst && !extreme.is_served(v))
        state_->always_lost.push_back(v);
  }
  const supply_instance posed(whole.net.graph, whole.net.groups, usages, whole.sources, false);
  if (posed.problem.pieces.empty() || limits.exhausted())
    return;
  const skeleton bones(posed.problem);
  decomposition::join_tree over_core;
  if (!bones.core().pieces.empty()) {
    constexpr double effort = 2e6;
    decomposition::tree_search search(bones.core(), false, limits);
    search.improve(effort, effort);
    if (!search.found())
      return;
    over_core = search.best().tree();
  }
  auto plan = decomposition::schedule::within(posed.problem, bones.expand(over_core), limits);
  if (plan && plan->node_slots() <= loss_rules::max_slots)
    state_->plan = std::move(plan);
}

loss_engine::~loss_engine() = default;

std::optional<bool> loss_engine::foregone(double loss) const {
  if (loss <= 0 || std::isinf(loss))
    return loss <= 0;
  const loss_units units(state_->demands, loss);
  if (units.of(state_->always_lost) >= units.threshold)
    return true;
  return units.total < units.threshold ? std::optional(false) : std::nullopt;
}

decomposition::run_report loss_engine::run(double loss, decomposition::arithmetic& sums,
                                           decomposition::run_settings settings,
                                           const budget& limits) const {
  if (!state_->plan)
    return {.stopped = stop_reason::work_limit};
  const loss_units units(state_->demands, loss);
  loss_rules rules(*state_->plan, units);
  settings.rules = &rules;
  return run_schedule(*state_->plan, sums, settings, limits);
}

/// Markov's inequality, at its best over how many of the riskiest nodes are simply given up.
[[nodiscard]] inline double loss_chance_at_most(std::span<const double> demands,
                                                std::span<const double> cut_off, double loss) {
  std::vector<id> order(demands.size());
  std::iota(order.begin(), order.end(), id{0});
  std::ranges::sort(order, {}, [&](id v) { return cut_off[v]; });
  std::vector<double> expected{0}; // of the safest so many
  for (const id v : order)
    expected.push_back(expected.back() + demands[v] * cut_off[v]);
  constexpr double rounding = 1e-9; // more than that of `loss_units`
  double best = 1;
  double room = loss * (1 - rounding);
  for (std::size_t kept = order.size(); kept > 0 && room > 0; room -= demands[order[--kept]])
    best = std::min(best, expected[kept] / room * (1 + rounding));
  return best;
}

/// One loss that no exact run has answered.
class open_loss {
public:
  open_loss(const supply_problem<double>& whole, double loss, double at_most, const budget& limits)
      : whole_(&whole), loss_(loss), units_(whole.demands, loss),
        cut_(loss_cut_finder::find(whole, units_, limits)),
        known_(enclosure<double>::between(fails_with(at_most), fails_with(cut_.chance))) {}

  /// Climbs the ladder of truncated runs for as long as they tell something.
  void bound(const loss_engine& engine, double max_work, const budget& limits) {
    const std::vector<probability<double>> chances = in_one_row(whole_->net.chances);
    decomposition::threshold_ladder ladder;
    while (const auto threshold = ladder.next(0, limits.seconds_left())) {
      decomposition::summation<double> sums(chances);
      const auto start = limits.elapsed();
      const decomposition::run_report report =
          engine.run(loss_, sums, {*threshold, chances, max_work}, limits);
      if (report.stopped != stop_reason::finished)
        return;
      known_ = tighter(
          known_, enclosure<double>::partly(sums.decided(), mass_at_most<double>(report.dropped)));
      constexpr double hopeless_gap = 0.5;
      constexpr double trial_work = 1e6;
      if (is_certain_enough(limits) || report.dropped == 0 ||
          (report.dropped > hopeless_gap && report.work > trial_work))
        return;
      ladder.climbed({*threshold, report.dropped, report.work, (limits.elapsed() - start).count()});
    }
  }

  [[nodiscard]] bool is_certain_enough(const budget& limits) const {
    constexpr double usual_relative_gap = 1e-4;
    return limits.accepts_bounds() ? limits.met_by(known_.decided, known_.undecided)
                                   : known_.undecided <= usual_relative_gap * known_.decided.q;
  }
  [[nodiscard]] bool wants_samples(const budget& limits) const {
    return !is_precise_ && !is_certain_enough(limits);
  }

  /// Plain samples serve a loss that they have met a few times. False if it is too rare for them.
  bool count_hits(std::uint64_t hits, const service_sampler& sampler, const precision_goal& goal,
                  const budget& limits) {
    constexpr std::uint64_t few = 8;
    if (sampler.samples() == 0)
      return false;
    seen_ = sampling::counted_outcome(hits, sampler.samples(), limits.given().confidence);
    is_precise_ = goal.met_by(seen_->fails, sampler.effort(), limits);
    return hits >= few;
  }

  /// The goal counts as met only with `enough` replicates.
  void split(const precision_goal& goal, std::uint64_t enough, const budget& limits) {
    team crew(limits.threads());
    std::vector workers(crew.size(), loss_splitting(*whole_, units_, cut_, limits));
    const auto levels = workers.front().choose_levels();
    constexpr std::size_t least_replicates = 8;
    sample_sums sums; // of multiples of `scale`, whose squares do not underflow
    const double scale = levels ? std::max(cut_.chance, std::exp2(-1.0 * count(*levels))) : 0;
    for (double effort = 0; levels && !is_precise_ && !limits.exhausted() &&
                            !precision_goal::is_futile(effort, limits);) {
      std::vector<std::optional<double>> found(
          std::max<std::size_t>(least_replicates, sums.samples / 2));
      crew.for_each(found.size(), [&](std::size_t i, unsigned member) {
        found[i] = workers[member].replicate(*levels, sums.samples + i);
      });
      for (std::size_t i = 0; i < found.size() && found[i]; ++i)
        sums.add(found[i].value_or(0) / scale);
      if (sums.samples < least_replicates || sums.sum == 0)
        return;
      effort = 0;
      for (const loss_splitting& worker : workers)
        effort += static_cast<double>(worker.steps());
      is_precise_ = goal.met_by(conclude(sums, scale, limits.given().confidence), effort, limits) &&
                    sums.samples >= enough;
    }
  }

  [[nodiscard]] result<double> answer(const budget& limits) const {
    const bool met = is_certain_enough(limits) || (is_precise_ && !limits.has_tolerance());
    const stop_reason limit = limits.given().time_limit && limits.given().may_sample
                                  ? stop_reason::time_limit
                                  : stop_reason::work_limit;
    return with_estimate(
        to_result(known_, "decomposition",
                  met ? stop_reason::tolerance : limits.exhausted().value_or(limit)),
        seen_ ? &*seen_ : nullptr, limits.given().confidence, method_);
  }

private:
  /// Replicates are skewed, so Student's interval is taken around the logarithm of their mean.
  const estimate& conclude(const sample_sums& sums, double scale, double confidence) {
    const auto n = static_cast<double>(sums.samples);
    const double mean = sums.sum / n;
    const double error =
        std::max(std::sqrt(std::max(0.0, sums.sum_of_squares - sums.sum * mean) / (n - 1) / n),
                 mean / n / n);
    const double factor = std::exp(student_half_width(confidence, sums.samples - 1) * error / mean);
    const estimate fails{std::min(1.0, scale * mean), scale * error, scale * mean / factor,
                         std::min(1.0, scale * mean * factor), sums.samples};
    method_ = "splitting";
    return seen_.emplace(outcome_of(fails)).fails;
  }

  const supply_problem<double>* whole_;
  double loss_;
  loss_units units_;
  loss_cut cut_;
  enclosure<double> known_;
  std::optional<sampling::outcome> seen_;
  std::string_view method_ = "monte-carlo";
  bool is_precise_ = false;
};

/// Draws plain samples for all the losses at once. Returns those that are too rare for them.
[[nodiscard]] inline std::vector<open_loss*>
sample_losses(const supply_problem<double>& whole, std::span<const double> losses,
              std::vector<open_loss>& open, const precision_goal& goal, const budget& limits) {
  constexpr std::uint64_t trial_samples = 1U << 17U;
  service_sampler sampler(
      whole.net,
      {.rows = {whole.sources}, .weights = whole.demands, .losses = {losses.begin(), losses.end()}},
      limits);
  std::vector<open_loss*> rare;
  for (bool go_on = true; go_on;) {
    const bool may_go_on =
        sampler.draw_more() && !precision_goal::is_futile(sampler.effort(), limits);
    go_on = false;
    rare.clear();
    for (std::size_t i = 0; i < open.size(); ++i) {
      const bool is_common = open[i].count_hits(sampler.hits(i), sampler, goal, limits);
      if (!open[i].wants_samples(limits))
        continue;
      go_on = may_go_on && (go_on || is_common || sampler.samples() < trial_samples);
      if (!is_common)
        rare.push_back(&open[i]);
    }
  }
  return rare;
}

std::vector<result<double>> approach_losses(const supply_problem<double>& whole,
                                            const loss_engine& engine,
                                            std::span<const double> losses,
                                            std::span<const double> cut_off, loss_purpose purpose,
                                            const budget& limits) {
  constexpr precision_goal of_an_answer{.fine = 0.01, .coarse = 0.1};
  constexpr precision_goal of_a_point{.fine = 0.5, .coarse = 1};
  const precision_goal goal = purpose == loss_purpose::answer ? of_an_answer : of_a_point;
  const bool may_sample = limits.given().may_sample;
  const double max_work = purpose == loss_purpose::answer && limits.has_tolerance()
                              ? std::numeric_limits<double>::infinity()
                              : work_for_a_loss(purpose, limits) / 2;
  std::vector<open_loss> open;
  const budget for_bounds(limits.rest(may_sample ? 0.3 : 1));
  for (const double loss : losses) {
    const budget own(for_bounds.rest(1.0 / static_cast<double>(losses.size() - open.size())));
    open.emplace_back(whole, loss, loss_chance_at_most(whole.demands, cut_off, loss), own)
        .bound(engine, max_work, own);
  }
  if (may_sample &&
      std::ranges::any_of(open, [&](const open_loss& one) { return one.wants_samples(limits); })) {
    std::vector<open_loss*> rare;
    try {
      rare = sample_losses(whole, losses, open, goal, budget(limits.rest(0.5)));
    } catch (const limit_error&) { // no room for samples; the bounds stand
    }
    for (std::size_t i = 0; i < rare.size() && !limits.exhausted(); ++i) {
      // A curve is better for its nearer points than for a share of each that settles none.
      const bool takes_all = purpose == loss_purpose::curve;
      // A few replicates that happen to be low also agree well, and would stop it too soon.
      constexpr std::uint64_t enough_for_an_answer = 36;
      rare[i]->split(
          goal, takes_all ? 0 : enough_for_an_answer,
          budget(limits.rest(takes_all ? 1 : 1.0 / static_cast<double>(rare.size() - i))));
    }
  }
  std::vector<result<double>> answers;
  answers.reserve(open.size());
  for (const open_loss& each : open)
    answers.push_back(each.answer(limits));
  return answers;
}

} // namespace netrel::detail::analysis
