// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/detail/sorting.hpp>
#include <netrel/decomposition/detail/join_tree.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

// Quick, randomised first drafts of a join tree: sweeps and elimination orders.
namespace netrel::detail::decomposition {

/// SplitMix64. The standard distributions differ between libraries, and a plan must not.
class split_mix {
public:
  explicit split_mix(std::uint64_t seed) : state_(seed) {}

  std::uint32_t bits() noexcept {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return static_cast<std::uint32_t>(z >> 32U);
  }

  id below(id bound) noexcept { return static_cast<id>((std::uint64_t{bits()} * bound) >> 32U); }

private:
  std::uint64_t state_;
};

using neighbour_lists = std::vector<std::vector<id>>;

/// Items below `item_limit` are neighbours if they share a piece.
/// The lists are left unfinished if the limits run out.
[[nodiscard]] inline neighbour_lists neighbours_in(const piece_graph& graph, id item_limit,
                                                   const budget& limits = budget()) {
  neighbour_lists neighbours(item_limit);
  pacer pace(limits);
  std::vector<id> list;
  for (id item = 0; item < item_limit && !pace.exhausted(); ++item) {
    list.clear();
    for (const id p : graph.pieces_of(item))
      for (const id other : graph.items_of(p))
        if (other != item && other < item_limit)
          list.push_back(other);
    sort_distinct(list);
    neighbours[item] = list;
  }
  return neighbours;
}

/// Cuthill and McKee's order, from `start` and then through the other components.
[[nodiscard]] inline std::vector<id> breadth_first_order(const neighbour_lists& neighbours,
                                                         id start) {
  breadth_first_search search(count(neighbours));
  key_sorter sort;
  std::vector<id> fresh;
  search.start_at(start);
  for (id unseen = 0; search.order().size() < neighbours.size();) {
    while (!search.has_next())
      search.start_at(unseen++);
    const id node = search.next();
    fresh.clear();
    for (const id next : neighbours[node])
      if (!search.has_reached(next))
        fresh.push_back(next);
    sort(fresh.begin(), fresh.end(), [&](id v) { return neighbours[v].size(); });
    for (const id next : fresh)
      search.reach(next, node);
  }
  return {search.order().begin(), search.order().end()};
}

/// Sweeps outwards from a node on the rim, taking each piece once its last node is reached.
[[nodiscard]] inline join_tree sweep_tree(const piece_graph& graph, const neighbour_lists& nodes,
                                          split_mix& random) {
  const id rim = breadth_first_order(nodes, random.below(count(nodes))).back();
  const std::vector<id> order = breadth_first_order(nodes, rim);
  std::vector<id> position(order.size());
  for (id at = 0; at < count(order); ++at)
    position[order[at]] = at;

  std::vector<id> pieces(graph.piece_count());
  std::iota(pieces.begin(), pieces.end(), id{0});
  key_sorter()(pieces.begin(), pieces.end(), [&](id p) {
    id first = no_id;
    id last = 0;
    for (const id item : graph.items_of(p))
      if (item < graph.node_count()) {
        first = std::min(first, position[item]);
        last = std::max(last, position[item]);
      }
    return word{last} << 32U | first;
  });

  join_tree tree{graph.piece_count()};
  id swept = pieces.front();
  for (std::size_t next = 1; next < pieces.size(); ++next)
    swept = tree.join(swept, pieces[next]);
  return tree;
}

/// Repeatedly removes the item whose neighbours lack the fewest links among themselves.
class min_fill_order {
public:
  min_fill_order(neighbour_lists neighbours, split_mix& random)
      : neighbours_(std::move(neighbours)), score_(neighbours_.size()), mark_(neighbours_.size()),
        random_(&random), noise_(1 + random.below(3 * unit)) {}

  /// Gives up on a network so wide that the order would take long and be of no use.
  [[nodiscard]] std::optional<std::vector<id>> run(const budget& limits) && {
    pacer pace(limits);
    for (id item = 0; item < count(neighbours_); ++item) {
      if (pace.exhausted())
        return std::nullopt;
      rescore(item);
    }
    std::vector<id> order;
    while (!queue_.empty()) {
      std::pop_heap(queue_.begin(), queue_.end());
      const id item = ~queue_.back().second;
      const word score = ~queue_.back().first;
      queue_.pop_back();
      if (score != score_[item])
        continue;
      if (neighbours_[item].size() > widest || pace.exhausted())
        return std::nullopt;
      order.push_back(item);
      eliminate(item);
    }
    return order;
  }

private:
  static constexpr std::size_t widest = 60;
  static constexpr id unit = 64; ///< The score of one missing link; the rest breaks ties.
  static constexpr std::uint64_t gone = ~std::uint64_t{0};

  void mark(const std::vector<id>& items) {
    ++stamp_;
    for (const id item : items)
      mark_[item] = stamp_;
  }

  void rescore(id item) {
    const std::vector<id>& around = neighbours_[item];
    std::uint64_t missing = around.size() * around.size() - around.size();
    if (around.size() <= widest) {
      mark(around);
      for (const id a : around) {
        if (neighbours_[a].size() > 4 * widest) // scanning a hub each time would be quadratic
          continue;
        for (const id b : neighbours_[a])
          missing -= static_cast<std::uint64_t>(mark_[b] == stamp_);
      }
    }
    score_[item] = missing * unit / 2 + around.size() * unit / 8 + random_->below(noise_);
    queue_.emplace_back(~score_[item], ~item);
    std::push_heap(queue_.begin(), queue_.end());
  }

  void eliminate(id item) {
    const std::vector<id> around = std::move(neighbours_[item]);
    score_[item] = gone;
    for (const id a : around) {
      std::erase(neighbours_[a], item);
      mark(neighbours_[a]);
      for (const id b : around)
        if (b != a && mark_[b] != stamp_)
          neighbours_[a].push_back(b);
    }
    for (const id a : around)
      rescore(a);
  }

  neighbour_lists neighbours_;
  std::vector<std::uint64_t> score_;
  std::vector<std::uint64_t> mark_;
  std::uint64_t stamp_ = 0;
  std::vector<std::pair<word, id>> queue_; ///< A heap of scores and items, both complemented.
  split_mix* random_;
  id noise_;
};

/// For each item in turn, joins all the subtrees that still hold it, the smallest first.
[[nodiscard]] inline join_tree elimination_tree(const piece_graph& graph,
                                                const std::vector<id>& order) {
  join_tree tree{graph.piece_count()};
  std::vector<id> parent(2 * std::size_t{graph.piece_count()});
  std::iota(parent.begin(), parent.end(), id{0});
  std::vector<id> size(parent.size(), 1);
  key_sorter sort;
  const auto join_all = [&](std::vector<id> subtrees) {
    for (id& node : subtrees)
      while (parent[node] != node)
        node = parent[node] = parent[parent[node]];
    sort(subtrees.begin(), subtrees.end(), [&](id node) { return size[node]; });
    subtrees.erase(std::unique(subtrees.begin(), subtrees.end()), subtrees.end());
    for (std::size_t next = 1; next < subtrees.size(); ++next) {
      const id joined = tree.join(subtrees[next], subtrees[next - 1]);
      size[joined] = size[subtrees[next]] + size[subtrees[next - 1]];
      parent[subtrees[next]] = parent[subtrees[next - 1]] = joined;
      subtrees[next] = joined;
    }
  };
  for (const id item : order)
    join_all({graph.pieces_of(item).begin(), graph.pieces_of(item).end()});
  join_all({parent.begin(), parent.begin() + graph.piece_count()}); // the components
  return tree;
}

} // namespace netrel::detail::decomposition
