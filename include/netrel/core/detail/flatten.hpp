// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/arithmetic_pacer.hpp>
#include <netrel/core/detail/indexed_graph.hpp>
#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/core/detail/sorting.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/core/failure_model.hpp>
#include <netrel/core/question.hpp>

#include <concepts>
#include <optional>
#include <string>
#include <vector>

// Checks the user's graph, probabilities and question, and copies them into the flat form.
namespace netrel::detail {

/// Throws `invalid_probability`, telling whether p and q are out of range or only do not add up.
[[noreturn]] NETREL_DECL void reject_probability(const std::string& name, double p, double q,
                                                 bool ranges_hold);

/// Throws `invalid_probability` unless p and q lie in [0, 1] and add up to 1. `name()` tells whose
/// they are, and is called only then.
template <Scalar T>
void check_probability(const probability<T>& chance, std::invocable auto name) {
  const auto in_range = [](const T& x) { return x >= T(0) && x <= T(1); }; // false for NaN
  const bool ranges_hold = in_range(chance.p) && in_range(chance.q);
  const T sum = chance.p + chance.q;
  if (ranges_hold && sum == T(1))
    return;
  const T slack = T(4) * epsilon_of<T>();
  if (!ranges_hold || sum > T(T(1) + slack) || sum < T(T(1) - slack))
    reject_probability(name(), approximate(chance.p), approximate(chance.q), ranges_hold);
}

template <Scalar T, std::copyable Value>
[[nodiscard]] probability<T> to_probability(const Value& value) {
  if constexpr (std::same_as<Value, probability<T>>) {
    return value;
  } else if constexpr (requires { value.q; }) {
    // The smaller side carries the information; the other is rebuilt at the new precision.
    return value.q < value.p ? fails_with(static_cast<T>(value.q))
                             : works_with(static_cast<T>(value.p));
  } else {
    return works_with(static_cast<T>(value));
  }
}

template <Scalar T, std::copyable Key, ProbabilityMap<Key> Map>
[[nodiscard]] std::vector<probability<T>> read_chances(const Map& map, const std::vector<Key>& keys,
                                                       std::invocable<id> auto name,
                                                       const budget* limits = nullptr) {
  using pacer_type = arithmetic_pacer<T>;
  pacer_type pace(limits, pacer_type::grace_to_prepare);
  std::vector<probability<T>> chances;
  chances.reserve(keys.size());
  for (id i = 0; i < count(keys); ++i) {
    if constexpr (CostlyArithmetic<T>)
      pace.require("reading the probabilities");
    chances.push_back(to_probability<T>(value_at(map, keys[i])));
    check_probability(chances.back(), [&] { return name(i); });
  }
  return chances;
}

template <Graph G, Scalar T, Scalar U>
void add_shared_risks(network<T>& net, const G& g, const indexed_graph<G>& index,
                      const std::vector<shared_risk<G, U>>& risks) {
  if (risks.empty())
    return;
  const link_finder<G> link_id(g, index);
  for (const shared_risk<G, U>& risk : risks) {
    net.chances.groups.push_back(to_probability<T>(risk.chance));
    check_probability(net.chances.groups.back(),
                      [&] { return "shared risk " + std::to_string(net.groups.size()); });
    risk_group& group = net.groups.emplace_back();
    for (const edge_t<G>& e : risk.links)
      group.links.push_back(link_id(e));
    for (const vertex_t<G>& v : risk.nodes)
      group.nodes.push_back(index.node_id(v));
    sort_distinct(group.links);
    sort_distinct(group.nodes);
  }
}

/// With `limits`, it throws `limit_error` if they run out over a great many costly numbers.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] network<scalar_t<M>> flatten_network(const G& g, const indexed_graph<G>& index,
                                                   const M& model, const budget* limits = nullptr) {
  using T = scalar_t<M>;
  if constexpr (!FullModelFor<M, G>) {
    return flatten_network(g, index, failure_model<M>(model), limits);
  } else {
    network<T> net{.graph = index.shape()};
    net.chances.links = read_chances<T>(
        model.links, index.links(), [&](id i) { return "link " + index.link_name(i); }, limits);
    if constexpr (Absent<decltype(model.nodes)>)
      net.chances.nodes.resize(net.graph.node_count);
    else
      net.chances.nodes = read_chances<T>(
          model.nodes, index.nodes(), [&](id i) { return "node " + index.node_name(i); }, limits);
    if constexpr (!Absent<decltype(model.directed)>) {
      for (id i = 0; i < count(net.graph.links); ++i)
        net.graph.links[i].directed = static_cast<bool>(value_at(model.directed, index.links()[i]));
    }
    if constexpr (!Absent<decltype(model.risks)>)
      add_shared_risks(net, g, index, model.risks);
    return net;
  }
}

/// Brings a question in node numbers to one of the three goals.
[[nodiscard]] NETREL_DECL query make_query(question<id> asked, id node_count);

template <Graph G, QuestionFor<G> Q>
[[nodiscard]] query flatten_question(const indexed_graph<G>& index, const Q& asked) {
  question<id> numbered{.kind = asked.kind, .max_hops = asked.max_hops};
  if constexpr (!std::same_as<typename Q::vertex_type, no_vertex>) {
    for (const auto& v : asked.sources)
      numbered.sources.push_back(index.node_id(static_cast<vertex_t<G>>(v)));
    for (const auto& v : asked.targets)
      numbered.targets.push_back(index.node_id(static_cast<vertex_t<G>>(v)));
  }
  return make_query(std::move(numbered), index.shape().node_count);
}

template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] problem<scalar_t<M>> flatten(const G& g, const indexed_graph<G>& index,
                                           const Q& asked, const M& model) {
  return {flatten_network(g, index, model), flatten_question(index, asked)};
}

template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] problem<scalar_t<M>> flatten(const G& g, const Q& asked, const M& model) {
  return flatten(g, indexed_graph<G>(g), asked, model);
}

/// Throws `limit_error` if the limits run out first, as they can over a million rationals.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] problem<scalar_t<M>> flatten(const G& g, const Q& asked, const M& model,
                                           const budget& limits) {
  const indexed_graph<G> index(g);
  return {flatten_network(g, index, model, &limits), flatten_question(index, asked)};
}

/// The same, but with nothing in place of the exception.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] std::optional<problem<scalar_t<M>>>
flatten_within(const G& g, const Q& asked, const M& model, const budget& limits) {
  try {
    return detail::flatten(g, asked, model, limits);
  } catch (const limit_error&) {
    return std::nullopt;
  }
}

} // namespace netrel::detail

#ifndef NETREL_PREBUILT
#include <netrel/core/detail/flatten.ipp>
#endif
