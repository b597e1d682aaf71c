// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/enclosure.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/detail/progress_throttle.hpp>
#include <netrel/partition/detail/partitioner.hpp>
#include <netrel/partition/partition_result.hpp>
#include <netrel/partition/settings.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

// Runs one partition, or two in turns, and decides when to stop.
namespace netrel::detail::partition {

[[nodiscard]] inline queue_order choose_order(const partition_settings& settings,
                                              const budget& limits) {
  if (settings.order != queue_order::automatic)
    return settings.order;
  if (limits.accepts_bounds() || limits.given().time_limit || settings.max_events)
    return queue_order::most_probable;
  return settings.keep_events || settings.coverage ? queue_order::fifo : queue_order::depth_first;
}

[[nodiscard]] inline std::vector<split_rule> rules_of(method which) {
  if (which == method::ela_dual)
    return {split_rule::path, split_rule::cut};
  if (which == method::cutpath)
    return {split_rule::fewer_children};
  if (which == method::dotson_cuts)
    return {split_rule::minimal_cut};
  return {which == method::ela2 ? split_rule::cut : split_rule::path};
}

/// Taken between the smaller pair of bounds, where rounding hides less of it.
template <Scalar T>
[[nodiscard]] double gap_of(const result<T>& bounds) {
  return approximate(bounds.upper < bounds.unreliability_upper
                         ? T(bounds.upper - bounds.lower)
                         : T(bounds.unreliability_upper - bounds.unreliability_lower));
}

template <EventVector E, Scalar T>
class runner {
public:
  /// Keeps references to all of its arguments.
  runner(method which, const search_graph& graph, const weights<T>& chances, const budget& limits,
         const partition_settings& settings)
      : method_(which), graph_(&graph), weights_(&chances), limits_(&limits), settings_(&settings),
        pace_(limits), reports_(limits), memory_limit_(limits.memory_limit()),
        may_hurry_(settings.order == queue_order::automatic && limits.given().time_limit &&
                   !limits.accepts_bounds() && !settings.max_events) {
    for (const split_rule rule : rules_of(which))
      sides_.emplace_back(graph, chances, rule, choose_order(settings, limits), settings, limits);
  }

  [[nodiscard]] partition_result<T> run() && {
    const stop_reason stopped = advance();
    if (limits_->given().on_progress)
      limits_->report(standing());
    partition_result<T> answer{bounds(), counts()};
    answer.method = name_of(method_);
    answer.stopped = stopped;
    if (settings_->keep_events)
      answer.events.emplace(
          event_lists{method_, graph_->space, std::move(leading_side()).kept_events(),
                      first_event<dynamic_event>(graph_->space, *weights_, *settings_)});
    return answer;
  }

private:
  /// Bounds that agree to this share are not worth more time than the exact value.
  static constexpr double tight_enough = 1e-9;
  /// Generous, for gathering one state of a kept event and writing it out.
  static constexpr double seconds_to_save_a_state = 5e-9;

  stop_reason advance() {
    for (std::uint64_t events = 0;; ++events) {
      if (const auto reason = reason_to_stop(events))
        return *reason;
      partitioner<E, T>& side = events % 2 == 0 ? sides_.front() : sides_.back();
      if (const auto reason = side.step(memory_limit_ - std::min(bytes(), memory_limit_)))
        return *reason;
      if (settings_->on_event)
        trace();
      if (side.finished())
        return stop_reason::finished;
    }
  }

  [[nodiscard]] std::optional<stop_reason> reason_to_stop(std::uint64_t events) {
    if (events >= settings_->min_events) {
      if (limits_->accepts_bounds() && meets_tolerance())
        return stop_reason::tolerance;
      if (settings_->coverage && counts().coverage >= *settings_->coverage)
        return stop_reason::work_limit;
    }
    if (settings_->max_events && events >= *settings_->max_events)
      return stop_reason::work_limit;
    if (!pace_.due())
      return std::nullopt;
    reports_.report([this] { return standing(); });
    if (may_hurry_)
      hurry_once_bounds_are_tight();
    if (settings_->keep_events && limits_->seconds_left() < seconds_to_save())
      return stop_reason::time_limit;
    return limits_->exhausted(bytes());
  }

  [[nodiscard]] std::size_t bytes() const {
    std::size_t total = 0;
    for (const partitioner<E, T>& side : sides_)
      total += side.bytes();
    return total;
  }

  [[nodiscard]] double seconds_to_save() const {
    const event_counts made = counts();
    const std::uint64_t events = made.success_events + made.failure_events + made.undecided_events;
    return seconds_to_save_a_state * static_cast<double>(events * graph_->space.elements.size());
  }

  /// With only a time limit, the aim is the exact value, and bounds are the fallback. Depth first
  /// gets there several times sooner, for successive events are alike and stay in the cache.
  void hurry_once_bounds_are_tight() {
    const result<T> now = bounds();
    if (gap_of(now) > tight_enough * approximate(std::min(now.lower, now.unreliability_lower)))
      return;
    for (partitioner<E, T>& side : sides_)
      side.go_depth_first();
    may_hurry_ = false;
  }

  [[nodiscard]] bool meets_tolerance() const {
    const result<T> now = bounds();
    return limits_->met_by({approximate(now.lower), approximate(now.unreliability_lower)},
                           gap_of(now));
  }

  [[nodiscard]] result<T> bounds() const {
    if (sides_.size() == 1 || sides_.front().finished())
      return sides_.front().bounds();
    if (sides_.back().finished())
      return sides_.back().bounds();
    return to_result(tighter(enclosure<T>::of(sides_.front().bounds()),
                             enclosure<T>::of(sides_.back().bounds())),
                     {}, {});
  }

  [[nodiscard]] event_counts counts() const {
    event_counts total;
    bool exact = false;
    for (const partitioner<E, T>& side : sides_) {
      total.success_events += side.successes();
      total.failure_events += side.failures();
      total.undecided_events += side.waiting();
      total.coverage = std::max(total.coverage, side.coverage());
      exact = exact || side.finished();
    }
    if (exact)
      total.undecided_events = 0;
    return total;
  }

  [[nodiscard]] partitioner<E, T>& leading_side() {
    partitioner<E, T>& first = sides_.front();
    partitioner<E, T>& last = sides_.back();
    return last.finished() || (!first.finished() && last.undecided() < first.undecided()) ? last
                                                                                          : first;
  }

  void trace() const {
    const result<T> now = bounds();
    settings_->on_event({counts(), approximate(now.lower), approximate(now.upper),
                         approximate(now.unreliability_lower),
                         approximate(now.unreliability_upper)});
  }

  [[nodiscard]] progress standing() const {
    const result<T> now = bounds();
    return {.unreliability_lower = approximate(now.unreliability_lower),
            .unreliability_upper = approximate(now.unreliability_upper)};
  }

  method method_;
  const search_graph* graph_;
  const weights<T>* weights_;
  const budget* limits_;
  const partition_settings* settings_;
  pacer pace_;
  progress_throttle reports_;
  std::size_t memory_limit_;
  bool may_hurry_;
  std::vector<partitioner<E, T>> sides_;
};

template <EventChoice E, Scalar T>
[[nodiscard]] partition_result<T> run(method which, const problem<T>& posed, const budget& limits,
                                      const partition_settings& settings) {
  if (settings.coverage && !(*settings.coverage >= 0 && *settings.coverage <= 1))
    throw input_error("the coverage to stop at must lie in [0, 1]");
  refuse_shared_risks(posed.net, name_of(which));
  const search_graph graph =
      make_search_graph(posed, which == method::dotson || which == method::dotson_cuts,
                        settings.keep_events && settings.drop_certain);
  const weights<T> chances(graph.space, posed.net.chances, bundles(graph.space));
  if constexpr (EventVector<E>) {
    return runner<E, T>(which, graph, chances, limits, settings).run();
  } else {
    // Only a machine type is quick enough for the event type to matter. Compile the others once.
    using short_event = static_event<128>;
    if constexpr (std::floating_point<T>) {
      if (graph.space.elements.size() <= short_event::size())
        return runner<short_event, T>(which, graph, chances, limits, settings).run();
    }
    return runner<dynamic_event, T>(which, graph, chances, limits, settings).run();
  }
}

} // namespace netrel::detail::partition
