// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/unfused.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/core/estimate.hpp>
#include <netrel/core/graph.hpp>
#include <netrel/sampling/detail/drawable_network.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

// Networks to test and time with. Each takes time linear in its size, and throws `input_error` for
// one that has no nodes or more than 2^28 nodes or links.
namespace netrel {

/// Undirected links between nodes that are numbered from 0.
struct generated_network {
  std::size_t node_count = 0;                               ///< With those that have no link.
  std::vector<std::pair<std::size_t, std::size_t>> links{}; ///< The two ends of each.
  std::vector<std::array<double, 2>> positions{};           ///< By node, for a geometric network.

  /// As a graph that is built from a range of edges, such as `boost::adjacency_list`.
  template <Graph G>
  [[nodiscard]] G as() const {
    return G(links.begin(), links.end(), node_count);
  }
};

namespace detail::sampling {

/// Sizes are real numbers here so that a product cannot wrap around.
inline void check_generated_size(double nodes, double links) {
  constexpr double most = 1U << 28U;
  if (nodes < 1)
    throw input_error("a network needs at least one node");
  if (nodes > most || links > most)
    throw input_error("a generated network can have at most 268435456 nodes and as many links");
}

[[nodiscard]] inline double pairs_of(std::size_t nodes) {
  return static_cast<double>(nodes) * (static_cast<double>(nodes) - 1) / 2;
}

} // namespace detail::sampling

/// The networks of Saafin (1998): a ring, then chords that skip one node, then two, and so on,
/// until there are `links` links. Requires no more links than pairs of nodes.
[[nodiscard]] inline generated_network generate_ring(std::size_t nodes, std::size_t links) {
  detail::sampling::check_generated_size(static_cast<double>(nodes), static_cast<double>(links));
  if (static_cast<double>(links) > detail::sampling::pairs_of(nodes))
    throw input_error(std::to_string(nodes) + " nodes have room for only " +
                      std::to_string(nodes * (nodes - 1) / 2) + " links, not " +
                      std::to_string(links));
  generated_network ring{nodes};
  for (std::size_t i = 0; i < links; ++i)
    ring.links.emplace_back(i % nodes, (i + 1 + i / nodes) % nodes);
  return ring;
}

/// Nodes are numbered row by row, and each is linked to its right and then downwards.
[[nodiscard]] inline generated_network generate_grid(std::size_t rows, std::size_t columns) {
  const double nodes = static_cast<double>(rows) * static_cast<double>(columns);
  detail::sampling::check_generated_size(nodes, 2 * nodes - static_cast<double>(rows + columns));
  generated_network grid{rows * columns};
  for (std::size_t v = 0; v < grid.node_count; ++v) {
    if ((v + 1) % columns != 0)
      grid.links.emplace_back(v, v + 1);
    if (v + columns < grid.node_count)
      grid.links.emplace_back(v, v + columns);
  }
  return grid;
}

/// Every two nodes are linked.
[[nodiscard]] inline generated_network generate_complete(std::size_t nodes) {
  detail::sampling::check_generated_size(static_cast<double>(nodes),
                                         detail::sampling::pairs_of(nodes));
  generated_network complete{nodes};
  for (std::size_t a = 0; a < nodes; ++a)
    for (std::size_t b = a + 1; b < nodes; ++b)
      complete.links.emplace_back(a, b);
  return complete;
}

/// Two nodes are linked if their numbers differ in one bit.
[[nodiscard]] inline generated_network generate_hypercube(std::size_t dimensions) {
  const double nodes = std::exp2(static_cast<double>(dimensions));
  detail::sampling::check_generated_size(nodes, nodes * static_cast<double>(dimensions) / 2);
  generated_network cube{std::size_t{1} << dimensions};
  for (std::size_t v = 0; v < cube.node_count; ++v)
    for (std::size_t bit = 1; bit < cube.node_count; bit *= 2)
      if ((v & bit) == 0)
        cube.links.emplace_back(v, v | bit);
  return cube;
}

/// Nodes are scattered over the unit square, and linked if they are at most `radius` apart. It
/// need not be connected. Requires a radius of 0 or more.
[[nodiscard]] inline generated_network generate_geometric(std::size_t nodes, double radius,
                                                          std::uint64_t seed = default_seed) {
  namespace sampling = detail::sampling;
  if (!(radius >= 0))
    throw input_error("a radius must be zero or more");
  constexpr double over_pi = 3.2;
  constexpr double least_cell = 1e-9;
  sampling::check_generated_size(static_cast<double>(nodes),
                                 sampling::pairs_of(nodes) *
                                     std::min(1.0, over_pi * radius * radius));
  generated_network net{nodes};
  // A node's neighbours lie in its own cell and the eight around it.
  const auto side = static_cast<std::size_t>(
      std::clamp(1 / std::max(radius, least_cell), 1.0, std::sqrt(static_cast<double>(nodes))));
  const auto cell = [&](double at) {
    return static_cast<std::size_t>(at * static_cast<double>(side));
  };
  std::vector<std::vector<std::size_t>> cells((side + 2) * (side + 2));
  for (std::size_t b = 0; b < nodes; ++b) {
    detail::random_stream random(seed, b, sampling::node_positions);
    const double x = random.unit();
    const double y = random.unit();
    net.positions.push_back({x, y});
    const std::size_t corner = cell(y) * (side + 2) + cell(x);
    for (std::size_t around = 0; around < 9; ++around)
      for (const std::size_t a : cells[corner + around / 3 * (side + 2) + around % 3]) {
        const double dx = net.positions[a][0] - x;
        const double dy = net.positions[a][1] - y;
        if (detail::times(dx, dx) + detail::times(dy, dy) <= radius * radius)
          net.links.emplace_back(a, b);
      }
    cells[corner + side + 3].push_back(b);
  }
  std::ranges::sort(net.links);
  return net;
}

} // namespace netrel
