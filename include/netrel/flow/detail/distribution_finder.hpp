// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/cut_sweep.hpp>
#include <netrel/flow/detail/open_event_sampler.hpp>
#include <netrel/flow/settings.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <utility>

namespace netrel::detail::flow {

/// Shares the effort between the sweep, the partition, and samples of what that leaves open.
template <Scalar T>
class distribution_finder {
public:
  distribution_finder(const stochastic_arcs<T>& arcs, const whole_units& units,
                      const flow_settings& settings, flow_precision wanted, const budget& limits)
      : arcs_(&arcs), units_(&units), limits_(&limits), partition_(arcs),
        max_events_(settings.max_events.value_or(std::numeric_limits<std::size_t>::max())),
        wanted_(wanted) {}

  [[nodiscard]] flow_result<T> by_partition() {
    refine(*limits_, [] { return true; });
    return bounds_;
  }

  [[nodiscard]] flow_result<T> automatically() {
    constexpr double first_share = 0.25;
    // Reliable networks meet a goal within a few events.
    if (limits_->accepts_bounds() &&
        refine(budget(limits_->rest(first_share)), [&] { return masses_.events < few_events; }))
      return bounds_;
    if (const auto swept = sweep_cuts(*arcs_, sweep_trial());
        swept.stopped == stop_reason::finished)
      return summarise(swept, *units_, "sweep");
    return limits_->given().may_sample ? by_partition_and_samples() : by_partition();
  }

  [[nodiscard]] flow_result<T> by_partition_and_samples() {
    constexpr double splitting_share = 0.8;
    const bool must_certify = limits_->has_tolerance() && !has_precision();
    const budget splitting(limits_->rest(splitting_share));
    if (refine(splitting, [&] { return must_certify || splitting_pays(splitting); }))
      return bounds_;
    const std::optional<sampled_distribution> sampled = sample(must_certify ? 0.5 : 1);
    if (must_certify)
      refine(*limits_, [] { return true; });
    else if (sampled)
      bounds_.stopped = sampled->figures.stopped;
    if (sampled && !bounds_.exact)
      add_estimate(bounds_, *sampled);
    return bounds_;
  }

private:
  static constexpr std::size_t few_events = 16'384;

  [[nodiscard]] bool has_precision() const noexcept { return limits_->given().precision > 0; }

  /// What the sweep may use before the partition takes over. Less, if an estimate will do.
  [[nodiscard]] budget sweep_trial() const {
    const std::size_t mebibytes = has_precision() && limits_->given().may_sample ? 16 : 256;
    options share = limits_->rest(0.5);
    share.memory_limit = std::min(limits_->memory_limit(), mebibytes << 20U);
    return budget(share);
  }

  /// Doubles the partition's events for as long as it should `go_on`. True if it is then exact, or
  /// its bounds meet a goal.
  bool refine(const budget& phase, const std::function<bool()>& go_on) {
    constexpr std::size_t first_events = 64;
    do {
      masses_ =
          partition_.run(phase, std::min(max_events_, std::max(first_events, 2 * masses_.events)));
      bounds_ = summarise(masses_, *units_, "partition");
      bounds_.levels.front().at_least = {T(1), T(1), T(1)}; // its sum has only rounding to add
      if (!bounds_.exact && has_precision() && wanted_.excess(as_intervals(bounds_)) <= 1)
        bounds_.stopped = stop_reason::tolerance;
    } while (bounds_.stopped == stop_reason::work_limit && masses_.events < max_events_ &&
             !partition_.is_full() && go_on());
    return bounds_.exact || bounds_.stopped == stop_reason::tolerance;
  }

  /// Whether as many events again are worth their time: they may lead to an exact answer, or save
  /// more samples than they cost. The pilot's samples are not used again, so they bias nothing.
  [[nodiscard]] bool splitting_pays(const budget& phase) {
    constexpr double bytes_an_event = 32;  // at the very least
    constexpr double samples_an_event = 4; // in time
    constexpr std::uint64_t pilot_samples = 1000;
    const auto events = static_cast<double>(masses_.events);
    const double time_ahead = phase.seconds_left() / phase.elapsed().count();
    const double events_that_fit = static_cast<double>(limits_->memory_limit()) / bytes_an_event;
    if (!limits_->accepts_bounds() &&
        partition_.may_finish_within(std::min(events_that_fit, 2 * events * time_ahead), phase))
      return true;
    if (time_ahead < 3)
      return false;
    const open_event_sampler<T> sampler(*arcs_, *units_, partition_, masses_, bounds_);
    const double open_before = std::exchange(open_mass_, sampler.open_mass());
    if (masses_.events < few_events)
      return true;
    const auto pilot = sampler.run(wanted_, pilot_samples, pilot_samples, masses_.events, phase);
    if (!pilot)
      return false;
    const double excess = wanted_.excess(pilot->figures);
    const double needed =
        std::min(excess * excess * pilot_samples, static_cast<double>(most_samples()));
    return needed * (1 - open_mass_ / open_before) > samples_an_event * events;
  }

  /// Unless the caller has said when to stop, a figure that is all but 0 must not hold it for ever.
  [[nodiscard]] std::uint64_t most_samples() const noexcept {
    constexpr std::uint64_t patience = 10'000'000;
    return has_precision() ? std::numeric_limits<std::uint64_t>::max() : patience;
  }

  [[nodiscard]] std::optional<sampled_distribution> sample(double share_of_time) const {
    // With no goal, the figures that the precision does not cover should be of use too.
    const std::uint64_t least = has_precision() ? 1000 : 20'000;
    const open_event_sampler<T> sampler(*arcs_, *units_, partition_, masses_, bounds_);
    const std::optional<stop_reason> overdue = limits_->exhausted();
    auto found = sampler.run(wanted_, least, most_samples(), 0,
                             budget(overdue ? limits_->grace() : limits_->rest(share_of_time)));
    if (found && overdue)
      found->figures.stopped = *overdue;
    return found;
  }

  const stochastic_arcs<T>* arcs_;
  const whole_units* units_;
  const budget* limits_;
  flow_partition<T> partition_;
  std::size_t max_events_;
  flow_precision wanted_;
  level_masses<T> masses_; ///< These two are of the partition's last run.
  flow_result<T> bounds_;
  double open_mass_ = 1; ///< At the last pilot.
};

} // namespace netrel::detail::flow
