// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <bitset>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel {

/// What an event asks of one element.
enum class element_state : std::uint8_t {
  free, ///< It may be either.
  up,   ///< It works.
  down  ///< It has failed.
};

/// The set of network states in which some elements are up, some down, and the rest either.
/// `E(n)` has at least `n` elements, all free.
template <class E>
concept EventVector = std::copyable<E> && std::constructible_from<E, std::size_t> &&
    requires(E event, const E fixed, std::size_t element, element_state state) {
  { fixed.size() } -> std::convertible_to<std::size_t>;
  { fixed[element] } -> std::convertible_to<element_state>;
  event.set(element, state);
};

/// An event over `N` elements, as two bit sets. It never allocates.
template <std::size_t N>
class static_event {
public:
  /// All `N` elements are free.
  static_event() = default;

  /// Throws `input_error` if `elements` is more than `N`.
  explicit static_event(std::size_t elements) {
    if (elements > N)
      throw input_error("static_event<" + std::to_string(N) + "> cannot hold " +
                        std::to_string(elements) + " elements; use a larger one or dynamic_event");
  }

  /// The number of elements.
  [[nodiscard]] static constexpr std::size_t size() noexcept { return N; }

  /// What the event asks of `element`. Requires `element < size()`.
  [[nodiscard]] element_state operator[](std::size_t element) const noexcept {
    BOOST_ASSERT(element < N);
    if (down_[element])
      return element_state::down;
    return up_[element] ? element_state::up : element_state::free;
  }

  /// Asks `state` of `element`. Requires `element < size()`.
  void set(std::size_t element, element_state state) noexcept {
    BOOST_ASSERT(element < N);
    up_[element] = state == element_state::up;
    down_[element] = state == element_state::down;
  }

  /// Narrows this event to what it shares with `other`. If that is nothing, it returns false and
  /// changes nothing.
  [[nodiscard]] bool intersect(const static_event& other) noexcept {
    if (((up_ & other.down_) | (down_ & other.up_)).any())
      return false;
    up_ |= other.up_;
    down_ |= other.down_;
    return true;
  }

  /// Whether both ask the same of every element.
  friend bool operator==(const static_event&, const static_event&) = default;

private:
  std::bitset<N> up_;
  std::bitset<N> down_;
};

namespace detail {
class packed_events;
} // namespace detail

/// An event over any number of elements, at two bits each.
class dynamic_event {
public:
  /// An event over no elements.
  dynamic_event() = default;
  /// So many elements, all free.
  explicit dynamic_event(std::size_t elements)
      : size_(elements), words_((elements + per_word - 1) / per_word) {}

  /// The number of elements.
  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  /// What the event asks of `element`. Requires `element < size()`.
  [[nodiscard]] element_state operator[](std::size_t element) const noexcept {
    BOOST_ASSERT(element < size_);
    return static_cast<element_state>((words_[element / per_word] >> shift(element)) & 3U);
  }

  /// Asks `state` of `element`. Requires `element < size()`.
  void set(std::size_t element, element_state state) noexcept {
    BOOST_ASSERT(element < size_);
    word& bits = words_[element / per_word];
    bits = (bits & ~(word{3} << shift(element))) | (static_cast<word>(state) << shift(element));
  }

  /// As for `static_event`. Requires events of one size.
  [[nodiscard]] bool intersect(const dynamic_event& other) noexcept {
    BOOST_ASSERT(size_ == other.size_);
    constexpr word up_bits = 0x5555'5555'5555'5555;
    for (std::size_t i = 0; i < words_.size(); ++i)
      if (const word merged = words_[i] | other.words_[i]; (merged & (merged >> 1U) & up_bits) != 0)
        return false;
    for (std::size_t i = 0; i < words_.size(); ++i)
      words_[i] |= other.words_[i];
    return true;
  }

  /// Whether both have one size, and ask the same of every element.
  friend bool operator==(const dynamic_event&, const dynamic_event&) = default;

private:
  friend class detail::packed_events;
  using word = std::uint64_t;
  static constexpr std::size_t per_word = 32;

  static std::size_t shift(std::size_t element) noexcept { return 2 * (element % per_word); }

  std::size_t size_ = 0;
  std::vector<word> words_;
};

namespace detail {

/// Requires up or down.
[[nodiscard]] constexpr element_state opposite(element_state state) noexcept {
  BOOST_ASSERT(state != element_state::free);
  return state == element_state::up ? element_state::down : element_state::up;
}

/// Many dynamic events of one size in a single array, so that adding one does not allocate.
class packed_events {
public:
  packed_events() = default;
  explicit packed_events(std::size_t elements) : stride_(dynamic_event(elements).words_.size()) {}

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t bytes() const noexcept { return words_.size() * sizeof(word); }

  void push_back(const dynamic_event& event) {
    words_.insert(words_.end(), event.words_.begin(), event.words_.end());
    ++size_;
  }

  void write(std::size_t index, const dynamic_event& event) noexcept {
    std::copy_n(event.words_.data(), stride_, words_.data() + index * stride_);
  }

  /// Requires that `event` has the right size already.
  void read(std::size_t index, dynamic_event& event) const noexcept {
    BOOST_ASSERT(index < size_ && event.words_.size() == stride_);
    std::copy_n(words_.data() + index * stride_, stride_, event.words_.data());
  }

  friend bool operator==(const packed_events&, const packed_events&) = default;

private:
  using word = dynamic_event::word;

  std::size_t stride_ = 0;
  std::size_t size_ = 0;
  std::vector<word> words_;
};

} // namespace detail

/// The states that two events share, or nothing if they are disjoint. Throws `input_error` if
/// their sizes differ. Linear; a word at a time if the type has a member `intersect`.
template <EventVector E>
[[nodiscard]] std::optional<E> intersection(E first, const E& second) {
  if (first.size() != second.size())
    throw input_error("events of different sizes have no intersection");
  if constexpr (requires { first.intersect(second); }) {
    if (!first.intersect(second))
      return std::nullopt;
  } else {
    for (std::size_t i = 0; i < second.size(); ++i) {
      const element_state wanted = second[i];
      if (wanted == element_state::free)
        continue;
      if (std::as_const(first)[i] == detail::opposite(wanted))
        return std::nullopt;
      first.set(i, wanted);
    }
  }
  return first;
}

/// The states outside `event`, as disjoint events: one for each element that it fixes, which
/// agrees with it on the elements before and differs on that one. Linear in the size of the result.
template <EventVector E>
[[nodiscard]] std::vector<E> complement(const E& event) {
  std::vector<E> parts;
  E agreed(event.size());
  for (std::size_t i = 0; i < event.size(); ++i) {
    const element_state state = event[i];
    if (state == element_state::free)
      continue;
    parts.emplace_back(agreed).set(i, detail::opposite(state));
    agreed.set(i, state);
  }
  return parts;
}

} // namespace netrel
