// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/decomposition/detail/join_tree.hpp>
#include <netrel/decomposition/detail/seed_trees.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// A join tree with every boundary at hand, improved by rotations. A rotation changes one
/// boundary and the cost of two joins, so it is priced in time proportional to the width.
class annealer {
public:
  /// Null if the tree is so wide that its boundaries alone would pass the limits.
  [[nodiscard]] static std::unique_ptr<annealer> of(join_tree tree, const piece_graph& graph,
                                                    const cost_model& model, const budget& limits) {
    std::unique_ptr<annealer> made(new annealer(std::move(tree), graph, model));
    return made->find_boundaries(limits) ? std::move(made) : nullptr;
  }

  [[nodiscard]] double cost() const {
    double total = 0;
    for (const auto& [left, right] : tree_.joins)
      total += cost_model::join(nodes_[left].states, nodes_[right].states);
    return total;
  }

  /// The most nodes on any boundary.
  [[nodiscard]] id width() const {
    std::ptrdiff_t widest = 0;
    for (const subtree& node : nodes_)
      widest =
          std::max(widest, std::count_if(node.boundary.begin(), node.boundary.end(),
                                         [&](id item) { return item < graph_->node_count(); }));
    return static_cast<id>(widest);
  }

  /// The tree, with the larger table of each join on the left, where the engine streams it.
  [[nodiscard]] join_tree tree() const {
    join_tree arranged = tree_;
    for (auto& [left, right] : arranged.joins)
      if (std::pair(nodes_[left].states, nodes_[left].shape.pieces) <
          std::pair(nodes_[right].states, nodes_[right].shape.pieces))
        std::swap(left, right);
    return arranged;
  }

  /// Offers one rotation at each join. One that multiplies the cost of its two joins by f is
  /// taken with probability f^(-1 / temperature).
  void pass(double temperature, split_mix& random, pacer& pace) {
    constexpr std::size_t quantiles = 64;
    std::array<double, quantiles> tolerated{};
    for (std::size_t i = 0; i < tolerated.size(); ++i)
      tolerated[i] = std::pow((static_cast<double>(i) + 0.5) / tolerated.size(), -temperature);
    for (id top = tree_.leaf_count; top <= tree_.root() && !pace.exhausted(); ++top) {
      const std::uint32_t bits = random.bits();
      rotate(top, bits & 1U, (bits >> 1U) & 1U, tolerated[(bits >> 2U) % tolerated.size()]);
    }
  }

private:
  struct subtree {
    std::vector<id> boundary;
    table_shape shape;
    double states = 0;
  };

  annealer(join_tree tree, const piece_graph& graph, const cost_model& model)
      : tree_(std::move(tree)), graph_(&graph), model_(&model), nodes_(tree_.root() + 1),
        mark_(graph.item_count()) {}

  bool find_boundaries(const budget& limits) {
    // Three trees and a schedule may be held at once. No run is worth starting past the cap.
    constexpr std::size_t bytes_an_entry = 32;
    constexpr std::size_t cap = std::size_t{1} << 26U;
    const std::size_t max_entries = std::min(limits.memory_limit() / bytes_an_entry, cap);
    const std::vector<id> order = tree_.postorder();
    std::vector<id> first(graph_->item_count(), no_id);
    std::vector<id> last(graph_->item_count());
    id leaves = 0;
    for (const id node : order)
      if (tree_.is_leaf(node)) {
        for (const id item : graph_->items_of(node)) {
          first[item] = std::min(first[item], leaves);
          last[item] = leaves;
        }
        ++leaves;
      }
    leaves = 0;
    std::size_t entries = 0;
    pacer pace(limits);
    for (const id node : order) {
      subtree& made = nodes_[node];
      gather(node, made);
      leaves += static_cast<id>(tree_.is_leaf(node));
      std::erase_if(scratch_, [&](id item) {
        return first[item] >= leaves - made.shape.pieces && last[item] < leaves;
      });
      made.boundary = scratch_;
      for (const id item : scratch_) {
        made.shape.girth += graph_->girth(item);
        made.shape.exposed |= graph_->terminal(item);
      }
      made.states = model_->states(made.shape);
      entries += scratch_.size();
      if (entries > max_entries || pace.exhausted())
        return false;
    }
    return true;
  }

  /// Counts what lies below `node`, and leaves the items that its children expose in `scratch_`.
  void gather(id node, subtree& made) {
    if (tree_.is_leaf(node)) {
      scratch_.assign(graph_->items_of(node).begin(), graph_->items_of(node).end());
      made.shape.pieces = 1;
      for (const id item : scratch_)
        made.shape.touched |= graph_->terminal(item);
      return;
    }
    scratch_.clear();
    ++stamp_;
    for (const id child : tree_.children(node)) {
      made.shape.pieces += nodes_[child].shape.pieces;
      made.shape.touched |= nodes_[child].shape.touched;
      for (const id item : nodes_[child].boundary)
        if (std::exchange(mark_[item], stamp_) != stamp_)
          scratch_.push_back(item);
    }
  }

  /// ((stays, rises), sinks) becomes ((stays, sinks), rises).
  void rotate(id top, unsigned side, unsigned grandchild, double tolerated) {
    std::array<id, 2>& upper = tree_.children(top);
    if (tree_.is_leaf(upper[side]))
      side ^= 1U;
    if (tree_.is_leaf(upper[side]))
      return;
    std::array<id, 2>& lower = tree_.children(upper[side]);
    subtree& middle = nodes_[upper[side]];
    const subtree& sinks = nodes_[upper[side ^ 1U]];
    const subtree& rises = nodes_[lower[grandchild]];
    const subtree& stays = nodes_[lower[grandchild ^ 1U]];

    const double before = cost_model::join(stays.states, rises.states) +
                          cost_model::join(middle.states, sinks.states);
    const double affordable = before * tolerated - cost_model::join(stays.states, sinks.states);
    if (affordable < 0)
      return;

    // An item of the new pair stays on its boundary if it is also seen from outside the pair.
    const std::uint64_t outside = ++stamp_;
    for (const subtree* other : {&rises, &std::as_const(nodes_[top])})
      for (const id item : other->boundary)
        mark_[item] = outside;
    table_shape shape{0, stays.shape.pieces + sinks.shape.pieces,
                      stays.shape.touched | sinks.shape.touched};
    scratch_.resize(std::max(scratch_.size(), stays.boundary.size() + sinks.boundary.size()));
    std::ptrdiff_t kept = 0;
    for (const subtree* part : {&stays, &sinks})
      for (const id item : part->boundary) {
        const auto keep = static_cast<id>(std::exchange(mark_[item], 0) == outside);
        scratch_.begin()[kept] = item;
        kept += keep;
        shape.girth += keep * graph_->girth(item);
        shape.exposed |= keep * graph_->terminal(item);
      }
    const double states = model_->states(shape);
    if (cost_model::join(states, rises.states) > affordable)
      return;
    middle.boundary.assign(scratch_.begin(), scratch_.begin() + kept);
    middle.shape = shape;
    middle.states = states;
    std::swap(upper[side ^ 1U], lower[grandchild]);
  }

  join_tree tree_;
  const piece_graph* graph_;
  const cost_model* model_;
  std::vector<subtree> nodes_;
  std::vector<std::uint64_t> mark_;
  std::uint64_t stamp_ = 0;
  std::vector<id> scratch_;
};

} // namespace netrel::detail::decomposition
