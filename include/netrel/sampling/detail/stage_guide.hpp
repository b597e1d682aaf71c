// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/dijkstra.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/sorting.hpp>
#include <netrel/core/detail/unfused.hpp>
#include <netrel/core/detail/work_meter.hpp>
#include <netrel/sampling/detail/drawable_network.hpp>
#include <netrel/sampling/detail/stopping.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::sampling {

/// A question recast as searches, one *stage* for each target, that run against the arcs until they
/// meet a node which the root is known to reach. Progress through all stages is measured in
/// *levels*: within a stage, by a guess at how likely a node is to be reached.
///
/// An undirected link counts as two independent arcs. That does not change the distribution of the
/// set that one root reaches.
///
/// Where most nodes are targets, a stage has two levels, and may lean on the later ones.
class stage_guide {
public:
  struct arc {
    id tail;
    id link;
    probability<double> chance;
  };

  /// It needs one root that cannot fail, paths of any length, and no shared risk that is all but
  /// sure to strike, since those are drawn plainly. Targets must be few, or else most nodes.
  [[nodiscard]] static bool takes(const problem<double>& part) {
    const auto& [net, ask] = part;
    if (ask.max_hops || ask.kind == goal::reach_any ||
        (ask.kind == goal::connect && net.graph.has_directed_link()))
      return false;
    constexpr double least_survival = 0.01;
    const id root = first_terminal(ask);
    for (id g = 0; g < count(net.groups); ++g)
      if (net.chances.groups[g].p < least_survival || is_among(root, net.groups[g].nodes))
        return false;
    return net.chances.nodes[root].q == 0 && (has_few_targets(part) || suits_leaning(part));
  }

  /// About how many nodes and arcs it lays out.
  [[nodiscard]] static std::size_t size_for(const problem<double>& part) noexcept {
    return size_of_one(part) * (suits_leaning(part) ? 1 : part.ask.targets.size());
  }

  /// Requires `takes(part)`, which must outlive it. Throws `limit_error` if it must stop.
  stage_guide(const problem<double>& part, const budget& limits)
      : net_(&part.net), risks_(part.net.graph, part.net.groups), root_(first_terminal(part.ask)),
        stages_(part.net.graph.node_count) {
    work_meter pace(limits);
    const adjacency leaving(net_->graph, walk::forward);
    std::vector<id> sources{root_};
    ranking nearest = rank_from(sources, leaving, pace);
    for (const id v : nearest.order)
      if (v != root_ && is_among(v, part.ask.targets))
        targets_.push_back(v);
    is_possible_ =
        targets_.size() + (is_among(root_, part.ask.targets) ? 1 : 0) == part.ask.targets.size();
    leans_ = suits_leaning(part);
    if (leans_) {
      lay_out_for_leaning(std::move(nearest), leaving);
      return;
    }
    // The farthest target comes first, since its path is the trunk that the others join.
    for (auto next = targets_.begin(); next != targets_.end(); ++next) {
      if (next != targets_.begin())
        nearest = rank_from(sources, leaving, pace);
      std::iter_swap(next, std::max_element(next, targets_.end(), [&](id a, id b) {
                       return nearest.distance[a] < nearest.distance[b];
                     }));
      first_levels_.push_back(last_level() + 1 +
                              add_table(nearest, leaving, nearest.distance[*next]));
      sources.push_back(*next);
    }
  }

  /// False if some target is never reached.
  [[nodiscard]] bool is_possible() const noexcept { return is_possible_; }
  [[nodiscard]] const network<double>& net() const noexcept { return *net_; }
  [[nodiscard]] const risk_memberships& risks() const noexcept { return risks_; }
  [[nodiscard]] id root() const noexcept { return root_; }
  [[nodiscard]] const std::vector<id>& targets() const noexcept { return targets_; }
  [[nodiscard]] id first_level(id stage) const noexcept { return first_levels_[stage]; }
  /// The level of success.
  [[nodiscard]] id last_level() const noexcept { return first_levels_.back(); }

  [[nodiscard]] bool leans() const noexcept { return leans_; }

  /// Up to here the levels tell what a search is worth. They do not tell that a detour of the first
  /// path suits the later targets, so after it a search may succeed at once, with all its weight.
  [[nodiscard]] id last_trusted_level() const noexcept {
    return leans_ ? last_level() : first_levels_[1];
  }

  /// Whether a stage may end at `node`, because a later one must reach that anyway. Among many
  /// targets this keeps a search from drawing ahead, where a fatal draw would long go unnoticed.
  [[nodiscard]] bool can_lean_on(id node, id stage) const noexcept { return stages_[node] > stage; }

  /// That of a search which has `node` left to try.
  [[nodiscard]] id level_of(id node, id stage) const noexcept {
    return first_levels_[stage] + table_of(stage).gains[node];
  }

  /// Those from the highest level come first.
  [[nodiscard]] std::span<const arc> arcs_into(id node, id stage) const noexcept {
    const arc_table& mine = table_of(stage);
    return {mine.arcs.data() + mine.starts[node], mine.starts[node + 1] - mine.starts[node]};
  }

private:
  static constexpr double least_step = 0.3; ///< In distance, from one level to the next.

  struct ranking {
    std::vector<id> order;        ///< The nodes that can be reached, nearest first.
    std::vector<double> distance; ///< Minus the logarithm of the guess.
  };

  struct arc_table {
    std::vector<id> starts;
    std::vector<arc> arcs;
    std::vector<id> gains; ///< By node: the levels by which it is ahead of the stage's target.
  };

  [[nodiscard]] const arc_table& table_of(id stage) const noexcept {
    return tables_[tables_.size() == 1 ? 0 : stage];
  }

  static std::size_t size_of_one(const problem<double>& part) noexcept {
    return part.net.graph.node_count + 2 * part.net.graph.links.size();
  }

  static bool has_few_targets(const problem<double>& part) noexcept {
    constexpr std::size_t most_targets = 32;
    constexpr std::size_t most_arcs = std::size_t{1} << 21U;
    const std::size_t targets = part.ask.targets.size();
    return targets <= 2 || (targets <= most_targets && targets * size_of_one(part) <= most_arcs);
  }

  /// A stage takes its node's arcs as they come, and would miss a much weaker one that a cluster of
  /// nodes depends on. So likely links alone must reach every target.
  static bool suits_leaning(const problem<double>& part) {
    const network<double>& net = part.net;
    const std::vector<id>& targets = part.ask.targets;
    if (targets.size() <= 2 || 2 * targets.size() < net.graph.node_count)
      return false;
    constexpr double likely = 0.1;
    constexpr double share_of_best = 0.01; // where no node can be left out, only ratios matter
    double least = likely;
    if (targets.size() + part.ask.sources.size() >= net.graph.node_count) {
      least = 0;
      for (const probability<double>& chance : net.chances.links)
        least = std::max(least, share_of_best * chance.p);
    }
    breadth_first_search search(net.graph.node_count);
    search.start_at(first_terminal(part.ask));
    search.run(adjacency(net.graph, walk::forward), [&](const adjacency::arc& out) {
      return net.chances.links[out.link].p >= least && net.chances.nodes[out.node].p >= likely;
    });
    return std::ranges::all_of(targets, [&](id v) { return search.has_reached(v); });
  }

  /// The best path alone would overrate the rim of a mesh, where paths are few. So most of the
  /// guess comes from all paths that run outward, taken as independent; that alone would not fall
  /// along a narrow strip. No node ranks above all that feed it, or a mesh would hide the
  /// bottleneck before it.
  ranking rank_from(const std::vector<id>& sources, const adjacency& leaving,
                    work_meter& pace) const {
    constexpr double share_of_best_path = 0.125;
    constexpr double least_chance = 1e-300;
    ranking found{{}, std::vector<double>(leaving.node_count())};
    std::vector<double> fed(leaving.node_count()); // the chance that some arc brings a path
    std::vector<double> best_feeder(leaving.node_count(), least_chance);
    dijkstra_search<double> search(leaving.node_count());
    for (const id source : sources) {
      search.offer(0, {.node = source});
      fed[source] = best_feeder[source] = 1;
    }
    while (const auto next = search.settle()) {
      const id node = search[next->number].node;
      const double chance =
          std::clamp(fed[node] * net_->chances.nodes[node].p, least_chance, best_feeder[node]);
      found.order.push_back(node);
      found.distance[node] =
          times(share_of_best_path, next->cost) - times(1 - share_of_best_path, std::log(chance));
      for (const auto [head, link] : leaving[node]) {
        const double link_p = net_->chances.links[link].p;
        if (const double p = link_p * net_->chances.nodes[head].p; p > 0 && search.is_open(head)) {
          search.offer(next->cost - std::log(p), {.node = head});
          fed[head] += times(1 - fed[head], chance * link_p);
          best_feeder[head] = std::max(best_feeder[head], chance);
        }
      }
      pace.require(sampling_task, 1 + leaving[node].size());
    }
    sort_by_distance(found);
    return found;
  }

  /// An arc from any other target all but ends a stage, so it gains the one level that there is.
  void lay_out_for_leaning(ranking nearest, const adjacency& leaving) {
    std::ranges::reverse(targets_); // so that each has a nearer one to lean on
    std::ranges::fill(nearest.distance, least_step);
    nearest.distance[root_] = 0;
    for (id stage = 0; stage < count(targets_); ++stage) {
      stages_[targets_[stage]] = stage;
      nearest.distance[targets_[stage]] = 0;
      first_levels_.push_back(2 * (stage + 1));
    }
    sort_by_distance(nearest);
    add_table(nearest, leaving, least_step);
  }

  static void sort_by_distance(ranking& nodes) {
    // The bits of numbers above 0 are in their order.
    key_sorter()(nodes.order.begin(), nodes.order.end(),
                 [&](id v) { return std::bit_cast<word>(1 + nodes.distance[v]); });
  }

  /// Returns the greatest gain, which is that of a source over a target at `distance`.
  id add_table(const ranking& nearest, const adjacency& leaving, double distance) {
    constexpr double most_levels = 1024;
    const double step = std::max(least_step, distance / most_levels);
    const auto gain_at = [&](double nearer) {
      return static_cast<id>(std::max(0.0, distance - nearer) / step);
    };
    arc_table& made = tables_.emplace_back();
    made.starts.resize(std::size_t{leaving.node_count()} + 2);
    for (const id tail : nearest.order)
      for (const adjacency::arc out : leaving[tail])
        ++made.starts[out.node + 2];
    std::partial_sum(made.starts.begin(), made.starts.end(), made.starts.begin());
    made.arcs.resize(made.starts.back());
    made.gains.resize(leaving.node_count());
    for (const id tail : nearest.order) {
      made.gains[tail] = gain_at(nearest.distance[tail]);
      for (const auto [head, link] : leaving[tail])
        made.arcs[made.starts[head + 1]++] = {tail, link, net_->chances.links[link]};
    }
    return gain_at(0);
  }

  const network<double>* net_;
  risk_memberships risks_;
  id root_;
  std::vector<id> stages_; ///< By node, for the targets that others may lean on; or else 0.
  bool is_possible_ = false;
  bool leans_ = false;
  std::vector<id> targets_;
  std::vector<id> first_levels_{0};
  std::vector<arc_table> tables_;
};

} // namespace netrel::detail::sampling
