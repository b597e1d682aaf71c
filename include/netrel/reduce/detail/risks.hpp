// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/sorting.hpp>
#include <netrel/reduce/detail/compact.hpp>
#include <netrel/reduce/detail/extraction.hpp>

#include <algorithm>
#include <concepts>
#include <vector>

namespace netrel::detail::reduce {

/// Dissolves the shared risks that tie nothing together: those that `must_work` (because a member
/// must), those that are certain, and those with one member or none. True if there were any.
template <Semiring T>
bool dissolve_risks(network<T>& net, extraction<T>& taken,
                    std::predicate<const risk_group&> auto must_work) {
  std::vector<id> number(net.groups.size(), no_id);
  id kept = 0;
  for (id g = 0; g < count(net.groups); ++g) {
    const risk_group& group = net.groups[g];
    probability<T>& chance = net.chances.groups[g];
    if (must_work(group)) {
      taken.require(chance);
    } else if (group.links.size() + group.nodes.size() <= 1 || never_works(chance)) {
      for (const id i : group.links)
        net.chances.links[i] = both(chance, net.chances.links[i]);
      for (const id v : group.nodes)
        net.chances.nodes[v] = both(chance, net.chances.nodes[v]);
    } else if (!always_works(chance)) {
      number[g] = kept++;
    }
  }
  keep_numbered(net.groups, number);
  keep_numbered(net.chances.groups, number);
  return kept < count(number);
}

/// The same, where the elements known to be needed are the terminals. Not for `reach_any`.
template <Semiring T>
bool dissolve_risks(problem<T>& piece, extraction<T>& taken) {
  const auto is_terminal = [&](id v) {
    return is_among(v, piece.ask.sources) || is_among(v, piece.ask.targets);
  };
  return dissolve_risks(piece.net, taken, [&](const risk_group& group) {
    return std::any_of(group.nodes.begin(), group.nodes.end(), is_terminal);
  });
}

} // namespace netrel::detail::reduce
