// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/compensated_sum.hpp>
#include <netrel/core/detail/enclosure.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/core/result.hpp>
#include <netrel/partition/detail/event_space.hpp>
#include <netrel/partition/detail/search_graph.hpp>
#include <netrel/partition/detail/weights.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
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

[[nodiscard]] inline unsupported_question refusal_of_node(id node) {
  return unsupported_question("these events hold only while node " + std::to_string(node + 1) +
                              ", counting from 1, is perfect; make them again with that node's "
                              "probability below 1");
}

/// Throws unless all that the events take for granted is still certain.
template <Scalar T>
void check_assumptions(const event_lists& events, const element_chances<T>& chances,
                       const weights<T>& weighed) {
  const event_space& space = events.space;
  for (id node = 0; node < space.graph.node_count; ++node)
    if (space.roles[node] == node_role::perfect && !vanishes(chances.nodes[node].q))
      throw refusal_of_node(node);
  const auto certain = weighed.template certain_event<dynamic_event>();
  for (id i = 0; i < count(space.elements); ++i) {
    if (events.fixed[i] == element_state::free || events.fixed[i] == certain[i])
      continue;
    const element& e = space.elements[i];
    const bool up = events.fixed[i] == element_state::up;
    if (up && vanishes(own_chance(e, chances).q)) // the link is perfect, but now lumped with a node
      throw refusal_of_node(e.node);
    const std::string name = e.link == no_id ? "node " + std::to_string(e.node + 1)
                                             : "link " + std::to_string(e.link + 1);
    throw unsupported_question("these events hold only while " + name +
                               ", counting from 1, has probability " + (up ? "1" : "0") +
                               "; make them again without dropping the certain elements");
  }
}

/// The chance that all the nodes work that were perfect and are indispensable; nothing if a limit
/// is reached first.
template <Scalar T>
[[nodiscard]] std::optional<probability<T>>
common_factor(const event_space& space, const element_chances<T>& chances, pacer& pace) {
  probability<T> factor;
  for (id node = 0; node < space.graph.node_count; ++node) {
    if (pace.exhausted())
      return std::nullopt;
    if (space.roles[node] == node_role::required)
      factor = both(factor, chances.nodes[node]);
  }
  return factor;
}

/// Takes from the three lists in turns, so that a sum that is cut short has both of its bounds.
template <Scalar T>
[[nodiscard]] enclosure<T> sum_events(const event_lists& events, const weights<T>& chances,
                                      pacer& pace) {
  const auto& [successes, failures, undecided] = events.lists;
  std::array<compensated_sum<T>, 3> sums{};
  const auto decided = [&] { return probability<T>{sums[0].value(), sums[1].value()}; };
  dynamic_event event(events.space.elements.size());
  const std::size_t longest = std::max({successes.size(), failures.size(), undecided.size()});
  for (std::size_t i = 0; i < longest; ++i)
    for (std::size_t kind = 0; kind < sums.size(); ++kind) {
      if (i >= events.lists.at(kind).size())
        continue;
      events.lists.at(kind).read(i, event);
      const std::optional<T> mass = chances.of(event, pace);
      if (!mass)
        return enclosure<T>::partly(decided(), T(1));
      sums.at(kind) += *mass;
    }
  return {decided(), sums[2].value(), undecided.size() == 0};
}

template <Scalar T>
[[nodiscard]] result<T> evaluate(const event_lists& events, const network<T>& net,
                                 const budget& limits = budget()) {
  const event_space& space = events.space;
  if (const auto fault = difference(space.graph, net.graph))
    throw input_error(*fault);
  refuse_shared_risks(net, "a set of kept events");
  const weights<T> chances(space, net.chances, bundles(space, [&](id node) {
                             return space.roles[node] == node_role::lumped ||
                                    (space.roles[node] == node_role::lumpable &&
                                     !vanishes(net.chances.nodes[node].q));
                           }));
  check_assumptions(events, net.chances, chances);
  pacer pace(limits);
  enclosure<T> known;
  if (const auto factor = common_factor(space, net.chances, pace)) {
    const enclosure<T> sums = sum_events(events, chances, pace);
    known = {both(*factor, sums.decided), T(factor->p * sums.undecided), sums.exact};
  }
  return to_result(known, name_of(events.made_by),
                   pace.exhausted().value_or(stop_reason::work_limit));
}

} // namespace netrel::detail::partition
