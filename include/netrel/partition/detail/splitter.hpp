// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/event.hpp>
#include <netrel/partition/detail/layered_search.hpp>
#include <netrel/partition/settings.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

namespace netrel::detail::partition {

/// Free elements that decide an event: it succeeds if they are all up (a path), or it fails if
/// they are all down (a cut). With no elements, the event is decided as it stands.
struct split {
  element_state state = element_state::up;
  std::span<const id> elements{};
};

enum class split_rule { path, cut, minimal_cut, fewer_children };

/// The ways to split an event. A split is valid until the next search of its kind.
class splitter {
public:
  /// Keeps references to `graph` and `limits`. Once those are reached, it hurries to a split.
  splitter(const search_graph& graph, const partition_settings& settings, const budget& limits)
      : graph_(&graph), pace_(limits), forward_(graph, graph.forward),
        backward_(graph, graph.backward), two_way_(settings.paths == path_search::two_way),
        anti_pingpong_(settings.loops == loop_control::anti_pingpong),
        first_cut_(settings.cuts == cut_choice::first), in_tree_(graph.node_elements.size()),
        in_path_(graph.space.elements.size()) {}

  /// May use `event` as scratch, but leaves it as it was.
  template <EventVector E>
  [[nodiscard]] split find(split_rule rule, E& event) {
    if (rule == split_rule::minimal_cut)
      return find_minimal_cut(event);
    if (rule == split_rule::cut)
      return find_cut(event);
    const split path = find_path(event);
    if (rule == split_rule::path || path.elements.size() < 2)
      return path;
    const split cut = find_cut(event);
    return cut.elements.size() < path.elements.size() ? cut : path;
  }

private:
  static constexpr split succeeds{element_state::up};
  static constexpr split fails{element_state::down};

  template <EventVector E>
  split find_path(const E& event) {
    path_.clear();
    bool found = false;
    if (!graph_->terminals.roots.empty())
      found = find_trees(event);
    else if (anti_pingpong_)
      found = find_shortest_path<loop_control::anti_pingpong>(event);
    else
      found = find_shortest_path<loop_control::anti_return>(event);
    return found ? split{element_state::up, path_} : fails;
  }

  template <EventVector E>
  split find_cut(const E& event) {
    cut_.clear();
    const bool found = graph_->terminals.roots.empty() ? find_cut_from_either_end(event)
                                                       : find_cut_from_root(event);
    return found ? split{element_state::down, cut_} : succeeds;
  }

  /// A cut, less each element that the others can do without.
  template <EventVector E>
  split find_minimal_cut(E& event) {
    if (find_cut(event).state == element_state::up)
      return succeeds;
    for (const id element : cut_)
      event.set(element, element_state::down);
    std::size_t needed = 0;
    for (const id element : cut_) {
      event.set(element, element_state::free);
      if (pace_.exhausted() || find_path(event).state == element_state::up) {
        event.set(element, element_state::down);
        cut_[needed++] = element;
      }
    }
    cut_.resize(needed);
    for (const id element : cut_)
      event.set(element, element_state::free);
    return {element_state::down, cut_};
  }

  template <loop_control Loops>
  [[nodiscard]] static bool can_go_on(const layered_search& search) noexcept {
    return search.front_size() > 0 ||
           (Loops == loop_control::anti_pingpong && search.is_circling());
  }

  /// One hop of a search for a path.
  template <loop_control Loops, EventVector E>
  id hop(layered_search& search, const E& event, std::predicate<id> auto is_goal) {
    if constexpr (Loops == loop_control::anti_pingpong)
      if (!pace_.exhausted())
        return search.advance_anti_pingpong(event, is_goal);
    return search.advance<through::possible>(event, is_goal);
  }

  /// Starts both searches. Returns a node that is both source and target, or `no_id`.
  template <through Passing, EventVector E>
  id start_both(const E& event) {
    forward_.start<Passing>(event, graph_->terminals.sources);
    backward_.start<Passing>(event, graph_->terminals.targets);
    for (const id node : forward_.reached())
      if (backward_.has_reached(node))
        return node;
    return no_id;
  }

  template <loop_control Loops, EventVector E>
  bool find_shortest_path(const E& event) {
    id middle = start_both<through::possible>(event);
    while (middle == no_id) {
      if (!can_go_on<Loops>(forward_) || !can_go_on<Loops>(backward_) ||
          forward_.depth() + backward_.depth() >= graph_->terminals.max_hops)
        return false;
      const bool back = two_way_ && backward_.front_size() < forward_.front_size();
      const layered_search& other = back ? forward_ : backward_;
      middle = hop<Loops>(back ? backward_ : forward_, event,
                          [&](id node) { return other.has_reached(node); });
    }
    trace_path(event, middle);
    return true;
  }

  /// From source to sink, but each node before the link into it: a node that is down then makes
  /// one child, rather than one for each state of that link.
  template <EventVector E>
  void trace_path(const E& event, id middle) {
    for (id node = middle; node != no_id; node = forward_.tree().parent(node)) {
      add_if_free(event, forward_.tree().parent_link(node));
      add_if_free(event, graph_->node_elements[node]);
    }
    std::reverse(path_.begin(), path_.end());
    for (id node = middle; backward_.tree().parent(node) != no_id;
         node = backward_.tree().parent(node)) {
      add_if_free(event, graph_->node_elements[backward_.tree().parent(node)]);
      add_if_free(event, backward_.tree().parent_link(node));
    }
  }

  template <EventVector E>
  void add_if_free(const E& event, id element) {
    if (element != no_id && event[element] == element_state::free)
      path_.push_back(element);
  }

  template <through Passing, EventVector E>
  layered_search& start_from(const root& origin, const E& event) {
    layered_search& search = origin.way == walk::forward ? forward_ : backward_;
    search.start<Passing>(event, {&origin.node, 1});
    return search;
  }

  [[nodiscard]] bool covers_targets(const layered_search& search) const {
    const std::vector<id>& targets = graph_->terminals.targets;
    return std::all_of(targets.begin(), targets.end(),
                       [&](id node) { return search.has_reached(node); });
  }

  /// Where every target counts, a path is a tree of shortest paths from each root.
  template <EventVector E>
  bool find_trees(const E& event) {
    for (const root& origin : graph_->terminals.roots) {
      layered_search& search = start_from<through::possible>(origin, event);
      constexpr auto loops = loop_control::anti_pingpong;
      while (anti_pingpong_ && can_go_on<loops>(search) && !covers_targets(search))
        hop<loops>(search, event, [](id) { return false; });
      search.spread<through::possible>(event);
      if (!covers_targets(search))
        return false;
      for (const id target : graph_->terminals.targets)
        for (id node = target; node != no_id && !in_tree_[node]; node = search.tree().parent(node))
          in_tree_[node] = true;
      for (const id node : search.reached())
        if (in_tree_[node]) {
          in_tree_[node] = false;
          add_if_free(event, graph_->node_elements[node]);
          add_if_free(event, search.tree().parent_link(node));
        }
      drop_repeats_from_path();
    }
    return true;
  }

  void drop_repeats_from_path() {
    std::size_t kept = 0;
    for (const id element : path_)
      if (!in_path_[element]) {
        in_path_[element] = true;
        path_[kept++] = element;
      }
    path_.resize(kept);
    for (const id element : path_)
      in_path_[element] = false;
  }

  template <EventVector E>
  bool find_cut_from_either_end(const E& event) {
    if (start_both<through::certain>(event) != no_id)
      return false;
    while (forward_.front_size() > 0 || backward_.front_size() > 0)
      for (layered_search* search : {&forward_, &backward_}) {
        const auto is_goal = [&](id node) { return search->is_other_end(node); };
        if (search->advance<through::certain>(event, is_goal) != no_id)
          return false;
        if (first_cut_ && search->front_size() == 0) {
          take_boundary(event, *search, cut_);
          return true;
        }
      }
    take_boundary(event, forward_, cut_);
    take_boundary(event, backward_, rival_cut_);
    if (rival_cut_.size() < cut_.size())
      cut_.swap(rival_cut_);
    return true;
  }

  template <EventVector E>
  bool find_cut_from_root(const E& event) {
    for (const root& origin : graph_->terminals.roots) {
      layered_search& search = start_from<through::certain>(origin, event);
      search.spread<through::certain>(event);
      if (!covers_targets(search)) {
        take_boundary(event, search, cut_);
        return true;
      }
    }
    return false;
  }

  template <EventVector E>
  static void take_boundary(const E& event, const layered_search& search, std::vector<id>& cut) {
    cut.clear();
    search.add_boundary(event, cut);
    sort_distinct(cut);
  }

  const search_graph* graph_;
  pacer pace_;
  layered_search forward_;
  layered_search backward_;
  bool two_way_;
  bool anti_pingpong_;
  bool first_cut_;
  std::vector<id> path_;
  std::vector<id> cut_;
  std::vector<id> rival_cut_;
  std::vector<bool> in_tree_; // all false between searches, like in_path_
  std::vector<bool> in_path_;
};

} // namespace netrel::detail::partition
