// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/detail/spanning_forest.hpp>
#include <netrel/core/detail/union_find.hpp>
#include <netrel/measures/detail/jobs.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

// Circuits and cut-sets of a graph whose directions are ignored, as rows of zeros and ones.
namespace netrel::detail::measures {

/// The links of a spanning forest, and the others, each of which closes one circuit in it.
struct branches_and_chords {
  explicit branches_and_chords(const topology& graph) : forest(spanning_forest(graph)) {
    for (id i = 0; i < count(graph.links); ++i)
      if (!graph.links[i].is_loop())
        (is_branch(forest, graph, i) ? branches : chords).push_back(i);
  }

  /// Visits the branches that close a circuit with `chord`.
  void for_each_branch(const topology& graph, id chord, std::invocable<id> auto visit) const {
    for (id a = graph.links[chord].from, b = graph.links[chord].to; a != b; a = forest.parent(a)) {
      if (forest.hops(a) < forest.hops(b))
        std::swap(a, b);
      visit(forest.parent_link(a));
    }
  }

  breadth_first_search forest;
  std::vector<id> branches; ///< Ascending, as are
  std::vector<id> chords;   ///< these, which leave out loops.
};

[[nodiscard]] inline dense_matrix<int> fundamental_circuits(const topology& graph,
                                                            const budget& limits) {
  const branches_and_chords forest(graph);
  auto rows = allocate_matrix<int>(forest.chords.size(), graph.links.size(), limits);
  for (id row = 0; row < count(forest.chords); ++row) {
    rows(row, forest.chords[row]) = 1;
    forest.for_each_branch(graph, forest.chords[row], [&](id branch) { rows(row, branch) = 1; });
  }
  return rows;
}

/// A branch's cut-set is itself and the chords whose circuits pass through it.
[[nodiscard]] inline dense_matrix<int> fundamental_cut_sets(const topology& graph,
                                                            const budget& limits) {
  const branches_and_chords forest(graph);
  auto rows = allocate_matrix<int>(forest.branches.size(), graph.links.size(), limits);
  std::vector<id> row_of(graph.links.size());
  for (id row = 0; row < count(forest.branches); ++row) {
    row_of[forest.branches[row]] = row;
    rows(row, forest.branches[row]) = 1;
  }
  for (const id chord : forest.chords)
    forest.for_each_branch(graph, chord, [&](id branch) { rows(row_of[branch], chord) = 1; });
  return rows;
}

/// The size of a largest forest among the links whose entry in `row` is `wanted`.
[[nodiscard]] inline id rank_of(const topology& graph, std::span<const int> row, int wanted) {
  union_find pieces(graph.node_count);
  id rank = 0;
  for (id i = 0; i < count(row); ++i) {
    const link& l = graph.links[i];
    if (row[i] == wanted && pieces.find_set(l.from) != pieces.find_set(l.to)) {
      pieces.union_set(l.from, l.to);
      ++rank;
    }
  }
  return rank;
}

/// The sums modulo 2 of the rows of `basis` that `keep` accepts.
[[nodiscard]] inline dense_matrix<int> sums_of(const dense_matrix<int>& basis, const budget& limits,
                                               std::predicate<std::span<const int>> auto keep) {
  constexpr std::size_t most_rows = 24;
  if (basis.rows() > most_rows)
    throw limit_error("listing every circuit or cut-set would try 2^" +
                      std::to_string(basis.rows()) +
                      " sets of links; ask for the fundamental ones, which generate the rest");
  dense_matrix<int> kept(0, basis.columns());
  std::vector<int> sum(basis.columns());
  pacer pace(limits);
  for (std::uint32_t step = 1; step < 1U << basis.rows(); ++step) {
    pace.require("listing every circuit or cut-set", 2 * kept.rows() * sum.size() * sizeof(int));
    const auto changed = static_cast<std::size_t>(std::countr_zero(step)); // a Gray code
    for (std::size_t i = 0; i < sum.size(); ++i)
      sum[i] ^= basis(changed, i);
    if (keep(sum))
      kept.append_row(sum);
  }
  return kept;
}

/// A sum of circuits is one circuit if the loss of one link leaves a forest.
[[nodiscard]] inline dense_matrix<int> all_circuits(const topology& graph, const budget& limits) {
  return sums_of(fundamental_circuits(graph, limits), limits, [&](std::span<const int> row) {
    return std::count(row.begin(), row.end(), 1) == rank_of(graph, row, 1) + 1;
  });
}

/// A sum of cut-sets is one cut-set if its loss makes just one more piece.
[[nodiscard]] inline dense_matrix<int> all_cut_sets(const topology& graph, const budget& limits) {
  const dense_matrix<int> basis = fundamental_cut_sets(graph, limits);
  return sums_of(basis, limits, [&](std::span<const int> row) {
    return rank_of(graph, row, 0) + 1 == basis.rows();
  });
}

} // namespace netrel::detail::measures
