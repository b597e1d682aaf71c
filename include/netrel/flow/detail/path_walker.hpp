// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/budget.hpp>
#include <netrel/flow/amounts.hpp>

#include <concepts>
#include <cstddef>
#include <string>
#include <vector>

namespace netrel::detail::flow {

/// The elements of a path in order: a node, then a link and a node for each hop.
using element_path = std::vector<id>;

/// Visits the simple paths from any source to any sink. A node from which no path was found stays
/// blocked until one of its successors is freed (Johnson, 1975), so no dead end is searched twice
/// and the time between two paths is linear.
class path_walker {
public:
  path_walker(const topology& graph, const query& ask)
      : graph_(&graph), ask_(&ask), out_(graph, walk::forward), in_(graph, walk::backward),
        is_sink_(graph.node_count) {
    for (const id node : ask.targets)
      is_sink_[node] = true;
  }

  /// Says why it ended: `work_limit` if there are more than `max_paths`.
  stop_reason run(const budget& limits, std::size_t max_paths,
                  std::invocable<const element_path&> auto visit) {
    std::size_t paths = 0;
    std::size_t steps = 0;
    for (const id source : ask_->sources) {
      marks_.assign(graph_->node_count, mark::open);
      for (id node = source; node != no_id; node = advance()) {
        enter(node);
        if (is_sink_[node]) {
          if (paths++ == max_paths)
            return stop_reason::work_limit;
          visit(path_);
        }
        if (++steps % 8192 == 0)
          if (const auto reason = limits.exhausted())
            return *reason;
      }
    }
    return stop_reason::finished;
  }

private:
  enum class mark : unsigned char { open, on_path, blocked };
  struct frame {
    id node;
    id next;
    bool led_to_sink;
  };

  void enter(id node) {
    marks_[node] = mark::on_path;
    path_.push_back(node_element(*graph_, node));
    const bool is_last_sink = is_sink_[node] && ask_->targets.size() == 1;
    stack_.push_back({node, is_last_sink ? count(out_[node]) : 0, is_sink_[node]});
  }

  /// Backs up as far as it must, and takes a link. Returns the node it leads to, or `no_id`.
  id advance() {
    while (!stack_.empty()) {
      frame& top = stack_.back();
      for (const auto arcs = out_[top.node]; top.next < arcs.size();)
        if (const adjacency::arc arc = arcs[top.next++]; marks_[arc.node] == mark::open) {
          path_.push_back(arc.link);
          return arc.node;
        }
      const frame left = top;
      stack_.pop_back();
      path_.resize(stack_.empty() ? 0 : path_.size() - 2);
      marks_[left.node] = mark::blocked;
      if (left.led_to_sink) {
        release(left.node);
        if (!stack_.empty())
          stack_.back().led_to_sink = true;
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

  const topology* graph_;
  const query* ask_;
  adjacency out_;
  adjacency in_;
  std::vector<bool> is_sink_;
  std::vector<mark> marks_;
  std::vector<frame> stack_;
  std::vector<id> released_;
  element_path path_;
};

/// Visits every path, or throws `limit_error` in the name of `task`.
void for_every_path(const topology& graph, const query& ask, const budget& limits,
                    std::size_t max_paths, const char* task,
                    std::invocable<const element_path&> auto visit) {
  const stop_reason ended = path_walker(graph, ask).run(limits, max_paths, visit);
  if (ended == stop_reason::work_limit)
    throw limit_error(std::string(task) + " needs every path, and there are more than " +
                      std::to_string(max_paths));
  if (ended != stop_reason::finished)
    throw limits.stopped(task, ended);
}

/// The chance that all of a path works. `chances` are by element.
template <Scalar T>
[[nodiscard]] probability<T> path_chance(const element_path& path,
                                         const std::vector<probability<T>>& chances) {
  probability<T> all;
  for (const id element : path)
    all = both(all, chances[element]);
  return all;
}

} // namespace netrel::detail::flow
