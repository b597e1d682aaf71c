// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/core/detail/problem.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

// The engine's view of a problem. Only links connect; a failing node or a shared risk is a
// *condition* on the links that it touches, so the state rules need to know of neither.
namespace netrel::detail::decomposition {

/// How the engine treats an element: a link, a node or a shared risk, numbered in that order.
enum class usage : std::uint8_t {
  perfect,
  broken,
  uncertain,
  watched ///< Perfect, but its derivative is wanted: states with one such element down are kept.
};

/// A link, or a stretch of one. It is up if its own element and all of its conditions are.
struct piece {
  static constexpr std::size_t max_conditions = 5;
  /// The values of `exclusive`.
  static constexpr std::uint8_t chosen_source = 1;
  static constexpr std::uint8_t chosen_sink = 2;
  static constexpr std::uint8_t chosen_consumer = 4; ///< Where the other two choose a new link.

  link ends{};
  id element = no_id; ///< None for a piece that the engine added.
  bool broken = false;
  std::uint8_t length = 1;
  std::uint8_t exclusive = 0; ///< A bit: of the pieces that share it, at most one is up.
  std::uint8_t condition_count = 0;
  std::array<id, max_conditions> condition_items{};

  [[nodiscard]] std::span<const id> conditions() const noexcept {
    return {condition_items.data(), condition_count};
  }
};

struct condition {
  id element = 0;
  bool watched = false;
  bool is_node = false;
};

/// *Items* are what pieces share: the nodes, and after them the conditions.
struct instance {
  id node_count = 0;
  std::vector<piece> pieces{};
  std::vector<condition> conditions{};
  id root = 0;                 ///< Must reach every other terminal,
  bool mutual = false;         ///< and be reached by them too.
  std::vector<id> terminals{}; ///< At least two, the root among them, each on some piece.
  std::optional<std::size_t> max_hops{};
  /// With exclusive pieces the rest of the network does not sum to one, so no verdict may be
  /// counted before the end.
  bool has_exclusive_pieces = false;
  /// Only for the search of a tree: the nodes near which the root's pieces end, where those and
  /// the pieces of a chosen sink are left out of `pieces`.
  std::vector<id> fed_nodes{};

  [[nodiscard]] id item_count() const noexcept { return node_count + count(conditions); }
  [[nodiscard]] bool is_node(id item) const noexcept { return item < node_count; }
  [[nodiscard]] const condition& condition_at(id item) const {
    return conditions[item - node_count];
  }
  /// Whether the boundaries tell the number of states. Directions can leave far fewer, and hop
  /// limits far fewer or far more.
  [[nodiscard]] bool is_predictable() const { return !max_hops && !is_directed(); }
  [[nodiscard]] NETREL_DECL bool is_directed() const;
  /// Whether the pieces at `node` all exclude each other.
  [[nodiscard]] NETREL_DECL bool has_one_piece_up_at(id node) const;
};

/// Turns links, and the nodes and groups that they depend on, into pieces.
class instance_builder {
public:
  NETREL_DECL instance_builder(const topology& graph, const std::vector<risk_group>& groups,
                               const std::vector<usage>& usages);

  [[nodiscard]] NETREL_DECL instance for_query(const query& ask) &&;

  /// Asks whether a chosen source reaches a chosen sink. Element `first_choice + v` chooses v as
  /// the source, and `first_choice + node count + v` as the sink.
  [[nodiscard]] NETREL_DECL instance for_any_pair(std::span<const id> sources,
                                                  std::span<const id> sinks,
                                                  std::optional<std::size_t> max_hops,
                                                  id first_choice) &&;

private:
  /// A new node that feeds, or is fed by, each of `nodes` over a link of no length.
  NETREL_DECL id add_hub(std::span<const id> nodes, bool feeds, id first_choice = no_id);

  NETREL_DECL void gather_needs(const piece& whole);

  NETREL_DECL void add(piece whole);

  NETREL_DECL void give_each_terminal_a_piece();

  /// Until now the pieces name elements, since the node count was not final.
  NETREL_DECL instance finish();

  element_row row_;
  const std::vector<usage>* usages_;
  bool directed_;
  risk_memberships risks_;
  std::vector<id> needs_;
  instance built_;
};

/// The values in the order that elements are numbered.
template <std::copyable Value>
[[nodiscard]] std::vector<Value> by_element(const per_element<Value>& values) {
  return in_one_row(values);
}

template <Scalar T>
[[nodiscard]] std::vector<usage> usages_of(const element_chances<T>& chances) {
  std::vector<usage> usages;
  for (const auto* list : {&chances.links, &chances.nodes, &chances.groups})
    for (const probability<T>& chance : *list) {
      const usage unless_perfect = vanishes(chance.p) ? usage::broken : usage::uncertain;
      usages.push_back(vanishes(chance.q) ? usage::perfect : unless_perfect);
    }
  return usages;
}

template <Scalar T>
[[nodiscard]] instance instance_of(const problem<T>& part) {
  return instance_builder(part.net.graph, part.net.groups, usages_of(part.net.chances))
      .for_query(part.ask);
}

} // namespace netrel::detail::decomposition

#ifndef NETREL_PREBUILT
#include <netrel/decomposition/detail/instance.ipp>
#endif
