// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>
#include <netrel/core/event.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <string_view>
#include <vector>

// What the positions of an event vector stand for.
namespace netrel::detail::partition {

/// How events account for a node. The letters are those of the stored format.
enum class node_role : char {
  element = 'e',  ///< It has a position of its own.
  lumped = 'l',   ///< It is part of each link that ends at it: an equivalent link.
  lumpable = 'a', ///< It was perfect, but the events hold as they are if it is lumped later.
  required = 'r', ///< It was perfect, and nothing works without it: a common factor.
  perfect = 'p'   ///< It was perfect, and the events hold only while it is.
};

/// A node; or a link, with the node that it leads to if it is used in one direction only.
struct element {
  id link = no_id;
  id node = no_id;

  friend bool operator==(const element&, const element&) = default;
};

/// A network and a question, and the element at each position of their events.
struct event_space {
  topology graph{};
  query ask{};
  std::vector<node_role> roles{};
  std::vector<element> elements{};

  friend bool operator==(const event_space&, const event_space&) = default;
};

/// The equivalent links of an event space, gathered by the node that they end at.
struct bundles {
  /// Takes the nodes for which `is_lumped` holds.
  bundles(const event_space& space, std::predicate<id> auto is_lumped)
      : heads(space.elements.size(), no_id), members(space.graph.node_count) {
    for (id i = 0; i < count(space.elements); ++i) {
      const element& e = space.elements[i];
      if (e.link == no_id || e.node == no_id || !is_lumped(e.node))
        continue;
      heads[i] = e.node;
      members[e.node].push_back(i);
    }
  }

  explicit bundles(const event_space& space)
      : bundles(space, [&](id node) { return space.roles[node] == node_role::lumped; }) {}

  std::vector<id> heads;                ///< For each element; `no_id` if it stands alone.
  std::vector<std::vector<id>> members; ///< For each node.
};

template <Semiring T>
[[nodiscard]] const probability<T>& own_chance(const element& e, const element_chances<T>& all) {
  return e.link == no_id ? all.nodes[e.node] : all.links[e.link];
}

enum class method { ela, ela2, ela_dual, cutpath, dotson, dotson_cuts };

inline constexpr std::array<std::string_view, 6> method_names{"ela",     "ela2",   "ela-dual",
                                                              "cutpath", "dotson", "dotson-cuts"};

[[nodiscard]] constexpr std::string_view name_of(method which) {
  return method_names.at(static_cast<std::size_t>(which));
}

/// All the events of one run.
struct event_lists {
  method made_by = method::ela;
  event_space space{};
  std::array<packed_events, 3> lists{}; ///< Success, failure, undecided.
  dynamic_event fixed{};                ///< The event that they divide: what was taken as certain.

  [[nodiscard]] bool has_fixed_element() const { return fixed != dynamic_event(fixed.size()); }

  friend bool operator==(const event_lists&, const event_lists&) = default;
};

} // namespace netrel::detail::partition
