// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::detail::reduce {

/// Marks a link for `compact` to remove, by making it a loop.
inline void discard(link& l) noexcept {
  l.to = l.from;
}

/// Keeps the values whose `number` is not `no_id`. Those numbers count up from 0.
template <std::movable Value>
void keep_numbered(std::vector<Value>& values, const std::vector<id>& number) {
  id kept = 0;
  for (id i = 0; i < count(values); ++i)
    if (number[i] != no_id && kept++ != i)
      values[number[i]] = std::move(values[i]);
  values.erase(values.begin() + kept, values.end());
}

inline void renumber(std::vector<id>& ids, const std::vector<id>& number) {
  for (id& one : ids)
    one = number[one];
  std::erase(ids, no_id);
}

/// Removes loops, and nodes that are neither terminals nor the end of a link. Order is kept.
template <Semiring T>
void compact(problem<T>& piece) {
  topology& graph = piece.net.graph;
  std::vector<id> link_number(graph.links.size(), no_id);
  std::vector<id> node_number(graph.node_count, no_id);
  for (id i = 0, kept = 0; i < count(graph.links); ++i)
    if (const link& l = graph.links[i]; !l.is_loop()) {
      link_number[i] = kept++;
      node_number[l.from] = node_number[l.to] = 0;
    }
  for (const std::vector<id>* terminals : {&piece.ask.sources, &piece.ask.targets})
    for (const id v : *terminals)
      node_number[v] = 0;
  graph.node_count = 0;
  for (id& number : node_number)
    if (number != no_id)
      number = graph.node_count++;

  keep_numbered(graph.links, link_number);
  keep_numbered(piece.net.chances.links, link_number);
  keep_numbered(piece.net.chances.nodes, node_number);
  for (link& l : graph.links)
    l = {node_number[l.from], node_number[l.to], l.directed};
  for (risk_group& group : piece.net.groups) {
    renumber(group.links, link_number);
    renumber(group.nodes, node_number);
  }
  renumber(piece.ask.sources, node_number);
  renumber(piece.ask.targets, node_number);
}

} // namespace netrel::detail::reduce
