// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/portable.hpp>
#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/core/detail/problem.hpp>

#include <cstdint>
#include <optional>
#include <vector>

namespace netrel::detail::decomposition {

/// One bit for each inner node.
using node_set = std::uint32_t;

/// A question put to the recursion over subsets. Nodes are renumbered: first the *inner* ones, of
/// which the root is the last, and then the *sinks*. No path need go on from a sink, so they are in
/// no subset, and each saves two thirds of the work.
struct subset_plan {
  static constexpr id max_inner = 28;

  struct arc {
    id from;
    id to;
    id element; ///< None if it never fails.
  };

  struct risk {
    id element;
    std::vector<id> members;
  };

  id inner = 0;
  std::vector<id> node_elements{}; ///< None for a root that was added to feed several sources.
  std::vector<arc> arcs{};
  std::vector<risk> risks{};
  node_set needed = 0; ///< The root must reach all of these, and also some sink if there are any.

  /// The products that a run adds up.
  [[nodiscard]] NETREL_DECL double terms() const;
};

/// Nothing if there are too many nodes, or a hop limit, or if terminals must reach each other over
/// directed links.
[[nodiscard]] NETREL_DETAIL_COLD NETREL_DECL std::optional<subset_plan>
plan_subsets(const topology& graph, const std::vector<risk_group>& groups, const query& ask);

} // namespace netrel::detail::decomposition

#ifndef NETREL_PREBUILT
#include <netrel/decomposition/detail/subset_plan.ipp>
#endif
