// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/measures/detail/flows.hpp>
#include <netrel/measures/detail/jobs.hpp>
#include <netrel/measures/detail/search.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

// A measure for all pairs, one source at a time, so that an average needs no matrix.
namespace netrel::detail::measures {

template <Scalar T>
using pair_row = std::vector<std::optional<T>>;

/// Takes a source and its row. It is called from several threads at once.
template <Scalar T>
using row_sink = std::function<void(id, const pair_row<T>&)>;

/// `grow(source)` gives a path tree, and `value` reads one of its entries.
template <Scalar T>
void path_rows(id nodes, const budget& limits, const row_sink<T>& sink,
               const std::optional<T>& unreached, std::invocable<id> auto grow,
               std::copy_constructible auto value) {
  for_each_node(nodes, limits, "the search of all pairs", [&](id source, unsigned) {
    const auto tree = grow(source);
    pair_row<T> row(nodes, unreached);
    for (id v = 0; v < nodes; ++v)
      if (tree.reaches(v))
        row[v] = value(tree.value[v]);
    sink(source, row);
  });
}

/// Where links are two-way and alone limit the flow, n - 1 flows give those of all pairs: each is
/// the least on a path in a tree (Gusfield, Very Simple Methods for All Pairs Network Flow
/// Analysis, 1990). A node's parent in the tree has a smaller number.
template <Scalar T, FlowCapacity C>
void flow_tree_rows(max_flow<C>& solver, id nodes, const budget& limits, const row_sink<T>& sink) {
  std::vector<id> parent(nodes, 0);
  std::vector<T> to_parent(nodes, T(0));
  job_watch watch(limits, "the flows of all pairs", nodes);
  for (id v = 1; v < nodes; ++v) {
    watch.step();
    to_parent[v] = static_cast<T>(*solver.solve(v, parent[v]));
    for (id later = v + 1; later < nodes; ++later)
      if (parent[later] == parent[v] && solver.on_source_side(later))
        parent[later] = v;
  }
  const auto least = [](const std::optional<T>& so_far, const T& next) {
    return so_far ? std::min(*so_far, next) : next;
  };
  team(threads_for(nodes, limits)).for_each(nodes, [&](std::size_t source, unsigned) {
    limits.require("the flows of all pairs");
    pair_row<T> row(nodes);
    for (auto v = static_cast<id>(source); v != 0; v = parent[v])
      row[parent[v]] = least(row[v], to_parent[v]);
    for (id v = 1; v < nodes; ++v)
      if (!row[v] && v != source)
        row[v] = least(row[parent[v]], to_parent[v]);
    sink(static_cast<id>(source), row);
  });
}

/// One flow for each pair. `flow(solver, source, sink)` works on a thread's own copy of `model`.
template <Scalar T, std::copyable Solver>
void flow_rows(const Solver& model, id nodes, const budget& limits, const row_sink<T>& sink,
               std::invocable<Solver&, id, id> auto flow) {
  team crew(threads_for(nodes, limits));
  std::vector<Solver> solvers(crew.size(), model);
  job_watch watch(limits, "the flows of all pairs", std::size_t{nodes} * (nodes - 1));
  crew.for_each(nodes, [&](std::size_t source, unsigned member) {
    pair_row<T> row(nodes);
    for (id v = 0; v < nodes; ++v)
      if (v != source) {
        watch.step(member);
        row[v] = flow(solvers[member], static_cast<id>(source), v);
      }
    sink(static_cast<id>(source), row);
  });
}

template <Scalar T>
void throughput_rows(const state<T>& net, const budget& limits, const row_sink<T>& sink) {
  arc_flows<T> flows = throughput_problem(net);
  if (flows.only_links_limit && !flows.joined.graph.has_directed_link())
    flow_tree_rows<T>(flows.solver, net.node_count(), limits, sink);
  else
    flow_rows<T>(flows.solver, net.node_count(), limits, sink,
                 [](max_flow<T>& solver, id from, id to) { return solver.solve(from, to); });
}

template <Scalar T>
void path_count_rows(const state<T>& net, independence kind, const budget& limits,
                     const row_sink<T>& sink) {
  path_counter counter(join_arcs(net), kind);
  if (kind == independence::links && !counter.problem().joined.graph.has_directed_link())
    flow_tree_rows<T>(counter.problem().solver, net.node_count(), limits, sink);
  else
    flow_rows<T>(counter, net.node_count(), limits, sink, [](path_counter& own, id from, id to) {
      return static_cast<T>(own.solve(from, to));
    });
}

} // namespace netrel::detail::measures
