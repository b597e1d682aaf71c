// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/detail/element_row.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::detail {

/// The elements of a path in order, numbered in one row: a node, then a link and a node each hop.
using element_path = std::vector<id>;

/// Whether a path may pass through sources and targets. Minimal paths do not; a flow may.
enum class path_kind { minimal, any };

/// Lists the simple paths from a source to a target, depth first and in link order.
///
/// A node from which no path was found stays blocked until one of its successors is freed (Johnson,
/// 1975), so the time between two paths is linear. That rule does not hold under a hop limit, where
/// a search at each fork finds the steps from which a target is still near enough.
class simple_paths {
public:
  simple_paths(const topology& graph, query ask, path_kind kind)
      : row_(element_row::of(graph)), ask_(std::move(ask)), kind_(kind), out_(graph, walk::forward),
        in_(graph, walk::backward), is_target_(graph.node_count),
        to_targets_(ask_.max_hops ? graph.node_count : 0), is_detour_(graph.links.size()) {
    for (const id node : ask_.targets)
      is_target_[node] = true;
  }

  /// Valid until the next call. Null after the last, or once `go_on`, which is asked before each
  /// stretch of linear work, says no.
  [[nodiscard]] const element_path* next(std::predicate auto go_on) {
    if (!go_on())
      return nullptr;
    for (;;) {
      id node = advance();
      if (node == no_id) {
        if (sources_taken_ == ask_.sources.size() || !go_on())
          return nullptr;
        node = next_source();
      }
      enter(node);
      if (ask_.max_hops && stack_.back().next < out_[node].size() && !find_detours(node, go_on))
        return nullptr;
      if (is_target_[node])
        return &path_;
    }
  }

private:
  enum class mark : unsigned char { open, on_path, blocked };

  struct frame {
    id node;
    id next; ///< The arc to try.
    bool led_to_target;
  };

  id next_source() {
    marks_.assign(out_.node_count(), mark::open);
    if (kind_ == path_kind::minimal)
      for (const id source : ask_.sources)
        marks_[source] = mark::on_path;
    return ask_.sources[sources_taken_++];
  }

  void enter(id node) {
    marks_[node] = mark::on_path;
    path_.push_back(row_.node(node));
    const bool ends = is_target_[node] && (kind_ == path_kind::minimal || ask_.targets.size() == 1);
    stack_.push_back({node, ends ? count(out_[node]) : 0, is_target_[node]});
  }

  /// Marks the links from `node`, the end of the path, that leave no target within the hop limit.
  bool find_detours(id node, std::predicate auto& go_on) {
    const auto is_open = [&](adjacency::arc arc) { return marks_[arc.node] == mark::open; };
    // Past the source a way on is known to exist, so along a chain there is nothing to measure.
    const bool no_choice =
        stack_.size() > 1 && !is_target_[node] && std::ranges::count_if(out_[node], is_open) == 1;
    if (!no_choice) {
      if (!go_on())
        return false;
      to_targets_.clear();
      for (const id target : ask_.targets)
        if (marks_[target] == mark::open)
          to_targets_.start_at(target);
      to_targets_.run(in_, is_open);
    }
    for (const adjacency::arc arc : out_[node])
      if (is_open(arc))
        is_detour_[arc.link] =
            !no_choice && (!to_targets_.has_reached(arc.node) ||
                           stack_.size() + to_targets_.hops(arc.node) > ask_.max_hops);
    return true;
  }

  /// Backs up as far as it must, and takes a link. Returns the node it leads to, or `no_id`.
  id advance() {
    while (!stack_.empty()) {
      frame& top = stack_.back();
      for (const auto arcs = out_[top.node]; top.next < arcs.size();) {
        const adjacency::arc arc = arcs[top.next++];
        if (marks_[arc.node] == mark::open && !is_detour_[arc.link]) {
          path_.push_back(arc.link);
          return arc.node;
        }
      }
      const frame left = top;
      stack_.pop_back();
      path_.resize(stack_.empty() ? 0 : path_.size() - 2);
      marks_[left.node] = mark::blocked;
      if (left.led_to_target) {
        release(left.node);
        if (!stack_.empty())
          stack_.back().led_to_target = true;
      }
    }
    return no_id;
  }

  void release(id node) {
    marks_[node] = mark::open;
    for (released_.push_back(node); !released_.empty();) {
      const id freed = released_.back();
      released_.pop_back();
      for (const adjacency::arc arc : in_[freed])
        if (marks_[arc.node] == mark::blocked) {
          marks_[arc.node] = mark::open;
          released_.push_back(arc.node);
        }
    }
  }

  element_row row_;
  query ask_;
  path_kind kind_;
  adjacency out_;
  adjacency in_;
  std::vector<bool> is_target_;
  breadth_first_search to_targets_;
  std::vector<bool> is_detour_;
  std::size_t sources_taken_ = 0;
  std::vector<mark> marks_;
  std::vector<frame> stack_;
  std::vector<id> released_;
  element_path path_;
};

} // namespace netrel::detail
