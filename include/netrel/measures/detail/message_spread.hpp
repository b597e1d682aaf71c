// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/dijkstra.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/measures/detail/state.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::measures {

/// Spreads a message from one node until a deadline, if any. It asks whether an element works only
/// once the answer matters: that is what keeps the exact enumeration small and a sample cheap.
template <Scalar T>
class message_spread {
public:
  message_spread(const state<T>& net, id source, std::optional<T> deadline)
      : net_(&net), source_(source), deadline_(std::move(deadline)),
        row_(element_row::of(net.shape, net.groups)), risks_(net.shape, net.groups),
        group_(net.groups.size(), fate::open), search_(net.node_count()) {}

  void start_from(id source) noexcept { source_ = source; }

  /// The nodes reached, the source first. `works(chance)` decides each uncertain element, once.
  /// A two-way link is tried at most once, since its way back leads to a node already reached.
  const std::vector<id>& spread(std::predicate<const probability<T>&> auto works) {
    const auto up = [&](const probability<T>& chance) {
      return chance.q == T(0) || (chance.p > T(0) && works(chance));
    };
    const auto all_up = [&](const probability<T>& own, id element) {
      for (const id risk : risks_[element]) {
        const id g = risk - row_.group(0);
        if (group_[g] == fate::open)
          group_[g] = up(net_->group_chances[g]) ? fate::up : fate::down;
        if (group_[g] == fate::down)
          return false;
      }
      return up(own);
    };
    const auto arc_works = [&](const label& last) {
      return last.link == no_id || all_up(net_->arcs.chance[last.link], link_of(last.link));
    };
    search_.clear();
    reached_.clear();
    std::fill(group_.begin(), group_.end(), fate::open);
    schedule(T(0), source_, no_id);
    while (const auto arrival = search_.settle(arc_works))
      if (const id node = search_[arrival->number].node;
          all_up(net_->nodes.chance[node], row_.node(node)))
        pass_on(node, arrival->cost);
    constexpr std::size_t groups_a_step = 16;
    steps_ += 1 + group_.size() / groups_a_step + search_.label_count();
    return reached_;
  }

  /// The work done by all spreads so far.
  [[nodiscard]] std::size_t steps() const noexcept { return steps_; }

private:
  enum class fate : unsigned char { open, up, down };
  using label = typename dijkstra_search<T>::label; // its `link` is an arc

  void schedule(const T& entering, id node, id arc) {
    T time = entering + net_->nodes.delay[node];
    if (!deadline_ || within(time, *deadline_))
      search_.offer(std::move(time), {node, arc}, arc);
  }

  void pass_on(id node, const T& time) {
    reached_.push_back(node);
    const arc_graph& graph = net_->alive->graph;
    for (auto [at, end] = out_edges(node, graph); at != end; ++at)
      if (search_.is_open(target(*at, graph)))
        schedule(T(time + net_->arcs.delay[graph[*at]]), target(*at, graph), graph[*at]);
  }

  const state<T>* net_;
  id source_;
  std::optional<T> deadline_;
  element_row row_;
  risk_memberships risks_;
  std::vector<fate> group_;
  dijkstra_search<T> search_;
  std::vector<id> reached_;
  std::size_t steps_ = 0;
};

} // namespace netrel::detail::measures
