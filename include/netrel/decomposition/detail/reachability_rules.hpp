// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/gateways.hpp>
#include <netrel/decomposition/detail/state_table.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <limits>
#include <span>
#include <vector>

namespace netrel::detail::decomposition {

/// Directed connectivity. A state is a list of sets of slots:
/// - for each slot, the slots that it reaches;
/// - the slots that the root reaches, and those that reach the root;
/// - the *needs*: for each terminal that the root has yet to reach, the slots that reach it;
/// - a zero; then, for a mutual question, the same for the way back; then zeros.
/// Slot 0 is never in its own row, which keeps the first word clear of the verdict marks.
template <std::unsigned_integral Set>
class reachability_rules final : public state_rules {
public:
  static constexpr std::size_t max_slots = std::numeric_limits<Set>::digits;

  explicit reachability_rules(const schedule& plan)
      : plan_(&plan), gateways_(plan), slots_(plan.node_slots()), mutual_(plan.problem().mutual) {
    for (const id t : plan.problem().terminals) {
      gateways_.add_exit(t, plan.life(t).begin);
      if (mutual_)
        gateways_.add_entrance(t, plan.life(t).begin);
    }
  }

  [[nodiscard]] std::vector<word> empty_state() const override {
    return std::vector<word>(words_for(0));
  }

  [[nodiscard]] std::vector<word> piece_state(id position, bool up) const override {
    const link& ends = plan_->problem().pieces[position].ends;
    relation made(slots_);
    if (up)
      made.rows[plan_->slot(ends.from)] = only(ends.to);
    if (up && !ends.directed)
      made.rows[plan_->slot(ends.to)] = only(ends.from);
    for (const id node : {ends.from, ends.to}) {
      if (node == plan_->problem().root) {
        made.from_root = only(node);
        made.to_root = mutual_ ? only(node) : Set{0};
      } else if (plan_->is_terminal(node) && plan_->life(node).begin == position) {
        made.needs_in.push_back(only(node));
        if (mutual_)
          made.needs_out.push_back(only(node));
      }
    }
    close(made, only(ends.from) | only(ends.to));
    std::vector<word> state(words_for(4));
    write(made, state.data(), state.size());
    return state;
  }

  std::size_t prepare(const meeting& met, const state_table& left,
                      const state_table& right) override {
    left_ = &left;
    right_ = &right;
    const piece_range& inside = met.joined.pieces;
    shared_ = entrances_ = exits_ = 0;
    for (const id node : plan_->nodes_among(met.items)) {
      if (met.left->holds(node) && met.right->holds(node))
        shared_ |= only(node);
      if (gateways_.is_entrance(node, inside))
        entrances_ |= only(node);
      if (gateways_.is_exit(node, inside))
        exits_ |= only(node);
    }
    all_needs_seen_ = plan_->owns_all_sinks(inside);
    root_forgotten_ = inside.contains(plan_->life(plan_->problem().root));
    return words_ = words_for(most_needs(left) + most_needs(right));
  }

  [[nodiscard]] double pair_effort() const override { return 3 + static_cast<double>(slots_) / 2; }

  void combine(std::span<const id> lefts, id right, const state_batch& out) const override {
    relation other(slots_);
    read(*right_, right, other);
    relation made(slots_);
    for (std::size_t i = 0; i < lefts.size(); ++i) {
      made = other;
      read(*left_, lefts[i], made);
      close(made, shared_);
      simplify(made);
      out.verdicts[i] = judge(made);
      if (out.verdicts[i] == verdict::open)
        write(made, out.states + i * out.stride, words_);
    }
  }

private:
  struct relation {
    explicit relation(std::size_t slots) : rows(slots) {}
    std::vector<Set> rows;
    Set from_root = 0;
    Set to_root = 0;
    std::vector<Set> needs_in;
    std::vector<Set> needs_out;
  };

  static Set bit(std::size_t slot) noexcept { return static_cast<Set>(Set{1} << slot); }
  static Set without(Set set, Set removed) noexcept { return static_cast<Set>(set & ~removed); }
  static Set if_meets(Set a, Set b, Set value) noexcept { return (a & b) != 0 ? value : Set{0}; }
  [[nodiscard]] Set only(id node) const { return bit(plan_->slot(node)); }

  [[nodiscard]] std::size_t words_for(std::size_t needs) const noexcept {
    constexpr std::size_t root_sets_and_terminators = 4;
    return ((slots_ + root_sets_and_terminators + needs) * sizeof(Set) + sizeof(word) - 1) /
           sizeof(word);
  }

  static Set set_at(const word* state, std::size_t position) noexcept {
    Set set = 0;
    std::memcpy(&set, reinterpret_cast<const std::byte*>(state) + position * sizeof set,
                sizeof set);
    return set;
  }

  [[nodiscard]] std::size_t most_needs(const state_table& table) const noexcept {
    const std::size_t sets = table.state_words() * sizeof(word) / sizeof(Set);
    std::size_t most = 0;
    for (id key = 0; key < table.size; ++key) {
      std::size_t needs = 0;
      for (std::size_t at = slots_ + 2; at < sets; ++at)
        needs += static_cast<std::size_t>(set_at(table.state(key), at) != 0);
      most = std::max(most, needs);
    }
    return most;
  }

  /// Adds a stored state to `into`.
  void read(const state_table& table, id key, relation& into) const {
    const word* state = table.state(key);
    std::size_t at = 0;
    for (Set& row : into.rows)
      row |= set_at(state, at++);
    into.from_root |= set_at(state, at++);
    into.to_root |= set_at(state, at++);
    for (std::vector<Set>* needs : {&into.needs_in, &into.needs_out})
      while (const Set need = set_at(state, at++))
        needs->push_back(need);
  }

  static void write(const relation& made, word* state, std::size_t words) noexcept {
    std::fill_n(state, words, word{0});
    auto* bytes = reinterpret_cast<std::byte*>(state);
    const auto put = [&](Set set) {
      std::memcpy(bytes, &set, sizeof set);
      bytes += sizeof set;
    };
    for (const Set row : made.rows)
      put(row);
    put(made.from_root);
    put(made.to_root);
    for (const Set need : made.needs_in)
      put(need);
    put(0);
    for (const Set need : made.needs_out)
      put(need);
  }

  /// Warshall's closure. Each side is closed already, so only shared slots can be new waypoints.
  static void close(relation& made, Set waypoints) noexcept {
    for (; waypoints != 0; waypoints &= static_cast<Set>(waypoints - 1U)) {
      const auto slot = static_cast<std::size_t>(std::countr_zero(waypoints));
      const Set waypoint = bit(slot);
      const Set onward = made.rows[slot];
      Set inward = 0;
      for (std::size_t i = 0; i < made.rows.size(); ++i) {
        inward |= if_meets(made.rows[i], waypoint, bit(i));
        made.rows[i] |= if_meets(made.rows[i], waypoint, without(onward, bit(i)));
      }
      made.from_root |= if_meets(made.from_root, waypoint, onward);
      made.to_root |= if_meets(made.to_root, waypoint, inward);
      for (Set& need : made.needs_in)
        need |= if_meets(need, waypoint, inward);
      for (Set& need : made.needs_out)
        need |= if_meets(need, waypoint, onward);
    }
  }

  /// Drops the needs that are met or that a smaller need implies, and sorts the rest.
  static void simplify_needs(std::vector<Set>& needs, Set met_by, Set usable) {
    // They are few, so each is inserted in its place. A subset sorts before its supersets.
    Set* const first = needs.data();
    std::size_t open = 0;
    for (const Set need : needs) {
      if ((need & met_by) != 0)
        continue;
      const auto left = static_cast<Set>(need & usable);
      std::size_t at = open++;
      for (; at > 0 && first[at - 1] > left; --at)
        first[at] = first[at - 1];
      first[at] = left;
    }
    std::size_t kept = 0;
    for (std::size_t at = 0; at < open; ++at) {
      bool implied = false;
      for (std::size_t less = 0; less < kept; ++less)
        implied = implied || without(first[less], first[at]) == 0;
      if (!implied)
        first[kept++] = first[at];
    }
    while (needs.size() > kept)
      needs.pop_back();
  }

  void simplify(relation& made) const {
    simplify_needs(made.needs_in, made.from_root, entrances_);
    simplify_needs(made.needs_out, made.to_root, exits_);
    Set sources = entrances_;
    if (!mutual_ && all_needs_seen_ && made.needs_in.size() == 1)
      sources = without(sources, made.needs_in.front()); // to reach one of these is to succeed
    for (std::size_t i = 0; i < slots_; ++i) {
      // A path to a reached slot is of use only on the way back to the root.
      const Set redundant =
          mutual_ ? if_meets(made.to_root, bit(i), made.from_root) : made.from_root;
      made.rows[i] = if_meets(sources, bit(i), without(made.rows[i] & exits_, redundant));
    }
    made.from_root &= exits_;
    made.to_root &= entrances_;
  }

  [[nodiscard]] verdict judge(const relation& made) const noexcept {
    const auto cut_off = [&](const std::vector<Set>& needs, Set open) {
      if (!needs.empty() && needs.front() == 0)
        return true;
      return root_forgotten_ && open == 0 && !(needs.empty() && all_needs_seen_);
    };
    if (cut_off(made.needs_in, made.from_root) ||
        (mutual_ && cut_off(made.needs_out, made.to_root)))
      return verdict::failed;
    return all_needs_seen_ && made.needs_in.empty() && made.needs_out.empty() ? verdict::succeeded
                                                                              : verdict::open;
  }

  const schedule* plan_;
  gateways gateways_;
  std::size_t slots_;
  bool mutual_;
  const state_table* left_ = nullptr;
  const state_table* right_ = nullptr;
  std::size_t words_ = 0;
  Set shared_ = 0;
  Set entrances_ = 0;
  Set exits_ = 0;
  bool all_needs_seen_ = false;
  bool root_forgotten_ = false;
};

} // namespace netrel::detail::decomposition
