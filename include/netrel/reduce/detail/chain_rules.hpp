// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/reduce/detail/polygon.hpp>
#include <netrel/reduce/detail/workspace.hpp>

#include <array>
#include <optional>
#include <utility>

// The rules for terminals with two undirected links, here called beads. They divide.
namespace netrel::detail::reduce {

/// A path through one or two beads. With one, both beads are the same and there is no middle link.
struct bead_chain {
  std::array<id, 2> ends;
  std::array<id, 2> beads;
  std::array<id, 2> outer_links;
  id middle_link = no_id;

  [[nodiscard]] id bead_count() const noexcept { return middle_link == no_id ? 1 : 2; }

  void turn() noexcept {
    for (std::array<id, 2>* pair : {&ends, &beads, &outer_links})
      std::swap(pair->front(), pair->back());
  }
};

/// The two links of `v`, if it is a bead.
template <Scalar T>
[[nodiscard]] std::optional<bead_chain> as_bead(const workspace<T>& work, id v) {
  const working_graph& graph = work.graph();
  if (!work.is_terminal(v) || graph.degree(v) != 2)
    return std::nullopt;
  const id a = graph.first_link(v);
  const id b = graph.next_link(v, a);
  if (graph[a].directed || graph[b].directed || graph.is_pinned(a) || graph.is_pinned(b))
    return std::nullopt;
  return bead_chain{{graph[a].other(v), graph[b].other(v)}, {v, v}, {a, b}};
}

/// The chain through `v` and a neighbouring bead, if any. Nothing unless it can be half of a
/// polygon: its ends differ, and cannot fail.
template <Scalar T>
[[nodiscard]] std::optional<bead_chain> chain_through(const workspace<T>& work, id v) {
  std::optional<bead_chain> chain = as_bead(work, v);
  if (!chain)
    return chain;
  if (work.is_terminal(chain->ends[0]))
    chain->turn();
  if (std::optional<bead_chain> next = as_bead(work, chain->ends[1])) {
    if (next->ends[0] != v)
      next->turn();
    chain->middle_link = std::exchange(chain->outer_links[1], next->outer_links[1]);
    chain->beads[1] = std::exchange(chain->ends[1], next->ends[1]);
  }
  const auto [from, to] = chain->ends;
  return from != to && work.is_perfect(from) && work.is_perfect(to) ? chain : std::nullopt;
}

template <Scalar T>
[[nodiscard]] T odds_against(const workspace<T>& work, id i) {
  return i == no_id ? T(0) : T(work.link_chance(i).q / work.link_chance(i).p);
}

template <Scalar T>
[[nodiscard]] chain_odds<T> odds_against(const workspace<T>& work, const bead_chain& chain) {
  return {odds_against(work, chain.outer_links[0]), odds_against(work, chain.middle_link),
          odds_against(work, chain.outer_links[1])};
}

/// Gives `chain`, whose links are detached, the values of the polygon that it replaces.
template <Scalar T>
void lay_chain(workspace<T>& work, const bead_chain& chain, equivalent_chain<T>& values) {
  const auto lay = [&](id i, id from, id to, probability<T>& chance) {
    work.link_chance(i) = std::move(chance);
    work.place(i, {from, to, false});
  };
  lay(chain.outer_links[0], chain.ends[0], chain.beads[0], values.first);
  if (chain.middle_link != no_id)
    lay(chain.middle_link, chain.beads[0], chain.beads[1], values.middle);
  lay(chain.outer_links[1], chain.beads[1], chain.ends[1], values.last);
  work.taken().require(values.factor);
  ++work.taken().counts.polygon;
}

template <Scalar T>
void merge_with_link(workspace<T>& work, const bead_chain& chain, id beside) {
  auto values = merge_polygon(odds_against(work, chain), odds_against(work, beside));
  if (!values)
    return;
  for (const id i : {beside, chain.outer_links[0], chain.middle_link, chain.outer_links[1]})
    if (i != no_id)
      work.remove(i);
  lay_chain(work, chain, *values);
}

template <Scalar T>
void merge_with_chain(workspace<T>& work, const bead_chain& a, const bead_chain& b) {
  auto values = merge_polygon(odds_against(work, a), odds_against(work, b));
  if (!values)
    return;
  for (const id bead : {a.beads[0], a.beads[1], b.beads[0], b.beads[1]})
    work.remove_node(bead);
  const bead_chain merged{a.ends, {a.beads[0], b.beads[0]}, a.outer_links, b.outer_links[0]};
  for (const id bead : merged.beads)
    work.make_terminal(bead);
  lay_chain(work, merged, *values);
}

/// Polygon to chain. A terminal must lie elsewhere, or the beads would not need the ends.
template <Scalar T>
void reduce_polygon(workspace<T>& work, id v) {
  const std::optional<bead_chain> chain = chain_through(work, v);
  if (!chain || work.terminal_count() <= chain->bead_count())
    return;
  const auto [from, to] = chain->ends;
  if (const id beside = work.graph().find({from, to, false}); beside != no_id)
    return merge_with_link(work, *chain, beside);
  const id noted = work.note_chain(from, to, v);
  if (noted == no_id || noted == chain->beads[0] || noted == chain->beads[1])
    return;
  std::optional<bead_chain> other = chain_through(work, noted);
  if (other && other->ends[0] != from)
    other->turn();
  if (other && other->ends == chain->ends &&
      work.terminal_count() > chain->bead_count() + other->bead_count())
    merge_with_chain(work, *chain, *other);
}

/// A bead between two terminals needs one of its links, and joins them if it has both.
template <Scalar T>
void reduce_degree_two(workspace<T>& work, const bead_chain& bead) {
  const auto [kept, gone] = bead.outer_links;
  const probability<T>& a = work.link_chance(kept);
  const probability<T>& b = work.link_chance(gone);
  probability<T> attached = either(a, b);
  // Dividing first keeps the product of two tiny chances from underflowing.
  const T a_share = a.p / attached.p;
  const T b_share = b.p / attached.p;
  work.link_chance(kept) = {T(a_share * b.p), T(a_share * b.q + b_share * a.q)};
  work.taken().require(attached);
  work.remove_node(bead.beads[0]);
  work.place(kept, {bead.ends[0], bead.ends[1], false});
  ++work.taken().counts.degree_two;
}

template <Scalar T>
void reduce_bead(workspace<T>& work, id v) {
  const std::optional<bead_chain> bead = as_bead(work, v);
  if (bead && work.is_terminal(bead->ends[0]) && work.is_terminal(bead->ends[1]))
    reduce_degree_two(work, *bead);
  else if (bead)
    reduce_polygon(work, v);
}

} // namespace netrel::detail::reduce
