// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/supply_question.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/detail/sorting.hpp>
#include <netrel/core/errors.hpp>

#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace netrel::detail {

/// The flat form of a `supply_question` on a network.
template <Scalar T>
struct supply_problem {
  network<T> net{};
  std::vector<id> sources{}; ///< Sorted and distinct.
  std::vector<T> demands{};  ///< By node; none is negative.
};

/// One demand of zero or more for each node. Throws `input_error` for a list of the wrong length,
/// or a demand that is not finite.
template <Scalar T>
[[nodiscard]] std::vector<T> checked_demands(std::vector<T> demands, id node_count) {
  if (demands.empty())
    demands.assign(node_count, T(1));
  if (demands.size() != node_count)
    throw input_error("the network has " + std::to_string(node_count) + " nodes, but " +
                      std::to_string(demands.size()) + " demands were given for them");
  T total(0);
  for (id v = 0; v < node_count; ++v) {
    if (demands[v] < T(0))
      demands[v] = T(0);
    total += demands[v];
    if (!(approximate(total) <= std::numeric_limits<double>::max())) // true of NaN
      throw input_error("the demand of node " + std::to_string(v) + " is too large, or no number");
  }
  return demands;
}

template <Graph G, Scalar T>
[[nodiscard]] supply_problem<T> pose_supply(const indexed_graph<G>& index, network<T> net,
                                            const supply_question<vertex_t<G>, T>& asked) {
  if (asked.sources.empty())
    throw input_error("the question names no source");
  supply_problem<T> flat{std::move(net)};
  for (const vertex_t<G>& source : asked.sources)
    flat.sources.push_back(index.node_id(source));
  sort_distinct(flat.sources);
  flat.demands = checked_demands(asked.demands, flat.net.graph.node_count);
  return flat;
}

template <Graph G, FailureModelFor<G> M>
[[nodiscard]] supply_problem<scalar_t<M>>
flatten_supply(const G& g, const supply_question<vertex_t<G>, scalar_t<M>>& asked, const M& model) {
  const indexed_graph<G> index(g);
  return pose_supply(index, flatten_network(g, index, model), asked);
}

} // namespace netrel::detail
