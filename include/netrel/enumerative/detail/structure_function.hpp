// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/problem.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace netrel::detail::enumerative {

/// Tells whether the question holds as elements go down and come up again. At first the only ones
/// down are those that never work. It refers to the problem that it is made from.
class structure_function {
public:
  template <Scalar T>
  explicit structure_function(const problem<T>& whole)
      : ask_(&whole.ask), groups_(&whole.net.groups), forward_(whole.net.graph, walk::forward),
        backward_(whole.net.graph, walk::backward), row_(element_row::of(whole.net.chances)),
        directed_(whole.net.graph.has_directed_link()), faults_(row_.group(0)),
        search_(whole.net.graph.node_count) {
    id element = 0;
    const auto& [links, nodes, groups] = whole.net.chances;
    for (const std::vector<probability<T>>* chances : {&links, &nodes, &groups})
      for (const probability<T>& chance : *chances) {
        if (chance.p == T(0))
          change(element, false);
        ++element;
      }
  }

  /// Takes down an element that is up, or brings up one that is down.
  void change(id element, bool up) noexcept {
    const int faults = up ? -1 : 1;
    if (!row_.is_group(element)) {
      faults_[element] += faults;
      return;
    }
    const risk_group& group = (*groups_)[element - row_.group(0)];
    for (const id i : group.links)
      faults_[i] += faults;
    for (const id v : group.nodes)
      faults_[row_.node(v)] += faults;
  }

  void change(std::span<const id> elements, bool up) noexcept {
    for (const id element : elements)
      change(element, up);
  }

  [[nodiscard]] bool holds() {
    if (ask_->kind != goal::connect)
      return reaches_targets(forward_, ask_->sources);
    const std::span<const id> terminals = ask_->targets;
    if (!ask_->max_hops)
      return reaches_targets(forward_, terminals.first(1)) &&
             (!directed_ || reaches_targets(backward_, terminals.first(1)));
    return std::ranges::all_of(terminals, [&](const id& v) {
      return reaches_targets(forward_, {&v, 1});
    });
  }

  /// About how many steps `holds` takes.
  [[nodiscard]] std::size_t cost() const noexcept {
    return faults_.size() *
           (ask_->kind == goal::connect && ask_->max_hops ? count(ask_->targets) : 1);
  }

private:
  bool reaches_targets(const adjacency& arcs, std::span<const id> sources) {
    const int* const link_faults = faults_.data();
    const int* const node_faults = link_faults + row_.links;
    search_.clear();
    for (const id v : sources)
      if (node_faults[v] == 0)
        search_.start_at(v);
    search_.run(
        arcs,
        [&](adjacency::arc out) {
          return link_faults[out.link] == 0 && node_faults[out.node] == 0;
        },
        ask_->max_hops.value_or(no_id));
    const auto is_reached = [&](id v) { return search_.has_reached(v); };
    return ask_->kind == goal::reach_any ? std::ranges::any_of(ask_->targets, is_reached)
                                         : std::ranges::all_of(ask_->targets, is_reached);
  }

  const query* ask_;
  const std::vector<risk_group>* groups_;
  adjacency forward_;
  adjacency backward_;
  element_row row_;
  bool directed_;
  std::vector<int> faults_; ///< For each link and node, how many reasons it has to be down.
  breadth_first_search search_;
};

} // namespace netrel::detail::enumerative
