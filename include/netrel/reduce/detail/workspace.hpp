// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/key_index.hpp>
#include <netrel/reduce/detail/compact.hpp>
#include <netrel/reduce/detail/extraction.hpp>
#include <netrel/reduce/detail/working_graph.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace netrel::detail::reduce {

/// The same for both orders of the ends.
[[nodiscard]] inline word pair_key(id a, id b) noexcept {
  return word{std::min(a, b)} << 32U | std::max(a, b);
}

/// A problem under reduction, with the edits that the rules are made of. Each edit queues the nodes
/// that it may have made reducible. Between edits there are no loops, no useless or parallel links
/// (pinned ones apart, and until time is up), and terminals are perfect.
///
/// While a question with a source has directed links, the links at the source lead out of it, and
/// those at a sole target lead into it. Without directed links all terminals are alike.
template <Semiring T>
class workspace {
public:
  /// The goal is not `reach_any`, no terminal is in a shared risk, and the source is no target.
  workspace(problem<T>& piece, extraction<T>& taken)
      : piece_(piece), taken_(taken), graph_(node_count(), link_count()), nodes_(node_count()),
        directed_(piece.net.graph.has_directed_link()) {
    taken.pace.resume();
    waiting_.reserve(node_count());
    for (id v = node_count(); v-- > 0;)
      touch(v);
    for (const risk_group& group : piece.net.groups) {
      for (const id i : group.links)
        graph_.pin(i);
      for (const id v : group.nodes)
        nodes_[v].pinned = true;
    }
    for (const std::vector<id>* terminals : {&piece.ask.sources, &piece.ask.targets})
      for (const id v : *terminals)
        make_terminal(v);
    if (directed_ && has_source())
      next_source_ = piece.ask.sources.front();
    follow_terminals();
    for (id i = 0; i < link_count(); ++i)
      place(i, piece.net.graph.links[i]);
    forget_needless_directions();
  }

  [[nodiscard]] const working_graph& graph() const noexcept { return graph_; }
  [[nodiscard]] extraction<T>& taken() const noexcept { return taken_; }
  [[nodiscard]] id node_count() const noexcept { return piece_.net.graph.node_count; }
  [[nodiscard]] id link_count() const noexcept { return count(piece_.net.graph.links); }
  [[nodiscard]] probability<T>& link_chance(id i) const { return piece_.net.chances.links[i]; }
  [[nodiscard]] probability<T>& node_chance(id v) const { return piece_.net.chances.nodes[v]; }

  [[nodiscard]] bool is_directed() const noexcept { return directed_; }
  /// Terminals must reach each other, and one way does not imply the other.
  [[nodiscard]] bool needs_both_ways() const noexcept { return directed_ && !has_source(); }
  /// `no_id` unless the question has a source and there are directed links.
  [[nodiscard]] id source() const noexcept { return source_; }
  [[nodiscard]] id terminal_count() const noexcept { return terminals_.size; }
  [[nodiscard]] bool is_settled() const noexcept { return taken_.hopeless || terminals_.size < 2; }
  [[nodiscard]] bool is_terminal(id v) const noexcept { return nodes_[v].terminal; }
  [[nodiscard]] bool is_pinned(id v) const noexcept { return nodes_[v].pinned; }
  [[nodiscard]] bool is_perfect(id v) const {
    return is_terminal(v) || (!is_pinned(v) && always_works(node_chance(v)));
  }

  /// The next node to look at, or `no_id`.
  [[nodiscard]] id next_node() noexcept {
    if (waiting_.empty())
      return no_id;
    const id v = waiting_.back();
    waiting_.pop_back();
    nodes_[v].waiting = false;
    return v;
  }

  /// The next perfect link whose ends can be made one node, or `no_id`.
  [[nodiscard]] id next_perfect_link() {
    while (!perfect_links_.empty()) {
      const id i = perfect_links_.back();
      perfect_links_.pop_back();
      const link& l = graph_[i];
      if (graph_.is_attached(i) && always_works(link_chance(i)) && is_perfect(l.from) &&
          is_perfect(l.to) && (!l.directed || is_at_an_end(l)))
        return i;
    }
    return no_id;
  }

  /// Notes that a chain through `bead` joins two nodes, and returns the bead noted for them before.
  [[nodiscard]] id note_chain(id from, id to, id bead) {
    if (beads_.empty())
      chains_.reset(1, 0);
    const word ends = pair_key(from, to);
    const id chain = chains_.insert(&ends);
    beads_.resize(chains_.size(), no_id);
    return std::exchange(beads_[chain], bead);
  }

  /// Puts the detached link `i` between the given ends, unless it is of no use there.
  void place(id i, link ends) {
    if (ends.is_loop() || never_works(link_chance(i)) || never_works(node_chance(ends.from)) ||
        never_works(node_chance(ends.to)) || !orient(ends)) {
      ++taken_.counts.irrelevant;
      return;
    }
    if (!graph_.is_pinned(i)) {
      absorb_parallel(i, ends);
      if (absorb_opposite(i, ends)) {
        ends.directed = false;
        absorb_parallel(i, ends);
      }
    }
    graph_.attach(i, ends);
    notice(i);
    if (const word key = pair_key(ends.from, ends.to); !beads_.empty())
      if (const id beside = chains_.find(&key); beside != no_id)
        touch(beads_[beside]);
  }

  void remove(id i) {
    graph_.detach(i);
    touch(graph_[i].from);
    touch(graph_[i].to);
  }

  /// Removes the links of `v`, and its need to be reached.
  void remove_node(id v) {
    while (graph_.degree(v) > 0)
      remove(graph_.first_link(v));
    if (std::exchange(nodes_[v].terminal, false))
      terminals_.change(v, false);
  }

  /// For an unpinned node that is in every working state.
  void make_terminal(id v) {
    if (std::exchange(nodes_[v].terminal, true))
      return;
    terminals_.change(v, true);
    taken_.require(node_chance(v));
    graph_.for_each_link(v, [&](id i) { notice(i); });
  }

  /// Makes two perfect nodes one. The links of the smaller move, so each moves O(log n) times.
  void merge(id kept, id gone) {
    if (graph_.degree(kept) < graph_.degree(gone))
      std::swap(kept, gone);
    if (is_terminal(gone))
      make_terminal(kept);
    if (next_source_ == gone)
      next_source_ = kept;
    while (graph_.degree(gone) > 0) {
      const id i = graph_.first_link(gone);
      link ends = graph_[i];
      (ends.from == gone ? ends.from : ends.to) = kept;
      remove(i);
      place(i, ends);
    }
    remove_node(gone);
  }

  /// Call after each rule: turns the links at a new source or a new sole target.
  void follow_terminals() {
    if (next_source_ == no_id || is_settled())
      return;
    const id old_source = std::exchange(source_, next_source_);
    const id old_sink =
        std::exchange(sink_, terminals_.size == 2 ? terminals_.only ^ source_ : no_id);
    if (source_ != old_source)
      replace_links(source_);
    if (sink_ != old_sink)
      replace_links(sink_);
  }

  /// Makes the graph undirected if its only arcs are at the source or the sole target, where the
  /// way back is useless anyway. True if it did.
  bool forget_needless_directions() {
    if (!directed_ || is_settled())
      return false;
    for (id i = 0; i < link_count(); ++i)
      if (graph_.is_attached(i) && graph_[i].directed && !is_at_an_end(graph_[i]))
        return false;
    directed_ = false;
    next_source_ = no_id;
    for (const id end : {std::exchange(source_, no_id), std::exchange(sink_, no_id)})
      if (end != no_id)
        replace_links(end);
    return true;
  }

  /// Writes what is left back into the problem. It must not be settled.
  void finish() {
    query& ask = piece_.ask;
    if (source_ != no_id)
      ask.sources.front() = source_;
    ask.targets.clear();
    for (id v = 0; v < node_count(); ++v) {
      if (!is_terminal(v))
        continue;
      if (has_source() && !is_terminal(ask.sources.front()))
        ask.sources.front() = v;
      if (!has_source() || ask.sources.front() != v)
        ask.targets.push_back(v);
    }
    for (id i = 0; i < link_count(); ++i)
      piece_.net.graph.links[i] = graph_.is_attached(i) ? graph_[i] : link{};
    compact(piece_);
  }

private:
  struct node_marks {
    bool terminal = false;
    bool pinned = false; ///< In a shared risk.
    bool waiting = false;
  };

  [[nodiscard]] bool has_source() const noexcept { return !piece_.ask.sources.empty(); }

  [[nodiscard]] bool is_at_an_end(const link& l) const noexcept {
    return l.from == source_ || l.to == sink_;
  }

  void touch(id v) {
    if (!std::exchange(nodes_[v].waiting, true))
      waiting_.push_back(v);
  }

  void notice(id i) {
    touch(graph_[i].from);
    touch(graph_[i].to);
    if (!graph_.is_pinned(i) && always_works(link_chance(i)))
      perfect_links_.push_back(i);
  }

  /// False for an arc into the source or out of the sole target.
  [[nodiscard]] bool orient(link& l) const noexcept {
    if (l.to == source_ || l.from == sink_) {
      if (l.directed)
        return false;
      std::swap(l.from, l.to);
    }
    l.directed = directed_ && (l.directed || is_at_an_end(l));
    return true;
  }

  void absorb_parallel(id i, link ends) {
    if (const id twin = graph_.find(ends); twin != no_id) {
      if constexpr (CostlyArithmetic<T>)
        if (taken_.pace.must_stop())
          return;
      link_chance(i) = either(link_chance(twin), link_chance(i));
      graph_.detach(twin);
      ++taken_.counts.parallel;
    }
  }

  /// A search from a source tries a link from one side only, so it cannot tell two equally good
  /// opposite arcs from one undirected link.
  bool absorb_opposite([[maybe_unused]] id i, [[maybe_unused]] link ends) {
    if constexpr (Scalar<T>) {
      const id twin =
          ends.directed && has_source() ? graph_.find({ends.to, ends.from, true}) : no_id;
      if (twin != no_id && identical(link_chance(twin).p, link_chance(i).p) &&
          identical(link_chance(twin).q, link_chance(i).q)) {
        graph_.detach(twin);
        ++taken_.counts.opposite_arcs;
        return true;
      }
    }
    return false;
  }

  void replace_links(id v) {
    lifted_.clear();
    while (graph_.degree(v) > 0) {
      lifted_.push_back(graph_.first_link(v));
      remove(lifted_.back());
    }
    for (const id i : lifted_)
      place(i, graph_[i]);
  }

  problem<T>& piece_;
  extraction<T>& taken_;
  working_graph graph_;
  std::vector<node_marks> nodes_;
  std::vector<id> waiting_;
  std::vector<id> perfect_links_;
  std::vector<id> lifted_;
  key_index chains_;      ///< By their ends.
  std::vector<id> beads_; ///< One of each chain. May be out of date: check before use.
  id_census terminals_;
  bool directed_;
  id source_ = no_id;
  id sink_ = no_id;
  id next_source_ = no_id; ///< Where the source has moved since `follow_terminals`.
};

} // namespace netrel::detail::reduce
