// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/sorting.hpp>
#include <netrel/decomposition/detail/instance.hpp>
#include <netrel/decomposition/detail/join_tree.hpp>

#include <algorithm>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::analysis {

/// What is left of an instance once its branches, chains and parallel pieces are each joined into
/// one *bundle*. Where every node has an answer of its own they cannot be reduced away, but the
/// search for a join tree need not see them. The terminals are hubs, and count for nothing.
class skeleton {
public:
  explicit skeleton(const decomposition::instance& problem)
      : problem_(&problem), tree_{count(problem.pieces)}, sizes_(problem.pieces.size(), 1),
        is_fed_(problem.pieces.size()), hanging_(problem.node_count, no_id),
        pinned_(problem.node_count), bundles_(problem.node_count) {
    for (id p = 0; p < count(problem.pieces); ++p)
      take(p);
    std::vector<id> pending;
    for (id v = 0; v < problem.node_count; ++v)
      for (pending.push_back(v); !pending.empty();) {
        const id next = pending.back();
        pending.pop_back();
        fold(next, pending);
      }
    gather_core();
    renumber_core();
  }

  /// The instance to search a tree for. It is not fit to be run, and may have no pieces.
  [[nodiscard]] const decomposition::instance& core() const noexcept { return core_; }

  /// Tells the search where the root's pieces are, which multiply the states of all tables above
  /// them. Its costs then count those states, and the ones of a chosen sink.
  void show_sources() {
    for (id p = 0; p < count(core_.pieces); ++p)
      if (const piece& one = core_.pieces[p]; is_fed_[core_subtrees_[p]])
        core_.fed_nodes.push_back(one.exclusive == piece::chosen_source ? one.ends.to
                                                                        : one.ends.from);
    sort_distinct(core_.fed_nodes);
  }

  /// A tree over all pieces, from one over those of `core()`.
  [[nodiscard]] decomposition::join_tree expand(const decomposition::join_tree& over_core) const {
    decomposition::join_tree whole = tree_;
    std::vector<id> subtrees = core_subtrees_;
    if (subtrees.empty())
      return whole;
    subtrees.resize(subtrees.size() + over_core.joins.size());
    for (const id node : over_core.postorder()) // rotations leave the joins in no order
      if (!over_core.is_leaf(node))
        subtrees[node] = whole.join(subtrees[over_core.children(node)[0]],
                                    subtrees[over_core.children(node)[1]]);
    if (apart_ != no_id)
      whole.join(subtrees.back(), apart_);
    return whole;
  }

private:
  using piece = decomposition::piece;

  struct bundle {
    id subtree = no_id;
    bool directed = false;
  };

  [[nodiscard]] bool is_hub(id node) const {
    return std::ranges::find(problem_->terminals, node) != problem_->terminals.end();
  }

  /// Either may be `no_id`. The larger goes on the left, which keeps the engine's stack shallow.
  id joined(id a, id b) {
    if (a == no_id || b == no_id)
      return a == no_id ? b : a;
    sizes_.push_back(sizes_[a] + sizes_[b]);
    is_fed_.push_back(is_fed_[a] || is_fed_[b]);
    return sizes_[a] < sizes_[b] ? tree_.join(b, a) : tree_.join(a, b);
  }

  void take(id position) {
    const piece& p = problem_->pieces[position];
    const auto [from, to, directed] = p.ends;
    is_fed_[position] = from == problem_->root;
    const auto is_risk = [&](id item) { return !problem_->condition_at(item).is_node; };
    if (std::ranges::any_of(p.conditions(), is_risk)) { // the search must see where a risk lies
      pinned_[from] = pinned_[to] = true;
      add_to_core(p, position);
    } else if (is_hub(from) || is_hub(to)) {
      id& hung = hanging_[is_hub(from) ? to : from];
      hung = joined(hung, position);
    } else {
      connect(from, to, {position, directed});
    }
  }

  void connect(id a, id b, bundle added) {
    bundle& both = bundles_[a][b];
    both = {joined(both.subtree, added.subtree), both.directed || added.directed};
    bundles_[b][a] = both;
  }

  /// Takes away a node with at most two neighbours.
  void fold(id node, std::vector<id>& pending) {
    if (pinned_[node] || bundles_[node].size() > 2)
      return;
    const std::map<id, bundle> around = std::exchange(bundles_[node], {});
    bundle made{std::exchange(hanging_[node], no_id)};
    for (const auto& [neighbour, each] : around) {
      made = {joined(made.subtree, each.subtree), made.directed || each.directed};
      bundles_[neighbour].erase(node);
      pending.push_back(neighbour);
    }
    if (around.size() == 2) {
      connect(around.begin()->first, around.rbegin()->first, made);
      return;
    }
    id& holder = around.empty() ? apart_ : hanging_[around.begin()->first];
    holder = joined(holder, made.subtree);
  }

  void add_to_core(piece p, id subtree) {
    // These marks hide a hub from the search.
    p.exclusive = is_hub(p.ends.from) ? piece::chosen_source : 0;
    if (is_hub(p.ends.to))
      p.exclusive = piece::chosen_sink;
    core_.pieces.push_back(p);
    core_subtrees_.push_back(subtree);
  }

  void gather_core() {
    for (id v = 0; v < problem_->node_count; ++v)
      for (const auto& [neighbour, each] : bundles_[v])
        if (v < neighbour)
          add_to_core({.ends = {v, neighbour, each.directed}}, each.subtree);
    for (id p = 0; p < count(core_.pieces); ++p)
      for (const id end : {core_.pieces[p].ends.from, core_.pieces[p].ends.to})
        core_subtrees_[p] = joined(core_subtrees_[p], std::exchange(hanging_[end], no_id));
  }

  void renumber_core() {
    std::vector<id> numbers(problem_->node_count, no_id);
    const auto renumber = [&](id& node) {
      if (numbers[node] == no_id)
        numbers[node] = core_.node_count++;
      node = numbers[node];
    };
    for (piece& p : core_.pieces) {
      renumber(p.ends.from);
      renumber(p.ends.to);
    }
    for (piece& p : core_.pieces)
      for (id& item : std::span(p.condition_items).first(p.condition_count))
        item = item - problem_->node_count + core_.node_count;
    core_.conditions = problem_->conditions;
    core_.has_exclusive_pieces = true;
  }

  const decomposition::instance* problem_;
  decomposition::join_tree tree_;
  std::vector<id> sizes_;    ///< The pieces under each node of the tree.
  std::vector<bool> is_fed_; ///< Likewise, whether one of them leads from the root.
  std::vector<id> hanging_;  ///< By node, the subtree of all that hangs from it alone.
  std::vector<bool> pinned_;
  std::vector<std::map<id, bundle>> bundles_; ///< By node and neighbour.
  id apart_ = no_id;                          ///< The subtree of all that touches no core node.
  decomposition::instance core_;
  std::vector<id> core_subtrees_;
};

} // namespace netrel::detail::analysis
