// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/spanning_forest.hpp>
#include <netrel/sampling/detail/search_root.hpp>
#include <netrel/sampling/detail/sweep_order.hpp>

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::sampling {

/// Keeps the random numbers of different uses apart.
enum purpose : word {
  single_states = 1,
  sliced_states,
  pilot_states,
  branches,
  node_positions,
  pattern_bits,
  tours,
  trial_tours,
  importance_states
};

/// A network laid out for drawing its states and searching them. A state lists the links, then the
/// nodes, then the shared risks.
class drawable_network {
public:
  /// `element` is down whenever `cause` is.
  struct dependence {
    id element;
    id cause;
  };

  drawable_network(const network<double>& net, id root)
      : forest_(spanning_forest(net.graph, root)), forward_(net.graph, walk::forward),
        row_(element_row::of(net.graph, net.groups)) {
    if (net.graph.has_directed_link())
      backward_.emplace(net.graph, walk::backward);
    sweeps_.emplace_back(arcs(walk::backward), forest_.order());
    if (backward_)
      sweeps_.emplace_back(forward_, forest_.order());
    for (const auto* chances : {&net.chances.links, &net.chances.nodes, &net.chances.groups})
      for (const probability<double>& chance : *chances)
        coins_.emplace_back(chance);
    std::vector<bool> can_fail(net.graph.node_count);
    for (id g = 0; g < count(net.groups); ++g) {
      const id cause = row_.group(g);
      for (const id l : net.groups[g].links)
        dependences_.push_back({l, cause});
      for (const id v : net.groups[g].nodes) {
        dependences_.push_back({node_element(v), cause});
        can_fail[v] = true;
      }
    }
    for (id l = 0; l < row_.links; ++l)
      for (const id end : {net.graph.links[l].from, net.graph.links[l].to})
        if (can_fail[end] || net.chances.nodes[end].q > 0)
          dependences_.push_back({l, node_element(end)});
  }

  [[nodiscard]] const std::vector<coin>& coins() const noexcept { return coins_; }

  /// Applied in order, these take a link down with its ends and groups, so that a search need look
  /// only at links, and at the nodes where it starts.
  [[nodiscard]] const std::vector<dependence>& dependences() const noexcept { return dependences_; }

  [[nodiscard]] const breadth_first_search& forest() const noexcept { return forest_; }
  [[nodiscard]] id root() const noexcept { return forest_.order().front(); }
  [[nodiscard]] id node_element(id node) const noexcept { return row_.node(node); }
  [[nodiscard]] id node_count() const noexcept { return forward_.node_count(); }
  [[nodiscard]] bool is_directed() const noexcept { return backward_.has_value(); }

  [[nodiscard]] const adjacency& arcs(walk way) const noexcept {
    return way == walk::backward && backward_ ? *backward_ : forward_;
  }

  /// The arcs into each node, for a search that walks `way`.
  [[nodiscard]] const sweep_order& sweeps(walk way) const noexcept {
    return way == walk::backward ? sweeps_.back() : sweeps_.front();
  }

private:
  breadth_first_search forest_;
  adjacency forward_;
  std::optional<adjacency> backward_;
  std::vector<sweep_order> sweeps_;
  element_row row_;
  std::vector<coin> coins_;
  std::vector<dependence> dependences_;
};

/// A question holds if a few searches each find its targets (one of them, for `reach_any`). Calls
/// `search(sources, way)` for each until one returns false, and tells whether none did.
bool every_search(const query& ask, bool directed,
                  std::predicate<std::span<const id>, walk> auto search) {
  if (ask.kind != goal::connect)
    return search(std::span(ask.sources), walk::forward);
  const std::span<const id> terminals = ask.targets;
  if (!ask.max_hops) // then paths join up at any one terminal
    return search(terminals.first(1), walk::forward) &&
           (!directed || search(terminals.first(1), walk::backward));
  for (std::size_t i = 0; i < terminals.size(); ++i)
    if (!search(terminals.subspan(i, 1), walk::forward))
      return false;
  return true;
}

} // namespace netrel::detail::sampling
