// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/core/detail/residual_graph.hpp>
#include <netrel/core/detail/unfused.hpp>
#include <netrel/sampling/detail/drawable_network.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::sampling {

[[nodiscard]] inline probability<double> both_unfused(const probability<double>& a,
                                                      const probability<double>& b) {
  return in_doubles(both(in_doubles<unfused>(a), in_doubles<unfused>(b)));
}

[[nodiscard]] inline probability<double> either_unfused(const probability<double>& a,
                                                        const probability<double>& b) {
  return in_doubles(either(in_doubles<unfused>(a), in_doubles<unfused>(b)));
}

/// Independent problems in series, recast so that each way to fail is a cut between two sets.
///
/// Each search that a question needs has its own copy of the network, with one root, and a failing
/// node is an arc. The targets of all searches are numbered as *stages*. The system fails at the
/// first stage whose target its root does not reach. That target is then cut off from the earlier
/// targets too, which are near, so that finding its cuts is local work.
class cut_graph {
public:
  /// What an arc of `arcs()` stands for.
  struct slot {
    id element;    ///< `perfect` if it cannot fail.
    bool incoming; ///< It runs against an arc of the network.
  };

  static constexpr id perfect = 0;

  /// It ignores hop limits and shared risks, so with those there are more ways to fail.
  explicit cut_graph(std::span<const problem<double>> parts) {
    arc_list arcs;
    for (const problem<double>& part : parts)
      add_part(part, arcs);
    const std::vector<id> places = arcs_.lay_out(node_count(), arcs.ends);
    slots_.resize(arcs_.head.size());
    for (id i = 0; i < count(places); ++i) {
      slots_[places[i]] = {arcs.elements[i], false};
      slots_[arcs_.reverse[places[i]]] = {arcs.elements[i], true};
    }
  }

  /// About what the graph of `part` takes, with one thread's search of it.
  [[nodiscard]] static std::size_t bytes_for(const problem<double>& part) noexcept {
    constexpr std::size_t an_element = 300;
    return an_element * (part.net.graph.links.size() + part.net.graph.node_count);
  }

  /// The terminals that must be up. They are in series with the rest, and perfect in it.
  [[nodiscard]] const probability<double>& terminals() const noexcept { return terminals_; }

  [[nodiscard]] const std::vector<probability<double>>& chances() const noexcept {
    return chances_;
  }
  /// Its number in the `element_row` of its part.
  [[nodiscard]] id origin(id element) const noexcept { return origins_[element]; }
  [[nodiscard]] const std::vector<slot>& slots() const noexcept { return slots_; }
  [[nodiscard]] const residual_graph& arcs() const noexcept { return arcs_; }
  [[nodiscard]] id node_count() const noexcept { return count(rank_); }
  [[nodiscard]] const std::vector<id>& roots() const noexcept { return roots_; }
  [[nodiscard]] const std::vector<id>& targets() const noexcept { return targets_; }

  /// About how many nanoseconds a search takes for each node.
  [[nodiscard]] double effort_a_step() const noexcept {
    const std::size_t whole = 10 + 2 * slots_.size() / rank_.size();
    return static_cast<double>(whole);
  }

  /// Whether `node` is a root, or the target of a stage before `stage`.
  [[nodiscard]] bool precedes(id node, id stage) const noexcept { return rank_[node] <= stage; }

private:
  struct arc_list {
    std::vector<link> ends;
    std::vector<id> elements;
  };

  id add_element(const probability<double>& chance, id origin) {
    if (chance.q == 0)
      return perfect;
    chances_.push_back(chance);
    origins_.push_back(origin);
    return count(chances_) - 1;
  }

  id add_node() {
    rank_.push_back(no_id);
    return count(rank_) - 1;
  }

  void add_root(id node) {
    roots_.push_back(node);
    rank_[node] = 0;
  }

  void add_stage(id node) {
    targets_.push_back(node);
    rank_[node] = count(targets_);
  }

  void add_part(const problem<double>& part, arc_list& arcs) {
    const query& ask = part.ask;
    std::vector<probability<double>> node_chances = part.net.chances.nodes;
    if (ask.kind != goal::reach_any)
      for (const auto* ends : {&ask.sources, &ask.targets})
        for (const id v : *ends)
          terminals_ = both_unfused(terminals_, std::exchange(node_chances[v], {}));
    std::vector<id> links;
    std::vector<id> nodes;
    links.reserve(part.net.chances.links.size());
    nodes.reserve(node_chances.size());
    for (const probability<double>& chance : part.net.chances.links)
      links.push_back(add_element(chance, count(links)));
    for (const probability<double>& chance : node_chances)
      nodes.push_back(add_element(chance, count(links) + count(nodes)));
    every_search(ask, part.net.graph.has_directed_link(), [&](std::span<const id>, walk way) {
      add_search(part, way, links, nodes, arcs);
      return true;
    });
  }

  /// `links` and `nodes` give the elements of the part's links and nodes.
  void add_search(const problem<double>& part, walk way, const std::vector<id>& links,
                  const std::vector<id>& nodes, arc_list& arcs) {
    const auto add_arc = [&](id from, id to, id element) {
      if (chances_[element].p == 0)
        return;
      arcs.ends.push_back({from, to, true});
      arcs.elements.push_back(element);
    };
    std::vector<id> entry(nodes.size());
    std::vector<id> exit(nodes.size());
    for (id v = 0; v < count(nodes); ++v) {
      entry[v] = add_node();
      exit[v] = nodes[v] == perfect ? entry[v] : add_node();
      if (nodes[v] != perfect)
        add_arc(entry[v], exit[v], nodes[v]);
    }
    const adjacency leaving(part.net.graph, way);
    for (id v = 0; v < count(nodes); ++v)
      for (const adjacency::arc out : leaving[v])
        add_arc(exit[v], entry[out.node], links[out.link]);

    const query& ask = part.ask;
    if (ask.kind == goal::reach_any) {
      add_root(add_node());
      add_stage(add_node());
      for (const id v : ask.sources)
        add_arc(roots_.back(), entry[v], perfect);
      for (const id v : ask.targets)
        add_arc(exit[v], targets_.back(), perfect);
      return;
    }
    const id root = first_terminal(ask);
    add_root(entry[root]);
    const breadth_first_search nearest_first = spanning_forest(part.net.graph, root);
    for (const id v : nearest_first.order())
      if (v != root && std::ranges::binary_search(ask.targets, v))
        add_stage(entry[v]);
  }

  probability<double> terminals_;
  std::vector<probability<double>> chances_{probability<double>{}};
  std::vector<id> origins_{no_id};
  std::vector<id> rank_; ///< 0 at a root, 1 + the stage at a target, and otherwise `no_id`.
  std::vector<id> roots_;
  std::vector<id> targets_;
  residual_graph arcs_;
  std::vector<slot> slots_;
};

} // namespace netrel::detail::sampling
