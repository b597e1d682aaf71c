// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/enumerative/detail/elements.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::detail::enumerative {

/// Lists the minimal cuts between the sources and the targets.
///
/// A cut is known by its shore, the nodes that the sources still reach. It is minimal if every arc
/// that leaves the shore has a way on to a target that stays off the shore. The search takes a node
/// just off the shore and either adds it, with all that must follow, or bars it for good. Each
/// branch holds a cut, so it never explores in vain.
class cut_lister {
public:
  cut_lister(const topology& graph, const query& ask, const std::vector<bool>& link_can_fail,
             const std::vector<bool>& node_can_fail)
      : link_count_(count(graph.links)), arcs_(as_arcs(graph, ask, link_can_fail, node_can_fail)),
        forward_(arcs_.graph, walk::forward), backward_(arcs_.graph, walk::backward),
        side_(arcs_.graph.node_count, side::open), leads_on_(arcs_.graph.node_count) {
    side_[sink] = side::barred;
  }

  /// Valid until the next call. Null after the last, or once `go_on`, which is asked before each
  /// search of the network, says no.
  [[nodiscard]] const numbered_set* next(std::predicate auto go_on) {
    if (!std::exchange(started_, true))
      return grow_shore(source) ? describe_cut() : nullptr;
    while (go_on()) {
      if (const id v = open_neighbour(); v != no_id) {
        choices_.push_back({v, count(trail_)});
        if (grow_shore(v))
          return describe_cut();
      }
      if (choices_.empty())
        return nullptr;
      const auto [v, trail_before] = choices_.back();
      choices_.pop_back();
      for (; count(trail_) > trail_before; trail_.pop_back())
        side_[trail_.back()] = side::open;
      mark(v, side::barred);
    }
    return nullptr;
  }

private:
  static constexpr id source = 0;
  static constexpr id sink = 1;

  enum class side { open, shore, barred };

  struct choice {
    id node;
    id trail_before;
  };

  /// A directed graph with one source and one sink, in which only arcs fail.
  struct arc_network {
    topology graph{2};
    std::vector<id> element{}; ///< What each arc stands for; `no_id` if it cannot fail.

    void add(id from, id to, id stands_for) {
      graph.links.push_back({from, to, true});
      element.push_back(stands_for);
    }
  };

  [[nodiscard]] static arc_network as_arcs(const topology& graph, const query& ask,
                                           const std::vector<bool>& link_can_fail,
                                           const std::vector<bool>& node_can_fail) {
    arc_network arcs;
    std::vector<id> way_in(graph.node_count);
    const auto way_out = [&](id v) { return way_in[v] + (node_can_fail[v] ? 1 : 0); };
    for (id v = 0; v < graph.node_count; ++v) {
      way_in[v] = arcs.graph.node_count;
      arcs.graph.node_count = way_out(v) + 1;
      if (node_can_fail[v])
        arcs.add(way_in[v], way_out(v), element_row::of(graph).node(v));
    }
    for (id i = 0; i < count(graph.links); ++i) {
      const link& l = graph.links[i];
      arcs.add(way_out(l.from), way_in[l.to], link_can_fail[i] ? i : no_id);
      if (!l.directed)
        arcs.add(way_out(l.to), way_in[l.from], link_can_fail[i] ? i : no_id);
    }
    for (const id v : ask.sources)
      arcs.add(source, way_in[v], no_id);
    for (const id v : ask.targets)
      arcs.add(way_out(v), sink, no_id);
    return arcs;
  }

  void mark(id v, side where) {
    side_[v] = where;
    trail_.push_back(v);
  }

  void for_each_leaving_arc(std::invocable<adjacency::arc> auto visit) const {
    for (const id v : trail_)
      if (side_[v] == side::shore)
        for (const adjacency::arc out : forward_[v])
          if (side_[out.node] != side::shore)
            visit(out);
  }

  [[nodiscard]] id open_neighbour() const {
    id found = no_id;
    for_each_leaving_arc([&](adjacency::arc out) {
      if (found == no_id && side_[out.node] == side::open)
        found = out.node;
    });
    return found;
  }

  /// Spreads the shore from the trail's `first` entry on, over the arcs that `cannot_be_cut`. False
  /// if that takes in a barred node.
  bool spread(std::size_t first, std::predicate<adjacency::arc> auto cannot_be_cut) {
    while (first != trail_.size()) {
      const id v = trail_[first++];
      if (side_[v] != side::shore)
        continue;
      for (const adjacency::arc out : forward_[v]) {
        if (side_[out.node] == side::shore || !cannot_be_cut(out))
          continue;
        if (side_[out.node] == side::barred)
          return false;
        mark(out.node, side::shore);
      }
    }
    return true;
  }

  /// Adds `v` and all that must follow. False if no cut is left.
  bool grow_shore(id v) {
    const auto cannot_fail = [&](adjacency::arc out) { return arcs_.element[out.link] == no_id; };
    std::size_t settled = trail_.size();
    mark(v, side::shore);
    while (settled != trail_.size()) {
      if (!spread(settled, cannot_fail))
        return false;
      settled = trail_.size();
      find_ways_on();
      if (!spread(0, [&](adjacency::arc out) { return !leads_on_.has_reached(out.node); }))
        return false;
    }
    return true;
  }

  void find_ways_on() {
    leads_on_.clear();
    leads_on_.start_at(sink);
    leads_on_.run(backward_, [&](adjacency::arc in) { return side_[in.node] != side::shore; });
  }

  [[nodiscard]] const numbered_set* describe_cut() {
    cut_.links.clear();
    cut_.nodes.clear();
    for_each_leaving_arc([&](adjacency::arc out) {
      if (const id e = arcs_.element[out.link]; e < link_count_)
        cut_.links.push_back(e);
      else
        cut_.nodes.push_back(e - link_count_);
    });
    std::ranges::sort(cut_.links);
    std::ranges::sort(cut_.nodes);
    return &cut_;
  }

  id link_count_;
  arc_network arcs_;
  adjacency forward_;
  adjacency backward_;
  std::vector<side> side_;
  std::vector<id> trail_; ///< The nodes that are not open, in the order that they were marked.
  std::vector<choice> choices_;
  breadth_first_search leads_on_;
  numbered_set cut_;
  bool started_ = false;
};

} // namespace netrel::detail::enumerative
