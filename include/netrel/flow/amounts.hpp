// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/indexed_graph.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/core/failure_model.hpp>

#include <concepts>
#include <limits>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace netrel {

/// Two property maps, for an amount that nodes have as well as links: a capacity or a price.
template <std::copy_constructible Links, std::copy_constructible Nodes>
struct links_and_nodes {
  /// Keeps copies of the two maps.
  links_and_nodes(Links link_map, Nodes node_map)
      : links(std::move(link_map)), nodes(std::move(node_map)) {}

  Links links; ///< Keyed by edges.
  Nodes nodes; ///< Keyed by vertices.
};

namespace detail {

template <class Map, class Key>
concept AmountMap = ReadableMap<Map, Key> && std::constructible_from<double, map_value_t<Map>>;

template <class A, class G>
concept AmountPairFor =
    AmountMap<decltype(A::links), edge_t<G>> && AmountMap<decltype(A::nodes), vertex_t<G>>;

} // namespace detail

/// A property map of a number for each link, or a `links_and_nodes`. The numbers are zero or more,
/// and may be infinite. Without a map of their own, nodes have an infinite amount.
template <class A, class G>
concept AmountsFor = detail::AmountPairFor<A, G> || detail::AmountMap<A, edge_t<G>>;

namespace detail::flow {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// An amount for each link, and then each node. Throws `input_error`, naming `what`, for a negative
/// one or NaN.
template <Graph G, AmountsFor<G> A>
[[nodiscard]] std::vector<double> read_amounts(const indexed_graph<G>& index, const A& amounts,
                                               const char* what) {
  std::vector<double> values;
  const auto append = [&](const auto& map, const auto& keys) {
    for (const auto& key : keys)
      values.push_back(static_cast<double>(value_at(map, key)));
  };
  if constexpr (AmountPairFor<A, G>) {
    append(amounts.links, index.links());
    append(amounts.nodes, index.nodes());
  } else {
    append(amounts, index.links());
    values.resize(element_row::of(index.shape()).size(), unlimited);
  }
  const id links = count(index.links());
  for (id e = 0; e < count(values); ++e)
    if (!(values[e] >= 0)) {
      std::ostringstream message;
      message << (e < links ? "link " + index.link_name(e) : "node " + index.node_name(e - links))
              << " has the " << what << ' ' << values[e] << "; it must be zero or more";
      throw input_error(message.str());
    }
  return values;
}

} // namespace detail::flow
} // namespace netrel
