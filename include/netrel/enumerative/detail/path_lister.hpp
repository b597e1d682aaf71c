// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/enumerative/detail/elements.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <vector>

namespace netrel::detail::enumerative {

/// Lists the simple paths from a source to a target that meet no other source or target. It takes
/// only steps from which a target is still within reach, so it never explores in vain.
class path_lister {
public:
  path_lister(const topology& graph, const query& ask)
      : forward_(graph, walk::forward), backward_(graph, walk::backward), targets_(ask.targets),
        limit_(std::min<std::size_t>(ask.max_hops.value_or(no_id), graph.node_count)),
        blocked_(graph.node_count) {
    for (const id source : ask.sources) {
      blocked_[source] = true;
      steps_.push_back({{source, no_id}, 0});
    }
    std::reverse(steps_.begin(), steps_.end());
  }

  /// Valid until the next call. Null after the last, or once `go_on`, which is asked before each
  /// search of the network, says no.
  [[nodiscard]] const numbered_set* next(std::predicate auto go_on) {
    while (!steps_.empty()) {
      const step taken = steps_.back();
      steps_.pop_back();
      back_up_to(taken.depth);
      path_.nodes.push_back(taken.along.node);
      blocked_[taken.along.node] = true;
      if (taken.depth > 0)
        path_.links.push_back(taken.along.link);
      if (std::ranges::binary_search(targets_, taken.along.node))
        return &path_;
      if (!offer_steps(go_on))
        break;
    }
    return nullptr;
  }

private:
  struct step {
    adjacency::arc along;
    id depth; ///< The nodes before it on the path.
  };

  void back_up_to(id depth) {
    for (id i = std::max(depth, id{1}); i < count(path_.nodes); ++i)
      blocked_[path_.nodes[i]] = false;
    path_.nodes.resize(depth);
    path_.links.resize(std::max(depth, id{1}) - 1);
  }

  bool offer_steps(std::predicate auto go_on) {
    const id depth = count(path_.nodes);
    const auto arcs = forward_[path_.nodes.back()];
    const auto is_open = [&](adjacency::arc out) { return !blocked_[out.node]; };
    // Past the source the way on is known to exist, so along a chain there is nothing to measure.
    const bool no_choice = depth > 1 && std::ranges::count_if(arcs, is_open) == 1;
    if (!no_choice) {
      if (!go_on())
        return false;
      measure_distances();
    }
    const id offered = count(steps_);
    for (const adjacency::arc out : arcs)
      if (is_open(out) && (no_choice || std::size_t{depth} + distance_[out.node] <= limit_))
        steps_.push_back({out, depth});
    std::reverse(steps_.begin() + offered, steps_.end()); // so that they are taken in link order
    return true;
  }

  void measure_distances() {
    distance_.assign(blocked_.size(), no_id);
    queue_.clear();
    const auto enter = [&](id v, id distance) {
      if (!blocked_[v] && distance_[v] == no_id) {
        distance_[v] = distance;
        queue_.push_back(v);
      }
    };
    for (const id target : targets_)
      enter(target, 0);
    for (std::size_t head = 0; head != queue_.size();) {
      const id v = queue_[head++];
      for (const adjacency::arc in : backward_[v])
        enter(in.node, distance_[v] + 1);
    }
  }

  adjacency forward_;
  adjacency backward_;
  std::vector<id> targets_;
  std::size_t limit_;
  std::vector<bool> blocked_; ///< The sources, and the nodes of the path.
  std::vector<step> steps_;
  numbered_set path_;
  std::vector<id> distance_;
  std::vector<id> queue_;
};

} // namespace netrel::detail::enumerative
