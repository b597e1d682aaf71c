// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/id_map.hpp>
#include <netrel/core/detail/marks.hpp>
#include <netrel/sampling/detail/drawable_network.hpp>

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

// One state of a network, and MAP's way to tell whether a question holds in it.
namespace netrel::detail::sampling {

/// Non-zero for each element that works.
using single_state = std::vector<std::uint8_t>;

/// MAP: failed links cut a spanning forest into components, which the other links then merge.
class merging_test {
public:
  merging_test(const drawable_network& net, const problem<double>& given, const budget& /*limits*/)
      : net_(&net), given_(&given), component_(net.node_count()), ranks_(net.node_count()),
        parents_(net.node_count()), has_source_(net.node_count()) {
    const std::vector<link>& links = given.net.graph.links;
    for (id l = 0; l < count(links); ++l)
      if (!is_branch(net.forest(), given.net.graph, l))
        chords_.push_back(l);
  }

  bool operator()(const single_state& up) {
    const std::vector<link>& links = given_->net.graph.links;
    boost::disjoint_sets merged(id_map(ranks_), id_map(parents_));
    id components = 0;
    for (const id node : net_->forest().order()) {
      const id l = net_->forest().parent_link(node);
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
