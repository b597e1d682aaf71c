// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/instance.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

// A branch decomposition, and what the engine is expected to pay for it.
namespace netrel::detail::decomposition {

/// A binary tree whose leaves, numbered from 0, are the pieces. Join k is tree node
/// `leaf count + k`, and the last join is the root. A sweep is a tree with a leaf at every join.
struct join_tree {
  id leaf_count = 0;
  std::vector<std::array<id, 2>> joins{};

  [[nodiscard]] bool is_leaf(id node) const noexcept { return node < leaf_count; }
  [[nodiscard]] id root() const noexcept { return leaf_count + count(joins) - 1; }
  [[nodiscard]] const std::array<id, 2>& children(id node) const {
    return joins[node - leaf_count];
  }
  [[nodiscard]] std::array<id, 2>& children(id node) { return joins[node - leaf_count]; }

  id join(id left, id right) {
    joins.push_back({left, right});
    return root();
  }

  /// Every node after its children, the left subtree before the right.
  [[nodiscard]] std::vector<id> postorder() const {
    std::vector<id> order;
    order.reserve(leaf_count + joins.size());
    for (std::vector<id> stack{root()}; !stack.empty();) {
      order.push_back(stack.back());
      stack.pop_back();
      if (!is_leaf(order.back()))
        for (const id child : children(order.back()))
          stack.push_back(child);
    }
    std::reverse(order.begin(), order.end());
    return order;
  }
};

/// One bit for each terminal. Past 32 they share bits, as only a rough count is wanted.
using terminal_set = std::uint32_t;

/// The items that bear on the choice of a tree. A node's own condition goes wherever the node
/// does, and a hub of exclusive pieces is on every boundary, so both are left out.
class piece_graph {
public:
  explicit piece_graph(const instance& problem)
      : piece_starts_(std::size_t{problem.item_count()} + 2), terminal_(problem.item_count()),
        node_count_(problem.node_count) {
    const std::vector<id>& marked =
        problem.has_exclusive_pieces ? problem.fed_nodes : problem.terminals;
    for (id t = 0; t < count(marked); ++t)
      terminal_[marked[t]] = terminal_set{1} << t % 32;
    starts_.push_back(0);
    for (const piece& p : problem.pieces) {
      const auto touch = [&](id item) {
        items_.push_back(item);
        ++piece_starts_[item + 2];
      };
      if (p.exclusive != piece::chosen_source)
        touch(p.ends.from);
      if (p.exclusive != piece::chosen_sink)
        touch(p.ends.to);
      for (const id item : p.conditions())
        if (!problem.condition_at(item).is_node)
          touch(item);
      starts_.push_back(count(items_));
    }
    std::partial_sum(piece_starts_.begin(), piece_starts_.end(), piece_starts_.begin());
    pieces_.resize(items_.size());
    for (id p = 0; p < piece_count(); ++p)
      for (const id item : items_of(p))
        pieces_[piece_starts_[item + 1]++] = p;
  }

  [[nodiscard]] id piece_count() const noexcept { return count(starts_) - 1; }
  [[nodiscard]] id item_count() const noexcept { return count(terminal_); }
  [[nodiscard]] id node_count() const noexcept { return node_count_; }
  /// Empty for any other item.
  [[nodiscard]] terminal_set terminal(id item) const { return terminal_[item]; }
  [[nodiscard]] std::span<const id> pieces_of(id item) const {
    return {pieces_.data() + piece_starts_[item], piece_starts_[item + 1] - piece_starts_[item]};
  }
  [[nodiscard]] std::span<const id> items_of(id p) const {
    return {items_.data() + starts_[p], starts_[p + 1] - starts_[p]};
  }

  /// An item's share of a boundary's girth. A condition has two values, a node many partners.
  [[nodiscard]] id girth(id item) const noexcept { return item < node_count_ ? 2 : 1; }

private:
  std::vector<id> starts_;
  std::vector<id> items_;
  std::vector<id> piece_starts_;
  std::vector<id> pieces_;
  std::vector<terminal_set> terminal_;
  id node_count_;
};

/// What the estimate of a table's size rests on.
struct table_shape {
  id girth = 0;             ///< Twice the nodes on its boundary, plus the shared risks.
  id pieces = 0;            ///< Inside it.
  terminal_set touched = 0; ///< The terminals among the ends of its pieces,
  terminal_set exposed = 0; ///< and those of them that are on its boundary.
};

/// Estimates work in transitions. Only the ranking of trees and the order of magnitude matter.
class cost_model {
public:
  /// Boundaries beyond this girth are all priced alike.
  static constexpr id max_girth = 400;

  /// A truncated table holds only likely states, so it grows far more slowly with its boundary.
  cost_model(const instance& problem, bool truncated)
      : counts_sources_(!truncated && !problem.fed_nodes.empty()) {
    // How much more each node of a boundary multiplies the states by.
    constexpr double for_directions = 1.3;
    constexpr double for_hop_limits = 1.5;
    constexpr double for_failing_nodes = 1.25;
    constexpr double when_truncated = 1.5; // in all
    double growth = 1;
    if (problem.is_directed())
      growth *= for_directions;
    if (problem.max_hops)
      growth *= for_hop_limits;
    bool nodes_fail = false;
    for (const condition& each : problem.conditions)
      nodes_fail = nodes_fail || each.is_node;
    if (nodes_fail)
      growth *= for_failing_nodes;
    const bool few_terminals = !truncated && 2 * problem.terminals.size() < problem.node_count;
    double states = 1;
    for (id girth = 0; girth <= max_girth; ++girth) {
      const id width = girth / 2;
      // Each terminal inside marks one of the blocks, of which there are (width + 1) / 2.
      const double blocks = few_terminals ? std::max(1.0, (width + 1) / 2.0) : 1;
      const double again = std::max(1.0, (blocks - 1) / 2);
      by_girth_.push_back(counts_sources_
                              ? with_sources(states, width)
                              : std::array{states, states * blocks, states * blocks * again});
      // From one Catalan number to the next: the partitions of a planar boundary.
      states *= std::sqrt(truncated ? when_truncated : growth * (4 * width + 2) / (width + 2));
    }
  }

  [[nodiscard]] double states(const table_shape& shape) const noexcept {
    const terminal_set inside = counts_sources_ ? shape.touched : shape.touched & ~shape.exposed;
    const std::size_t marks = inside == 0 ? 0 : ((inside & (inside - 1)) == 0 ? 1 : 2);
    const double states = by_girth_[std::min(shape.girth, max_girth)][marks];
    constexpr id few_pieces = 40;
    return shape.pieces < few_pieces
               ? std::min(states, static_cast<double>(std::uint64_t{1} << shape.pieces))
               : states;
  }

  [[nodiscard]] static double join(double left_states, double right_states) noexcept {
    constexpr double fixed_cost = 30;
    return left_states * right_states + fixed_cost;
  }

private:
  /// One source feeds any one block or none, and several feed any set of them. A chosen node lies
  /// in any block of just one side of a join, so each side bears the root of that factor.
  [[nodiscard]] static std::array<double, 3> with_sources(double partitions, id width) {
    constexpr double realised = 0.7; // fitted to water, power and backbone networks
    const double blocks = (width + 1) / 2.0;
    const double unfed = partitions * std::sqrt(3 + 2 * blocks);
    return {unfed, unfed * std::pow(1 + blocks, realised),
            unfed * std::pow(std::max(1 + blocks, std::exp2(blocks)), realised)};
  }

  bool counts_sources_;
  std::vector<std::array<double, 3>> by_girth_; ///< With no terminal inside, one, and more.
};

} // namespace netrel::detail::decomposition
