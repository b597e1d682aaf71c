// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/local_bounds.hpp>
#include <netrel/analysis/detail/pair_solver.hpp>
#include <netrel/analysis/detail/service_sampler.hpp>
#include <netrel/analysis/detail/supply_solver.hpp>
#include <netrel/analysis/pair_value.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

// Chooses how to answer the pairs from some sources. A row is the supply from one of them.
namespace netrel::detail::analysis {

/// Row r, column v is for source r and node v.
template <Scalar T>
struct pair_rows {
  std::vector<enclosure<T>> bounds{};
  std::vector<pair_value<T>> values{};
  std::optional<sampling::outcome> mean{}; ///< Over the pairs of distinct nodes, if it was sampled.
  bool is_precise = false;                 ///< The work stopped at a goal, or at the usual one.

  void add(const result<T>& found) {
    bounds.push_back(enclosure<T>::of(found));
    values.push_back(to_pair_value(found));
  }
  void add(const enclosure<T>& known) {
    bounds.push_back(known);
    values.push_back(to_pair_value(known));
  }
};

/// The mean of values whose samples are no longer at hand, or nothing if none was sampled. Its
/// margin is the mean of theirs, as if all erred together.
template <Scalar T>
[[nodiscard]] std::optional<sampling::outcome>
mean_of_estimates(const std::vector<pair_value<T>>& values, std::span<const id> sources,
                  double confidence) {
  const std::size_t nodes = values.size() / sources.size();
  const auto pairs = static_cast<double>(values.size() - sources.size());
  bool sampled = false;
  double mean = 0;
  double margin = 0;
  for (std::size_t at = 0; at < values.size(); ++at)
    if (sources[at / nodes] != at % nodes) {
      sampled = sampled || values[at].margin < values[at].uncertainty;
      mean += approximate(values[at].unreliability) / pairs;
      margin += approximate(values[at].margin) / pairs;
    }
  if (!sampled)
    return std::nullopt;
  return outcome_of({mean, margin / normal_half_width(confidence), std::max(0.0, mean - margin),
                     std::min(1.0, mean + margin)});
}

template <Scalar T>
[[nodiscard]] supply_problem<T> row_as_supply(const network<T>& net, id source) {
  supply_problem<T> row{net, {source}, std::vector<T>(net.graph.node_count, T(1))};
  row.demands[source] = T(0);
  return row;
}

template <Scalar T>
[[nodiscard]] pair_rows<T> solve_one_row(const network<T>& net, id source, const budget& limits) {
  const supply_result<T> found = solve_service(row_as_supply(net, source), {}, limits).answer;
  pair_rows<T> row{.is_precise = found.stopped == stop_reason::tolerance};
  for (const result<T>& node : found.nodes)
    row.add(node);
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
  constexpr double seconds_to_conclude_a_pair = CostlyArithmetic<T> ? 2e-5 : 3e-7;
  constexpr double seconds_an_interval = 5e-5;
  constexpr double most_intervals = 1e4; // pairs with equal counts share one
  const double pairs = static_cast<double>(sources.size()) * nodes;
  const double to_conclude =
      seconds_to_conclude_a_pair * pairs + seconds_an_interval * std::min(pairs, most_intervals);
  const budget drawing(
      limits.leaving(std::min(to_conclude, limits.seconds_left() / 2)).rest_or_grace());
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
        rows.add(*before);
        continue;
      }
      if (before != nullptr)
        bounds[v] = tighter(bounds[v], {in_doubles(before->decided), before->gap()});
      rows.add(in_scalar<T>(with_estimate(to_result(bounds[v], {}, {}), sampler.service_of(row, v),
                                          limits.given().confidence, {})));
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

/// `sources` are distinct. Throws `limit_error` if the rows do not fit in memory.
template <Scalar T>
[[nodiscard]] pair_rows<T> solve_rows(const network<T>& net, std::span<const id> sources,
                                      std::optional<std::size_t> max_hops, const budget& limits) {
  const std::size_t cells = sources.size() * net.graph.node_count;
  limits.require("a matrix of all pairs",
                 cells * (2 * sizeof(enclosure<T>) + sizeof(pair_value<T>)));
  if constexpr (TakesEstimates<T>)
    if (sources.size() == 1 && !max_hops)
      return solve_one_row(net, sources.front(), limits);
  pair_rows<T> rows;
  std::optional<std::vector<enclosure<T>>> known =
      solve_rows_exactly(net, sources, max_hops, limits);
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
        rows.bounds.reserve(cells);
        rows.values.reserve(cells);
        sample_rows(in_doubles(net), sources, max_hops,
                    std::move(known).value_or(std::vector<enclosure<T>>()), limits, rows);
        return rows;
      }
    }
  }
  rows.bounds = known ? std::move(*known) : solve_rows_apart(net, sources, max_hops, limits);
  rows.values.reserve(cells);
  for (const enclosure<T>& pair : rows.bounds)
    rows.values.push_back(to_pair_value(pair));
  return rows;
}

} // namespace netrel::detail::analysis
