#pragma once

#include "support/oracle.hpp"

#include <netrel/core/failure_model.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cstddef>

// Graphs whose reliability is known, and the user's view of a random problem.
namespace netrel::test {

using plain_graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

inline plain_graph grid(std::size_t rows, std::size_t columns) {
  plain_graph g(rows * columns);
  for (std::size_t v = 0; v < rows * columns; ++v) {
    if ((v + 1) % columns != 0)
      add_edge(v, v + 1, g);
    if (v + columns < rows * columns)
      add_edge(v, v + columns, g);
  }
  return g;
}

inline plain_graph complete(std::size_t nodes) {
  plain_graph g(nodes);
  for (std::size_t a = 0; a < nodes; ++a)
    for (std::size_t b = a + 1; b < nodes; ++b)
      add_edge(a, b, g);
  return g;
}

/// From node 0 to node 3; its reliability is 2p^2 + 2p^3 - 5p^4 + 2p^5.
inline plain_graph bridge() {
  plain_graph g(4);
  for (const auto& [a, b] : {std::pair(0U, 1U), {0U, 2U}, {1U, 2U}, {1U, 3U}, {2U, 3U}})
    add_edge(a, b, g);
  return g;
}

/// Relative agreement, which doctest's `Approx` does not give near zero or past `double`.
inline bool agrees(long double got, long double wanted, long double share = 1e-13L) {
  return got >= wanted * (1 - share) && got <= wanted * (1 + share);
}

} // namespace netrel::test
