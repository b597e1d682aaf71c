// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/max_flow.hpp>
#include <netrel/measures/detail/search.hpp>
#include <netrel/measures/detail/state.hpp>

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::measures {

/// A flow solver on the surviving arcs, which can name its links in the network's terms.
template <FlowCapacity C>
struct arc_flows {
  arc_flows(joined_arcs links, node_capacities nodes)
      : joined(std::move(links)), solver(joined.graph, nodes) {}

  [[nodiscard]] element_cut cut() const {
    element_cut found = solver.min_cut();
    for (id& i : found.links)
      i = link_of(joined.arc[i]);
    return found;
  }

  joined_arcs joined;
  max_flow<C> solver;
  bool only_links_limit = true; ///< Every link has a limit, and no node has.
};

/// Nothing if it is unlimited.
template <Scalar T>
[[nodiscard]] std::optional<T> capacity_of(const figures<T>& elements, id i, bool from_delay) {
  if (const std::optional<T>& given = elements.capacity[i]) {
    if constexpr (std::numeric_limits<T>::has_infinity)
      if (*given == std::numeric_limits<T>::infinity())
        return std::nullopt;
    return given;
  }
  if (from_delay && elements.delay[i] > T(0))
    return T(T(1) / elements.delay[i]);
  return std::nullopt;
}

template <Scalar T>
[[nodiscard]] arc_flows<T> throughput_problem(const state<T>& net) {
  const auto of_arc = [&](id arc) { return capacity_of(net.arcs, arc, true); };
  const auto of_node = [&](id v) { return capacity_of(net.nodes, v, !net.link_capacities_given); };
  bool nodes_limit = false;
  for (id v = 0; v < net.node_count() && !nodes_limit; ++v)
    nodes_limit = of_node(v).has_value();

  arc_flows<T> flows(join_arcs(net, [&](id i) { return of_arc(2 * i) == of_arc(2 * i + 1); }),
                     nodes_limit ? node_capacities::yes : node_capacities::no);
  flows.only_links_limit = !nodes_limit;
  for (id i = 0; i < count(flows.joined.arc); ++i) {
    std::optional<T> capacity = of_arc(flows.joined.arc[i]);
    flows.only_links_limit = flows.only_links_limit && capacity.has_value();
    flows.solver.set_link_capacity(i, std::move(capacity));
  }
  for (id v = 0; nodes_limit && v < net.node_count(); ++v)
    flows.solver.set_node_capacity(v, of_node(v));
  return flows;
}

enum class independence { links, nodes };

/// Counts independent paths as a flow of one unit a path.
class path_counter {
public:
  path_counter(joined_arcs links, independence kind)
      : flows_(std::move(links),
               kind == independence::nodes ? node_capacities::yes : node_capacities::no),
        kind_(kind) {
    if (kind == independence::nodes)
      for (id v = 0; v < flows_.joined.graph.node_count; ++v)
        flows_.solver.set_node_capacity(v, 1);
    else
      for (id i = 0; i < count(flows_.joined.arc); ++i)
        flows_.solver.set_link_capacity(i, 1);
  }

  /// The two nodes must differ.
  id solve(id source, id sink) {
    if (kind_ == independence::nodes)
      free_ends(source, sink);
    ends_ = {source, sink};
    return static_cast<id>(*flows_.solver.solve(source, sink));
  }

  /// The paths of the last solve, shortest first.
  [[nodiscard]] std::vector<flat_path> paths() const {
    std::vector<step> steps = steps_taken();
    const auto leaving = [&](id node) { // the next unused step
      auto at = std::partition_point(steps.begin(), steps.end(),
                                     [&](const step& s) { return s.from < node; });
      while (at != steps.end() && at->from == node && at->used)
        ++at;
      return at != steps.end() && at->from == node ? &*at : nullptr;
    };
    std::vector<flat_path> found;
    std::vector<bool> on_path(flows_.joined.graph.node_count);
    while (leaving(ends_.first) != nullptr) {
      flat_path& path = found.emplace_back(flat_path{{ends_.first}, {}});
      while (path.nodes.back() != ends_.second) {
        step& next = *leaving(path.nodes.back());
        next.used = true;
        path.links.push_back(next.link);
        while (on_path[next.to]) { // the flow went round a circuit: drop it
          on_path[path.nodes.back()] = false;
          path.nodes.pop_back();
          path.links.pop_back();
        }
        path.nodes.push_back(next.to);
        on_path[next.to] = true;
      }
      for (const id node : path.nodes)
        on_path[node] = false;
    }
    std::stable_sort(found.begin(), found.end(), [](const flat_path& a, const flat_path& b) {
      return a.links.size() < b.links.size();
    });
    return found;
  }

  [[nodiscard]] element_cut cut() const { return flows_.cut(); }
  [[nodiscard]] arc_flows<long>& problem() noexcept { return flows_; }

private:
  struct step {
    id from;
    id to;
    id link;
    bool used = false;
  };

  /// Only inner nodes and the links that join the two ends directly are limited, so that the cut
  /// is made of nodes wherever it can be.
  void free_ends(id source, id sink) {
    if (ends_.first != no_id)
      for (const id node : {ends_.first, ends_.second})
        flows_.solver.set_node_capacity(node, 1);
    for (const id i : std::exchange(direct_links_, {}))
      flows_.solver.set_link_capacity(i, std::nullopt);
    for (const id node : {source, sink})
      flows_.solver.set_node_capacity(node, std::nullopt);
    const std::vector<link>& links = flows_.joined.graph.links;
    for (id i = 0; i < count(links); ++i)
      if (std::minmax(links[i].from, links[i].to) == std::minmax(source, sink)) {
        direct_links_.push_back(i);
        flows_.solver.set_link_capacity(i, 1);
      }
  }

  /// The links that carry flow, by the node that they leave. None enters the source, which the
  /// solver's search starts from.
  [[nodiscard]] std::vector<step> steps_taken() const {
    std::vector<step> steps;
    const std::vector<link>& links = flows_.joined.graph.links;
    for (id i = 0; i < count(links); ++i)
      if (const long carried = flows_.solver.link_flow(i); carried != 0) {
        const id from = carried > 0 ? links[i].from : links[i].to;
        steps.push_back({from, links[i].other(from), link_of(flows_.joined.arc[i])});
      }
    std::stable_sort(steps.begin(), steps.end(),
                     [](const step& a, const step& b) { return a.from < b.from; });
    return steps;
  }

  arc_flows<long> flows_;
  independence kind_;
  std::pair<id, id> ends_{no_id, no_id};
  std::vector<id> direct_links_;
};

} // namespace netrel::detail::measures
