// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/measures/all_pairs.hpp>
#include <netrel/measures/timely_reach.hpp>
#include <netrel/measures/whole_network.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel {

/// What a network must do to count as surviving (Thomas, section 4). Only what is set is tested.
template <Graph G, Scalar T = double>
struct survival_criteria {
  /// Ordered pairs. If any are named, the share, hops and delays below concern these alone.
  std::vector<std::pair<vertex_t<G>, vertex_t<G>>> pairs{};
  bool all_communicate = false;   ///< Every node of the graph survives and reaches every other.
  bool pairs_communicate = false; ///< Every named pair does.
  std::optional<std::size_t> min_section{}; ///< Of the largest set that all reach one another.
  std::optional<std::size_t> max_hops{};    ///< Of the longest surviving shortest path.
  std::optional<T> min_pair_share{};        ///< Of the pairs, the share that communicate.
  std::optional<T> max_mean_delay{}; ///< Over the pairs that communicate. A named pair that does
  std::optional<T> max_delay{};      ///< not communicate fails both.

  /// The last two need these: where a message starts, and the time that it has.
  std::optional<vertex_t<G>> sender{};
  std::optional<T> within{};                ///< In the unit of the delays.
  std::optional<T> min_reached_share{};     ///< See `timely_reach`.
  std::optional<vertex_t<G>> recipient{};   ///< The node that the last criterion is about.
  std::optional<T> min_reach_probability{}; ///< That the message reaches `recipient`.
  timely_reach_settings sampling{};         ///< For the last two.
};

/// `undecided` means that the threshold lies within a sampled value's confidence interval.
enum class verdict { met, undecided, failed };

/// The verdict as a word, for printing.
[[nodiscard]] constexpr std::string_view to_string(verdict outcome) noexcept {
  if (outcome == verdict::undecided)
    return "undecided";
  return outcome == verdict::met ? "met" : "failed";
}

/// One criterion against its threshold.
template <Scalar T>
struct criterion_result {
  std::string_view name{};                   ///< The member of `survival_criteria`.
  std::optional<ranged_value<T>> measured{}; ///< Nothing where there is no path to measure.
  T threshold = T(0);                        ///< For the first two, a number of pairs.
  verdict outcome = verdict::failed;         ///< Whether the threshold is met.
};

/// The verdict on a network, and the criteria behind it.
template <Scalar T>
struct survivability_result {
  std::vector<criterion_result<T>> criteria{}; ///< Those that were set.
  verdict outcome = verdict::met;              ///< The worst of them.
};

namespace detail::measures {

template <Scalar T>
struct judge {
  static std::optional<ranged_value<T>> exactly(const std::optional<T>& value) {
    return value ? std::optional(ranged_value<T>{*value, *value, *value}) : std::nullopt;
  }

  void at_least(std::string_view name, const ranged_value<T>& measured, const T& threshold) {
    verdict outcome = verdict::met;
    if (!within(threshold, measured.lower))
      outcome = within(threshold, measured.upper) ? verdict::undecided : verdict::failed;
    record({name, measured, threshold, outcome});
  }

  void at_least(std::string_view name, const T& value, const T& threshold) {
    at_least(name, ranged_value<T>{value, value, value}, threshold);
  }

  void at_most(std::string_view name, const std::optional<T>& value, const T& threshold) {
    record({name, exactly(value), threshold,
            value && within(*value, threshold) ? verdict::met : verdict::failed});
  }

  void record(criterion_result<T> one) {
    found.outcome = std::max(found.outcome, one.outcome);
    found.criteria.push_back(std::move(one));
  }

  survivability_result<T> found;
};

/// Hops or delays, over the named pairs that communicate, or over all such if none is named.
template <Scalar T>
[[nodiscard]] pair_statistics<T> over_pairs(const state<T>& net, pair_measure measure,
                                            const std::vector<std::pair<id, id>>& pairs,
                                            const budget& limits) {
  if (pairs.empty())
    return summarize(net, measure, limits);
  running_statistics<T> seen;
  for (const auto& [source, sink] : pairs) {
    limits.require("the search of the named pairs");
    const search task{net.alive->graph, source, sink};
    if (measure == pair_measure::hops) {
      if (const auto tree = fewest_hop_paths(*net.alive, task); tree.reaches(sink))
        seen.add(static_cast<T>(tree.value[sink]));
    } else if (const auto tree = quickest_paths(net, task); tree.reaches(sink)) {
      seen.add(tree.value[sink]);
    }
  }
  if (seen.values == 0)
    return {};
  return {seen.values, T(seen.sum / static_cast<T>(seen.values)), seen.least, seen.greatest};
}

template <Graph G, Scalar T>
void check_criteria(const survival_criteria<G, T>& wanted) {
  for (const auto& share :
       {wanted.min_pair_share, wanted.min_reached_share, wanted.min_reach_probability})
    if (share && !(*share >= T(0) && *share <= T(1)))
      throw input_error("a least share or probability must lie in [0, 1]");
  for (const auto& delay : {wanted.max_mean_delay, wanted.max_delay})
    if (delay && !(*delay >= T(0)))
      throw input_error("a greatest delay must be zero or more");
  if (wanted.pairs_communicate && wanted.pairs.empty())
    throw input_error("name the pairs that must communicate");
  if ((wanted.min_reached_share || wanted.min_reach_probability) &&
      !(wanted.sender && wanted.within))
    throw input_error("a criterion of timely arrival needs a sender and a time");
  if (wanted.min_reach_probability && !wanted.recipient)
    throw input_error("a least probability of timely arrival needs a recipient");
}

template <Graph G, Scalar T>
void judge_pairs(judge<T>& panel, const state<T>& net, const survival_criteria<G, T>& wanted,
                 const std::vector<std::pair<id, id>>& pairs, const budget& limits) {
  const communication_summary whole = summarize_communication(net, limits);
  const std::size_t all_pairs = std::size_t{net.node_count()} * net.node_count() - net.node_count();
  const pair_statistics<T> hops = pairs.empty() && !wanted.max_hops
                                      ? pair_statistics<T>{whole.pairs}
                                      : over_pairs(net, pair_measure::hops, pairs, limits);
  const std::size_t concerned = pairs.empty() ? all_pairs : pairs.size();
  if (wanted.all_communicate)
    panel.record({"all_communicate", judge<T>::exactly(static_cast<T>(whole.pairs)),
                  static_cast<T>(all_pairs),
                  whole.largest_section == net.node_count() ? verdict::met : verdict::failed});
  if (wanted.pairs_communicate)
    panel.at_least("pairs_communicate", static_cast<T>(hops.pairs), static_cast<T>(concerned));
  if (wanted.min_section)
    panel.at_least("min_section", static_cast<T>(whole.largest_section),
                   static_cast<T>(*wanted.min_section));
  if (wanted.max_hops)
    panel.at_most("max_hops", hops.greatest, static_cast<T>(*wanted.max_hops));
  if (wanted.min_pair_share)
    panel.at_least("min_pair_share",
                   ratio(static_cast<T>(hops.pairs), static_cast<T>(concerned)).value_or(T(1)),
                   *wanted.min_pair_share);
  if (!wanted.max_mean_delay && !wanted.max_delay)
    return;
  const pair_statistics<T> delays =
      hops.pairs < pairs.size() ? pair_statistics<T>{}
                                : over_pairs(net, pair_measure::shortest_delay, pairs, limits);
  if (wanted.max_mean_delay)
    panel.at_most("max_mean_delay", delays.mean, *wanted.max_mean_delay);
  if (wanted.max_delay)
    panel.at_most("max_delay", delays.greatest, *wanted.max_delay);
}

/// `find_reach()` gives the `timely_reach` of the criteria's message, if one of them needs it.
template <Graph G, Scalar T>
[[nodiscard]] survivability_result<T>
judge_survival(const measured_network<G, T>& net, const survival_criteria<G, T>& wanted,
               const budget& limits, std::invocable auto find_reach) {
  const indexed_graph<G>& index = access::index(net);
  std::vector<std::pair<id, id>> pairs;
  pairs.reserve(wanted.pairs.size());
  for (const auto& [source, sink] : wanted.pairs)
    pairs.emplace_back(index.node_id(source), index.node_id(sink));
  judge<T> panel;
  if (wanted.all_communicate || wanted.pairs_communicate || wanted.min_section || wanted.max_hops ||
      wanted.min_pair_share || wanted.max_mean_delay || wanted.max_delay)
    judge_pairs(panel, access::flat(net), wanted, pairs, limits);
  if (wanted.min_reached_share || wanted.min_reach_probability) {
    const timely_reach_result<T> reach = find_reach();
    if (wanted.min_reached_share)
      panel.at_least("min_reached_share", reach.share, *wanted.min_reached_share);
    if (wanted.min_reach_probability)
      panel.at_least("min_reach_probability", reach.nodes[index.node_id(*wanted.recipient)],
                     *wanted.min_reach_probability);
  }
  return panel.found;
}

} // namespace detail::measures

/// Tests each criterion that is set. Hops and delays take a search for each named pair, or from
/// each node if none is named. Throws `input_error` for a criterion that lacks what it needs.
template <Graph G, Scalar T>
[[nodiscard]] survivability_result<T> survivability(const measured_network<G, T>& net,
                                                    const survival_criteria<G, T>& wanted,
                                                    const netrel::options& options = {}) {
  namespace m = detail::measures;
  const detail::budget limits(options);
  m::check_criteria(wanted);
  return m::judge_survival(net, wanted, limits, [&] {
    return netrel::timely_reach(net, *wanted.sender, *wanted.within, limits.rest(),
                                wanted.sampling);
  });
}

} // namespace netrel
