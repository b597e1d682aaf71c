// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/sorting.hpp>
#include <netrel/decomposition/detail/instance.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

bool instance::has_one_piece_up_at(id node) const {
  unsigned shared = ~0U;
  for (const piece& p : pieces)
    if (p.ends.from == node || p.ends.to == node)
      shared &= p.exclusive;
  return shared != 0;
}

bool instance::is_directed() const {
  return std::any_of(pieces.begin(), pieces.end(), [](const piece& p) { return p.ends.directed; });
}

instance_builder::instance_builder(const topology& graph, const std::vector<risk_group>& groups,
                                   const std::vector<usage>& usages)
    : row_(element_row::of(graph, groups)), usages_(&usages), directed_(graph.has_directed_link()),
      risks_(graph, groups) {
  built_.node_count = graph.node_count;
  built_.pieces.reserve(graph.links.size());
  for (id l = 0; l < row_.links; ++l)
    if (!graph.links[l].is_loop())
      add({.ends = graph.links[l], .element = l});
}

instance instance_builder::for_query(const query& ask) && {
  built_.max_hops = ask.max_hops;
  // Without directions, two terminals that are joined one way are joined both ways.
  built_.mutual = ask.kind == goal::connect && (directed_ || ask.targets.size() > 2);
  if (ask.kind == goal::reach_any) {
    built_.root = add_hub(ask.sources, true);
    built_.terminals = {built_.root, add_hub(ask.targets, false)};
    return finish();
  }
  built_.root = ask.kind == goal::connect ? ask.targets.front() : ask.sources.front();
  built_.terminals = ask.targets;
  if (!is_among(built_.root, ask.targets))
    built_.terminals.push_back(built_.root);
  if (built_.terminals.size() == 1) { // it need only be up, as it must be to reach a new node
    built_.mutual = false;
    built_.terminals.push_back(add_hub(ask.targets, false));
  }
  return finish();
}

instance instance_builder::for_any_pair(std::span<const id> sources, std::span<const id> sinks,
                                        std::optional<std::size_t> max_hops, id first_choice) && {
  built_.max_hops = max_hops;
  built_.has_exclusive_pieces = true;
  built_.root = add_hub(sources, true, first_choice);
  built_.terminals = {built_.root, add_hub(sinks, false, first_choice + row_.nodes)};
  return finish();
}

id instance_builder::add_hub(std::span<const id> nodes, bool feeds, id first_choice) {
  const id hub = built_.node_count++;
  for (const id v : nodes) {
    piece spoke{.ends = {feeds ? hub : v, feeds ? v : hub, directed_}, .length = 0};
    if (first_choice != no_id) {
      spoke.element = first_choice + v;
      spoke.exclusive = feeds ? piece::chosen_source : piece::chosen_sink;
    }
    add(spoke);
  }
  return hub;
}

void instance_builder::gather_needs(const piece& whole) {
  const auto need = [&](id element) {
    if ((*usages_)[element] != usage::perfect)
      needs_.push_back(element);
  };
  const auto need_risks_of = [&](id element) {
    for (const id risk : risks_[element])
      need(risk);
  };
  needs_.clear();
  if (row_.is_link(whole.element))
    need_risks_of(whole.element);
  for (const id v : {whole.ends.from, whole.ends.to})
    if (v < row_.nodes) {
      need(row_.node(v));
      need_risks_of(row_.node(v));
    }
  sort_distinct(needs_);
}

void instance_builder::add(piece whole) {
  gather_needs(whole);
  const auto is_broken = [&](id element) { return (*usages_)[element] == usage::broken; };
  if (row_.is_link(whole.element)) {
    whole.broken = is_broken(whole.element);
    if ((*usages_)[whole.element] == usage::perfect)
      whole.element = no_id;
  }
  if (whole.broken || std::any_of(needs_.begin(), needs_.end(), is_broken))
    return;
  // A piece's table doubles with each condition, so a link with many becomes a chain.
  for (const id element : needs_) {
    if (whole.condition_count == piece::max_conditions) {
      const link rest{built_.node_count++, whole.ends.to, whole.ends.directed};
      whole.ends.to = rest.from;
      built_.pieces.push_back(whole);
      whole = {.ends = rest, .length = 0};
    }
    whole.condition_items[whole.condition_count++] = element;
  }
  built_.pieces.push_back(whole);
}

void instance_builder::give_each_terminal_a_piece() {
  std::vector<bool> touched(built_.node_count);
  for (const piece& p : built_.pieces)
    touched[p.ends.from] = touched[p.ends.to] = true;
  for (const id terminal : built_.terminals)
    if (!touched[terminal])
      built_.pieces.push_back({.ends = {terminal, built_.node_count++}, .broken = true});
}

instance instance_builder::finish() {
  give_each_terminal_a_piece();
  std::vector<id> item_of(usages_->size(), no_id);
  for (piece& p : built_.pieces)
    for (id& entry : std::span(p.condition_items).first(p.condition_count)) {
      if (item_of[entry] == no_id) {
        item_of[entry] = built_.item_count();
        built_.conditions.push_back(
            {entry, (*usages_)[entry] == usage::watched, !row_.is_group(entry)});
      }
      entry = item_of[entry];
    }
  return std::move(built_);
}

} // namespace netrel::detail::decomposition
