// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/enumerative/detail/elements.hpp>
#include <netrel/enumerative/detail/structure_function.hpp>
#include <netrel/enumerative/detail/verdicts.hpp>
#include <netrel/enumerative/settings.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace netrel::detail::enumerative {

/// The uncertain elements, nearest to the first terminal first, which decides most states early.
template <Scalar T>
[[nodiscard]] std::vector<id> outward_order(const problem<T>& whole,
                                            const std::vector<probability<T>>& chances) {
  const topology& graph = whole.net.graph;
  const id root = whole.ask.sources.empty() ? whole.ask.targets.front() : whole.ask.sources.front();
  const std::vector<id> hops = hop_distances(adjacency(graph, walk::either_way), {&root, 1});
  std::vector<std::size_t> rank;
  rank.reserve(chances.size());
  for (const link& l : graph.links)
    rank.push_back(2 * std::size_t{std::min(hops[l.from], hops[l.to])} + 1);
  for (const id distance : hops)
    rank.push_back(2 * std::size_t{distance});
  rank.resize(chances.size());
  std::vector<id> order = uncertain_elements(chances);
  std::ranges::stable_sort(order, {}, [&](id e) { return rank[e]; });
  return order;
}

/// Walks the binary tree of states, working branch first, and turns back as soon as the elements
/// decided so far settle the question.
template <Scalar T>
class state_tree {
public:
  explicit state_tree(const problem<T>& whole)
      : chances_(in_one_row(whole.net.chances)), order_(outward_order(whole, chances_)),
        at_best_(whole), at_worst_(whole) {
    at_worst_.change(order_, false);
  }

  [[nodiscard]] std::size_t element_count() const noexcept { return order_.size(); }
  [[nodiscard]] std::size_t step_cost() const noexcept { return at_best_.cost(); }
  [[nodiscard]] bool is_finished() const noexcept { return finished_; }

  /// Judges the current branch if that can be done, and else goes one deeper. True if it judged.
  bool step(verdicts<T>& judged) {
    // A working element leaves the best case as it was, and a failed one the worst.
    const bool holds = (path_.empty() || path_.back().up) && at_worst_.holds();
    const bool fails = !holds && (path_.empty() || !path_.back().up) && !at_best_.holds();
    if (!holds && !fails) {
      at_worst_.change(order_[path_.size()], true);
      path_.push_back({mass_, true});
      mass_ *= chances_[order_[path_.size() - 1]].p;
      return false;
    }
    judged.add(holds, mass_);
    for (; !path_.empty() && !path_.back().up; path_.pop_back())
      at_best_.change(order_[path_.size() - 1], true);
    finished_ = path_.empty();
    if (!finished_) {
      const id element = order_[path_.size() - 1];
      at_worst_.change(element, false);
      at_best_.change(element, false);
      path_.back().up = false;
      mass_ = path_.back().mass_before * chances_[element].q;
    }
    return true;
  }

  /// For a walk that is not finished.
  [[nodiscard]] T undecided() const {
    T mass = mass_;
    for (std::size_t depth = 0; depth < path_.size(); ++depth)
      if (path_[depth].up)
        mass += path_[depth].mass_before * chances_[order_[depth]].q;
    return mass;
  }

private:
  struct decision {
    T mass_before;
    bool up;
  };

  std::vector<probability<T>> chances_;
  std::vector<id> order_;
  structure_function at_best_;  ///< With the undecided elements up,
  structure_function at_worst_; ///< and down.
  std::vector<decision> path_;
  T mass_ = T(1);
  bool finished_ = false;
};

template <Scalar T>
[[nodiscard]] enumeration_result<T> sum_all_states(const problem<T>& whole, const budget& limits,
                                                   const enumeration_settings& settings = {}) {
  constexpr std::size_t most_elements = 34;
  constexpr const char* method = "enumeration";
  state_tree<T> tree(whole);
  if (tree.element_count() > most_elements && !settings.max_states &&
      !settles_for_time(limits, settings.refuse_large))
    throw too_large(method, "2^" + std::to_string(tree.element_count()) + " states");
  verdicts<T> judged;
  work_meter pace(limits);
  review_schedule reviews;
  std::size_t states = 0;
  const auto undecided = [&] {
    return judged.undecided(tree.element_count(), [&] { return tree.undecided(); });
  };
  while (!tree.is_finished() && states != settings.max_states && pace.go_on(tree.step_cost()))
    if (tree.step(judged) && reviews.is_due(++states) && !tree.is_finished())
      review(pace, judged.failure.value(), undecided());
  if (tree.is_finished())
    return {exact_result(judged.value(), method), states};
  return {bounded_result(judged.value(), undecided(), method, pace.reason()), states};
}

} // namespace netrel::detail::enumerative
