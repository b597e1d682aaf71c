// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/reduce/detail/block_tree.hpp>
#include <netrel/reduce/detail/risks.hpp>

#include <algorithm>
#include <utility>
#include <vector>

// Cuts a problem at its cut nodes. Each relevant block must take its top to its needed nodes.
namespace netrel::detail::reduce {

/// The block of one member of a group that has members.
[[nodiscard]] inline id block_of(const risk_group& group, const topology& graph,
                                 const block_tree& blocks) {
  return group.links.empty() ? blocks.owner(group.nodes.front())
                             : blocks.owner(graph.links[group.links.front()]);
}

/// Numbers the pieces: one for each set of blocks that shared risks tie together.
[[nodiscard]] NETREL_DECL std::vector<id> number_pieces(const topology& graph,
                                                        const std::vector<risk_group>& groups,
                                                        const block_tree& blocks);

/// Leaves only the shared risks that tie relevant elements, none of which is sure to be needed.
template <Semiring T>
void trim_risks(network<T>& net, const block_tree& blocks, extraction<T>& taken) {
  const auto owner = [&](id i) { return blocks.owner(net.graph.links[i]); };
  for (risk_group& group : net.groups) {
    std::erase_if(group.links, [&](id i) { return !blocks.is_relevant(owner(i)); });
    std::erase_if(group.nodes, [&](id v) { return !blocks.is_relevant(blocks.owner(v)); });
  }
  dissolve_risks(net, taken, [&](const risk_group& group) {
    return std::any_of(group.links.begin(), group.links.end(),
                       [&](id i) { return blocks[owner(i)].links == 1; }) ||
           std::any_of(group.nodes.begin(), group.nodes.end(),
                       [&](id v) { return blocks.is_needed(v); });
  });
}

template <Semiring T>
id append_node(network<T>& net, probability<T> chance = {}) {
  net.chances.nodes.push_back(std::move(chance));
  return net.graph.node_count++;
}

template <Semiring T>
id append_link(network<T>& net, link ends, probability<T> chance = {}) {
  net.graph.links.push_back(ends);
  net.chances.links.push_back(std::move(chance));
  return count(net.graph.links) - 1;
}

/// Gives each block a top within its piece, and completes the questions. Blocks that share a piece
/// are strung together, each hanging from a terminal of the one before.
template <Semiring T>
[[nodiscard]] std::vector<id> hang_blocks(std::vector<problem<T>>& pieces, const query& whole,
                                          const block_tree& blocks, const std::vector<id>& piece_of,
                                          const std::vector<id>& node_number) {
  std::vector<id> top_number(blocks.size());
  std::vector<id> tail(pieces.size(), no_id);
  for (id b = blocks.size(); b-- > 0;) {
    if (!blocks.is_relevant(b))
      continue;
    auto& [net, ask] = pieces[piece_of[b]];
    top_number[b] = std::exchange(tail[piece_of[b]], node_number[blocks[b].terminal]);
    if (top_number[b] == no_id) {
      top_number[b] = append_node(net);
      ask.kind = whole.kind;
      (whole.kind == goal::connect ? ask.targets : ask.sources).push_back(top_number[b]);
    }
    if (whole.is_two_terminal())
      ask.targets.assign(1, tail[piece_of[b]]);
  }
  return top_number;
}

/// Independent problems, all of which must hold for `whole` to hold.
template <Semiring T>
[[nodiscard]] std::vector<problem<T>> split(problem<T> whole, const block_tree& blocks,
                                            extraction<T>& taken) {
  taken.pace.resume();
  trim_risks(whole.net, blocks, taken);
  auto& [graph, groups, chances] = whole.net;
  const std::vector<id> piece_of = number_pieces(graph, groups, blocks);
  std::vector<problem<T>> pieces;
  std::vector<id> node_number(graph.node_count);
  for (id v = 0; v < graph.node_count; ++v) {
    if (blocks.owner(v) == no_id || !blocks.is_relevant(blocks.owner(v)))
      continue;
    const id piece = piece_of[blocks.owner(v)];
    pieces.resize(std::max(count(pieces), piece + 1));
    if (blocks.is_needed(v)) {
      taken.require(chances.nodes[v]);
      pieces[piece].ask.targets.push_back(pieces[piece].net.graph.node_count);
    }
    node_number[v] = append_node(pieces[piece].net, std::move(chances.nodes[v]));
  }
  const std::vector<id> top_number = hang_blocks(pieces, whole.ask, blocks, piece_of, node_number);

  std::vector<id> link_number(graph.links.size());
  for (id i = 0; i < count(graph.links); ++i) {
    const link& l = graph.links[i];
    const id b = blocks.owner(l);
    const auto number = [&](id v) { return v == blocks[b].top ? top_number[b] : node_number[v]; };
    if (blocks.is_relevant(b))
      link_number[i] =
          append_link(pieces[piece_of[b]].net, {number(l.from), number(l.to), l.directed},
                      std::move(chances.links[i]));
    else
      ++taken.counts.irrelevant;
  }
  for (id g = 0; g < count(groups); ++g) {
    network<T>& net = pieces[piece_of[block_of(groups[g], graph, blocks)]].net;
    renumber(groups[g].links, link_number);
    renumber(groups[g].nodes, node_number);
    net.groups.push_back(std::move(groups[g]));
    net.chances.groups.push_back(std::move(chances.groups[g]));
  }
  taken.counts.blocks += pieces.size() - 1;
  return pieces;
}

} // namespace netrel::detail::reduce

#ifndef NETREL_PREBUILT
#include <netrel/reduce/detail/split.ipp>
#endif
