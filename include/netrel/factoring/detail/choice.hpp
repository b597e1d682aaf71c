// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/arithmetic_pacer.hpp>
#include <netrel/core/detail/disjoint_paths.hpp>
#include <netrel/core/detail/enclosure.hpp>
#include <netrel/factoring/detail/pivot.hpp>
#include <netrel/factoring/detail/witness.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

// What to do with a reduced problem: where to split it, or how to bound it instead.
namespace netrel::detail::factoring {

enum class strategy { one_link, whole_path };

/// The best link of the terminal with the fewest, among the terminals where a working link can be
/// contracted. Deleting it soonest leads to a reduction.
template <Scalar T>
[[nodiscard]] pivot link_at_a_terminal(const problem<T>& part) {
  const auto& [graph, groups, chances] = part.net;
  std::vector<id> degree(graph.node_count);
  for (const link& l : graph.links) {
    ++degree[l.from];
    ++degree[l.to];
  }
  id terminal = part.ask.sources.empty() ? part.ask.targets.front() : part.ask.sources.front();
  if (part.ask.is_two_terminal() || !graph.has_directed_link())
    for (const id v : part.ask.targets)
      if (degree[v] <= degree[terminal])
        terminal = v;
  pivot best;
  for (id i = 0; i < count(graph.links); ++i) {
    const link& l = graph.links[i];
    if (l.from != terminal && l.to != terminal)
      continue;
    const pivot at{i, l.other(terminal)};
    const T fails = chance_of(at, chances).q;
    if (!vanishes(fails) && (best.link == no_id || fails < chance_of(best, chances).q))
      best = at;
  }
  return best;
}

/// The pivots to split on, and whether the question is sure to hold if all of them work.
struct branching {
  std::vector<pivot> pivots;
  bool ends_in_success = false;
};

/// Nothing if the question cannot hold.
template <Scalar T>
[[nodiscard]] std::optional<branching> choose_branching(const problem<T>& part, strategy how) {
  if (const std::vector<probability<T>>& risks = part.net.chances.groups; !risks.empty()) {
    const auto worst = std::ranges::max_element(risks, {}, &probability<T>::q);
    return branching{{{.group = static_cast<id>(worst - risks.begin())}}};
  }
  const bool contracts =
      !part.ask.max_hops && (part.ask.kind != goal::connect || !part.net.graph.has_directed_link());
  if (how == strategy::one_link && contracts)
    if (const pivot at = link_at_a_terminal(part); at.link != no_id)
      return branching{{at}};
  std::optional<std::vector<pivot>> witness = witness_finder<T>(part).next();
  if (!witness)
    return std::nullopt;
  if (how == strategy::one_link && witness->size() > 1)
    return branching{{witness->front()}};
  return branching{std::move(*witness), true};
}

/// The chance that the terminal most easily cut off still has a link that it needs.
template <Scalar T>
[[nodiscard]] probability<T> weakest_terminal(const problem<T>& part) {
  const auto& [graph, groups, chances] = part.net;
  std::vector<probability<T>> attached(graph.node_count, never<T>());
  for (id i = 0; i < count(graph.links); ++i) {
    const link& l = graph.links[i];
    attached[l.to] = either(attached[l.to], chances.links[i]);
    if (!l.directed || std::ranges::binary_search(part.ask.sources, l.from))
      attached[l.from] = either(attached[l.from], chances.links[i]);
  }
  probability<T> weakest;
  for (const std::vector<id>* terminals : {&part.ask.sources, &part.ask.targets})
    for (const id v : *terminals)
      if (attached[v].q > weakest.q)
        weakest = attached[v];
  return weakest;
}

/// Bounds from at most so many disjoint `witnesses`, and from the links at one terminal. Once a
/// limit is reached, whatever is not yet multiplied in is taken to fail.
template <Scalar T>
[[nodiscard]] enclosure<T> quick_bounds(const problem<T>& part, int witnesses,
                                        arithmetic_pacer<T>& pace) {
  if (pace.must_stop(part.net.graph.links.size()))
    return {};
  witness_finder<T> finder(part);
  probability<T> worst = chance_of_disjoint_paths<T>(
      [&] {
        const bool is_done = witnesses-- == 0 || pace.must_stop(part.net.graph.links.size());
        return is_done ? std::nullopt : finder.next();
      },
      [&](const pivot& step) {
        return pace.must_stop() ? never<T>() : chance_of(step, part.net.chances);
      });
  for (const probability<T>& risk : part.net.chances.groups)
    worst = both(worst, pace.must_stop() ? never<T>() : risk);
  return enclosure<T>::between(worst, weakest_terminal(part));
}

} // namespace netrel::detail::factoring
