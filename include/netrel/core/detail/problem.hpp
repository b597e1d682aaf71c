// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/per_element.hpp>
#include <netrel/core/probability.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

// The flat form that every method works on. Nothing here depends on the user's graph type.
namespace netrel::detail {

/// Numbers nodes, links and states.
using id = std::uint32_t;
inline constexpr id no_id = std::numeric_limits<id>::max();

/// The unit of keys, bit sets and random digits.
using word = std::uint64_t;

template <class Container>
[[nodiscard]] id count(const Container& container) noexcept {
  return static_cast<id>(container.size());
}

struct link {
  id from = 0;
  id to = 0;
  bool directed = false;

  /// The far end, seen from `end`.
  [[nodiscard]] id other(id end) const noexcept { return end == from ? to : from; }
  [[nodiscard]] bool is_loop() const noexcept { return from == to; }

  friend bool operator==(const link&, const link&) = default;
};

/// Nodes 0 to `node_count` - 1, and links in the user's order, loops and parallels included.
struct topology {
  id node_count = 0;
  std::vector<link> links{};

  [[nodiscard]] bool has_directed_link() const noexcept {
    for (const link& l : links)
      if (l.directed && !l.is_loop())
        return true;
    return false;
  }

  friend bool operator==(const topology&, const topology&) = default;
};

/// The five questions come to three.
enum class goal {
  reach_all, ///< The one source reaches every target: two-terminal and broadcast.
  reach_any, ///< Some source reaches some target; there are several of one or the other.
  connect    ///< Every target reaches every other; there are no sources.
};

/// Sources and targets are each sorted and distinct, but a node may be in both.
struct query {
  goal kind = goal::connect;
  std::vector<id> sources{};
  std::vector<id> targets{};
  std::optional<std::size_t> max_hops{};

  [[nodiscard]] bool is_two_terminal() const noexcept {
    return kind == goal::reach_all && targets.size() == 1;
  }

  friend bool operator==(const query&, const query&) = default;
};

/// The members of a shared risk, each list sorted and distinct.
struct risk_group {
  std::vector<id> links{};
  std::vector<id> nodes{};
};

template <Semiring T>
using element_chances = per_element<probability<T>>;

template <Semiring T>
struct network {
  topology graph{};
  std::vector<risk_group> groups{};
  element_chances<T> chances{};
};

template <Semiring T>
struct problem {
  network<T> net{};
  query ask{};
};

} // namespace netrel::detail
