// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/pair_strata.hpp>
#include <netrel/analysis/detail/pair_sweep.hpp>
#include <netrel/analysis/reliability.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/decomposition/detail/record.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

// Certified two-terminal answers for many pairs: from one shared run, or one by one.
namespace netrel::detail {

using analysis::node_pair;

/// Row r, column v is for `sources[r]`, which are distinct, and node v. Nothing if it is too wide.
template <Scalar T>
[[nodiscard]] std::optional<std::vector<enclosure<T>>>
solve_pairs_together(const network<T>& net, std::span<const id> sources,
                     std::optional<std::size_t> max_hops, const budget& limits) {
  const id nodes = net.graph.node_count;
  std::vector<id> sinks(nodes);
  std::iota(sinks.begin(), sinks.end(), id{0});
  std::vector<id> row_of(nodes);
  for (id row = 0; row < count(sources); ++row)
    row_of[sources[row]] = row;

  const std::vector<probability<T>> chances = in_one_row(net.chances);
  const decomposition::instance problem =
      decomposition::instance_builder(net.graph, net.groups, decomposition::usages_of(net.chances))
          .for_any_pair(sources, sinks, max_hops, count(chances));
  // Half of the time is kept for solving one by one. A transition is replayed for many nodes.
  const double passes = 4 + static_cast<double>(nodes) / 256;
  const double max_work = limits.seconds_left() / 2 * decomposition::transitions_a_second / passes;
  constexpr double search_share = 100; // the cost model does not count the chosen ends
  const decomposition::recorded_run run =
      decomposition::record_exactly(problem, search_share, max_work, limits);
  if (!run.steps)
    return std::nullopt;

  std::vector answers(sources.size() * nodes, enclosure<T>::exactly(never<T>()));
  try {
    (void)decomposition::in_working_scalar(
        chances, [&]<Semiring W>(std::vector<probability<W>> working) {
          constexpr double least_safe_factor = 1e-20;
          probability<W> least{W(1), W(1)}; // tells whether anything may have underflowed
          const auto keep_least = [](W& kept, const W& value) {
            if (approximate(value) > 0 && approximate(value) < approximate(kept))
              kept = value;
          };
          for (const probability<W>& chance : working) // a product of such can vanish unseen
            for (const double side : {approximate(chance.p), approximate(chance.q)})
              if (side > 0 && side < least_safe_factor)
                least.q = W(0);
          pair_sweep<W>::run(*run.steps, std::move(working), nodes, limits,
                             [&](id source, id sink, const probability<W>& value) {
                               answers[std::size_t{row_of[source]} * nodes + sink].decided =
                                   decomposition::from_working<T>(value);
                               keep_least(least.p, value.p);
                               keep_least(least.q, value.q);
                             });
          return least;
        });
  } catch (const limit_error&) {
    return std::nullopt;
  }
  return answers;
}

/// Each pair gets an equal share of the time that is left, and each thread of the memory.
template <Scalar T>
[[nodiscard]] std::vector<enclosure<T>>
solve_pairs_apart(const network<T>& net, std::span<const node_pair> pairs,
                  std::optional<std::size_t> max_hops, const budget& limits) {
  std::vector<enclosure<T>> answers(pairs.size());
  team crew(limits.threads());
  crew.for_each(pairs.size(), [&](std::size_t at, unsigned member) {
    if (limits.exhausted())
      return;
    options share = limits.given();
    share.threads = 1;
    share.may_sample = false;
    share.on_progress = {};
    share.memory_limit = limits.memory_limit() / crew.size();
    const std::size_t turns = (pairs.size() - at - 1) / crew.size() + 1;
    if (share.time_limit)
      share.time_limit = std::chrono::duration<double>(std::max(0.0, limits.seconds_left()) /
                                                       static_cast<double>(turns));
    const result<T> found =
        solve(problem<T>{net, {goal::reach_all, {pairs[at][0]}, {pairs[at][1]}, max_hops}},
              budget(share));
    const T gap = found.unreliability < found.reliability
                      ? T(found.unreliability_upper - found.unreliability_lower)
                      : T(found.upper - found.lower);
    answers[at] = {{found.lower, found.unreliability_lower}, gap, found.exact};
    if (member == 0)
      limits.report({.done = static_cast<double>(at + 1) / static_cast<double>(pairs.size())});
  });
  return answers;
}

/// The rows of `solve_pairs_together`, one pair at a time.
template <Scalar T>
[[nodiscard]] std::vector<enclosure<T>>
solve_rows_apart(const network<T>& net, std::span<const id> sources,
                 std::optional<std::size_t> max_hops, const budget& limits) {
  const id nodes = net.graph.node_count;
  const bool symmetric = !net.graph.has_directed_link();
  const auto key = [&](id source, id sink) {
    return symmetric && sink < source ? node_pair{sink, source} : node_pair{source, sink};
  };
  std::vector<node_pair> pairs;
  for (const id source : sources)
    for (id sink = 0; sink < nodes; ++sink)
      pairs.push_back(key(source, sink));
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  const auto solved = solve_pairs_apart(net, pairs, max_hops, limits);
  std::vector<enclosure<T>> rows;
  for (const id source : sources)
    for (id sink = 0; sink < nodes; ++sink)
      rows.push_back(
          solved.begin()[std::ranges::lower_bound(pairs, key(source, sink)) - pairs.begin()]);
  return rows;
}

} // namespace netrel::detail
