// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/local_bounds.hpp>
#include <netrel/analysis/detail/rough_service.hpp>
#include <netrel/analysis/detail/served_set.hpp>
#include <netrel/analysis/detail/service_sampler.hpp>
#include <netrel/analysis/detail/supply_totals.hpp>
#include <netrel/core/detail/work_meter.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::analysis {

class service_race {
public:
  service_race(const supply_problem<double>& whole, supply_compiler* compiler, const budget& limits)
      : whole_(&whole), compiler_(compiler), limits_(&limits),
        goals_(limits.accepts_bounds() ? limits.given() : options{.precision = service_goal.fine}),
        chances_(in_one_row(whole.net.chances)),
        weights_(whole.demands), known_{local_bounds(whole.net).from(whole.sources)} {
    if (sum_of(weights_) == 0) // the nodes' own answers are still wanted
      weights_.assign(weights_.size(), 1);
    known_.undecided_demand = undecided_by_nodes();
  }

  [[nodiscard]] rough_service run() && {
    while (!is_certain_enough() && (!is_precise_ || limits_->has_tolerance())) {
      const bool samples_help = may_sample_ && !is_precise_;
      if (compiler_ != nullptr && (!samples_help || compiler_->work() < sampling_effort()))
        tighten();
      else if (samples_help)
        sample();
      else
        break;
      if (circuit_ && !circuit_->truncated)
        return {.circuit = std::move(circuit_)};
      report();
    }
    if (may_sample_ && !sampler_) // the bounds of single nodes may still be wide
      sample();
    return {answer(), std::move(circuit_)};
  }

private:
  [[nodiscard]] enclosure<double> mean() const { return mean_by_demand(known_, weights_); }
  [[nodiscard]] bool is_certain_enough() const {
    return known_.undecided_demand == 0 || goals_.met_by(mean().decided, mean().undecided);
  }
  [[nodiscard]] double sampling_effort() const { return sampler_ ? sampler_->effort() : 0; }

  [[nodiscard]] double undecided_by_nodes() const {
    double sum = 0;
    for (std::size_t v = 0; v < weights_.size(); ++v)
      sum += weights_[v] * known_.nodes[v].undecided;
    return sum;
  }

  void tighten() {
    const enclosure<double> before = mean();
    const double seconds = limits_->seconds_left() / (may_sample_ && !is_precise_ ? 2 : 1);
    try {
      auto next = compiler_->tighter(
          circuit_ ? goals_.allowed_gap(before.decided) / before.undecided : 0, seconds);
      if (next) {
        if (next->truncated)
          learn(next->evaluate<double>(chances_, weights_, nullptr, limits_));
        circuit_ = std::move(next);
        return;
      }
      obstacle_ = compiler_->obstacle();
    } catch (const limit_error&) { // what was known before stands
    }
    compiler_ = nullptr;
  }

  void learn(const service<double>& more) {
    for (std::size_t v = 0; v < weights_.size(); ++v)
      known_.nodes[v] = tighter(known_.nodes[v], more.nodes[v]);
    known_.undecided_demand =
        std::min({known_.undecided_demand, more.undecided_demand, undecided_by_nodes()});
  }

  void sample() {
    if (!sampler_) {
      sampling_limits_.emplace(limits_->rest_or_grace());
      try {
        sampler_.emplace(whole_->net, service_census{{whole_->sources}, weights_},
                         *sampling_limits_);
      } catch (const limit_error&) {
        obstacle_ = stop_reason::memory_limit;
        may_sample_ = false;
        return;
      }
    }
    may_sample_ = sampler_->draw_more() && !precision_goal::is_futile(sampling_effort(), *limits_);
    is_precise_ = sampler_->samples() > 0 && service_goal.met_by(rarer_side(sampler_->mean_loss()),
                                                                 sampling_effort(), *limits_);
  }

  void report() const {
    const enclosure<double> now = mean();
    limits_->report({.unreliability_lower = now.decided.q,
                     .unreliability_upper = std::min(1.0, now.decided.q + now.undecided)});
  }

  [[nodiscard]] supply_result<double> answer() {
    const bool met = is_certain_enough() || (is_precise_ && !limits_->has_tolerance());
    const stop_reason stopped =
        met ? stop_reason::tolerance : limits_->exhausted().value_or(obstacle_);
    supply_result<double> found = to_supply_result(known_, whole_->demands, stopped);
    found.stopped = stopped;
    if (!sampler_ || sampler_->samples() == 0)
      return found;
    const double confidence = limits_->given().confidence;
    for (id v = 0; v < count(found.nodes); ++v)
      found.nodes[v] =
          with_estimate(found.nodes[v], sampler_->service_of(0, v), confidence, "monte-carlo");
    const sampling::outcome seen = sampler_->mean_loss();
    const result<double> share =
        with_estimate(to_result(mean(), {}, stopped), &seen, confidence, {});
    if (const double total = found.total_demand; share.estimate && total > 0) {
      const estimate& lost = seen.fails;
      auto& [value, lower, upper] = found.unserved_demand;
      value = std::clamp(total * lost.value, lower, upper);
      found.estimate = {total * lost.value, total * lost.standard_error, total * lost.lower,
                        total * lost.upper, lost.samples};
    }
    return found;
  }

  const supply_problem<double>* whole_;
  supply_compiler* compiler_; ///< Null once it has no more to give.
  const budget* limits_;
  budget goals_; ///< Of the certified bounds.
  std::vector<probability<double>> chances_;
  std::vector<double> weights_;
  service<double> known_;
  std::optional<supply_circuit> circuit_;
  stop_reason obstacle_ = stop_reason::work_limit;

  bool may_sample_ = limits_->given().may_sample;
  bool is_precise_ = false;
  std::optional<budget> sampling_limits_;
  std::optional<service_sampler> sampler_;
};

rough_service approach_service(const supply_problem<double>& whole, supply_compiler* compiler,
                               const budget& limits) {
  return service_race(whole, compiler, limits).run();
}

/// The sums of `flip_elements`.
class element_flipper {
public:
  element_flipper(const supply_problem<double>& whole, std::span<const double> rates,
                  const budget& limits)
      : whole_(&whole), rates_(rates), state_(whole), pace_(limits),
        by_node_(whole.demands.size()) {
    for (const probability<double>& chance : in_one_row(whole.net.chances))
      coins_.emplace_back(chance);
    by_element_.resize(coins_.size());
  }

  [[nodiscard]] std::uint64_t samples() const noexcept { return by_node_.front().samples; }
  /// Those in which an element that can fail decides some demand.
  [[nodiscard]] std::uint64_t telling_samples() const noexcept { return telling_samples_; }
  [[nodiscard]] double effort() const noexcept { return static_cast<double>(pace_.spent()); }

  /// False if the limits ended it first.
  bool add_sample() {
    constexpr word purpose = 34;
    random_stream random(pace_.limits().given().seed, samples(), purpose);
    std::vector<id> down;
    for (id e = 0; e < count(coins_); ++e)
      if (!coins_[e].works(random))
        down.push_back(e);
    state_.assign(down);
    std::vector<double> amounts(coins_.size());
    std::vector<double> frequencies(by_node_.size());
    for (id e = 0; e < count(coins_); ++e) {
      for (const id v : state_.flip(e)) {
        amounts[e] += whole_->demands[v];
        frequencies[v] += rates_.empty() ? 0 : rates_[e];
      }
      state_.flip(e);
      if (!pace_.go_on(state_.steps() - pace_.spent()))
        return false;
    }
    bool is_telling = false;
    for (std::size_t e = 0; e < amounts.size(); ++e) {
      by_element_[e].add(amounts[e]);
      is_telling = is_telling || (amounts[e] > 0 && !coins_[e].is_certain());
    }
    telling_samples_ += is_telling ? 1 : 0;
    for (std::size_t v = 0; v < frequencies.size(); ++v)
      by_node_[v].add(frequencies[v]);
    return true;
  }

  /// No sample gives an element more than the total demand, but that bound would drown them all.
  /// So the intervals allow for unseen samples only as large as the largest of each, or where none
  /// was above zero, as the largest of all.
  [[nodiscard]] flipped_service estimates() const {
    const auto all = [&](const std::vector<sample_sums>& list) {
      const double of_all = std::ranges::max(list, {}, &sample_sums::largest).largest;
      std::vector<estimate> means;
      means.reserve(list.size());
      for (const sample_sums& sums : list)
        means.push_back(mean_estimate(sums, 0, sums.largest > 0 ? sums.largest : of_all,
                                      pace_.limits().given().confidence));
      return means;
    };
    flipped_service found{all(by_element_), all(by_node_)};
    for (const id source : whole_->sources) // only its own failure cuts it off, and that was tried
      if (by_node_[source].largest == 0)
        found.frequencies[source] = {.samples = samples()};
    return found;
  }

private:
  const supply_problem<double>* whole_;
  std::span<const double> rates_;
  served_set state_;
  work_meter pace_;
  std::vector<coin> coins_;
  std::vector<sample_sums> by_element_;
  std::vector<sample_sums> by_node_;
  std::uint64_t telling_samples_ = 0;
};

std::optional<flipped_service> flip_elements(const supply_problem<double>& whole,
                                             std::span<const double> rates, const budget& limits) {
  constexpr std::uint64_t least_samples = 16;
  constexpr std::uint64_t most_samples = 1U << 15U;
  constexpr double enough_effort = 5e8;
  element_flipper flipper(whole, rates, limits);
  while (flipper.samples() < most_samples &&
         (flipper.samples() < least_samples || flipper.effort() < enough_effort))
    if (!flipper.add_sample())
      break;
  return flipper.telling_samples() < least_samples ? std::nullopt
                                                   : std::optional(flipper.estimates());
}

} // namespace netrel::detail::analysis
