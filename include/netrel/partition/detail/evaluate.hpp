// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/core/result.hpp>
#include <netrel/partition/detail/layout.hpp>
#include <netrel/partition/detail/mass_sum.hpp>
#include <netrel/partition/detail/plan.hpp>
#include <netrel/partition/detail/weights.hpp>

#include <algorithm>
#include <optional>
#include <string>

// Sums kept events for new probabilities.
namespace netrel::detail::partition {

/// How the network that events were made for differs from `given`, if it does.
[[nodiscard]] inline std::optional<std::string> difference(const topology& made_for,
                                                           const topology& given) {
  const auto sizes = [](const topology& graph) {
    return std::to_string(graph.node_count) + " nodes and " + std::to_string(graph.links.size()) +
           " links";
  };
  const std::string lead = "the events belong to another network: ";
  if (sizes(made_for) != sizes(given))
    return lead + "one of " + sizes(made_for) + ", not " + sizes(given);
  for (std::size_t i = 0; i < given.links.size(); ++i) {
    const link& l = given.links[i];
    if (made_for.links[i] != l && (l.directed || made_for.links[i] != link{l.to, l.from, false}))
      return lead + "link " + std::to_string(i + 1) +
             ", counting from 1, has other ends or another direction";
  }
  return std::nullopt;
}

/// The chance that all the nodes work that were perfect and are indispensable.
template <Scalar T>
[[nodiscard]] probability<T> common_factor(const layout& shape, const element_chances<T>& chances) {
  probability<T> factor;
  for (id node = 0; node < shape.graph.node_count; ++node) {
    if (shape.roles[node] == node_role::required)
      factor = both(factor, chances.nodes[node]);
    else if (shape.roles[node] == node_role::perfect && chances.nodes[node].q != T(0))
      throw unsupported_question("these events hold only while node " + std::to_string(node + 1) +
                                 ", counting from 1, is perfect; make them again with that "
                                 "node's probability below 1");
  }
  return factor;
}

template <Scalar T>
[[nodiscard]] result<T> evaluate(const event_lists& events, const network<T>& net) {
  const layout& shape = events.shape;
  if (const auto fault = difference(shape.graph, net.graph))
    throw input_error(*fault);
  refuse_shared_risks(net, "a set of kept events");
  const probability<T> factor = common_factor(shape, net.chances);
  const weights<T> chances(shape, net.chances, bundles(shape, [&](id node) {
                             return shape.roles[node] == node_role::lumped ||
                                    (shape.roles[node] == node_role::lumpable &&
                                     net.chances.nodes[node].q != T(0));
                           }));
  const auto total = [&](const packed_events& list) {
    mass_sum<T> sum;
    dynamic_event event(shape.elements.size());
    for (std::size_t i = 0; i < list.size(); ++i) {
      list.read(i, event);
      sum.add(chances.of(event));
    }
    return sum.value();
  };
  const auto& [successes, failures, undecided] = events.lists;
  const probability<T> decided = both(factor, probability<T>{total(successes), total(failures)});
  if (undecided.size() == 0)
    return exact_result(decided, name_of(events.made_by));
  return bounded_result(decided, T(factor.p * total(undecided)), name_of(events.made_by),
                        stop_reason::work_limit);
}

} // namespace netrel::detail::partition
