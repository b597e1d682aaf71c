// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/event.hpp>

#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>

namespace netrel {

/// In place of an event type: `static_event<128>` where that is enough, or else `dynamic_event`.
struct automatic_event {};

/// What the first template argument of a partition method may be.
template <class E>
concept EventChoice = EventVector<E> || std::same_as<E, automatic_event>;

/// Which undecided event is split next. A complete partition is the same in every order.
enum class queue_order {
  automatic,     ///< Most probable first if the run may be cut short, or else depth first.
  fifo,          ///< First in, first out, as published.
  most_probable, ///< To within 1/16. The tightest bounds for the number of events.
  depth_first    ///< The quickest, in next to no memory, but with loose bounds on the way.
};

/// Where the search for a path starts.
enum class path_search {
  two_way, ///< From source and sink at once.
  one_way  ///< From the source only.
};

/// Where the search for a path may not go back to. Both find the same paths.
enum class loop_control {
  anti_return,  ///< Any node that it has reached.
  anti_pingpong ///< Only the node that it has just come from. Slower; it is there for comparison.
};

/// Cuts are sought from the source and from the sink. A tie goes to the source.
enum class cut_choice {
  smaller, ///< The one with fewer elements.
  first    ///< The one that is found in fewer hops.
};

/// What is known of an event.
enum class outcome {
  success,  ///< The question holds in all of its states.
  failure,  ///< It holds in none.
  undecided ///< The run stopped before it came to this event.
};

/// How far a partition has come. `ela_dual` counts the events of both of its partitions.
struct event_counts {
  std::uint64_t success_events = 0;   ///< Known to succeed.
  std::uint64_t failure_events = 0;   ///< Known to fail.
  std::uint64_t undecided_events = 0; ///< Still in the queue.
  double coverage = 0;                ///< The share of the elementary events that is decided.
};

/// One point of the convergence.
struct partition_step : event_counts {
  double lower = 0;               ///< The reliability is at least this,
  double upper = 1;               ///< and at most this.
  double unreliability_lower = 0; ///< The unreliability is at least this,
  double unreliability_upper = 1; ///< and at most this.
};

/// The choices that only the partition methods have.
struct partition_settings {
  /// Which event is split next.
  queue_order order = queue_order::automatic;
  /// Where the search for a path starts.
  path_search paths = path_search::two_way;
  /// Which of two cuts splits an event.
  cut_choice cuts = cut_choice::smaller;
  /// Neither a tolerance nor `coverage` stops the run before so many events are decided.
  std::uint64_t min_events = 0;
  /// Stop once so many events are decided.
  std::optional<std::uint64_t> max_events{};
  /// Stop once this share of the elementary events is decided.
  std::optional<double> coverage{};
  /// Return the events themselves, in `partition_result::events`. The run then leaves room within
  /// its limits of time and memory to gather and save them.
  bool keep_events = false;
  /// Called after each event that is decided.
  std::function<void(const partition_step&)> on_event{};
  /// Where the search for a path may not go back to.
  loop_control loops = loop_control::anti_return;
  /// Kept events take each element whose probability is 0 or 1 as fixed. They are then fewer, their
  /// formulas leave those elements out, and they hold only while those stay as they are.
  bool drop_certain = false;
};

} // namespace netrel
