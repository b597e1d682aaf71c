// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/compensated_sum.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/result.hpp>
#include <netrel/partition/detail/event_queue.hpp>
#include <netrel/partition/detail/splitter.hpp>
#include <netrel/partition/detail/weights.hpp>
#include <netrel/partition/settings.hpp>

#include <boost/assert.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::partition {

/// The event that a run divides. Kept events are to hold for any probabilities, so for them nothing
/// is certain unless the settings say so.
template <EventVector E, Scalar T>
[[nodiscard]] E first_event(const event_space& space, const weights<T>& chances,
                            const partition_settings& settings) {
  return settings.keep_events && !settings.drop_certain ? E(space.elements.size())
                                                        : chances.template certain_event<E>();
}

/// One partition of the state space in the making: the loop that all the methods share.
template <EventVector E, Scalar T>
class partitioner {
public:
  /// Requires an order other than `automatic`. Keeps references to `graph`, `chances` and
  /// `limits`.
  partitioner(const search_graph& graph, const weights<T>& chances, split_rule rule,
              queue_order order, const partition_settings& settings, const budget& limits)
      : weights_(&chances), pace_(limits), rule_(rule), keeping_(settings.keep_events),
        splitter_(graph, settings, limits),
        queue_(graph.space.elements.size(), order), event_{first_event<E>(graph.space, chances,
                                                                          settings)},
        copy_(graph.space.elements.size()), shares_(graph.space.elements.size() + 1, 1.0) {
    kept_.fill(packed_events(copy_.size()));
    for (std::size_t fixed = 1; fixed < shares_.size(); ++fixed)
      shares_[fixed] = shares_[fixed - 1] / 2;
    enqueue(T(1));
    child_bytes_ = bytes();
  }

  /// Splits the next event into one that is decided and, for each element of the split, one in
  /// which that element is the first to go the other way. Requires `!finished()`.
  ///
  /// If the children might take more than `room` bytes, or a limit is reached among them, it leaves
  /// the rest of the event undecided and says why.
  [[nodiscard]] std::optional<stop_reason> step(std::size_t room) {
    BOOST_ASSERT(!finished());
    queue_.pop(event_);
    if constexpr (!ExactScalar<T>)
      undecided_ += T(T(0) - event_.mass);
    const split by = splitter_.find(rule_, event_.states);
    if (by.elements.size() * child_bytes_ > room) {
      enqueue(event_.mass);
      return stop_reason::memory_limit;
    }
    const bool success = by.state == element_state::up;
    for (const id element : by.elements) {
      if (const auto reason = pace_.exhausted()) {
        enqueue(event_.mass);
        return reason;
      }
      const probability<T> chance = weights_->given(event_.states, element);
      ++event_.fixed;
      event_.states.set(element, opposite(by.state));
      enqueue(T(event_.mass * (success ? chance.q : chance.p)));
      event_.states.set(element, by.state);
      event_.mass *= success ? chance.p : chance.q;
    }
    settle(success ? outcome::success : outcome::failure);
    if constexpr (!ExactScalar<T>)
      refresh_undecided();
    return std::nullopt;
  }

  void go_depth_first() noexcept { queue_.go_depth_first(); }

  [[nodiscard]] bool finished() const noexcept { return queue_.size() == 0; }
  [[nodiscard]] std::uint64_t successes() const noexcept { return counts_[0]; }
  [[nodiscard]] std::uint64_t failures() const noexcept { return counts_[1]; }
  [[nodiscard]] std::uint64_t waiting() const noexcept { return queue_.size(); }
  [[nodiscard]] double coverage() const noexcept { return finished() ? 1 : coverage_; }

  [[nodiscard]] T undecided() const {
    if constexpr (ExactScalar<T>)
      return T(1) - T(decided_[0].value() + decided_[1].value());
    else
      return undecided_.value();
  }

  [[nodiscard]] result<T> bounds() const {
    const probability<T> decided{decided_[0].value(), decided_[1].value()};
    return finished() ? exact_result(decided, {})
                      : bounded_result(decided, undecided(), {}, stop_reason::finished);
  }

  /// At its peak: an array that doubles holds its old and its new block at once. Kept events
  /// are also gathered from the queue, and may be saved as text of four times their size.
  [[nodiscard]] std::size_t bytes() const noexcept {
    return (keeping_ ? 6 : 3) * (queue_.bytes() + kept_[0].bytes() + kept_[1].bytes());
  }

  /// Requires `keep_events`.
  [[nodiscard]] std::array<packed_events, 3> kept_events() && {
    BOOST_ASSERT(keeping_);
    while (!finished()) {
      queue_.pop(event_);
      keep(outcome::undecided);
    }
    return std::move(kept_);
  }

private:
  void enqueue(const T& mass) {
    if (!keeping_ && vanishes(mass)) {
      coverage_ += shares_[event_.fixed];
      return;
    }
    queue_.push(event_.states, mass, event_.fixed);
    if constexpr (!ExactScalar<T>)
      undecided_ += mass;
  }

  void settle(outcome kind) {
    const auto index = static_cast<std::size_t>(kind);
    decided_[index] += event_.mass;
    ++counts_[index];
    coverage_ += shares_[event_.fixed];
    if (keeping_)
      keep(kind);
  }

  void keep(outcome kind) {
    if constexpr (std::same_as<E, dynamic_event>) {
      copy_ = event_.states;
    } else {
      for (std::size_t i = 0; i < copy_.size(); ++i)
        copy_.set(i, std::as_const(event_.states)[i]);
    }
    kept_[static_cast<std::size_t>(kind)].push_back(copy_);
  }

  /// The running sum loses relative precision as it falls, so now and then it is made afresh.
  void refresh_undecided() {
    constexpr int greatest_fall = 1024;
    if (T(undecided_.value() * T(greatest_fall)) >= last_refreshed_)
      return;
    undecided_ = {};
    queue_.for_each_mass([&](const T& mass) { undecided_ += mass; });
    last_refreshed_ = undecided_.value();
  }

  const weights<T>* weights_;
  pacer pace_;
  split_rule rule_;
  bool keeping_;
  splitter splitter_;
  event_queue<E, T> queue_;
  weighed_event<E, T> event_;
  dynamic_event copy_;
  std::vector<double> shares_; // of all elementary events, by the number of fixed elements
  std::array<compensated_sum<T>, 2> decided_{};
  std::array<std::uint64_t, 2> counts_{};
  compensated_sum<T> undecided_;
  T last_refreshed_ = T(1);
  double coverage_ = 0;
  std::size_t child_bytes_ = 0;
  std::array<packed_events, 3> kept_;
};

} // namespace netrel::detail::partition
