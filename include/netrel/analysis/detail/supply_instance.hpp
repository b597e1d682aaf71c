// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/decomposition/detail/instance.hpp>
#include <netrel/decomposition/detail/recording.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

namespace netrel::detail::analysis {

/// The engine's form of "the sources reach a chosen node". Its root feeds the sources. Each node in
/// doubt has an exclusive piece to the other terminal, whose element is `first_choice` plus its
/// number.
struct supply_instance {
  decomposition::instance problem{};
  id first_choice = 0;
  std::vector<bool> in_doubt{}; ///< By node: it has such a piece.
  std::vector<bool> perfect{};  ///< By node: it is a source that cannot fail.

  /// A node that is neither is never served. Without `choices` the root is the only terminal, and
  /// no node is in doubt.
  supply_instance(const topology& graph, const std::vector<risk_group>& groups,
                  const std::vector<decomposition::usage>& usages, std::span<const id> sources,
                  bool choices = true)
      : first_choice(count(usages)), in_doubt(graph.node_count), perfect(graph.node_count) {
    const std::vector<id> hops = hop_distances(adjacency(graph, walk::forward), sources);
    std::vector<id> reachable;
    for (id v = 0; choices && v < graph.node_count; ++v)
      if (hops[v] != no_id)
        reachable.push_back(v);
    problem = decomposition::instance_builder(graph, groups, usages)
                  .for_any_pair(sources, reachable, std::nullopt, first_choice);
    feed_every_source();
    std::erase_if(problem.pieces, [&](const piece& p) {
      const auto is_lost = [&](id v) { return v < graph.node_count && hops[v] == no_id; };
      return p.broken || is_lost(p.ends.from) || is_lost(p.ends.to);
    });
    merge_perfect_sources();
    drop_needless_directions();
    for (piece& p : problem.pieces)
      if (p.exclusive != 0) {
        in_doubt[p.ends.from] = true;
        p.element = first_choice + p.ends.from;
      }
    if (std::ranges::none_of(problem.pieces, [&](const piece& p) { return is_fed(p); }))
      std::fill(in_doubt.begin(), in_doubt.end(), false);
    problem.has_exclusive_pieces = choices;
    if (!choices)
      problem.terminals.pop_back();
  }

  /// If so, `problem` must not be run.
  [[nodiscard]] bool is_settled() const {
    return std::ranges::none_of(in_doubt, [](bool doubt) { return doubt; });
  }
  [[nodiscard]] id sink() const { return problem.terminals.back(); }

private:
  using piece = decomposition::piece;

  [[nodiscard]] bool is_fed(const piece& p) const { return p.ends.from == problem.root; }
  [[nodiscard]] bool is_perfect(id v) const { return v < perfect.size() && perfect[v]; }

  void feed_every_source() {
    for (piece& p : problem.pieces)
      if (p.exclusive == piece::chosen_source) {
        p.exclusive = 0;
        p.element = no_id;
        if (p.condition_count == 0)
          perfect[p.ends.to] = true;
      }
  }

  /// They become the root, which cuts the network apart at each of them.
  void merge_perfect_sources() {
    std::erase_if(problem.pieces, [&](const piece& p) {
      if (is_perfect(p.ends.to))
        return p.ends.directed || is_fed(p) || is_perfect(p.ends.from);
      return is_perfect(p.ends.from) && p.exclusive != 0;
    });
    for (piece& p : problem.pieces) {
      if (is_perfect(p.ends.to))
        std::swap(p.ends.from, p.ends.to);
      if (is_perfect(p.ends.from))
        p.ends.from = problem.root;
    }
  }

  /// No path gains from going back to the root, or on from the sink, and partitions are far
  /// quicker than reachability.
  void drop_needless_directions() {
    if (std::ranges::all_of(problem.pieces, [&](const piece& p) {
          return !p.ends.directed || is_fed(p) || p.ends.to == sink();
        }))
      for (piece& p : problem.pieces)
        p.ends.directed = false;
  }
};

/// With no node chosen the sink is cut off for certain. The last join counts that as a failure,
/// whose weight of 1 would drown all else, so its terms are taken out.
inline void demand_a_choice(decomposition::recording& steps, id first_choice) {
  using decomposition::recorded_join;
  std::vector<std::vector<char>> chosen{{0}}; // for each table, by key
  for (auto& step : steps) {
    if (const auto* weights = std::get_if<decomposition::piece_weights>(&step)) {
      const id own = weights->elements[weights->own_position];
      std::vector<char>& keys = chosen.emplace_back();
      for (const decomposition::piece_weights::term term : weights->terms)
        keys.push_back(static_cast<char>(
            own != no_id && own >= first_choice &&
            !decomposition::piece_weights::has(term.down, weights->own_position)));
      continue;
    }
    auto& join = std::get<recorded_join>(step);
    const bool is_last = &step == &steps.back();
    std::vector<char> joined(join.size);
    std::size_t read = 0;
    std::size_t kept = 0;
    for (recorded_join::run& run : join.runs)
      for (id left = run.length; left > 0; --left) {
        const recorded_join::term term = join.terms[read++];
        joined[term.target] =
            static_cast<char>(chosen.end()[-2][term.left] | chosen.back()[run.right]);
        if (is_last && joined[term.target] == 0)
          --run.length;
        else
          join.terms[kept++] = term;
      }
    join.terms.resize(kept);
    chosen.pop_back();
    chosen.back() = std::move(joined);
  }
}

} // namespace netrel::detail::analysis
