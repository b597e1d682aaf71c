// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <algorithm>
#include <concepts>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail {

/// Dijkstra's search, driven by its caller, who `offer`s the arcs of each path that `settle` gives.
/// Unlike Boost's it can put off asking whether an arc works until the answer matters, and can
/// count hops: a node is then settled again when a dearer path reaches it in fewer. It keeps its
/// memory from one search to the next.
template <std::totally_ordered Cost>
class dijkstra_search {
public:
  /// A path, as its last step.
  struct label {
    id node = no_id;
    id link = no_id;
    id parent = no_id; ///< The number of the label before it.
    id hops = 0;       ///< Leave it 0 unless hops are limited.
  };

  struct settled {
    Cost cost;
    id number;  ///< Of its label.
    bool first; ///< No other path has settled its node.
  };

  explicit dijkstra_search(id node_count) : fewest_hops_(node_count, no_id) {}

  void clear() noexcept {
    for (const label& path : labels_)
      fewest_hops_[path.node] = no_id;
    labels_.clear();
    heap_.clear();
  }

  /// Whether no settled path to `node` is as short as `hops`.
  [[nodiscard]] bool is_open(id node, id hops = 0) const noexcept {
    return hops < fewest_hops_[node];
  }

  /// Of equal costs the lowest `rank` is settled first; by default, the one offered first.
  void offer(Cost cost, const label& path, std::optional<id> rank = {}) {
    if (!is_open(path.node, path.hops))
      return;
    heap_.push_back({std::move(cost), rank.value_or(count(labels_)), count(labels_)});
    labels_.push_back(path);
    std::push_heap(heap_.begin(), heap_.end(), later);
  }

  /// The cheapest path to an open node whose last step `works`; nothing if there is none.
  [[nodiscard]] std::optional<settled> settle(std::predicate<const label&> auto works) {
    while (!heap_.empty()) {
      std::pop_heap(heap_.begin(), heap_.end(), later);
      entry next = std::move(heap_.back());
      heap_.pop_back();
      const label& path = labels_[next.number];
      if (is_open(path.node, path.hops) && works(path))
        return settled{std::move(next.cost), next.number,
                       std::exchange(fewest_hops_[path.node], path.hops) == no_id};
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<settled> settle() {
    return settle([](const label&) { return true; });
  }

  [[nodiscard]] label operator[](id number) const noexcept { return labels_[number]; }
  /// How many paths have been queued since `clear`.
  [[nodiscard]] id label_count() const noexcept { return count(labels_); }

private:
  struct entry {
    Cost cost;
    id rank;
    id number;
  };

  static constexpr auto later = [](const entry& a, const entry& b) {
    return a.cost != b.cost ? a.cost > b.cost : a.rank > b.rank;
  };

  std::vector<id> fewest_hops_;
  std::vector<label> labels_;
  std::vector<entry> heap_;
};

} // namespace netrel::detail
