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
#include <utility>
#include <vector>

namespace netrel::detail {

/// The question holds with probability `both(factor, the answer of each part)`.
template <Semiring T>
struct reduction {
  probability<T> factor{};
  std::vector<problem<T>> parts{}; ///< Independent; none if the reductions settle the question.
  reduction_counts counts{};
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
[[nodiscard]] bool reduce_within_hops(problem<T>& whole, ledger<T>& book) {
  do {
    dissolve_risks(whole, book);
    workspace<T> work(whole, book);
    if (work.is_settled())
      return false;
    work.finish();
    prune(whole, book);
    if (book.hopeless)
      return false;
    const block_tree blocks(whole.net.graph, whole.ask);
    const id longest = blocks.path_length_bound(whole.ask.kind == goal::reach_all);
    if (const id discarded = discard_irrelevant_blocks(whole.net.graph, blocks); discarded > 0) {
      book.counts.irrelevant += discarded;
      compact(whole);
    }
    if (whole.ask.max_hops >= std::min(longest, whole.net.graph.node_count - 1))
      whole.ask.max_hops.reset();
  } while (whole.ask.max_hops && dissolve_risks(whole, book));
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
void reduce_once(problem<T> piece, ledger<T>& book, std::vector<problem<T>>& done,
                 std::vector<problem<T>>& again) {
  const std::size_t bulk_before = bulk(piece);
  dissolve_risks(piece, book);
  {
    workspace<T> work(piece, book);
    apply_local_rules(work);
    if (work.is_settled())
      return;
    work.finish();
  }
  const bool pruned = prune(piece, book);
  if (book.hopeless)
    return;
  const block_tree blocks(piece.net.graph, piece.ask);
  if (blocks.size() == 1 && piece.net.graph.links.size() > 1) {
    const bool dissolved = dissolve_risks(piece, book);
    (pruned || dissolved ? again : done).push_back(std::move(piece));
    return;
  }
  std::vector<problem<T>> pieces = split(std::move(piece), blocks, book);
  const bool stuck = pieces.size() == 1 && bulk(pieces.front()) >= bulk_before;
  for (problem<T>& one : pieces)
    (stuck ? done : again).push_back(std::move(one));
}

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
  // Two or three rounds finish all but contrived networks, which must not cost a round a link.
  constexpr int most_rounds = 32;
  reduce::ledger<T> book;
  std::vector<problem<T>> done;
  std::vector<problem<T>> again;
  reduce::single_out_terminals(whole);
  if (!whole.ask.max_hops || reduce::reduce_within_hops(whole, book))
    (whole.ask.max_hops ? done : again).push_back(std::move(whole));
  for (int round = 0; round < most_rounds && !again.empty(); ++round)
    for (problem<T>& piece : std::exchange(again, {}))
      reduce::reduce_once(std::move(piece), book, done, again);
  if (book.hopeless)
    return {never<T>(), {}, book.counts};
  for (problem<T>& piece : again)
    done.push_back(std::move(piece));
  return {std::move(book.factor), std::move(done), book.counts};
}

} // namespace netrel::detail
