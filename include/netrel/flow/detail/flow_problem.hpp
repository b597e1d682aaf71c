// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/detail/max_flow.hpp>
#include <netrel/flow/amounts.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace netrel::detail::flow {

/// Whether the question is about paths of any length from some sources to some sinks.
[[nodiscard]] inline bool is_about_paths(const query& ask) noexcept {
  return (ask.is_two_terminal() || ask.kind == goal::reach_any) && !ask.max_hops;
}

inline void require_paths(const query& ask, const std::string& task) {
  if (ask.max_hops)
    throw unsupported_question(task + " cannot honour a hop limit; reliability can");
  if (!is_about_paths(ask))
    throw unsupported_question(
        task + " needs a two-terminal or any-to-any question; reliability answers the others");
}

template <Scalar T>
void require_independent_paths(const problem<T>& given, const std::string& task) {
  require_paths(given.ask, task);
  if (!given.net.groups.empty())
    throw unsupported_question(task + " cannot honour shared risks; reliability can");
}

template <Scalar T>
struct flow_problem : problem<T> {
  std::vector<double> capacity{}; ///< Of the links, and then the nodes.
};

template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M, AmountsFor<G> C>
[[nodiscard]] flow_problem<scalar_t<M>> flatten_flow(const G& g, const indexed_graph<G>& index,
                                                     const Q& asked, const M& model,
                                                     const C& capacity) {
  flow_problem<scalar_t<M>> flat{flatten(g, index, asked, model),
                                 read_amounts(index, capacity, "capacity")};
  require_paths(flat.ask, "flow");
  return flat;
}

/// The maximum flow under capacities given by element. It may be infinite.
[[nodiscard]] inline double greatest_flow(const topology& graph, const query& ask,
                                          const std::vector<double>& capacity) {
  max_flow<double> solver(graph, node_capacities::yes);
  for (id link = 0; link < count(graph.links); ++link)
    solver.set_link_capacity(link, capacity[link]);
  for (id node = 0; node < graph.node_count; ++node)
    solver.set_node_capacity(node, capacity[element_row::of(graph).node(node)]);
  return solver.solve(ask.sources, ask.targets).value_or(unlimited);
}

/// The maximum flow when each capacity is multiplied by its probability.
template <Scalar T>
[[nodiscard]] double flow_of_mean_capacities(const topology& graph, const query& ask,
                                             const std::vector<probability<T>>& chances,
                                             std::vector<double> capacity) {
  for (id e = 0; e < count(capacity); ++e)
    if (chances[e].p == T(0))
      capacity[e] = 0;
    else if (capacity[e] != unlimited)
      capacity[e] *= approximate(chances[e].p);
  return greatest_flow(graph, ask, capacity);
}

/// Capacities multiplied by the power of ten that makes them whole, so that flows add up without
/// rounding and 0.1 + 0.7 meets a demand of 0.8. If there is no such power, the scale is 1.
struct whole_units {
  double scale = 1;
  double max_flow = 0;
  std::optional<double> demand{};
  std::vector<double> capacity{};
};

[[nodiscard]] inline whole_units in_whole_units(const topology& graph, const query& ask,
                                                const std::vector<double>& capacity,
                                                std::optional<double> demand = {}) {
  if (demand && !(*demand > 0 && *demand < unlimited))
    throw input_error("a demand must be finite and more than zero");
  whole_units plain{1, greatest_flow(graph, ask, capacity), demand, capacity};
  if (plain.max_flow == unlimited)
    return plain;

  // A capacity far beyond the maximum flow never binds, so its digits do not count.
  const double ample = std::ceil(2 * plain.max_flow);
  std::vector<double> amounts = capacity;
  amounts.push_back(demand.value_or(0));
  for (double& amount : amounts)
    amount = std::min(amount, ample);
  const double exact_below = 0x1p50 / static_cast<double>(amounts.size());
  for (double scale = 1; scale * std::max(ample, 1.0) < exact_below; scale *= 10) {
    const auto is_whole = [&](double amount) {
      return std::round(amount * scale) / scale == amount;
    };
    if (!std::all_of(amounts.begin(), amounts.end(), is_whole))
      continue;
    amounts.pop_back();
    for (double& amount : amounts)
      amount = std::round(amount * scale);
    if (demand)
      demand = is_whole(*demand) ? std::round(*demand * scale) : *demand * scale;
    return {scale, greatest_flow(graph, ask, amounts), demand, amounts};
  }
  return plain;
}

/// As `in_whole_units`, for work that needs a finite maximum flow.
template <Scalar T>
[[nodiscard]] whole_units in_finite_units(const flow_problem<T>& given,
                                          std::optional<double> demand) {
  whole_units units = in_whole_units(given.net.graph, given.ask, given.capacity, demand);
  if (units.max_flow == unlimited)
    throw input_error("the flow is unbounded: a path from a source to a sink has no finite "
                      "capacity on any of its links and nodes");
  return units;
}

/// Whether `flow` is at least `level`, allowing for rounding where units are not whole.
[[nodiscard]] inline bool reaches(double flow, double level) noexcept {
  constexpr double rounding = 0x1p-48;
  return flow >= level * (1 - rounding);
}

} // namespace netrel::detail::flow
