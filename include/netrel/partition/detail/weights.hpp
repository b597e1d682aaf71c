// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/core/event.hpp>
#include <netrel/partition/detail/event_space.hpp>

#include <boost/assert.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::partition {

/// The chances of an event space's elements, with equivalent links for nodes that are lumped.
template <Scalar T>
class weights {
public:
  weights(const event_space& space, const element_chances<T>& chances, bundles lumps)
      : lumps_(std::move(lumps)), nodes_(chances.nodes) {
    own_.reserve(space.elements.size());
    for (const element& e : space.elements)
      own_.push_back(own_chance(e, chances));
    for (id node = 0; node < count(nodes_); ++node)
      if (!lumps_.members[node].empty())
        lumped_nodes_.push_back(node);
  }

  /// The chance of an element that `event` leaves free, given that event. Equivalent links into
  /// one node are not independent: each one that is down makes it likelier that the node is.
  template <EventVector E>
  [[nodiscard]] probability<T> given(const E& event, id free_element) const {
    BOOST_ASSERT(event[free_element] == element_state::free);
    const id head = lumps_.heads[free_element];
    const probability<T>& own = own_[free_element];
    if (head == no_id)
      return own;
    T alive = nodes_[head].p; // the node is up, and its links are as the event says
    for (const id other : lumps_.members[head]) {
      if (event[other] == element_state::up)
        return own;
      if (event[other] == element_state::down)
        alive *= own_[other].q;
    }
    // These two spare a series a division by its zero value.
    if (vanishes(nodes_[head].q))
      return own;
    if (vanishes(alive))
      return {T(0), T(1)};
    const T total = nodes_[head].q + alive;
    if constexpr (TaylorSeries<T>)
      if (total == T(0))
        throw unsupported_question("equivalent links have no derivative where a node and a link "
                                   "into it both move from a probability of 1; use reliability");
    return {T(T(alive * own.p) / total), T(T(nodes_[head].q + T(alive * own.q)) / total)};
  }

  /// The probability of a whole event, by the equivalent-links formula; nothing if a limit is
  /// reached first.
  [[nodiscard]] std::optional<T> of(const dynamic_event& event, pacer& pace) const {
    T mass(1);
    for (id i = 0; i < count(own_); ++i) {
      if (pace.exhausted())
        return std::nullopt;
      if (lumps_.heads[i] == no_id)
        multiply(mass, event, i);
    }
    for (const id node : lumped_nodes_) {
      if (pace.exhausted())
        return std::nullopt;
      T links = nodes_[node].p;
      bool any_up = false;
      bool any_fixed = false;
      for (const id i : lumps_.members[node]) {
        multiply(links, event, i);
        any_up = any_up || event[i] == element_state::up;
        any_fixed = any_fixed || event[i] != element_state::free;
      }
      if (any_fixed)
        mass *= any_up ? links : T(nodes_[node].q + links);
    }
    return mass;
  }

  /// The event that fixes the elements whose state is certain. Its probability is 1.
  template <EventVector E>
  [[nodiscard]] E certain_event() const {
    E event(own_.size());
    for (id i = 0; i < count(own_); ++i) {
      if (vanishes(own_[i].p))
        event.set(i, element_state::down);
      else if (vanishes(own_[i].q) && lumps_.heads[i] == no_id)
        event.set(i, element_state::up);
    }
    return event;
  }

private:
  void multiply(T& product, const dynamic_event& event, id i) const {
    if (const element_state state = event[i]; state != element_state::free)
      product *= state == element_state::up ? own_[i].p : own_[i].q;
  }

  bundles lumps_;
  std::vector<probability<T>> nodes_;
  std::vector<probability<T>> own_;
  std::vector<id> lumped_nodes_;
};

} // namespace netrel::detail::partition
