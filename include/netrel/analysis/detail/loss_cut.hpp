// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/loss_units.hpp>
#include <netrel/analysis/detail/served_set.hpp>
#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/max_flow.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::analysis {

/// Minus the logarithm of the chance of failing; infinite for a perfect element.
[[nodiscard]] inline double rarity_of(const probability<double>& chance) {
  return chance.q < chance.p ? -std::log(chance.q) : -std::log1p(-chance.p);
}

[[nodiscard]] inline word lost_in(const served_set& state, const loss_units& units) {
  word lost = 0;
  for (id v = 0; v < count(units.amounts); ++v)
    lost += state.is_served(v) ? 0 : units.amounts[v];
  return lost;
}

/// Elements whose joint failure causes a loss. Its chance is a lower bound on that of the loss.
struct loss_cut {
  std::vector<id> elements{};
  double chance = 0; ///< 0 if none was found.
};

/// Looks for a likely cut among the shared risks, and among the minimum cuts of a flow in which
/// each node draws some multiple of its demand. The likeliest of all is NP-hard to find.
class loss_cut_finder {
public:
  [[nodiscard]] static loss_cut find(const supply_problem<double>& whole, const loss_units& units,
                                     const budget& limits) {
    loss_cut_finder finder(whole, units);
    for (id g = 0; g < finder.row_.groups && !limits.exhausted(); ++g)
      finder.consider({finder.row_.group(g)});
    finder.try_flows(whole, limits);
    return std::move(finder.best_);
  }

private:
  loss_cut_finder(const supply_problem<double>& whole, const loss_units& units)
      : units_(&units), row_(element_row::of(whole.net.chances)),
        chances_(in_one_row(whole.net.chances)), state_(whole) {}

  /// False if they do not cause the loss.
  bool consider(std::vector<id> elements) {
    state_.assign(elements);
    word lost = lost_in(state_, *units_);
    if (lost < units_->threshold)
      return false;
    std::ranges::stable_sort(elements, {}, [&](id e) { return chances_[e].q; });
    loss_cut needed{{}, 1};
    for (const id e : elements) {
      if (const word left = lost - units_->of(state_.flip(e)); left >= units_->threshold) {
        lost = left;
        continue;
      }
      state_.flip(e);
      needed.elements.push_back(e);
      needed.chance *= chances_[e].q;
    }
    if (needed.chance > best_.chance)
      best_ = std::move(needed);
    return true;
  }

  /// Halves its way to the least multiple whose cut causes the loss.
  void try_flows(const supply_problem<double>& whole, const budget& limits) {
    topology drained = whole.net.graph;
    const std::vector<id> drain{drained.node_count++};
    for (id v = 0; v < row_.nodes; ++v)
      drained.links.push_back({v, drain.front(), true});
    max_flow<double> flow(drained, node_capacities::yes);
    for (id l = 0; l < row_.links; ++l)
      flow.set_link_capacity(l, rarity_of(chances_[l]));
    for (id v = 0; v < row_.nodes; ++v)
      flow.set_node_capacity(v, rarity_of(chances_[row_.node(v)]));
    constexpr int halvings = 10;
    double low = 1e-3;
    double high = 1e7;
    for (int i = 0; i < halvings && !limits.exhausted(); ++i) {
      const double multiple = std::sqrt(low * high);
      for (id v = 0; v < row_.nodes; ++v)
        flow.set_link_capacity(row_.links + v, multiple * static_cast<double>(units_->amounts[v]) /
                                                   static_cast<double>(units_->threshold));
      if (!flow.solve(whole.sources, drain))
        return;
      element_cut cut = flow.min_cut();
      std::erase_if(cut.links, [&](id l) { return !row_.is_link(l); });
      for (const id v : cut.nodes)
        if (v < row_.nodes)
          cut.links.push_back(row_.node(v));
      (consider(std::move(cut.links)) ? high : low) = multiple;
    }
  }

  const loss_units* units_;
  element_row row_;
  std::vector<probability<double>> chances_;
  served_set state_;
  loss_cut best_;
};

} // namespace netrel::detail::analysis
