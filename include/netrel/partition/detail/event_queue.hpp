// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>
#include <netrel/core/event.hpp>
#include <netrel/partition/settings.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

namespace netrel::detail::partition {

/// The interface of `packed_events`, for event types whose insides are not ours.
template <EventVector E>
class plain_events {
public:
  explicit plain_events(std::size_t elements)
      : bytes_each_(sizeof(E) + (std::is_trivially_copyable_v<E> ? 0 : elements)) {}

  [[nodiscard]] std::size_t bytes() const noexcept { return events_.size() * bytes_each_; }
  void push_back(const E& event) { events_.push_back(event); }
  void write(std::size_t index, const E& event) { events_[index] = event; }
  void read(std::size_t index, E& event) const { event = events_[index]; }

private:
  std::size_t bytes_each_;
  std::vector<E> events_;
};

/// An event with what is known of it.
template <EventVector E, Scalar T>
struct weighed_event {
  E states;
  T mass = T(1);
  id fixed = 0; ///< How many elements the splits have fixed.
};

/// The undecided events, in slots that are used again, so that memory is allocated only when the
/// queue doubles. The slots are linked into lists: one for the first-in-first-out and depth-first
/// orders, and for the most probable first a stack for each narrow range of masses. Unlike a heap,
/// that takes constant time and keeps to recently used memory.
template <EventVector E, Scalar T>
class event_queue {
public:
  /// Requires an order other than `automatic`.
  event_queue(std::size_t elements, queue_order order)
      : order_(order), events_(elements),
        slot_bytes_(sizeof(slot) + (ExactScalar<T> ? digit_bytes * elements : 0)) {
    BOOST_ASSERT(order != queue_order::automatic);
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  [[nodiscard]] std::size_t bytes() const noexcept {
    return events_.bytes() + slots_.size() * slot_bytes_ + lists_.size() * sizeof(id);
  }

  void push(const E& states, const T& mass, id fixed) {
    id at = spare_;
    if (at == no_id) {
      at = count(slots_);
      events_.push_back(states);
      slots_.emplace_back();
    } else {
      spare_ = slots_[at].next;
      events_.write(at, states);
    }
    slots_[at].mass = mass;
    slots_[at].fixed = fixed;
    if (order_ == queue_order::fifo && size_ > 0) {
      slots_[at].next = no_id;
      slots_[newest_].next = at;
    } else {
      const std::size_t rank = order_ == queue_order::most_probable ? rank_of(mass) : first_list_;
      if (rank >= lists_.size())
        lists_.resize(2 * rank, no_id);
      slots_[at].next = std::exchange(lists_[rank], at);
      first_list_ = std::min(first_list_, rank);
    }
    newest_ = at;
    ++size_;
  }

  /// From now on, each waiting event is finished before the next is begun.
  void go_depth_first() noexcept { order_ = queue_order::depth_first; }

  /// Requires `size() > 0`.
  void pop(weighed_event<E, T>& next) {
    BOOST_ASSERT(size_ > 0);
    while (lists_[first_list_] == no_id)
      ++first_list_;
    const id at = lists_[first_list_];
    events_.read(at, next.states);
    next.mass = std::exchange(slots_[at].mass, T(0));
    next.fixed = slots_[at].fixed;
    lists_[first_list_] = std::exchange(slots_[at].next, spare_);
    spare_ = at;
    --size_;
  }

  /// In the order of memory, with a 0 for each spare slot.
  void for_each_mass(std::invocable<const T&> auto visit) const {
    for (const slot& each : slots_)
      visit(each.mass);
  }

private:
  static constexpr std::size_t digit_bytes = 4; // roughly what an element adds to an exact mass

  struct slot {
    T mass = T(0);
    id fixed = 0;
    id next = no_id;
  };

  /// 0 for a mass of 1, and 16 more for each halving: the exponent and four bits of the fraction.
  [[nodiscard]] static std::size_t rank_of(const T& mass) {
    constexpr unsigned dropped_bits = std::numeric_limits<double>::digits - 1 - 4;
    const auto top_bits = [](double x) { return std::bit_cast<std::uint64_t>(x) >> dropped_bits; };
    return top_bits(1) - top_bits(std::min(std::abs(approximate(mass)), 1.0));
  }

  queue_order order_;
  std::conditional_t<std::same_as<E, dynamic_event>, packed_events, plain_events<E>> events_;
  std::size_t slot_bytes_;
  std::vector<slot> slots_;
  std::vector<id> lists_{no_id};
  std::size_t first_list_ = 0; // those before it are empty
  std::size_t size_ = 0;
  id spare_ = no_id;
  id newest_ = no_id;
};

} // namespace netrel::detail::partition
