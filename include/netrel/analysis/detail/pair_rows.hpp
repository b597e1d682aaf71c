// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/local_bounds.hpp>
#include <netrel/analysis/detail/pair_matrix.hpp>
#include <netrel/analysis/detail/pair_solver.hpp>
#include <netrel/analysis/detail/service_sampler.hpp>
#include <netrel/analysis/detail/supply_solver.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

// Chooses how to answer the pairs from some sources. A row is the supply from one of them.
namespace netrel::detail::analysis {

template <Scalar T>
[[nodiscard]] supply_problem<T> row_as_supply(const network<T>& net, id source) {
  supply_problem<T> row{net, {source}, std::vector<T>(net.graph.node_count, T(1))};
  row.demands[source] = T(0);
  return row;
}

template <Scalar T>
[[nodiscard]] pair_rows<T> solve_one_row(const network<T>& net, id source, const budget& limits) {
  const supply_result<T> found = solve_service(row_as_supply(net, source), {}, limits).answer;
  pair_rows<T> row;
  row.is_precise = found.stopped == stop_reason::tolerance;
  for (id v = 0; v < count(found.nodes); ++v)
    row.add(found.nodes[v], v == source);
  if (found.estimate)
    row.mean =
        outcome_of(sampling::rescaled(*found.estimate, 0, 1 / approximate(found.total_demand)));
  return row;
}

/// Nothing as soon as one row does not fit its share of the limits.
template <Scalar T>
[[nodiscard]] std::optional<std::vector<enclosure<T>>>
solve_row_by_row(const network<T>& net, std::span<const id> sources, const budget& limits) {
  const std::vector<decomposition::usage> usages = decomposition::usages_of(net.chances);
  std::vector<enclosure<T>> rows;
  for (std::size_t row = 0; row < sources.size(); ++row) {
    constexpr double leeway = 2; // rows differ
    const budget share(
        limits.rest(std::min(1.0, leeway / static_cast<double>(sources.size() - row))));
    const supply_problem<T> whole = row_as_supply(net, sources[row]);
    const supply_problem<double> rough = in_doubles(whole);
    const auto found = read_if_exact(
        supply_compiler(rough, usages, share)
            .exact(work_worth_exactness(share), search_share(compile_purpose::one_answer)),
        whole, {}, limits);
    if (!found)
      return std::nullopt;
    for (const result<T>& node : found->answer.nodes)
      rows.push_back(enclosure<T>::of(node));
    limits.report({.done = static_cast<double>(row + 1) / static_cast<double>(sources.size())});
  }
  return rows;
}

/// Solves a few pairs in their share of the time, to see whether solving all of them would tell
/// more than samples. Returns the options to do so with.
template <Scalar T>
[[nodiscard]] std::optional<options>
options_for_single_pairs(const network<T>& net, std::span<const id> sources,
                         std::optional<std::size_t> max_hops, const budget& limits) {
  constexpr double share_of_time = 0.7;
  options all = limits.rest(share_of_time);
  if (!all.time_limit || limits.has_tolerance())
    return all;
  constexpr id trials = 4;
  const id nodes = net.graph.node_count;
  const double each = all.time_limit->count() / static_cast<double>(sources.size()) / nodes;
  constexpr double least_seconds_a_link = 1e-6;
  if (each < least_seconds_a_link * count(net.graph.links))
    return std::nullopt;
  std::vector<node_pair> pairs;
  for (std::size_t i = 0; i < trials; ++i)
    pairs.push_back(
        {sources[i * sources.size() / trials], static_cast<id>((2 * i + 1) * nodes / trials / 2)});
  options trial = all;
  trial.time_limit = std::chrono::duration<double>(each * trials);
  trial.on_progress = {};
  const budget goal({.precision = all.precision > 0 ? all.precision : service_goal.fine});
  for (const enclosure<T>& known : solve_pairs_apart(net, pairs, max_hops, budget(trial))) {
    if (known.exact)
      continue;
    if (!goal.met_by(in_doubles(known.decided), known.gap()))
      return std::nullopt;
    all.precision = goal.given().precision;
  }
  return all;
}

[[nodiscard]] inline double seconds_for_intervals(std::size_t pairs) {
  constexpr double seconds_an_interval = 5e-5;
  constexpr std::size_t most_intervals = 10'000; // pairs with equal counts share one
  return seconds_an_interval * static_cast<double>(std::min(pairs, most_intervals));
}

/// Fills `rows` from what is `known`, which may be empty, from local bounds, and from samples that
/// all rows share.
template <Scalar T>
void sample_rows(const network<double>& net, std::span<const id> sources,
                 std::optional<std::size_t> max_hops, const std::vector<enclosure<T>>& known,
                 const budget& limits, pair_rows<T>& rows) {
  const id nodes = net.graph.node_count;
  service_census census{
      .weights = std::vector(nodes, 1.0), .max_hops = max_hops, .weighs_sources = false};
  for (const id source : sources)
    census.rows.push_back({source});
  const budget drawing(
      limits.leaving_up_to(seconds_for_intervals(sources.size() * nodes), 0.3).rest_or_grace());
  service_sampler sampler(net, std::move(census), drawing);
  for (bool go_on = true; go_on && !rows.is_precise;) {
    go_on = sampler.draw_more() && !precision_goal::is_futile(sampler.effort(), limits);
    if (sampler.samples() == 0)
      break;
    rows.mean = sampler.mean_loss();
    rows.is_precise = service_goal.met_by(rarer_side(*rows.mean), sampler.effort(), limits);
  }
  local_bounds local(net);
  for (std::size_t row = 0; row < sources.size(); ++row) {
    std::vector<enclosure<double>> bounds = local.from(sources.subspan(row, 1), max_hops);
    for (id v = 0; v < nodes; ++v) {
      const enclosure<T>* before = known.empty() ? nullptr : &known[row * nodes + v];
      if (before != nullptr && before->exact) {
        rows.add(*before, v == sources[row]);
        continue;
      }
      if (before != nullptr)
        bounds[v] = tighter(bounds[v], {in_doubles(before->decided), before->gap()});
      rows.add_rough(with_estimate(to_result(bounds[v], {}, {}), sampler.service_of(row, v),
                                   limits.given().confidence, {}),
                     v == sources[row]);
    }
  }
}

/// Nothing if every way is too wide.
template <Scalar T>
[[nodiscard]] std::optional<std::vector<enclosure<T>>>
solve_rows_exactly(const network<T>& net, std::span<const id> sources,
                   std::optional<std::size_t> max_hops, const budget& limits) {
  constexpr std::size_t few_rows = 4;
  std::optional<std::vector<enclosure<T>>> rows;
  if (max_hops || sources.size() > few_rows || !TakesEstimates<T>)
    rows = solve_pairs_together(net, sources, max_hops, limits);
  if constexpr (TakesEstimates<T>)
    if (!rows && !max_hops)
      rows = solve_row_by_row(net, sources, budget(limits.rest(0.8)));
  return rows;
}

/// `sources` are distinct. Throws `limit_error` if the rows do not fit the memory or the time.
template <Scalar T>
[[nodiscard]] pair_rows<T> solve_rows(const network<T>& net, std::span<const id> sources,
                                      std::optional<std::size_t> max_hops, const budget& whole) {
  const id nodes = net.graph.node_count;
  const std::size_t cells = sources.size() * nodes;
  whole.require("a matrix of all pairs",
                cells * (2 * sizeof(enclosure<T>) + sizeof(pair_value<T>)));
  if constexpr (TakesEstimates<T>)
    if (sources.size() == 1 && !max_hops)
      return solve_one_row(net, sources.front(), whole);
  const double to_fill = pair_rows<T>::seconds_a_pair * static_cast<double>(cells);
  whole.require_time("a matrix of " + std::to_string(cells) + " pairs", to_fill);
  const budget limits = whole.leaving_up_to(to_fill, 0.9);
  pair_rows<T> rows;
  rows.values.reserve(cells);
  const double to_estimate = reserve_for_estimate(limits) + seconds_for_intervals(cells);
  std::optional<std::vector<enclosure<T>>> known =
      solve_rows_exactly(net, sources, max_hops, limits.leaving_up_to(to_estimate, 0.35));
  if constexpr (TakesEstimates<T>) {
    if (!known && limits.given().may_sample) {
      if (const auto apart = options_for_single_pairs(net, sources, max_hops, limits)) {
        const budget goals(*apart);
        known = solve_rows_apart(net, sources, max_hops, goals);
        rows.is_precise = std::ranges::all_of(*known, [&](const enclosure<T>& pair) {
          return pair.exact || goals.met_by(in_doubles(pair.decided), pair.gap());
        });
      }
      if (!rows.is_precise) {
        sample_rows(in_doubles(net), sources, max_hops,
                    std::move(known).value_or(std::vector<enclosure<T>>()), limits, rows);
        return rows;
      }
    }
  }
  if (!known)
    known = solve_rows_apart(net, sources, max_hops, limits);
  for (std::size_t at = 0; at < cells; ++at)
    rows.add((*known)[at], sources[at / nodes] == at % nodes);
  return rows;
}

} // namespace netrel::detail::analysis
