// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/marks.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/sampling/detail/cut_finder.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

// The tree that splits a stage's failure into disjoint events. A branch fixes some elements. Its
// own event is that its likeliest cut fails as well, and its i-th child is that the cut's i-th
// element is the first to work. The chances of all own events add up to that of the stage.
namespace netrel::detail::sampling {

/// How many times its own chance is predicted for a branch. With no allowance for its headroom, a
/// subtree of very many small cuts would be neglected; with all of it, most work would go to
/// subtrees that hold next to nothing. Wide cuts leave the bound far too high, so the allowance
/// flattens there.
[[nodiscard]] inline double allowance(double log_headroom) {
  constexpr double share = 0.4;
  constexpr double share_when_wide = 0.05;
  constexpr double offset_when_wide = 5.25; // the two lines meet at a headroom of e^15
  return std::exp(
      std::min(share * log_headroom, offset_when_wide + times(share_when_wide, log_headroom)));
}

struct branch {
  id stage = 0;
  std::vector<id> up{};
  std::vector<id> down{};
  double mass = 1; ///< The chance of `up` and `down`.
  std::vector<id> cut{};
  double own = 0;       ///< The chance of its own event.
  double predicted = 0; ///< A guess at the sum over its subtree: at least `own`.

  [[nodiscard]] std::size_t bytes() const noexcept {
    return sizeof(branch) + sizeof(id) * (up.size() + down.size() + cut.size());
  }
};

/// One thread's means of walking the tree.
class cut_tree {
public:
  cut_tree(const cut_graph& graph, const budget& limits)
      : graph_(&graph), finder_(graph, limits), search_(graph.node_count()),
        drawn_(graph.chances().size()), works_(graph.chances().size()) {}

  /// None if the stage cannot fail.
  [[nodiscard]] std::optional<branch> root(id stage) {
    focus_on({});
    return completed({.stage = stage});
  }

  void for_each_child(const branch& parent, std::invocable<branch> auto visit) {
    focus_on(parent);
    branch child{parent.stage, parent.up, parent.down, parent.mass};
    child.up.push_back(no_id);
    for (const id element : parent.cut) {
      const probability<double>& chance = graph_->chances()[element];
      const double all_down_so_far = child.mass;
      finder_.set_up(element);
      child.up.back() = element;
      child.mass *= chance.p;
      if (std::optional<branch> whole = completed(child))
        visit(std::move(*whole));
      finder_.set_down(element);
      child.down.push_back(element);
      child.mass = all_down_so_far * chance.q;
    }
  }

  /// Draws a state of the branch's own event, and tells whether every earlier stage holds in it.
  /// If not, the state is counted at that stage and not at this one.
  [[nodiscard]] bool fails_first(const branch& event, random_stream& random) {
    if (event.stage == 0)
      return true;
    focus_on(event);
    for (const id element : event.cut)
      finder_.set_down(element);
    drawn_.clear();
    search_.clear();
    for (const id node : graph_->roots())
      search_.start_at(node);
    const residual_graph& arcs = graph_->arcs();
    id missing = event.stage;
    while (search_.has_next() && missing > 0) {
      const id tail = search_.next();
      for (id s = arcs.first[tail]; s < arcs.first[tail + 1]; ++s) {
        const cut_graph::slot& half = graph_->slots()[s];
        if (half.incoming || search_.has_reached(arcs.head[s]) || !works(half.element, random))
          continue;
        search_.reach(arcs.head[s], tail);
        missing -= graph_->precedes(arcs.head[s], event.stage) ? 1U : 0U;
      }
    }
    finder_.pace().require(sampling_task, search_.order().size());
    return missing == 0;
  }

  /// The nodes searched so far: a measure of work that is the same on every machine.
  [[nodiscard]] std::uint64_t work() noexcept { return finder_.pace().spent(); }

private:
  void focus_on(const branch& next) {
    for (const id element : fixed_)
      finder_.unset(element);
    fixed_ = next.cut;
    fixed_.insert(fixed_.end(), next.up.begin(), next.up.end());
    fixed_.insert(fixed_.end(), next.down.begin(), next.down.end());
    for (const id element : next.up)
      finder_.set_up(element);
    for (const id element : next.down)
      finder_.set_down(element);
  }

  /// With its cut, if it has one. The finder must be set as `fixed` says.
  std::optional<branch> completed(const branch& fixed) {
    if (!finder_.solve(fixed.stage))
      return std::nullopt;
    branch whole = fixed;
    whole.cut = finder_.cut();
    whole.own = whole.mass;
    for (const id element : whole.cut)
      whole.own *= graph_->chances()[element].q;
    if (whole.own == 0)
      return std::nullopt;
    whole.predicted = std::min(whole.mass, whole.own * allowance(finder_.log_headroom()));
    return whole;
  }

  bool works(id element, random_stream& random) {
    if (finder_.is_up(element) || finder_.is_down(element))
      return finder_.is_up(element);
    if (drawn_.insert(element))
      works_[element] = coin(graph_->chances()[element]).works(random);
    return works_[element];
  }

  const cut_graph* graph_;
  cut_finder finder_;
  std::vector<id> fixed_;
  breadth_first_search search_;
  marks drawn_;
  std::vector<bool> works_;
};

} // namespace netrel::detail::sampling
