// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/detail/marks.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/sampling/detail/connectivity.hpp>
#include <netrel/sampling/detail/drawable_network.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

// The searches of Saafin's ALG1 and ALG2 (sections 3.3 and 3.4), step for step. They are there to
// be compared with the thesis, so nothing here takes a short cut that it does not.
namespace netrel::detail::sampling {

/// Each node's arcs in the order of a row of the connection matrix: by the node that they lead to.
class matrix_rows {
public:
  explicit matrix_rows(const adjacency& arcs) {
    for (id node = 0; node < arcs.node_count(); ++node) {
      const auto row = arcs_.insert(arcs_.end(), arcs[node].begin(), arcs[node].end());
      std::sort(row, arcs_.end(),
                [](adjacency::arc a, adjacency::arc b) { return a.node < b.node; });
      starts_.push_back(arcs_.size());
    }
  }

  [[nodiscard]] std::span<const adjacency::arc> operator[](id node) const noexcept {
    return {arcs_.data() + starts_[node], starts_[node + 1] - starts_[node]};
  }

private:
  std::vector<std::size_t> starts_{0};
  std::vector<adjacency::arc> arcs_;
};

/// What both searches need: the matrix, either way round, and the terminals.
class terminal_network {
public:
  /// Keeps references to both.
  terminal_network(const drawable_network& net, const query& ask)
      : net_(&net), ask_(&ask), forward_(net.arcs(walk::forward)), is_target_(net.node_count()) {
    if (net.is_directed())
      backward_.emplace(net.arcs(walk::backward));
    for (const id target : ask.targets)
      is_target_.insert(target);
  }

  [[nodiscard]] const matrix_rows& rows(walk way) const noexcept {
    return way == walk::backward && backward_ ? *backward_ : forward_;
  }

  [[nodiscard]] bool works(const single_state& up, id node) const noexcept {
    return up[net_->node_element(node)] != 0;
  }

  /// A predicate for one search, to be told of each node once. It holds at the last target needed.
  [[nodiscard]] auto target_counter() const noexcept {
    std::size_t missing = ask_->kind == goal::reach_any ? 1 : ask_->targets.size();
    return [this, missing](id node) mutable { return is_target_.contains(node) && --missing == 0; };
  }

  [[nodiscard]] const query& ask() const noexcept { return *ask_; }
  [[nodiscard]] bool is_directed() const noexcept { return backward_.has_value(); }

private:
  const drawable_network* net_;
  const query* ask_;
  matrix_rows forward_;
  std::optional<matrix_rows> backward_;
  marks is_target_;
};

/// ALG1: one depth-first search from the first terminal, which ends at the last that it meets.
class depth_first_test {
public:
  depth_first_test(const drawable_network& net, const problem<double>& given,
                   const budget& /*limits*/)
      : net_(net, given.ask), visited_(net.node_count()) {}

  bool operator()(const single_state& up) {
    return every_search(net_.ask(), net_.is_directed(), [&](std::span<const id> sources, walk way) {
      return search(up, sources, way, net_.target_counter());
    });
  }

  /// Goes on to the first neighbour not yet visited, and backtracks where there is none, until a
  /// node `is_last`. Tells whether one was.
  bool search(const single_state& up, std::span<const id> sources, walk way,
              std::predicate<id> auto is_last) {
    const matrix_rows& rows = net_.rows(way);
    visited_.clear();
    untried_.clear();
    const auto visit = [&](id node) {
      if (!visited_.insert(node))
        return false;
      untried_.push_back(rows[node]);
      return is_last(node);
    };
    for (const id source : sources) {
      if (net_.works(up, source) && visit(source))
        return true;
      while (!untried_.empty()) {
        std::span<const adjacency::arc>& arcs = untried_.back();
        if (arcs.empty()) {
          untried_.pop_back();
          continue;
        }
        const adjacency::arc out = arcs.front();
        arcs = arcs.subspan(1);
        if (up[out.link] != 0 && visit(out.node))
          return true;
      }
    }
    return false;
  }

private:
  terminal_network net_;
  marks visited_;
  std::vector<std::span<const adjacency::arc>> untried_; // for each node of the present path
};

/// ALG2: a fresh breadth-first search from each terminal to the next, in the order of the nodes.
class breadth_first_test {
public:
  breadth_first_test(const drawable_network& net, const problem<double>& given,
                     const budget& limits)
      : net_(net, given.ask), search_(net.node_count()), pace_(limits) {}

  bool operator()(const single_state& up) {
    const query& ask = net_.ask();
    const std::span<const id> terminals = ask.targets;
    if (ask.kind != goal::connect || ask.max_hops || terminals.size() == 1)
      return every_search(ask, net_.is_directed(), [&](std::span<const id> sources, walk way) {
        return search(up, sources, way, net_.target_counter());
      });
    // One-way links need a round trip.
    const std::size_t legs = terminals.size() - (net_.is_directed() ? 0 : 1);
    for (std::size_t leg = 0; leg < legs; ++leg) {
      const id next = terminals[(leg + 1) % terminals.size()];
      if (!search(up, terminals.subspan(leg, 1), walk::forward, [=](id v) { return v == next; }))
        return false;
    }
    return true;
  }

  /// The nodes that the last search reached, in order.
  [[nodiscard]] std::span<const id> reached() const noexcept { return search_.order(); }

private:
  bool search(const single_state& up, std::span<const id> sources, walk way,
              std::predicate<id> auto is_last) {
    pace_.require("sampling");
    search_.clear();
    for (const id source : sources)
      if (net_.works(up, source) && search_.start_at(source) && is_last(source))
        return true;
    const auto is_up = [&](adjacency::arc out) { return up[out.link] != 0; };
    return search_.run_until(net_.rows(way), is_up, is_last, net_.ask().max_hops.value_or(no_id)) !=
           no_id;
  }

  terminal_network net_;
  breadth_first_search search_;
  detail::pacer pace_;
};

} // namespace netrel::detail::sampling
