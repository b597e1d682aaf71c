// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/reduce/detail/chain_rules.hpp>
#include <netrel/reduce/detail/workspace.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

// The rules that look at one node and its links.
namespace netrel::detail::reduce {

/// The links between a node and one of its neighbours.
struct link_bundle {
  id neighbour = no_id;
  id two_way = no_id;
  id in = no_id;
  id out = no_id;

  [[nodiscard]] id any_link() const noexcept { return std::min({two_way, in, out}); }
  [[nodiscard]] bool has_arc() const noexcept { return in != no_id || out != no_id; }
};

/// The surroundings of a node with one or two neighbours.
struct few_neighbours {
  std::array<link_bundle, 2> sides{};
  bool pinned = false; ///< Some link is, and then only the neighbours are reliable.

  [[nodiscard]] bool is_pendant() const noexcept { return sides[1].neighbour == no_id; }
};

[[nodiscard]] inline std::optional<few_neighbours> look_around(const working_graph& graph, id v) {
  constexpr id most_links = 6; // one of each kind to either side
  if (graph.degree(v) > most_links)
    return std::nullopt;
  few_neighbours found;
  for (id i = graph.first_link(v); i != no_id; i = graph.next_link(v, i)) {
    const link& l = graph[i];
    const auto takes = [&](const link_bundle& bundle) {
      return bundle.neighbour == no_id || bundle.neighbour == l.other(v);
    };
    link_bundle& side = found.sides[takes(found.sides[0]) ? 0 : 1];
    if (!takes(side))
      return std::nullopt;
    side.neighbour = l.other(v);
    id& arc = l.to == v ? side.in : side.out;
    (l.directed ? arc : side.two_way) = i;
    found.pinned = found.pinned || graph.is_pinned(i);
  }
  return found;
}

/// The chance that one of two links works. One of them may be `no_id`.
template <Semiring T>
[[nodiscard]] probability<T> either_link(const workspace<T>& work, id a, id b) {
  return a == no_id || b == no_id ? work.link_chance(std::min(a, b))
                                  : either(work.link_chance(a), work.link_chance(b));
}

/// The chance of getting through `v` from one side to the other, if there is a way.
template <Semiring T>
[[nodiscard]] std::optional<probability<T>>
passage(const workspace<T>& work, id v, const link_bundle& from, const link_bundle& to) {
  if (std::min(from.two_way, from.in) == no_id || std::min(to.two_way, to.out) == no_id)
    return std::nullopt;
  probability<T> chance = either_link(work, from.two_way, from.in);
  if (!work.is_perfect(v))
    chance = both(chance, work.node_chance(v));
  return both(chance, either_link(work, to.two_way, to.out));
}

/// Replaces a non-terminal with two neighbours by a link, or by an arc each way. The arcs may share
/// the node or a link, which only a question that needs both ways at once can notice.
template <Semiring T>
void reduce_series(workspace<T>& work, id v, const link_bundle& a, const link_bundle& b) {
  const bool directed = a.has_arc() || b.has_arc();
  std::optional<probability<T>> there = passage(work, v, a, b);
  std::optional<probability<T>> back = directed ? passage(work, v, b, a) : std::nullopt;
  if (there && back && work.needs_both_ways() &&
      (a.two_way != no_id || b.two_way != no_id || !work.is_perfect(v)))
    return;
  work.remove_node(v);
  if (there) {
    work.link_chance(a.any_link()) = std::move(*there);
    work.place(a.any_link(), {a.neighbour, b.neighbour, directed});
  }
  if (back) {
    work.link_chance(b.any_link()) = std::move(*back);
    work.place(b.any_link(), {b.neighbour, a.neighbour, true});
  }
  ++work.taken().counts.series;
}

/// Where paths through a non-terminal all take link `i` the given `way`, none of them goes back.
template <Semiring T>
bool drop_way_back(workspace<T>& work, id i, link way) {
  if (!work.graph()[i].directed) {
    work.remove(i);
    work.place(i, way);
  } else if (const id back = work.graph().find({way.to, way.from, true}); back != no_id) {
    work.remove(back);
  } else {
    return false;
  }
  ++work.taken().counts.antiparallel;
  return true;
}

template <Semiring T>
void drop_irrelevant_node(workspace<T>& work, id v) {
  work.taken().counts.irrelevant += work.graph().degree(v);
  work.remove_node(v);
}

template <Semiring T>
void reduce_non_terminal(workspace<T>& work, id v) {
  const working_graph& graph = work.graph();
  const id_census in = graph.entries(v);
  const id_census out = graph.exits(v);
  if (in.size == 0 || out.size == 0)
    return drop_irrelevant_node(work, v);
  const std::optional<few_neighbours> around = look_around(graph, v);
  if (around && around->is_pendant())
    return drop_irrelevant_node(work, v);
  if (in.size == 1 && drop_way_back(work, in.only, {graph[in.only].other(v), v, true}))
    return;
  if (out.size == 1 && drop_way_back(work, out.only, {v, graph[out.only].other(v), true}))
    return;
  if (around && !around->pinned && !work.is_pinned(v))
    reduce_series(work, v, around->sides[0], around->sides[1]);
}

/// Contracts a link that must work, or always does, and whose ends are perfect.
template <Semiring T>
void contract(workspace<T>& work, id i) {
  const link ends = work.graph()[i];
  work.taken().require(work.link_chance(i));
  work.remove(i);
  work.merge(ends.from, ends.to);
}

/// Takes out a terminal that must both reach its one neighbour and be reached from it.
template <Semiring T>
void reduce_two_way_pendant(workspace<T>& work, id v, const link_bundle& side) {
  probability<T> joined = side.two_way == no_id ? never<T>() : work.link_chance(side.two_way);
  if (side.in != no_id && side.out != no_id)
    joined = either(joined, both(work.link_chance(side.in), work.link_chance(side.out)));
  work.taken().require(joined);
  work.make_terminal(side.neighbour);
  work.remove_node(v);
  ++work.taken().counts.forced;
}

template <Semiring T>
void reduce_terminal(workspace<T>& work, id v) {
  const working_graph& graph = work.graph();
  const id_census ways = v == work.source() ? graph.exits(v) : graph.entries(v);
  if (ways.size == 0 || (work.needs_both_ways() && graph.exits(v).size == 0)) {
    work.taken().hopeless = true;
    return;
  }
  if (work.needs_both_ways()) {
    const std::optional<few_neighbours> around = look_around(graph, v);
    if (around && around->is_pendant() && !around->pinned &&
        !work.is_pinned(around->sides[0].neighbour))
      return reduce_two_way_pendant(work, v, around->sides[0]);
  } else if (ways.size == 1 && !graph.is_pinned(ways.only) &&
             !work.is_pinned(graph[ways.only].other(v))) {
    work.make_terminal(graph[ways.only].other(v));
    ++work.taken().counts.forced;
    return contract(work, ways.only);
  }
  if constexpr (Scalar<T> &&
                !TaylorSeries<T>) // a chance of 0 with a derivative cannot be divided by
    reduce_bead(work, v);
}

/// Applies the local rules until none applies, the question is settled, or time is up.
template <Semiring T>
void apply_local_rules(workspace<T>& work) {
  work.taken().pace.resume();
  while (!work.is_settled() && !work.taken().pace.must_stop()) {
    if (const id i = work.next_perfect_link(); i != no_id) {
      ++work.taken().counts.perfect;
      contract(work, i);
    } else if (const id v = work.next_node(); v == no_id) {
      if (!work.forget_needless_directions())
        return;
    } else if (work.is_terminal(v)) {
      reduce_terminal(work, v);
    } else {
      reduce_non_terminal(work, v);
    }
    work.follow_terminals();
  }
}

} // namespace netrel::detail::reduce
