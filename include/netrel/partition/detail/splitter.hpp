// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/event.hpp>
#include <netrel/partition/detail/flood.hpp>
#include <netrel/partition/settings.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace netrel::detail::partition {

/// Free elements that decide an event: it succeeds if they are all up (a path), or it fails if
/// they are all down (a cut). With no elements, the event is decided as it stands.
struct split {
  element_state state = element_state::up;
  std::span<const id> elements{};
};

enum class split_rule { path, cut, fewer_children };

/// The ways to split an event. A split is valid until the next search of its kind.
class splitter {
public:
  splitter(const plan& whole, const partition_settings& settings)
      : plan_(&whole), forward_(whole, whole.forward), backward_(whole, whole.backward),
        two_way_(settings.paths == path_search::two_way),
        first_cut_(settings.cuts == cut_choice::first), in_tree_(whole.gates.size()),
        in_path_(whole.shape.elements.size()) {}

  template <EventVector E>
  [[nodiscard]] split find(split_rule rule, const E& event) {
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
    const bool found = plan_->need.roots.empty() ? find_shortest_path(event) : find_trees(event);
    return found ? split{element_state::up, path_} : fails;
  }

  template <EventVector E>
  split find_cut(const E& event) {
    cut_.clear();
    const bool found =
        plan_->need.roots.empty() ? find_cut_from_either_end(event) : find_cut_from_root(event);
    return found ? split{element_state::down, cut_} : succeeds;
  }

  /// Starts both floods. Returns a node that is both source and target, or `no_id`.
  template <through Passing, EventVector E>
  id start_both(const E& event) {
    forward_.start<Passing>(event, plan_->need.sources);
    backward_.start<Passing>(event, plan_->need.targets);
    for (const id node : forward_.reached())
      if (backward_.has_reached(node))
        return node;
    return no_id;
  }

  template <EventVector E>
  bool find_shortest_path(const E& event) {
    id middle = start_both<through::possible>(event);
    while (middle == no_id) {
      if (forward_.front_size() == 0 || backward_.front_size() == 0 ||
          forward_.depth() + backward_.depth() >= plan_->need.max_hops)
        return false;
      const bool back = two_way_ && backward_.front_size() < forward_.front_size();
      const flood& other = back ? forward_ : backward_;
      middle = (back ? backward_ : forward_).advance<through::possible>(event, [&](id node) {
        return other.has_reached(node);
      });
    }
    trace_path(event, middle);
    return true;
  }

  /// From source to sink, but each node before the link into it: a node that is down then makes
  /// one child, rather than one for each state of that link.
  template <EventVector E>
  void trace_path(const E& event, id middle) {
    for (id node = middle; node != no_id; node = forward_[node].parent) {
      add_if_free(event, forward_[node].element);
      add_if_free(event, plan_->gates[node]);
    }
    std::reverse(path_.begin(), path_.end());
    for (id node = middle; backward_[node].parent != no_id; node = backward_[node].parent) {
      add_if_free(event, plan_->gates[backward_[node].parent]);
      add_if_free(event, backward_[node].element);
    }
  }

  template <EventVector E>
  void add_if_free(const E& event, id element) {
    if (element != no_id && event[element] == element_state::free)
      path_.push_back(element);
  }

  /// Floods from a root until nothing more can be reached.
  template <through Passing, EventVector E>
  const flood& spread_from(const root& origin, const E& event) {
    flood& search = origin.way == walk::forward ? forward_ : backward_;
    search.start<Passing>(event, {&origin.node, 1});
    search.spread<Passing>(event);
    return search;
  }

  [[nodiscard]] bool covers_targets(const flood& search) const {
    const std::vector<id>& targets = plan_->need.targets;
    return std::all_of(targets.begin(), targets.end(),
                       [&](id node) { return search.has_reached(node); });
  }

  /// Where every target counts, a path is a tree of shortest paths from each root.
  template <EventVector E>
  bool find_trees(const E& event) {
    for (const root& origin : plan_->need.roots) {
      const flood& search = spread_from<through::possible>(origin, event);
      if (!covers_targets(search))
        return false;
      for (const id target : plan_->need.targets)
        for (id node = target; node != no_id && !in_tree_[node]; node = search[node].parent)
          in_tree_[node] = true;
      for (const id node : search.reached())
        if (in_tree_[node]) {
          in_tree_[node] = false;
          add_if_free(event, plan_->gates[node]);
          add_if_free(event, search[node].element);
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
      for (flood* search : {&forward_, &backward_}) {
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
    for (const root& origin : plan_->need.roots)
      if (const flood& search = spread_from<through::certain>(origin, event);
          !covers_targets(search)) {
        take_boundary(event, search, cut_);
        return true;
      }
    return false;
  }

  template <EventVector E>
  static void take_boundary(const E& event, const flood& search, std::vector<id>& cut) {
    cut.clear();
    search.add_boundary(event, cut);
    sort_distinct(cut);
  }

  const plan* plan_;
  flood forward_;
  flood backward_;
  bool two_way_;
  bool first_cut_;
  std::vector<id> path_;
  std::vector<id> cut_;
  std::vector<id> rival_cut_;
  std::vector<bool> in_tree_; // all false between searches, like in_path_
  std::vector<bool> in_path_;
};

} // namespace netrel::detail::partition
