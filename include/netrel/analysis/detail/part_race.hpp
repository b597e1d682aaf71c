// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/estimated_chance.hpp>
#include <netrel/analysis/detail/resampling_estimator.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/sampling/detail/estimator.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail {

/// What one estimator found from one set of fresh samples.
struct sampled_batch {
  estimated_chance found;
  double effort = 0;
  double seconds = 0;
  std::uint64_t samples = 0;
  std::string_view method{};
};

/// One round of a race.
struct round_order {
  double effort = 0;       ///< For the leader.
  double horizon = 0;      ///< The effort of the round that is expected to be the last.
  bool is_final = false;   ///< Rivals have no further chance to lead, so they do not run.
  bool fills_time = false; ///< The leader goes on until the time is up.
};

/// The estimators of one part. The leader is chosen from earlier batches, and only its next batch
/// can be the answer, so the choosing biases neither the value nor the interval.
class part_race {
public:
  /// `limits` must outlive it. `index` sets its samples apart from those of other parts, and
  /// `width` is that of its decomposition.
  part_race(problem<double> part, word index, std::size_t width, const budget& limits,
            cluster ranks)
      : part_(std::make_unique<problem<double>>(std::move(part))), ranks_(std::move(ranks)),
        seeds_(limits.given().seed, index) {
    for (auto& method : sampling::estimators_for(*part_))
      entrants_.push_back({std::move(method)});
    entrants_.push_back({std::make_unique<resampling_estimator>(*part_, width, limits)});
  }

  void certify(const enclosure<double>& known) { bounds_ = estimated_chance::of(known); }

  /// The batch that stands as the answer, if one does and it says more than the bounds.
  [[nodiscard]] const sampled_batch* answer() const {
    return answer_ && answer_->found.margin() < bounds_.margin() ? &*answer_ : nullptr;
  }
  [[nodiscard]] const estimated_chance& best() const {
    return answer() != nullptr ? answer()->found : bounds_;
  }
  [[nodiscard]] bool has_sampled() const noexcept { return answer_.has_value(); }

  /// What a round of `effort` is expected to leave.
  [[nodiscard]] estimated_chance forecast(double effort) const {
    const estimated_chance next = forecast(entrants_[leader(effort)], effort);
    return next.margin() < best().margin() ? next : best();
  }

  /// False if the leader may reach a goal with far less effort than is forecast.
  [[nodiscard]] bool is_predictable(double horizon) const {
    return entrants_[leader(horizon)].convergence <= 1;
  }

  /// The leader's last effort a second, with all threads and ranks; 0 if it has not run.
  [[nodiscard]] double speed(double horizon) const {
    const std::optional<sampled_batch>& last = entrants_[leader(horizon)].last;
    return last && last->seconds > 0 ? last->effort / last->seconds : 0;
  }

  /// Returns the reason if `limits` ran out.
  std::optional<stop_reason> run(const round_order& order, const options& limits) {
    const budget clock(limits);
    interrupted_.reset();
    entrant& first = entrants_[leader(order.horizon)];
    std::vector<double> efforts;
    for (const entrant& each : entrants_)
      efforts.push_back(&each == &first || order.is_final ? 0 : rival_effort(each, first, order));
    if (!improves(first, order.effort)) {
      if (!order.is_final) // it is only expected to lead later, which a pilot must bear out
        efforts[leader(order.horizon)] = order.effort;
    } else if (order.is_final || !is_well_known(first, order.horizon)) {
      const entrant before{nullptr, first.last, first.convergence};
      if (draw(first, order.effort, order.fills_time, clock) &&
          (!interrupted_ || improves(before, first.last.value().effort)))
        answer_ = first.last;
    }
    for (std::size_t i = 0; i < entrants_.size() && !interrupted_; ++i)
      if (efforts[i] > 0)
        draw(entrants_[i], efforts[i], false, clock);
    return interrupted_;
  }

private:
  struct entrant {
    std::unique_ptr<sampling::estimator> method;
    std::optional<sampled_batch> last{};
    double convergence = 1;
    double correction = 1; ///< Of its guess at the effort of a sample.
  };

  /// Before the last round, more of its samples would change neither its forecast nor, by much, the
  /// answer to fall back on.
  [[nodiscard]] bool is_well_known(const entrant& one, double horizon) const {
    constexpr double enough = 0.02;
    return one.last && one.convergence <= 1 && answer_ && one.last->found.is_within(enough) &&
           one.last->effort > enough / 2 * horizon;
  }

  [[nodiscard]] bool improves(const entrant& one, double effort) const {
    return !answer_ || !one.last || forecast(one, effort).margin() < answer_->found.margin();
  }

  [[nodiscard]] estimated_chance forecast(const entrant& one, double effort) const {
    if (!one.last)
      return estimated_chance::of(enclosure<double>{});
    estimated_chance next =
        one.last->found.scaled(std::pow(one.last->effort / effort, one.convergence / 2));
    next.slack = shortfall(one.last->found);
    return next;
  }

  /// An estimator that misses a rare and heavy outcome finds too little, and is too sure of it. By
  /// how much the others contradict it in that way.
  [[nodiscard]] double shortfall(const estimated_chance& found) const {
    double missed = 0;
    for (const entrant& other : entrants_)
      if (other.last && other.last->found.rarer() > found.rarer())
        missed = std::max(missed, std::abs(found.lead_over(other.last->found.value)) -
                                      2 * (found.margin() + other.last->found.margin()));
    return missed;
  }

  [[nodiscard]] std::size_t leader(double horizon) const {
    std::size_t best = 0;
    for (std::size_t i = 1; i < entrants_.size(); ++i)
      if (entrants_[i].last &&
          forecast(entrants_[i], horizon).margin() < forecast(entrants_[best], horizon).margin())
        best = i;
    return best;
  }

  /// The further a rival is behind, the less it gets; nothing if that would tell nothing new. One
  /// that gains speed as it goes may come from far behind.
  [[nodiscard]] double rival_effort(const entrant& rival, const entrant& first,
                                    const round_order& order) const {
    if (!rival.last || rival.convergence > 1)
      return order.effort;
    if (is_well_known(rival, order.horizon))
      return 0;
    constexpr double least_share = 1.0 / 32;
    const double lag =
        forecast(rival, order.horizon).margin() / forecast(first, order.horizon).margin();
    const double effort = order.effort * std::max(least_share, 1 / (2 * std::max(1.0, lag / 2)));
    return effort > 2 * rival.last->effort ? effort : 0;
  }

  /// Every rank has a plan, or none has.
  std::optional<sampling::batch_plan> prepare(entrant& one, double effort,
                                              const sampling::job& asked) {
    std::optional<sampling::batch_plan> plan;
    interrupted_ = sampling::in_step(asked, [&] {
      try {
        plan = one.method->prepare(effort, asked);
      } catch (const limit_error&) {
        plan.reset(); // `in_step` finds the reason, unless it is the memory
      }
    });
    const bool is_ready = plan && plan->method.worker_bytes <= asked.limits.memory_limit();
    std::vector<double> unready{is_ready ? 0.0 : 1.0};
    ranks_.add_up(unready);
    return unready[0] > 0 || interrupted_ ? std::nullopt : std::move(plan);
  }

  /// False if it drew too few samples to go by.
  bool draw(entrant& one, double effort, bool fills_time, const budget& clock) {
    const sampling::job asked(clock.rest(),
                              {.seed = seeds_(), .confidence = clock.given().confidence}, ranks_);
    const std::optional<sampling::batch_plan> plan = prepare(one, effort, asked);
    if (!plan)
      return false;
    const auto start = clock.elapsed();
    const sample_sums seen = draw_samples(*plan, effort / one.correction, fills_time, asked);
    if (seen.samples < std::max<std::uint64_t>(plan->least_samples, 1))
      return false;
    const double guessed = plan->sample_effort * static_cast<double>(seen.samples);
    if (seen.effort > 0)
      one.correction = seen.effort / guessed;
    one.convergence = one.method->convergence();
    one.last = {within_reach_of_bounds(estimated_chance::of(plan->method.conclude(seen))),
                one.correction * guessed, (clock.elapsed() - start).count(), seen.samples,
                one.method->name()};
    return true;
  }

  /// Their number is fixed before the first is seen, or else by the clock.
  sample_sums draw_samples(const sampling::batch_plan& plan, double effort, bool fills_time,
                           const sampling::job& asked) {
    constexpr double countable = 0x1p52;
    const auto grain = static_cast<double>(plan.method.grain);
    double count =
        std::max({effort / plan.sample_effort, 1.0, static_cast<double>(plan.least_samples)});
    sampling::sampling_loop loop(asked, plan.method);
    do {
      count = std::min(countable, fills_time ? 4 * count : count);
      interrupted_ = loop.draw_up_to(static_cast<std::uint64_t>(std::ceil(count / grain) * grain));
    } while (fills_time && !interrupted_ && count < countable);
    return loop.seen();
  }

  /// An interval that misses the certified bounds is wrong, and by at least that much.
  [[nodiscard]] estimated_chance within_reach_of_bounds(estimated_chance found) const {
    const double lead = found.lead_over(bounds_.value);
    const double outside = std::abs(lead) - bounds_.slack;
    if (double& reach = lead > 0 ? found.below : found.above; outside > reach) {
      reach = 2 * outside;
      found.standard_error = std::max(found.standard_error, outside);
    }
    return found;
  }

  std::unique_ptr<problem<double>> part_; ///< The estimators point to it.
  cluster ranks_;
  random_stream seeds_;
  std::vector<entrant> entrants_;
  estimated_chance bounds_ = estimated_chance::of(enclosure<double>{});
  std::optional<sampled_batch> answer_;
  std::optional<stop_reason> interrupted_;
};

} // namespace netrel::detail
