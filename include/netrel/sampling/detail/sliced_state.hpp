// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/work_meter.hpp>
#include <netrel/sampling/detail/draw_kernel.hpp>
#include <netrel/sampling/detail/drawable_network.hpp>
#include <netrel/sampling/detail/lanes.hpp>
#include <netrel/sampling/detail/spread_kernel.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

// 512 states of a network at once: how they are drawn, and how they are searched.
namespace netrel::detail::sampling {

/// One thread's room for a block of states, which serves any network that is no larger.
class sliced_state {
public:
  sliced_state(const budget& limits, instruction_set instructions)
      : pace_(limits), instructions_(instructions) {}

  [[nodiscard]] static std::size_t bytes(const drawable_network& net) noexcept {
    return sizeof(lanes) * (net.coins().size() + 3 * std::size_t{net.node_count()});
  }

  [[nodiscard]] static std::size_t bytes(const network<double>& net) noexcept {
    return sizeof(lanes) *
           (element_row::of(net.graph, net.groups).size() + 3 * std::size_t{net.graph.node_count});
  }

  /// Turns to `net`, and returns the room for its elements and `extra` more, for a kernel to fill.
  [[nodiscard]] std::span<lanes> elements_of(const drawable_network& net, std::size_t extra = 0) {
    net_ = &net;
    up_.resize(std::max(up_.size(), net.coins().size() + extra));
    return up_;
  }

  /// The nodes and arcs that its searches have visited.
  [[nodiscard]] std::uint64_t steps() const noexcept { return pace_.spent(); }

  /// Draws the samples from 512 `block` on. Networks with different `part`s are independent.
  void draw(const drawable_network& net, const threefry& generator, word block, word part = 0) {
    run_with(instructions_, draw_kernel{net, generator, block, part, elements_of(net)});
  }

  /// Searches from `sources` for the targets of `ask`, for the sake of `reached`.
  void search(const query& ask, std::span<const id> sources, walk way) {
    lanes found;
    search(ask, sources, way, found);
  }

  /// By node, after a search without a hop limit. It is complete for the targets of a question
  /// that needs them all.
  [[nodiscard]] const std::vector<lanes>& reached() const noexcept { return reached_; }

  /// By node, the lanes in which the sources of `ask` reach it. It is complete for the targets.
  [[nodiscard]] const std::vector<lanes>& spread(const query& ask) {
    spare_.clear();
    search(ask, ask.sources, walk::forward);
    for (std::size_t v = 0; v < spare_.size(); ++v) // either may have had the last sweep
      reached_[v] |= spare_[v];
    return reached_;
  }

  /// Clears the lanes of `working` in which `ask` does not hold.
  void require(const query& ask, lanes& working) {
    if (limits_diameter(ask, net_->is_directed())) {
      require_diameter(ask, working);
      return;
    }
    every_search(ask, net_->is_directed(), [&](std::span<const id> sources, walk way) {
      lanes found;
      search(ask, sources, way, found);
      working &= found;
      return working.words != lanes{}.words;
    });
  }

private:
  /// Only a terminal that lies over half of the limit from the root needs a search of its own.
  void require_diameter(const query& ask, lanes& working) {
    halfway_.sources.assign(1, net_->root());
    halfway_.targets = ask.targets;
    halfway_.max_hops = ask.max_hops.value_or(0) / 2;
    within_half_ = spread(halfway_);
    for (const id& terminal : ask.targets)
      if (working.has_more_than(within_half_[terminal])) {
        lanes found;
        search(ask, std::span(&terminal, 1), walk::forward, found);
        working &= found;
      }
  }

  /// `found` gets the lanes in which it finds the targets.
  void search(const query& ask, std::span<const id> sources, walk way, lanes& found) {
    reached_.assign(net_->node_count(), lanes{});
    for (const id source : sources)
      reached_[source] = up_[net_->node_element(source)];
    if (ask.max_hops)
      spare_.resize(reached_.size());
    run_with(instructions_,
             spread_kernel{net_->sweeps(way), ask, up_, reached_, spare_, pace_, found});
  }

  const drawable_network* net_ = nullptr;
  work_meter pace_;
  instruction_set instructions_;
  std::vector<lanes> up_;
  std::vector<lanes> reached_;
  std::vector<lanes> spare_;
  query halfway_{.kind = goal::reach_all};
  std::vector<lanes> within_half_; ///< By node.
};

} // namespace netrel::detail::sampling
