// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/progress_throttle.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/flow/detail/augmenter.hpp>
#include <netrel/flow/detail/level_masses.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::flow {

/// Partitions the states on flows. If an event's best flow uses the undecided parts e1 ... ek, its
/// states with all of those up have just that flow, and the rest fall into k events: e1 ... e(i-1)
/// up and ei down. The event that leaves most doubt about the expected flow is split first.
template <Scalar T>
class flow_partition {
public:
  explicit flow_partition(const stochastic_arcs<T>& given) : given_(&given), solver_(given.net) {
    for (const probability<T>& chance : given.chances)
      initial_.push_back(chance.q == T(0) ? condition::up : condition::undecided);
    add({.mass = T(1), .ceiling = given.net.max_flow});
  }

  /// Goes on until a tolerance or a limit is met, or `max_events` are split in all.
  [[nodiscard]] level_masses<T> run(const budget& limits, std::size_t max_events) {
    work_meter pace(limits);
    progress_throttle reports(limits);
    pacer reporting(limits);
    while (!open_.empty() && !pace.stopped()) {
      if (masses_.events >= max_events || is_full())
        pace.stop(stop_reason::work_limit);
      else if (close_enough(limits.given()))
        pace.stop(stop_reason::tolerance);
      else if (pace.go_on(initial_.size(), bytes()))
        split_first(pace);
      if (reporting.due())
        reports.report([&] { return progress{.done = std::clamp(1 - open_mass_, 0.0, 1.0)}; });
    }
    level_masses<T> found = masses_;
    found.stopped = pace.stopped() ? pace.reason() : stop_reason::finished;
    if constexpr (ExactScalar<T>) {
      for (const auto& [flow, open] : open_levels_)
        if (open.floor != T(0) || open.ceiling != T(0)) {
          found.levels[flow].floor = open.floor;
          found.levels[flow].ceiling = open.ceiling;
        }
    } else {
      for (const event& undecided : open_) {
        found.levels[undecided.floor].floor += undecided.mass;
        found.levels[undecided.ceiling].ceiling += undecided.mass;
      }
    }
    return found;
  }

  /// Whether it has run out of numbers for events.
  [[nodiscard]] bool is_full() const noexcept { return relied_on_.size() > no_id / 2; }

  /// Whether at most so many more events may make it exact, by random descents through the events
  /// to come (Knuth, "Estimating the Efficiency of Backtrack Programs", 1975). It errs towards yes.
  [[nodiscard]] bool may_finish_within(double events, const budget& limits) {
    constexpr word descents = 32;
    work_meter pace(limits);
    double mean = 0;
    for (word descent = 0; descent < descents && !open_.empty(); ++descent) {
      random_stream random(default_seed, descent);
      restore(random() % open_.size(), state_);
      for (double alike = static_cast<double>(open_.size()) / descents;;) {
        mean += alike;
        if (mean > events || !solver_.solve(state_, given_->net.max_flow, pace))
          return false;
        const std::vector<reliance>& used = solver_.used();
        if (used.empty())
          break;
        const std::size_t failed = random() % used.size();
        state_[used[failed].part] = condition::down;
        for (std::size_t later = failed + 1; later < used.size(); ++later)
          state_[used[later].part] = condition::undecided;
        alike *= static_cast<double>(used.size());
      }
    }
    return true;
  }

  /// The running sums of the open events' probabilities. It numbers them until the next `run`.
  [[nodiscard]] std::vector<double> cumulative_masses() const {
    std::vector<double> sums;
    sums.reserve(open_.size());
    for (const event& undecided : open_)
      sums.push_back(undecided.rough_mass + (sums.empty() ? 0 : sums.back()));
    return sums;
  }

  /// Sets `state` to the conditions of an open event, and returns the most that can flow in it.
  double restore(std::size_t open_event, std::vector<condition>& state) const {
    state = initial_;
    for (origin from = open_[open_event].from; from.parent != no_id;
         from = split_[from.parent].from) {
      for (id at = split_[from.parent].first; at < from.failed; ++at)
        state[relied_on_[at]] = condition::up;
      state[relied_on_[from.failed]] = condition::down;
    }
    return open_[open_event].ceiling;
  }

private:
  /// An event is its parent's conditions, some parts that the parent used up, and the next down.
  struct origin {
    id parent = no_id;
    id failed = 0; ///< A position in `relied_on_`.
  };
  struct split_event {
    origin from;
    id first; ///< Where its parts begin in `relied_on_`.
  };
  struct event {
    T mass = T(0);
    double floor = 0;
    double ceiling = 0;
    origin from{};
    double rough_mass = 0;

    [[nodiscard]] double doubt() const noexcept { return rough_mass * (ceiling - floor); }
    friend bool operator<(const event& a, const event& b) { return a.doubt() < b.doubt(); }
  };

  [[nodiscard]] bool close_enough(const netrel::options& options) const noexcept {
    return (options.tolerance > 0 && open_mass_ <= options.tolerance) ||
           (options.relative_tolerance > 0 && doubt_ <= options.relative_tolerance * assured_);
  }

  /// A vector that grows holds its old and new storage at once.
  [[nodiscard]] std::size_t bytes() const noexcept {
    constexpr std::size_t level_bytes = sizeof(level_mass<T>) + 6 * sizeof(void*); // a map's node
    const std::size_t digit_bytes = ExactScalar<T> ? 2 * initial_.size() : 0;      // a guess
    return open_.size() * digit_bytes + 3 * masses_.levels.size() * level_bytes +
           2 * (open_.size() * sizeof(event) + split_.size() * sizeof(split_event) +
                relied_on_.size() * sizeof(id));
  }

  void account(const event& counted, double sign) {
    const double mass = sign * counted.rough_mass;
    open_mass_ += mass;
    assured_ += mass * counted.floor;
    doubt_ += sign * counted.doubt();
    if constexpr (ExactScalar<T>) {
      const T change = sign > 0 ? counted.mass : T(T(0) - counted.mass);
      open_levels_[counted.floor].floor += change;
      open_levels_[counted.ceiling].ceiling += change;
    }
  }

  void add(event added) {
    added.rough_mass = approximate(added.mass);
    account(added, 1);
    open_.push_back(std::move(added));
    std::push_heap(open_.begin(), open_.end());
  }

  void split_first(work_meter& pace) {
    const double ceiling = restore(0, state_);
    const std::optional<double> solved = solver_.solve(state_, ceiling, pace);
    if (!solved)
      return;
    const double flow = *solved;
    std::pop_heap(open_.begin(), open_.end());
    event first = std::move(open_.back());
    open_.pop_back();
    account(first, -1);
    ++masses_.events;

    if (!solver_.used().empty())
      split_.push_back({first.from, count(relied_on_)});
    for (const reliance& used : solver_.used()) {
      const probability<T>& chance = given_->chances[used.part];
      add({T(first.mass * chance.q),
           used.flow_before,
           flow,
           {count(split_) - 1, count(relied_on_)}});
      relied_on_.push_back(used.part);
      first.mass *= chance.p;
    }
    masses_.levels[flow].decided += first.mass;
    assured_ += approximate(first.mass) * flow;
  }

  const stochastic_arcs<T>* given_;
  augmenter solver_;
  std::vector<condition> initial_;
  std::vector<condition> state_;
  std::vector<event> open_; // a heap
  std::vector<split_event> split_;
  std::vector<id> relied_on_;
  level_masses<T> masses_;
  // Exact sums are kept up as events come and go, since a last pass would take as long again.
  std::map<double, level_mass<T>> open_levels_;
  // Running sums that steer only; the reported bounds are summed afresh.
  double open_mass_ = 0;
  double assured_ = 0;
  double doubt_ = 0;
};

} // namespace netrel::detail::flow
