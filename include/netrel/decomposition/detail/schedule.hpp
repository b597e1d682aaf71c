// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/detail/sorting.hpp>
#include <netrel/decomposition/detail/instance.hpp>
#include <netrel/decomposition/detail/join_tree.hpp>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <memory>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// Pieces are numbered in the order that they are met, so a subtree is a range of them.
struct piece_range {
  id begin = no_id;
  id end = 0;

  void include(id position) noexcept {
    begin = std::min(begin, position);
    end = std::max(end, position + 1);
  }
  [[nodiscard]] bool contains(const piece_range& other) const noexcept {
    return other.begin >= begin && other.end <= end; // true of the empty range
  }
  [[nodiscard]] bool contains(id position) const noexcept {
    return position >= begin && position < end;
  }
};

/// The part of the network that a table covers.
struct region {
  piece_range pieces{0, 0};
  std::vector<id> items{}; ///< Its boundary, sorted, so with the nodes first.

  [[nodiscard]] bool holds(id item) const { return is_among(item, items); }
};

/// The regions of one join.
struct meeting {
  const region* left = nullptr;
  const region* right = nullptr;
  region joined{};
  std::vector<id> items{};     ///< Of either side.
  std::vector<id> forgotten{}; ///< Those that no later join sees.
};

/// A join tree as a stack program. Each item keeps one slot of the state for as long as it lives,
/// so that tables join without moving their contents around.
class schedule {
public:
  enum class action : bool { push_next_piece, join_top_two };

  /// The program starts with the table of no pieces on the stack.
  schedule(instance problem, const join_tree& tree)
      : schedule(std::move(problem), tree, budget()) {}

  /// Null if the limits run out first, as they can over a million pieces.
  [[nodiscard]] static std::unique_ptr<schedule>
  within(const instance& problem, const join_tree& tree, const budget& limits) {
    std::unique_ptr<schedule> plan(limits.exhausted() ? nullptr
                                                      : new schedule(problem, tree, limits));
    return limits.exhausted() ? nullptr : std::move(plan);
  }

  [[nodiscard]] const instance& problem() const noexcept { return problem_; }
  [[nodiscard]] const std::vector<action>& program() const noexcept { return program_; }
  [[nodiscard]] id node_slots() const noexcept { return node_slots_; }
  [[nodiscard]] id condition_slots() const noexcept { return condition_slots_; }
  [[nodiscard]] id slot(id item) const { return slots_[item]; }
  /// Items are forgotten in order of rank.
  [[nodiscard]] id rank(id item) const { return ranks_[item]; }
  /// From the first piece that touches the item, which *owns* it, to the last.
  [[nodiscard]] const piece_range& life(id item) const { return lives_[item]; }
  [[nodiscard]] bool is_terminal(id node) const { return terminal_[node]; }

  /// The sinks are the terminals other than the root.
  [[nodiscard]] bool owns_all_sinks(const piece_range& pieces) const {
    return pieces.contains(sink_owners_);
  }
  [[nodiscard]] bool owns_all_terminals(const piece_range& pieces) const {
    return owns_all_sinks(pieces) && pieces.contains(lives_[problem_.root].begin);
  }

  [[nodiscard]] std::span<const id> nodes_among(const std::vector<id>& items) const {
    return {items.begin(), std::lower_bound(items.begin(), items.end(), problem_.node_count)};
  }

  [[nodiscard]] std::span<const id> conditions_among(const std::vector<id>& items) const {
    return std::span(items).subspan(nodes_among(items).size());
  }

  [[nodiscard]] region region_of(id position) const {
    const piece& p = problem_.pieces[position];
    region single{{position, position + 1}, {p.ends.from, p.ends.to}};
    for (const id item : p.conditions())
      single.items.push_back(item);
    sort_distinct(single.items);
    return single;
  }

  void meet(const region& left, const region& right, meeting& met) const {
    met.left = &left;
    met.right = &right;
    met.joined.pieces = {left.pieces.begin, right.pieces.end};
    met.items.clear();
    met.joined.items.clear();
    met.forgotten.clear();
    std::set_union(left.items.begin(), left.items.end(), right.items.begin(), right.items.end(),
                   std::back_inserter(met.items));
    for (const id item : met.items)
      (met.joined.pieces.contains(lives_[item]) ? met.forgotten : met.joined.items).push_back(item);
  }

private:
  /// It is left unfinished if the limits run out.
  schedule(instance problem, const join_tree& tree, const budget& limits)
      : problem_(std::move(problem)), lives_(problem_.item_count()),
        slots_(problem_.item_count(), no_id), ranks_(problem_.item_count()),
        terminal_(problem_.node_count) {
    std::vector<piece> ordered;
    ordered.reserve(problem_.pieces.size());
    for (const id node : tree.postorder()) {
      program_.push_back(tree.is_leaf(node) ? action::push_next_piece : action::join_top_two);
      if (tree.is_leaf(node))
        ordered.push_back(problem_.pieces[node]);
      if (program_.size() == 1)
        program_.push_back(action::join_top_two);
    }
    problem_.pieces = std::move(ordered);
    for (id p = 0; p < count(problem_.pieces); ++p) {
      const piece& one = problem_.pieces[p];
      lives_[one.ends.from].include(p);
      lives_[one.ends.to].include(p);
      for (const id item : one.conditions())
        lives_[item].include(p);
    }
    for (const id t : problem_.terminals) {
      terminal_[t] = true;
      if (t != problem_.root)
        sink_owners_.include(lives_[t].begin);
      if (problem_.max_hops) // distances between terminals matter to the end
        lives_[t].end = no_id;
    }
    assign_slots(limits);
  }

  /// Colours the items, the last forgotten first. All that an item must differ from by then is
  /// present at the join that forgets it, so no more slots are used than one join needs.
  void assign_slots(const budget& limits) {
    // For each join that forgets some, its items and those that it forgets, each list then its
    // length.
    std::vector<id> farewells;
    pacer pace(limits);
    std::vector<region> stack(1);
    id pushed = 0;
    id rank = 0;
    meeting met;
    for (const action next : program_) {
      if (pace.exhausted())
        return;
      if (next == action::push_next_piece) {
        stack.push_back(region_of(pushed++));
        continue;
      }
      meet(stack.end()[-2], stack.back(), met);
      stack.pop_back();
      std::swap(stack.back(), met.joined);
      for (const id item : met.forgotten)
        ranks_[item] = rank++;
      if (!met.forgotten.empty())
        for (const std::vector<id>* list : {&met.items, &met.forgotten}) {
          farewells.insert(farewells.end(), list->begin(), list->end());
          farewells.push_back(count(*list));
        }
    }
    while (!farewells.empty() && !pace.exhausted()) {
      for (std::vector<id>* list : {&met.forgotten, &met.items}) {
        const auto first = farewells.end() - 1 - farewells.back();
        list->assign(first, farewells.end() - 1);
        farewells.erase(first, farewells.end());
      }
      fill_slots(nodes_among(met.items), nodes_among(met.forgotten), node_slots_);
      fill_slots(conditions_among(met.items), conditions_among(met.forgotten), condition_slots_);
    }
  }

  void fill_slots(std::span<const id> present, std::span<const id> newcomers, id& slot_count) {
    std::vector<bool> taken(slot_count + newcomers.size());
    for (const id item : present)
      if (slots_[item] != no_id)
        taken[slots_[item]] = true;
    id slot = 0;
    for (const id item : newcomers) {
      while (taken[slot])
        ++slot;
      slots_[item] = slot++;
    }
    slot_count = std::max(slot_count, slot);
  }

  instance problem_;
  std::vector<action> program_;
  std::vector<piece_range> lives_;
  std::vector<id> slots_;
  std::vector<id> ranks_;
  std::vector<bool> terminal_;
  piece_range sink_owners_;
  id node_slots_ = 0;
  id condition_slots_ = 0;
};

} // namespace netrel::detail::decomposition
