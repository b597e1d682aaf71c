// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

// The engine's view of a problem. Only links connect; a failing node or a shared risk is a
// *condition* on the links that it touches, so the state rules need to know of neither.
namespace netrel::detail::decomposition {

/// How the engine treats an element: a link, a node or a shared risk, numbered in that order.
enum class usage : std::uint8_t {
  perfect,
  broken,
  uncertain,
  watched ///< Perfect, but its derivative is wanted: states with one such element down are kept.
};

/// A link, or a stretch of one. It is up if its own element and all of its conditions are.
struct piece {
  static constexpr std::size_t max_conditions = 5;

  link ends{};
  id element = no_id; ///< None for a piece that the engine added.
  bool broken = false;
  std::uint8_t length = 1;
  std::uint8_t exclusive = 0; ///< A bit: of the pieces that share it, at most one is up.
  std::uint8_t condition_count = 0;
  std::array<id, max_conditions> condition_items{};

  [[nodiscard]] std::span<const id> conditions() const noexcept {
    return {condition_items.data(), condition_count};
  }
};

struct condition {
  id element = 0;
  bool watched = false;
  bool is_node = false;
};

/// *Items* are what pieces share: the nodes, and after them the conditions.
struct instance {
  id node_count = 0;
  std::vector<piece> pieces{};
  std::vector<condition> conditions{};
  id root = 0;                 ///< Must reach every other terminal,
  bool mutual = false;         ///< and be reached by them too.
  std::vector<id> terminals{}; ///< At least two, the root among them, each on some piece.
  std::optional<std::size_t> max_hops{};
  /// With exclusive pieces the rest of the network does not sum to one, so no verdict may be
  /// counted before the end.
  bool has_exclusive_pieces = false;

  [[nodiscard]] id item_count() const noexcept { return node_count + count(conditions); }
  [[nodiscard]] bool is_node(id item) const noexcept { return item < node_count; }
  [[nodiscard]] const condition& condition_at(id item) const {
    return conditions[item - node_count];
  }
  /// Whether the boundaries tell the number of states. Directions can leave far fewer, and hop
  /// limits far fewer or far more.
  [[nodiscard]] bool is_predictable() const { return !max_hops && !is_directed(); }
  [[nodiscard]] bool is_directed() const {
    return std::ranges::any_of(pieces, [](const piece& p) { return p.ends.directed; });
  }
};

/// Turns links, and the nodes and groups that they depend on, into pieces.
class instance_builder {
public:
  instance_builder(const topology& graph, const std::vector<risk_group>& groups,
                   const std::vector<usage>& usages)
      : graph_(&graph), usages_(&usages), directed_(graph.has_directed_link()) {
    built_.node_count = graph.node_count;
    const id links = count(graph.links);
    if (!groups.empty())
      groups_of_.resize(links + graph.node_count);
    for (id g = 0; g < count(groups); ++g) {
      for (const id l : groups[g].links)
        groups_of_[l].push_back(links + graph.node_count + g);
      for (const id v : groups[g].nodes)
        groups_of_[links + v].push_back(links + graph.node_count + g);
    }
    for (id l = 0; l < links; ++l)
      if (!graph.links[l].is_loop())
        add({.ends = graph.links[l], .element = l});
  }

  [[nodiscard]] instance for_query(const query& ask) && {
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
    if (!std::ranges::binary_search(ask.targets, built_.root))
      built_.terminals.push_back(built_.root);
    if (built_.terminals.size() == 1) { // it need only be up, as it must be to reach a new node
      built_.mutual = false;
      built_.terminals.push_back(add_hub(ask.targets, false));
    }
    return finish();
  }

  /// Asks whether a chosen source reaches a chosen sink. Element `first_choice + v` chooses v as
  /// the source, and `first_choice + node count + v` as the sink.
  [[nodiscard]] instance for_any_pair(std::span<const id> sources, std::span<const id> sinks,
                                      std::optional<std::size_t> max_hops, id first_choice) && {
    built_.max_hops = max_hops;
    built_.has_exclusive_pieces = true;
    built_.root = add_hub(sources, true, first_choice);
    built_.terminals = {built_.root, add_hub(sinks, false, first_choice + graph_->node_count)};
    return finish();
  }

private:
  /// A new node that feeds, or is fed by, each of `nodes` over a link of no length.
  id add_hub(std::span<const id> nodes, bool feeds, id first_choice = no_id) {
    const id hub = built_.node_count++;
    for (const id v : nodes) {
      piece spoke{.ends = {feeds ? hub : v, feeds ? v : hub, directed_}, .length = 0};
      if (first_choice != no_id) {
        spoke.element = first_choice + v;
        spoke.exclusive = feeds ? 1 : 2;
      }
      add(spoke);
    }
    return hub;
  }

  void need_groups_of(id element) {
    if (!groups_of_.empty())
      needs_.insert(needs_.end(), groups_of_[element].begin(), groups_of_[element].end());
  }

  void gather_needs(const piece& whole) {
    const id links = count(graph_->links);
    needs_.clear();
    if (whole.element < links)
      need_groups_of(whole.element);
    for (const id v : {whole.ends.from, whole.ends.to})
      if (v < graph_->node_count) {
        needs_.push_back(links + v);
        need_groups_of(links + v);
      }
    std::erase_if(needs_, [&](id element) { return (*usages_)[element] == usage::perfect; });
    std::ranges::sort(needs_);
    needs_.erase(std::unique(needs_.begin(), needs_.end()), needs_.end());
  }

  void add(piece whole) {
    gather_needs(whole);
    const auto is_broken = [&](id element) { return (*usages_)[element] == usage::broken; };
    if (whole.element < count(graph_->links)) {
      whole.broken = is_broken(whole.element);
      if ((*usages_)[whole.element] == usage::perfect)
        whole.element = no_id;
    }
    if (whole.broken || std::ranges::any_of(needs_, is_broken))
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

  void give_each_terminal_a_piece() {
    std::vector<bool> touched(built_.node_count);
    for (const piece& p : built_.pieces)
      touched[p.ends.from] = touched[p.ends.to] = true;
    for (const id terminal : built_.terminals)
      if (!touched[terminal])
        built_.pieces.push_back({.ends = {terminal, built_.node_count++}, .broken = true});
  }

  /// Until now the pieces name elements, since the node count was not final.
  instance finish() {
    give_each_terminal_a_piece();
    std::vector<id> item_of(usages_->size(), no_id);
    for (piece& p : built_.pieces)
      for (id& entry : std::span(p.condition_items).first(p.condition_count)) {
        if (item_of[entry] == no_id) {
          item_of[entry] = built_.item_count();
          built_.conditions.push_back({entry, (*usages_)[entry] == usage::watched,
                                       entry < count(graph_->links) + graph_->node_count});
        }
        entry = item_of[entry];
      }
    return std::move(built_);
  }

  const topology* graph_;
  const std::vector<usage>* usages_;
  bool directed_;
  std::vector<std::vector<id>> groups_of_;
  std::vector<id> needs_;
  instance built_;
};

/// The values in the order that elements are numbered.
template <std::copyable Value>
[[nodiscard]] std::vector<Value> by_element(const per_element<Value>& values) {
  std::vector<Value> all = values.links;
  all.insert(all.end(), values.nodes.begin(), values.nodes.end());
  all.insert(all.end(), values.groups.begin(), values.groups.end());
  return all;
}

template <Scalar T>
[[nodiscard]] std::vector<usage> usages_of(const element_chances<T>& chances) {
  std::vector<usage> usages;
  for (const auto* list : {&chances.links, &chances.nodes, &chances.groups})
    for (const probability<T>& chance : *list) {
      const usage unless_perfect = chance.p == T(0) ? usage::broken : usage::uncertain;
      usages.push_back(chance.q == T(0) ? usage::perfect : unless_perfect);
    }
  return usages;
}

template <Scalar T>
[[nodiscard]] instance instance_of(const problem<T>& part) {
  return instance_builder(part.net.graph, part.net.groups, usages_of(part.net.chances))
      .for_query(part.ask);
}

} // namespace netrel::detail::decomposition
