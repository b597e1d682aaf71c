// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <cstddef>

namespace netrel {

/// How often each value-preserving reduction was applied.
struct reduction_counts {
  std::size_t irrelevant = 0;    ///< Links dropped because no useful path can take them.
  std::size_t blocks = 0;        ///< Independent parts split off at cut nodes.
  std::size_t parallel = 0;      ///< Pairs of parallel links merged.
  std::size_t series = 0;        ///< Non-terminal nodes with two neighbours bridged over.
  std::size_t degree_two = 0;    ///< Terminals between two other terminals bridged over.
  std::size_t polygon = 0;       ///< Polygons replaced by chains.
  std::size_t forced = 0;        ///< Links contracted as a terminal's only way in or out.
  std::size_t perfect = 0;       ///< Links contracted because they cannot fail.
  std::size_t antiparallel = 0;  ///< Ways back along a node's only way in or out, dropped.
  std::size_t opposite_arcs = 0; ///< Pairs of opposite arcs merged into an undirected link.

  /// Of every kind together.
  [[nodiscard]] std::size_t total() const noexcept {
    return irrelevant + blocks + parallel + series + degree_two + polygon + forced + perfect +
           antiparallel + opposite_arcs;
  }

  /// Adds the counts kind by kind.
  reduction_counts& operator+=(const reduction_counts& more) noexcept {
    irrelevant += more.irrelevant;
    blocks += more.blocks;
    parallel += more.parallel;
    series += more.series;
    degree_two += more.degree_two;
    polygon += more.polygon;
    forced += more.forced;
    perfect += more.perfect;
    antiparallel += more.antiparallel;
    opposite_arcs += more.opposite_arcs;
    return *this;
  }

  friend bool operator==(const reduction_counts&, const reduction_counts&) = default;
};

} // namespace netrel
