// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>
#include <netrel/reduce/detail/block_tree.hpp>
#include <netrel/reduce/detail/local_rules.hpp>
#include <netrel/reduce/detail/prune.hpp>
#include <netrel/reduce/detail/risks.hpp>
#include <netrel/reduce/detail/split.hpp>
#include <netrel/reduce/reduction_counts.hpp>

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail {

/// The question holds with probability `both(factor, the answer of each part)`.
template <Semiring T>
struct reduction {
  probability<T> factor{};
  std::vector<problem<T>> parts{}; ///< Independent; none if the reductions settle the question.
  reduction_counts counts{};
  std::optional<stop_reason> stopped{}; ///< Why it is less reduced than it could be, if it is.
};

namespace reduce {

/// Makes `reach_any` two-terminal, and takes the source out of the targets. The added links can be
/// undirected, since no path needs to return to the source or to go on from the sink.
template <Semiring T>
void single_out_terminals(problem<T>& whole) {
  query& ask = whole.ask;
  if (ask.max_hops && *ask.max_hops >= whole.net.graph.node_count)
    ask.max_hops.reset();
  if (ask.kind == goal::reach_any) {
    ask.kind = goal::reach_all;
    for (std::vector<id>* side : {&ask.sources, &ask.targets}) {
      if (side->size() == 1)
        continue;
      const id hub = append_node(whole.net);
      for (const id v : *side)
        append_link(whole.net, {hub, v, false});
      side->assign(1, hub);
      if (ask.max_hops)
        ++*ask.max_hops;
    }
  }
  if (ask.kind == goal::reach_all)
    std::erase(ask.targets, ask.sources.front());
}

/// Applies the rules that keep path lengths, and lifts a hop limit that cannot bind. False if that
/// settles the question.
template <Semiring T>
[[nodiscard]] bool reduce_within_hops(problem<T>& whole, extraction<T>& taken) {
  do {
    dissolve_risks(whole, taken);
    workspace<T> work(whole, taken);
    if (work.is_settled())
      return false;
    work.finish();
    if (taken.pace.is_exhausted())
      return true;
    prune(whole, taken);
    if (taken.hopeless)
      return false;
    const block_tree blocks(whole.net.graph, whole.ask);
    const id longest = blocks.path_length_bound(whole.ask.kind == goal::reach_all);
    if (const id discarded = discard_irrelevant_blocks(whole.net.graph, blocks); discarded > 0) {
      taken.counts.irrelevant += discarded;
      compact(whole);
    }
    if (whole.ask.max_hops >= std::min(longest, whole.net.graph.node_count - 1))
      whole.ask.max_hops.reset();
  } while (whole.ask.max_hops && dissolve_risks(whole, taken));
  return true;
}

/// Falls whenever a rule applies.
template <Semiring T>
[[nodiscard]] std::size_t bulk(const problem<T>& piece) {
  const auto& [graph, groups, chances] = piece.net;
  return graph.links.size() + groups.size() + 2 * std::size_t{graph.node_count} -
         piece.ask.targets.size();
}

/// One pass of every rule. What is left of `piece` goes to `done` if no rule can apply to it, and
/// else to `again`.
template <Semiring T>
void reduce_once(problem<T> piece, extraction<T>& taken, std::vector<problem<T>>& done,
                 std::vector<problem<T>>& again) {
  const std::size_t bulk_before = bulk(piece);
  dissolve_risks(piece, taken);
  {
    workspace<T> work(piece, taken);
    apply_local_rules(work);
    if (work.is_settled())
      return;
    work.finish();
  }
  const bool pruned = !taken.pace.is_exhausted() && prune(piece, taken);
  if (taken.hopeless)
    return;
  if (taken.pace.is_exhausted())
    return done.push_back(std::move(piece));
  const block_tree blocks(piece.net.graph, piece.ask);
  if (taken.pace.is_exhausted())
    return done.push_back(std::move(piece));
  if (blocks.size() == 1 && piece.net.graph.links.size() > 1) {
    const bool dissolved = dissolve_risks(piece, taken);
    (pruned || dissolved ? again : done).push_back(std::move(piece));
    return;
  }
  std::vector<problem<T>> pieces = split(std::move(piece), blocks, taken);
  const bool stuck = pieces.size() == 1 && bulk(pieces.front()) >= bulk_before;
  for (problem<T>& one : pieces)
    (stuck ? done : again).push_back(std::move(one));
}

/// A path that holds if all of its `links` work.
template <Semiring T>
[[nodiscard]] problem<T> in_series(std::vector<probability<T>> links, goal kind) {
  problem<T> path;
  id end = append_node(path.net);
  for (probability<T>& chance : links) {
    append_link(path.net, {end, end + 1, false}, std::move(chance));
    end = append_node(path.net);
  }
  path.ask = kind == goal::connect ? query{kind, {}, {0, end}} : query{kind, {0}, {end}};
  return path;
}

template <Semiring T>
[[nodiscard]] reduction<T> reduce_fully(problem<T> whole, const budget* limits) {
  // Two or three rounds finish all but contrived networks, which must not cost a round a link.
  constexpr int most_rounds = 32;
  extraction<T> taken{.pace = reduction_pacer<T>(limits)};
  std::vector<problem<T>> done;
  std::vector<problem<T>> again;
  single_out_terminals(whole);
  [[maybe_unused]] const goal kind = whole.ask.kind;
  if (!whole.ask.max_hops || reduce_within_hops(whole, taken))
    (whole.ask.max_hops ? done : again).push_back(std::move(whole));
  for (int round = 0; round < most_rounds && !again.empty(); ++round)
    for (problem<T>& piece : std::exchange(again, {})) {
      if (round > 0 && taken.pace.stopped())
        done.push_back(std::move(piece));
      else
        reduce_once(std::move(piece), taken, done, again);
    }
  if (taken.hopeless)
    return {never<T>(), {}, taken.counts};
  for (problem<T>& piece : again)
    done.push_back(std::move(piece));
  if constexpr (CostlyArithmetic<T>)
    if (!taken.deferred.empty())
      done.push_back(in_series(std::move(taken.deferred), kind));
  const std::optional<stop_reason> stopped = done.empty() ? std::nullopt : taken.pace.stopped();
  return {std::move(taken.factor), std::move(done), taken.counts, stopped};
}

#ifdef NETREL_PREBUILT
extern template reduction<double> reduce_fully(problem<double>, const budget*);
extern template reduction<long double> reduce_fully(problem<long double>, const budget*);
#endif

} // namespace reduce

/// Shrinks any problem without changing its answer, and without subtracting.
///
/// Each part is connected, has compact node numbers, no loops, and at least two terminals, which
/// are perfect and in no shared risk. Its goal is `connect` if that of `whole` was, and otherwise
/// `reach_all` with a source that is no target; one target stays one. Under a hop limit that may
/// bind there is at most one part.
///
/// If `T` is no `Scalar`, values are only added and multiplied, so the result holds for all values.
///
/// Takes O(m log m) time for m links, and no recursion.
template <Semiring T>
[[nodiscard]] reduction<T> reduce_problem(problem<T> whole) {
  return reduce::reduce_fully(std::move(whole), nullptr);
}

/// The same, until the limits run out; a small network is reduced even then. If `stopped` is set,
/// the answer is still right and the goals and terminals are as promised, but there may be one more
/// part, and once `limits.exhausted()` a part need not be connected.
template <Semiring T>
[[nodiscard]] reduction<T> reduce_problem(problem<T> whole, const budget& limits) {
  return reduce::reduce_fully(std::move(whole), &limits);
}

} // namespace netrel::detail
