// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/result.hpp>
#include <netrel/partition/detail/splitter.hpp>
#include <netrel/partition/detail/weights.hpp>

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel {
namespace detail::partition {

inline constexpr std::string_view quick_bound_name = "quick-bound";

/// Takes paths, or cuts, greedily. They share no uncertain element, so they are independent.
template <Scalar T>
class disjoint_sets {
public:
  disjoint_sets(split_rule rule, const search_graph& whole, const weights<T>& chances,
                const budget& limits)
      : rule_(rule), wanted_(rule == split_rule::path ? element_state::up : element_state::down),
        weights_(&chances), search_(whole, {}, limits),
        unused_(chances.template certain_event<dynamic_event>()) {}

  /// The chance that one of them comes about. Sets `stopped` if a limit cuts the list short.
  [[nodiscard]] probability<T> any(const budget& limits, stop_reason& stopped) && {
    probability<T> found = never<T>();
    while (const std::optional<candidate> next = likely_set(limits)) {
      found = either(found, next->chance);
      if (next->elements.empty())
        break;
      for (const id element : next->elements)
        unused_.set(element, opposite(wanted_));
      if (const auto reason = limits.exhausted()) {
        stopped = *reason;
        break;
      }
    }
    return found;
  }

private:
  struct candidate {
    std::vector<id> elements;
    probability<T> chance{};
  };

  [[nodiscard]] probability<T> chance_of(id element) const {
    const probability<T> own = weights_->given(unused_, element);
    return wanted_ == element_state::up ? own : probability<T>{own.q, own.p};
  }

  /// The shortest path often runs over the worst links. So this tries again a few times, each
  /// time without the weakest element of the last set, and takes the likeliest.
  [[nodiscard]] std::optional<candidate> likely_set(const budget& limits) {
    constexpr int tries = 16;
    std::optional<candidate> best;
    dynamic_event trial = unused_;
    for (int i = 0; i < tries; ++i) {
      const split by = search_.find(rule_, trial);
      if (by.state != wanted_)
        break;
      candidate next{{by.elements.begin(), by.elements.end()}};
      for (const id element : by.elements)
        next.chance = both(next.chance, chance_of(element));
      if (!best || next.chance.p > best->chance.p)
        best = std::move(next);
      if (by.elements.empty() || limits.exhausted())
        break;
      trial.set(*std::min_element(by.elements.begin(), by.elements.end(),
                                  [&](id a, id b) { return chance_of(a).p < chance_of(b).p; }),
                opposite(wanted_));
    }
    return best;
  }

  split_rule rule_;
  element_state wanted_;
  const weights<T>* weights_;
  splitter search_;
  dynamic_event unused_; // what has been taken is fixed, so that no later set can hold it
};

template <Scalar T>
[[nodiscard]] result<T> quick_bound(const problem<T>& posed, const budget& limits) {
  refuse_shared_risks(posed.net, quick_bound_name);
  problem<T> rest = posed;
  probability<T> terminals;
  const std::vector<bool> required = required_nodes(posed.ask, posed.net.graph.node_count);
  for (id node = 0; node < count(required); ++node)
    if (required[node])
      terminals = both(terminals, std::exchange(rest.net.chances.nodes[node], {}));

  const search_graph whole = make_search_graph(rest, true);
  const weights<T> chances(whole.space, rest.net.chances, bundles(whole.space));
  stop_reason stopped = stop_reason::finished;
  const auto path = disjoint_sets<T>(split_rule::path, whole, chances, limits).any(limits, stopped);
  const auto cut = disjoint_sets<T>(split_rule::cut, whole, chances, limits).any(limits, stopped);
  const probability<T> worst = both(terminals, path);
  const probability<T> best = both(terminals, probability<T>{cut.q, cut.p});
  if (worst == best)
    return exact_result(worst, quick_bound_name);
  const T gap = best.p < worst.q ? T(best.p - worst.p) : T(worst.q - best.q);
  return bounded_result(probability<T>{worst.p, best.q}, std::max(gap, T(0)), quick_bound_name,
                        stopped);
}

} // namespace detail::partition

/// Bounds in polynomial time: the lower from short paths, and the upper from cuts, that share
/// nothing that can fail but the terminals. It takes what the partition methods take, and makes
/// a few searches of O(nodes + links) for each path and cut. It cannot aim at a tolerance.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] result<scalar_t<M>> quick_bound(const G& g, const Q& asked, const M& model,
                                              const netrel::options& options = {}) {
  const detail::budget limits(options);
  return detail::partition::quick_bound(detail::flatten(g, asked, model), limits);
}

} // namespace netrel
