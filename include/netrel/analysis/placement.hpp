// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/reliability.hpp>
#include <netrel/core/detail/arithmetic_pacer.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/sampling/detail/set_sampler.hpp>
#include <netrel/sampling/sampled_result.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

namespace netrel {

/// How the sets of terminals are evaluated.
enum class placement_method {
  automatic, ///< Exact if that takes no longer than `exact_time`, and otherwise sampled.
  exact,
  sampling
};

/// What a search for the best terminals takes beyond `options`.
struct placement_settings {
  placement_method method = placement_method::automatic; ///< Exact, sampled, or chosen by time.
  /// How long `automatic` tries the exact method.
  std::chrono::duration<double> exact_time = std::chrono::seconds(5);
  std::optional<std::uint64_t> samples{}; ///< These three are as in `sampling_settings`.
  std::uint64_t seed = 1;                 ///< Of the random numbers.
  double confidence = 0.95;               ///< Of each interval.
};

/// A set's K-terminal reliability. If it was not sampled, its error and samples are 0.
template <Graph G, Scalar T>
struct terminal_set : sampled_result<T> {
  std::vector<vertex_t<G>> terminals{}; ///< The nodes of the set.
};

/// Every set of terminals that was tried, with its reliability.
template <Graph G, Scalar T>
struct placement_result {
  std::vector<terminal_set<G, T>> sets{}; ///< In lexicographic order of the graph's own order.
  std::size_t best = 0;                   ///< The first of the most reliable sets.
  std::size_t worst = 0;                  ///< The first of the least reliable.
  bool sampled = false;                   ///< Whether the values are estimates.
};

/// The order of `best` and `worst`, for sorting. Unreliabilities tell apart what reliabilities that
/// round to 1 cannot, and the other way round.
template <Scalar T>
[[nodiscard]] bool is_more_reliable(const result<T>& a, const result<T>& b) {
  const bool a_is_likely = a.reliability >= a.unreliability;
  if (a_is_likely != (b.reliability >= b.unreliability))
    return a_is_likely;
  return a_is_likely ? a.unreliability < b.unreliability : a.reliability > b.reliability;
}

namespace detail::analysis {

/// Solves each set with the exact engine, or says why it gave up. If it is to `foresee`, it gives
/// up as soon as it is plain that they cannot all be done in `seconds`.
template <Scalar T>
[[nodiscard]] std::optional<stop_reason>
solve_sets(const network<T>& net, const std::vector<std::vector<id>>& sets, const budget& limits,
           double seconds, bool foresee, std::invocable<std::size_t, result<T>> auto keep) {
  const double start = limits.elapsed().count();
  const auto threads = static_cast<unsigned>(std::min<std::size_t>(limits.threads(), sets.size()));
  const auto total = static_cast<double>(sets.size());
  std::atomic<stop_reason> failure = stop_reason::finished;
  team(threads).for_each(sets.size(), [&](std::size_t i, unsigned member) {
    if (failure != stop_reason::finished)
      return;
    const double spent = limits.elapsed().count() - start;
    const double done = static_cast<double>(i) / total;
    const double deadline = (foresee ? std::min(1.0, 0.1 + 2 * (done + 1 / total)) : 1) * seconds;
    if (spent >= deadline) {
      failure = stop_reason::time_limit;
      return;
    }
    options each = limits.given();
    if (foresee || each.time_limit)
      each.time_limit = std::chrono::duration<double>(deadline - spent);
    each.memory_limit = limits.memory_limit() / threads;
    each.threads = 1;
    each.may_sample = false;
    each.on_progress = nullptr;
    const result<T> found = solve(problem<T>{net, {goal::connect, {}, sets[i]}}, budget(each));
    if (!found.exact && found.stopped != stop_reason::tolerance)
      failure = found.stopped;
    else if (limits.given().stop_token.stop_requested())
      failure = stop_reason::requested;
    keep(i, found);
    if (member == 0)
      limits.report({.done = done});
  });
  return failure == stop_reason::finished ? std::nullopt : std::optional(failure.load());
}

/// Throws unless there are such sets, and they fit the limits. Returns the seconds to write them.
[[nodiscard]] inline double check_sets(id nodes, std::size_t k, std::size_t bytes_each,
                                       double seconds_each, const budget& limits) {
  if (k < 1 || k > nodes)
    throw input_error("a set of terminals must have from 1 to " + std::to_string(nodes) +
                      " nodes, not " + std::to_string(k));
  const double total = sampling::combinations::how_many(nodes, static_cast<id>(k));
  const std::string task =
      "a list of every set of " + std::to_string(k) + " of " + std::to_string(nodes) + " nodes";
  if (total * static_cast<double>(bytes_each) > static_cast<double>(limits.memory_limit()))
    throw limits.stopped(task, stop_reason::memory_limit);
  limits.require_time(task, total * seconds_each);
  return total * seconds_each;
}

[[nodiscard]] inline std::vector<std::vector<id>> list_sets(id nodes, std::size_t k) {
  std::vector<std::vector<id>> sets;
  sampling::combinations set(nodes, static_cast<id>(k));
  for (id changed = 0; changed != no_id; changed = set.advance())
    sets.push_back(set.members());
  return sets;
}

/// Most counts recur, so each is brought into `T` once.
template <Graph G, Scalar T>
void fill_from_counts(placement_result<G, T>& found, const sampling::set_counts& counts,
                      double confidence) {
  std::unordered_map<std::uint64_t, sampled_result<T>> by_count;
  for (const auto& [connected, seen] : counts.outcomes) {
    by_count[connected] = sampling::to_result<T>(seen, "monte-carlo", confidence);
    by_count[connected].stopped = counts.stopped;
  }
  const std::vector<std::uint64_t>& connected = counts.connected;
  for (std::size_t i = 0; i < connected.size(); ++i)
    static_cast<sampled_result<T>&>(found.sets[i]) = by_count.at(connected[i]);
  found.best = static_cast<std::size_t>(std::ranges::max_element(connected) - connected.begin());
  found.worst = static_cast<std::size_t>(std::ranges::min_element(connected) - connected.begin());
}

} // namespace detail::analysis

/// The K-terminal reliability of every set of `k` nodes, with the best and the worst place for `k`
/// terminals. If it samples, all sets see the same samples, each interval holds by itself, and a
/// tolerance must be met by every set.
///
/// Requires 1 <= k <= n. Throws `limit_error` if the list of sets does not fit the limits, or if an
/// exact answer was demanded and a limit ends it. Complexity: one `reliability` for each of the
/// C(n, k) sets, or for each 512 samples n searches and about one vector operation a set.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] placement_result<G, scalar_t<M>> placement(const G& g, std::size_t k, const M& model,
                                                         const netrel::options& options = {},
                                                         const placement_settings& settings = {}) {
  using T = scalar_t<M>;
  namespace sampling = detail::sampling;
  sampling::job asked(options, {settings.samples, settings.seed, settings.confidence});
  const detail::indexed_graph<G> index(g);
  const detail::network<T> net = detail::flatten_network(g, index, model);
  constexpr double seconds_a_set = detail::CostlyArithmetic<T> ? 5e-6 : 6e-7;
  const double to_write = detail::analysis::check_sets(
      net.graph.node_count, k, sizeof(terminal_set<G, T>) + 64 + k * (4 + sizeof(vertex_t<G>)),
      seconds_a_set, asked.limits);
  // The other half is spent before the work.
  asked.limits = asked.limits.leaving_up_to(to_write / 2, 0.5);
  const detail::budget& limits = asked.limits;
  const auto members = detail::analysis::list_sets(net.graph.node_count, k);

  placement_result<G, T> found{std::vector<terminal_set<G, T>>(members.size())};
  found.sampled = settings.method == placement_method::sampling;
  if (!found.sampled) {
    const bool optional = settings.method == placement_method::automatic && options.may_sample;
    const double seconds = optional
                               ? std::min(settings.exact_time.count(), limits.seconds_left() / 2)
                               : limits.seconds_left();
    const auto failure = detail::analysis::solve_sets(
        net, members, limits, seconds, optional,
        [&](std::size_t i, const result<T>& one) { static_cast<result<T>&>(found.sets[i]) = one; });
    if (failure && !optional)
      throw limits.stopped("the exact reliability of every set", *failure);
    found.sampled = failure.has_value();
  }
  if (found.sampled) {
    const sampling::set_counts counts = sampling::sample_sets(
        detail::in_doubles(net), static_cast<detail::id>(k), members.size(), asked);
    detail::analysis::fill_from_counts(found, counts, settings.confidence);
  }
  for (std::size_t i = 0; i < members.size(); ++i) {
    found.sets[i].terminals.reserve(k);
    for (const detail::id node : members[i])
      found.sets[i].terminals.push_back(index.nodes()[node]);
    if (!found.sampled && is_more_reliable(found.sets[i], found.sets[found.best]))
      found.best = i;
    if (!found.sampled && is_more_reliable(found.sets[found.worst], found.sets[i]))
      found.worst = i;
  }
  return found;
}

} // namespace netrel
