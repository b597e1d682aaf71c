// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/id_map.hpp>
#include <netrel/core/detail/marks.hpp>
#include <netrel/sampling/detail/drawable_network.hpp>
#include <netrel/sampling/detail/stopping.hpp>

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

// Three ways to tell whether a question holds in one state.
namespace netrel::detail::sampling {

/// Non-zero for each element that works.
using single_state = std::vector<std::uint8_t>;

/// Searches one state, and stops as soon as enough of the wanted nodes are found.
class state_search {
public:
  state_search(const drawable_network& net, const budget& limits)
      : net_(&net), pace_(limits), seen_(net.node_count()), wanted_(net.node_count()),
        pending_(net.node_count()) {}

  void look_for(std::span<const id> nodes, bool all) {
    wanted_.clear();
    for (const id node : nodes)
      wanted_.insert(node);
    enough_ = all ? nodes.size() : 1;
  }

  bool depth_first(const single_state& up, std::span<const id> sources, walk way) {
    start(up, sources);
    while (missing_ > 0 && size_ > 0)
      leave(pending_[--size_], up, way);
    return missing_ <= 0;
  }

  bool breadth_first(const single_state& up, std::span<const id> sources, walk way,
                     std::size_t hops) {
    start(up, sources);
    for (std::size_t head = 0; hops > 0 && missing_ > 0 && head < size_; --hops)
      for (const std::size_t level_end = size_; missing_ > 0 && head < level_end; ++head)
        leave(pending_[head], up, way);
    pace_.spend(size_);
    return missing_ <= 0;
  }

private:
  void start(const single_state& up, std::span<const id> sources) {
    seen_.clear();
    size_ = 0;
    missing_ = static_cast<std::ptrdiff_t>(enough_);
    for (const id source : sources)
      if (up[net_->node_element(source)] != 0)
        reach(source);
  }

  void leave(id node, const single_state& up, walk way) {
    for (const adjacency::arc out : net_->arcs(way)[node])
      if (up[out.link] != 0)
        reach(out.node);
  }

  void reach(id node) {
    if (!seen_.insert(node))
      return;
    pending_[size_++] = node;
    missing_ -= wanted_.contains(node) ? 1 : 0;
  }

  const drawable_network* net_;
  pacer pace_;
  marks seen_;
  marks wanted_;
  std::vector<id> pending_;
  std::size_t size_ = 0;
  std::size_t enough_ = 0;
  std::ptrdiff_t missing_ = 0;
};

/// ALG1: one depth-first search, which ends at the last terminal.
class depth_first_test {
public:
  depth_first_test(const drawable_network& net, const problem<double>& given, const budget& limits)
      : search_(net, limits), ask_(&given.ask), directed_(net.is_directed()) {
    search_.look_for(ask_->targets, ask_->kind != goal::reach_any);
  }

  bool operator()(const single_state& up) {
    return every_search(*ask_, directed_, [&](std::span<const id> sources, walk way) {
      return search_.depth_first(up, sources, way);
    });
  }

private:
  state_search search_;
  const query* ask_;
  bool directed_;
};

/// `nodes` in the order that a walk around the forest meets them, which keeps each near the next.
[[nodiscard]] inline std::vector<id>
in_preorder(std::vector<id> nodes, const spanning_forest& forest, const topology& graph) {
  const auto parent = [&](id v) { // the roots hang from one more node
    return forest.parent_link[v] == no_id ? graph.node_count
                                          : graph.links[forest.parent_link[v]].other(v);
  };
  std::vector<id> size(graph.node_count + 1, 1);
  std::for_each(forest.order.rbegin(), forest.order.rend(),
                [&](id v) { size[parent(v)] += size[v]; });
  std::vector<id> place(graph.node_count + 1);
  std::vector<id> taken(graph.node_count + 1, 1);
  for (const id v : forest.order) {
    place[v] = place[parent(v)] + taken[parent(v)];
    taken[parent(v)] += size[v];
  }
  std::ranges::sort(nodes, [&](id a, id b) { return place[a] < place[b]; });
  return nodes;
}

/// ALG2: a breadth-first search from each terminal to the next.
class breadth_first_test {
public:
  breadth_first_test(const drawable_network& net, const problem<double>& given,
                     const budget& limits)
      : search_(net, limits), ask_(&given.ask), directed_(net.is_directed()),
        tour_(in_preorder(ask_->targets, net.forest(), given.net.graph)) {
    search_.look_for(ask_->targets, ask_->kind != goal::reach_any);
  }

  bool operator()(const single_state& up) {
    const auto finds = [&](std::span<const id> sources, walk way) {
      return search_.breadth_first(up, sources, way, ask_->max_hops.value_or(no_id));
    };
    const std::span<const id> terminals = tour_;
    if (ask_->kind != goal::connect || ask_->max_hops || terminals.size() == 1)
      return every_search(*ask_, directed_, finds);
    const std::size_t legs = terminals.size() - (directed_ ? 0 : 1); // one-way links need a tour
    for (std::size_t leg = 0; leg < legs; ++leg) {
      search_.look_for(terminals.subspan((leg + 1) % terminals.size(), 1), true);
      if (!finds(terminals.subspan(leg, 1), walk::forward))
        return false;
    }
    return true;
  }

private:
  state_search search_;
  const query* ask_;
  bool directed_;
  std::vector<id> tour_;
};

/// MAP: failed links cut a spanning forest into components, which the other links then merge.
class merging_test {
public:
  merging_test(const drawable_network& net, const problem<double>& given, const budget& /*limits*/)
      : net_(&net), given_(&given), component_(net.node_count()), ranks_(net.node_count()),
        parents_(net.node_count()), has_source_(net.node_count()) {
    const std::vector<link>& links = given.net.graph.links;
    const std::vector<id>& in_forest = net.forest().parent_link;
    for (id l = 0; l < count(links); ++l)
      if (in_forest[links[l].from] != l && in_forest[links[l].to] != l)
        chords_.push_back(l);
  }

  bool operator()(const single_state& up) {
    const std::vector<link>& links = given_->net.graph.links;
    boost::disjoint_sets merged(id_map(ranks_), id_map(parents_));
    id components = 0;
    for (const id node : net_->forest().order) {
      const id l = net_->forest().parent_link[node];
      const bool attached = l != no_id && up[l] != 0;
      component_[node] = attached ? component_[links[l].other(node)] : components;
      if (!attached)
        merged.make_set(components++);
    }
    for (std::size_t i = 0; components > 1 && i < chords_.size(); ++i) {
      if (up[chords_[i]] == 0)
        continue;
      const id a = merged.find_set(component_[links[chords_[i]].from]);
      const id b = merged.find_set(component_[links[chords_[i]].to]);
      if (a != b) {
        merged.link(a, b);
        --components;
      }
    }
    const query& ask = given_->ask;
    return every_search(ask, false, [&](std::span<const id> sources, walk) {
      has_source_.clear();
      for (const id source : sources)
        if (up[net_->node_element(source)] != 0)
          has_source_.insert(merged.find_set(component_[source]));
      const auto found = [&](id v) { return has_source_.contains(merged.find_set(component_[v])); };
      return ask.kind == goal::reach_any ? std::ranges::any_of(ask.targets, found)
                                         : std::ranges::all_of(ask.targets, found);
    });
  }

private:
  const drawable_network* net_;
  const problem<double>* given_;
  std::vector<id> chords_;
  std::vector<id> component_;
  std::vector<id> ranks_;
  std::vector<id> parents_;
  marks has_source_;
};

} // namespace netrel::detail::sampling
