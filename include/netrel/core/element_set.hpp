// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/graph.hpp>

#include <concepts>
#include <vector>

namespace netrel {

/// A path or a cut. A path lists its nodes from the source to the sink, and one link fewer.
template <Graph G>
struct element_set {
  std::vector<edge_t<G>> links{};   ///< In order, for a path.
  std::vector<vertex_t<G>> nodes{}; ///< Likewise.
};

/// A path with its figure: its delay, its hops, or the chance that all of it works.
template <Graph G, std::copyable Value>
struct route : element_set<G> {
  Value value{}; ///< The figure.
};

} // namespace netrel
