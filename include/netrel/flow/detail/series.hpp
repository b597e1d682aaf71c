// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/arithmetic_pacer.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/problem.hpp>

#include <algorithm>
#include <numeric>
#include <vector>

namespace netrel::detail::flow {

/// Removes dead ends, and makes two links in series, with the node between them, one link. The
/// flow's distribution stays the same, and so do all numbers: a removed link becomes a loop. The
/// reductions of `reduce/` do not serve, since merging parallel links would lose their capacities.
template <Scalar T>
class series_merger {
public:
  /// `capacity` is of the links, and then the nodes.
  series_merger(problem<T>& given, std::vector<double>& capacity)
      : links_(&given.net.graph.links), chances_(&given.net.chances), capacity_(&capacity),
        row_(element_row::of(given.net.graph)), risks_(given.net.graph, given.net.groups),
        links_at_(row_.nodes), degree_(row_.nodes), terminal_(row_.nodes), waiting_(row_.nodes) {
    for (id e = 0; e < row_.links; ++e)
      if (const link& l = (*links_)[e]; !l.is_loop())
        for (const id end : {l.from, l.to}) {
          links_at_[end].push_back(e);
          ++degree_[end];
        }
    for (const std::vector<id>* ends : {&given.ask.sources, &given.ask.targets})
      for (const id node : *ends)
        terminal_[node] = true;
    std::iota(waiting_.begin(), waiting_.end(), id{0});
  }

  /// A limit leaves some unmerged.
  void run(const budget& limits) {
    arithmetic_pacer<T> pace(&limits, arithmetic_pacer<T>::grace_to_prepare);
    while (!waiting_.empty() && !pace.must_stop()) {
      const id node = waiting_.back();
      waiting_.pop_back();
      if (terminal_[node] || degree_[node] == 0 || degree_[node] > 2)
        continue;
      std::vector<id>& own = links_at_[node];
      std::erase_if(own, [&](id e) { return !touches(e, node); });
      if (degree_[node] == 1)
        remove(own.front());
      else
        bypass(node, own.front(), own.back());
    }
  }

private:
  [[nodiscard]] bool touches(id e, id node) const {
    const link& l = (*links_)[e];
    return !l.is_loop() && (l.from == node || l.to == node);
  }

  void remove(id e) {
    link& l = (*links_)[e];
    for (const id end : {l.from, l.to}) {
      --degree_[end];
      waiting_.push_back(end);
    }
    l.to = l.from;
  }

  void bypass(id node, id first, id second) {
    const link a = (*links_)[first];
    const link b = (*links_)[second];
    const auto leads_from = [](const link& l, id end) { return !l.directed || l.from == end; };
    const id start = a.other(node);
    const id end = b.other(node);
    const bool forward = leads_from(a, start) && leads_from(b, node);
    const bool backward = leads_from(b, end) && leads_from(a, node);
    const bool carries = start != end && (forward || backward);
    if (carries &&
        !(risks_[first].empty() && risks_[second].empty() && risks_[row_.node(node)].empty()))
      return;
    remove(first);
    remove(second);
    if (!carries)
      return;
    (*links_)[first] = forward ? link{start, end, !backward} : link{end, start, true};
    ++degree_[start];
    ++degree_[end];
    links_at_[end].push_back(first);
    std::vector<probability<T>>& chance = chances_->links;
    chance[first] = both(both(chance[first], chances_->nodes[node]), chance[second]);
    std::vector<double>& capacity = *capacity_;
    capacity[first] = std::min({capacity[first], capacity[row_.node(node)], capacity[second]});
  }

  std::vector<link>* links_;
  element_chances<T>* chances_;
  std::vector<double>* capacity_;
  element_row row_;
  risk_memberships risks_;
  std::vector<std::vector<id>> links_at_; ///< Also some that have since left the node.
  std::vector<id> degree_;
  std::vector<bool> terminal_;
  std::vector<id> waiting_;
};

template <Scalar T>
void merge_series(problem<T>& given, std::vector<double>& capacity, const budget& limits) {
  series_merger<T>(given, capacity).run(limits);
}

} // namespace netrel::detail::flow
