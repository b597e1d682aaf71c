// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/pacer.hpp>
#include <netrel/decomposition/detail/packed_partition.hpp>
#include <netrel/decomposition/detail/seed_trees.hpp>
#include <netrel/decomposition/detail/sweep_plan.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// Looks for a cheap sweep in place. Each draft grows from a random node, always by a node that
/// widens the boundary least.
class sweep_search {
public:
  [[nodiscard]] static bool applies_to(const instance& problem) {
    for (const piece& p : problem.pieces)
      if (p.broken)
        return false;
    return problem.is_predictable() && problem.conditions.empty() && !problem.has_exclusive_pieces;
  }

  /// Requires `applies_to(problem)`, which must outlive it.
  sweep_search(const instance& problem, const budget& limits)
      : problem_(&problem), graph_(problem), model_(problem, false), limits_(&limits),
        neighbours_(neighbours_in(graph_, graph_.node_count(), limits)) {}

  /// Goes on until it has spent `most_effort` in all, or a small share of what the best one costs.
  void improve(double most_effort) {
    constexpr double share = 1.0 / 32;
    constexpr double effort_per_piece = 12;
    constexpr unsigned most_drafts = 256;
    const double draft_effort = effort_per_piece * graph_.piece_count();
    while (drafts_ < most_drafts && !limits_->exhausted() &&
           drafts_ * draft_effort < std::min(most_effort, share * best_cost_)) {
      if (draft()) {
        std::swap(best_, draft_);
        best_cost_ = cost_;
      }
      ++drafts_;
    }
  }

  /// In transitions; infinite if every draft was too wide.
  [[nodiscard]] double cost() const noexcept { return best_cost_; }
  [[nodiscard]] const sweep_plan& best() const noexcept { return best_; }

private:
  using action = sweep_step::action;

  struct node_state {
    id open_pieces = 0; ///< Those to nodes that are yet to come.
    id frees = 0;       ///< Boundary nodes that wait for this one alone.
    id slot = no_id;    ///< Once it has come.
    bool is_candidate = false;
  };

  /// Whether it is the best so far.
  bool draft() {
    draft_.steps.clear();
    draft_.slots = 0;
    draft_.peak_states = cost_ = states_ = 0;
    draft_.all_terminal = problem_->terminals.size() == graph_.node_count();
    nodes_.assign(graph_.node_count(), {});
    for (id v = 0; v < graph_.node_count(); ++v)
      nodes_[v].open_pieces = count(graph_.pieces_of(v));
    swept_ = {};
    occupied_ = terminals_seen_ = 0;
    const id anywhere = random_.below(graph_.node_count());
    candidates_ = {drafts_ % 4 == 3 ? anywhere : breadth_first_order(neighbours_, anywhere).back()};
    const id max_slots = draft_.all_terminal ? packed_partition<false>::max_slots
                                             : packed_partition<true>::max_slots;
    constexpr std::size_t most_candidates = 256; // with more, choosing would be quadratic
    pacer pace(*limits_);
    while (!candidates_.empty()) {
      place(take_candidate());
      if (draft_.slots > max_slots || cost_ >= best_cost_ || candidates_.size() > most_candidates ||
          pace.exhausted())
        return false;
    }
    return swept_.pieces == graph_.piece_count(); // else the network is not connected
  }

  /// Among equals the oldest, which keeps a front straight; in some drafts now and then another.
  id take_candidate() {
    const auto widening = [&](id v) {
      return static_cast<int>(nodes_[v].open_pieces > 0) - static_cast<int>(nodes_[v].frees);
    };
    constexpr id odds_to_stray = 16;
    auto best = candidates_.begin();
    for (auto other = best + 1; other != candidates_.end(); ++other)
      if (widening(*other) < widening(*best) ||
          (drafts_ % 3 == 2 && widening(*other) == widening(*best) &&
           random_.below(odds_to_stray) == 0))
        best = other;
    const id chosen = *best;
    candidates_.erase(best);
    return chosen;
  }

  [[nodiscard]] id across(id p, id node) const { return problem_->pieces[p].ends.other(node); }

  void place(id node) {
    // The pieces to earlier nodes, with those first that are the last of theirs.
    earlier_.clear();
    for (const id p : graph_.pieces_of(node))
      if (node_state& other = nodes_[across(p, node)]; other.slot != no_id) {
        earlier_.insert(other.open_pieces == 1 ? earlier_.begin() : earlier_.end(), p);
      } else {
        --other.open_pieces;
        if (!std::exchange(other.is_candidate, true))
          candidates_.push_back(across(p, node));
      }
    const bool takes_over =
        !earlier_.empty() && nodes_[across(earlier_.front(), node)].open_pieces == 1;
    const id slot = nodes_[node].slot = takes_over ? nodes_[across(earlier_.front(), node)].slot
                                                   : static_cast<id>(std::countr_one(occupied_));
    occupied_ |= 1U << slot;
    draft_.slots = std::max(draft_.slots, slot + 1);
    if (takes_over) {
      ++swept_.pieces;
      if (const id element = problem_->pieces[earlier_.front()].element; element != no_id)
        add_step(action::isolate, slot, slot, element);
      earlier_.erase(earlier_.begin());
    }
    if (graph_.terminal(node) != 0) {
      ++terminals_seen_;
      swept_.touched |= graph_.terminal(node);
      if (!draft_.all_terminal)
        add_step(action::mark, slot, slot, no_id);
    }
    for (const id p : earlier_) {
      ++swept_.pieces;
      add_step(action::merge, slot, nodes_[across(p, node)].slot, problem_->pieces[p].element);
      --nodes_[across(p, node)].open_pieces;
      review(across(p, node));
    }
    review(node);
  }

  /// Forgets a boundary node that has no piece left, or tells the one node that it waits for.
  void review(id node) {
    const node_state& state = nodes_[node];
    if (state.open_pieces == 0) {
      add_step(action::isolate, state.slot, state.slot, no_id);
      occupied_ &= ~(1U << state.slot);
    } else if (state.open_pieces == 1) {
      for (const id p : graph_.pieces_of(node))
        nodes_[across(p, node)].frees += static_cast<id>(nodes_[across(p, node)].slot == no_id);
    }
  }

  void add_step(action does, id slot, id other, id element) {
    const bool may_succeed = terminals_seen_ == problem_->terminals.size() &&
                             (!draft_.all_terminal || std::has_single_bit(occupied_));
    draft_.steps.push_back({does, static_cast<std::uint8_t>(slot), static_cast<std::uint8_t>(other),
                            may_succeed, static_cast<std::uint16_t>(occupied_), element});
    swept_.girth = 2 * static_cast<id>(std::popcount(occupied_));
    const double states = model_.states(swept_);
    draft_.peak_states = std::max(draft_.peak_states, states);
    // A new state must be stored, and a certain change rebuilds the table.
    constexpr double to_add_a_state = 4;
    const double visits = states * (element == no_id ? 3 : 1) +
                          to_add_a_state * std::max(0.0, states - std::exchange(states_, states));
    cost_ += cost_model::join(visits, sweep_plan::state_effort);
  }

  const instance* problem_;
  piece_graph graph_;
  cost_model model_;
  const budget* limits_;
  neighbour_lists neighbours_;
  split_mix random_{1};
  unsigned drafts_ = 0;
  sweep_plan best_;
  double best_cost_ = std::numeric_limits<double>::infinity();

  sweep_plan draft_;
  double cost_ = 0;
  double states_ = 0;
  table_shape swept_;
  unsigned occupied_ = 0;
  id terminals_seen_ = 0;
  std::vector<node_state> nodes_;
  std::vector<id> candidates_;
  std::vector<id> earlier_;
};

} // namespace netrel::detail::decomposition
