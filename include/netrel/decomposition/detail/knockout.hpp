// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/replay.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <variant>
#include <vector>

// The importance of perfect nodes, from a recording that has no states for them.
namespace netrel::detail::decomposition {

/// A node that is down has the effect of all its links being down.
struct knockout {
  id element = 0;
  std::vector<id> links{};
};

/// Turns watched nodes into perfect ones with a knockout each. None may be a terminal. A node on
/// a perfect link stays watched, as that link has no state for being down.
[[nodiscard]] inline std::vector<knockout> take_knockouts(const topology& graph,
                                                          std::vector<usage>& usages) {
  const element_row row = element_row::of(graph);
  std::vector<std::vector<id>> links_of(graph.node_count);
  for (id l = 0; l < row.links; ++l)
    for (const id v : {graph.links[l].from, graph.links[l].to})
      if (usages[row.node(v)] == usage::watched && !graph.links[l].is_loop())
        links_of[v].push_back(l);
  std::vector<knockout> taken;
  for (id v = 0; v < graph.node_count; ++v)
    if (!links_of[v].empty() &&
        std::ranges::none_of(links_of[v], [&](id l) { return usages[l] == usage::perfect; })) {
      usages[row.node(v)] = usage::perfect;
      taken.push_back({row.node(v), std::move(links_of[v])});
    }
  return taken;
}

/// Finds how much each knockout changes the reliability, or else the unreliability. Only the joins
/// that have the node on a boundary are done again; above them, the derivatives of the backward
/// pass carry the change to the end. So all nodes together cost about one pass per unit of width.
template <Semiring W>
class knockout_pass {
public:
  using table = std::vector<W>;

  /// `base` must have kept its operands. Its limits hold here too.
  knockout_pass(const recording& steps, const replay<W>& base, std::vector<probability<W>> chances,
                std::span<const knockout> knockouts, bool of_reliability)
      : steps_(&steps), base_(&base), chances_(std::move(chances)), places_(steps.size()),
        of_reliability_(of_reliability), changes_(knockouts.size(), W(0)), pace_(base.limits()) {
    const std::vector<id> step_of_link = index_steps();
    for (id number = 0; number < count(knockouts); ++number) {
      task next{number};
      for (const id l : knockouts[number].links)
        next.leaves.push_back(step_of_link[l]);
      std::ranges::sort(next.leaves);
      for (next.top = next.leaves.front(); next.top <= next.leaves.back();)
        next.top = places_[next.top].parent;
      tasks_.push_back(std::move(next));
    }
    std::ranges::sort(tasks_, {}, &task::top);
  }

  /// To be shown the derivatives by the weights of each join, last join first.
  void on_join(const table& adjoints) {
    const id step = joins_.back();
    joins_.pop_back();
    if (tasks_.empty() || tasks_.back().top != step)
      return;
    const W before = dot(adjoints, weights_of(step));
    for (; !tasks_.empty() && tasks_.back().top == step; tasks_.pop_back()) {
      counted_before_ = before;
      counted_after_ = W(0);
      redo(tasks_.back());
      changes_[tasks_.back().number] = (counted_after_ + dot(adjoints, changed_)) - counted_before_;
    }
  }

  /// In the order of the knockouts, once every join has been shown.
  [[nodiscard]] const std::vector<W>& changes() const noexcept { return changes_; }

private:
  /// A step as a node of the join tree. A join's right child is the step before it.
  struct place {
    id parent = no_id;
    id join_number = no_id;
  };

  struct task {
    id number = 0;
    std::vector<id> leaves{};
    id top = 0; ///< The lowest join above all of them.
  };

  /// A changed left operand, whose join waits for a change on its right too.
  struct waiting {
    id join;
    table weights;
  };

  std::vector<id> index_steps() {
    std::vector<id> step_of_link(chances_.size(), no_id);
    std::vector<id> stack;
    for (id step = 0; step < count(*steps_); ++step) {
      if (const auto* leaf = std::get_if<piece_weights>(&(*steps_)[step])) {
        if (const id own = leaf->elements[leaf->own_position]; own != no_id)
          step_of_link[own] = step;
      } else {
        // The first join's left operand is the table of no pieces, which is no step.
        for (int side = 0; side < 2 && !stack.empty(); ++side, stack.pop_back())
          places_[stack.back()].parent = step;
        places_[step].join_number = count(joins_);
        joins_.push_back(step);
      }
      stack.push_back(step);
    }
    return step_of_link;
  }

  [[nodiscard]] const std::array<table, 2>& operands_of(id join) const {
    return base_->operands()[places_[join].join_number];
  }

  [[nodiscard]] const table& weights_of(id step) const {
    const id parent = places_[step].parent;
    return parent == no_id ? base_->last_weights()
                           : operands_of(parent)[parent == step + 1 ? 1 : 0];
  }

  /// Leaves the weights of the top join, with the task's links down, in `changed_`.
  void redo(const task& job) {
    for (std::size_t i = 0; i < job.leaves.size(); ++i) {
      id step = job.leaves[i];
      changed_ = with_link_down(std::get<piece_weights>((*steps_)[step]));
      const bool is_last = i + 1 == job.leaves.size();
      while (is_last ? step != job.top : places_[step].parent < job.leaves[i + 1]) {
        step = climb_from(step);
        if (step != job.top)
          count_verdict(step);
      }
      if (!is_last)
        waiting_.push_back({places_[step].parent, std::move(changed_)});
    }
  }

  [[nodiscard]] table with_link_down(const piece_weights& leaf) {
    probability<W>& chance = chances_[leaf.elements[leaf.own_position]];
    probability<W> usual = std::exchange(chance, never<W>());
    table weights = leaf.weights<W>(chances_);
    chance = std::move(usual);
    return weights;
  }

  id climb_from(id child) {
    const id step = places_[child].parent;
    const auto& join = std::get<recorded_join>((*steps_)[step]);
    const auto& [left, right] = operands_of(step);
    spare_.assign(join.size, W(0));
    if (step != child + 1) {
      multiply(join, changed_, right, spare_, pace_);
    } else if (waiting_.empty() || waiting_.back().join != step) {
      multiply(join, left, changed_, spare_, pace_);
    } else {
      multiply(join, waiting_.back().weights, changed_, spare_, pace_);
      waiting_.pop_back();
    }
    changed_.swap(spare_);
    return step;
  }

  /// A verdict that is counted below the top does not reach its weights.
  void count_verdict(id step) {
    const auto& join = std::get<recorded_join>((*steps_)[step]);
    if (const id key = of_reliability_ ? join.succeeded : join.failed; key != no_id) {
      counted_before_ += weights_of(step)[key];
      counted_after_ += changed_[key];
    }
  }

  [[nodiscard]] W dot(const table& adjoints, const table& weights) {
    W sum(0);
    run_kernel<W>([&] {
      for (std::size_t key = 0; key < adjoints.size(); ++key) {
        pace_.count_term();
        add_product(sum, adjoints[key], weights[key]);
      }
    });
    return sum;
  }

  const recording* steps_;
  const replay<W>* base_;
  std::vector<probability<W>> chances_;
  std::vector<place> places_;
  bool of_reliability_;
  std::vector<W> changes_;
  replay_pacer<W> pace_;
  std::vector<id> joins_;   ///< Those not yet shown.
  std::vector<task> tasks_; ///< Those not yet done, by their top.
  std::vector<waiting> waiting_;
  table changed_, spare_;
  W counted_before_{0}, counted_after_{0};
};

} // namespace netrel::detail::decomposition
