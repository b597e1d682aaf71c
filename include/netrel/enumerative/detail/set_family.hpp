// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/flatten.hpp>
#include <netrel/enumerative/detail/cut_lister.hpp>
#include <netrel/enumerative/detail/path_lister.hpp>
#include <netrel/enumerative/detail/verdicts.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::detail::enumerative {

/// Paths or cuts, as sets of elements. A set occurs when all its elements do: when they work, for a
/// path, and when they fail, for a cut. Elements that always occur are left out.
template <Scalar T>
struct set_family {
  std::vector<probability<T>> chances{}; ///< That each element occurs, and that it does not.
  std::vector<std::vector<id>> sets{};
  bool complete = false;
  std::size_t bytes = 0;

  void add(std::vector<id> set) {
    std::erase_if(set, [&](id e) { return chances[e].q == T(0); });
    bytes += sizeof(std::vector<id>) + set.capacity() * sizeof(id);
    sets.push_back(std::move(set));
  }

  void put_smallest_first() {
    std::ranges::stable_sort(sets, {}, [](const std::vector<id>& set) { return set.size(); });
  }
};

/// The graph with the links that can never carry anything turned into loops.
template <Scalar T>
[[nodiscard]] topology usable_links(const network<T>& net) {
  topology graph = net.graph;
  for (id i = 0; i < count(graph.links); ++i)
    if (link& l = graph.links[i]; net.chances.links[i].p == T(0) ||
                                  net.chances.nodes[l.from].p == T(0) ||
                                  net.chances.nodes[l.to].p == T(0))
      l.to = l.from;
  return graph;
}

[[nodiscard]] inline std::vector<id> as_elements(const numbered_set& set, const topology& graph) {
  std::vector<id> elements = set.links;
  for (const id v : set.nodes)
    elements.push_back(element_row::of(graph).node(v));
  return elements;
}

/// Adds the paths of `shortest` links or more that `ask` allows, each with the shared risks that it
/// needs, up to `most` sets in all. True if it got through them.
template <Scalar T>
bool add_paths(set_family<T>& family, const network<T>& net, const query& ask, std::size_t shortest,
               std::size_t most, work_meter& pace) {
  const topology graph = usable_links(net);
  const element_row row = element_row::of(graph, net.groups);
  const risk_memberships risks_of(graph, net.groups);
  path_lister lister(graph, ask);
  const auto go_on = [&] { return pace.go_on(row.group(0), family.bytes); };
  while (const numbered_set* path = lister.next(go_on)) {
    if (path->links.size() < shortest)
      continue;
    if (family.sets.size() == most)
      return false;
    std::vector<id> elements = as_elements(*path, graph);
    if (row.groups > 0) {
      for (const id e : as_elements(*path, graph))
        elements.insert(elements.end(), risks_of[e].begin(), risks_of[e].end());
      sort_distinct(elements);
    }
    family.add(std::move(elements));
  }
  return !pace.stopped();
}

/// All minimal paths, or else `most` of them: the shortest, if a part of them is of use.
template <Scalar T>
[[nodiscard]] set_family<T> collect_paths(const problem<T>& whole, std::size_t most,
                                          bool part_will_do, work_meter& pace) {
  set_family<T> family{in_one_row(whole.net.chances)};
  family.complete = add_paths(family, whole.net, whole.ask, 0, most, pace);
  if (!family.complete && part_will_do && !pace.stopped()) {
    family = {in_one_row(whole.net.chances)};
    query within = whole.ask;
    within.max_hops = 0;
    while (add_paths(family, whole.net, within, *within.max_hops, most, pace))
      ++*within.max_hops;
  }
  family.put_smallest_first();
  return family;
}

/// All minimal cuts, or else the `most` smallest of the first `looked_at`.
template <Scalar T>
[[nodiscard]] set_family<T> collect_cuts(const problem<T>& whole, std::size_t most,
                                         std::size_t looked_at, work_meter& pace) {
  set_family<T> family{in_one_row(whole.net.chances)};
  for (probability<T>& chance : family.chances)
    std::swap(chance.p, chance.q);
  cut_lister lister(usable_links(whole.net), whole.ask, able_to_fail(whole.net.chances.links),
                    able_to_fail(whole.net.chances.nodes));
  const auto go_on = [&] { return pace.go_on(family.chances.size(), family.bytes); };
  while (family.sets.size() <= looked_at) {
    const numbered_set* cut = lister.next(go_on);
    if (cut == nullptr) {
      family.complete = family.sets.size() <= most && !pace.stopped();
      break;
    }
    family.add(as_elements(*cut, whole.net.graph));
  }
  family.put_smallest_first();
  family.sets.resize(std::min(family.sets.size(), most));
  return family;
}

} // namespace netrel::detail::enumerative
