// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/pair_rows.hpp>
#include <netrel/analysis/pair_value.hpp>
#include <netrel/core/detail/flatten.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace netrel {

/// The settings of `all_pairs`.
template <std::copyable Vertex>
struct pair_settings {
  std::vector<Vertex> sources{};         ///< The rows to compute; by default all.
  std::optional<std::size_t> max_hops{}; ///< Only paths of at most so many links count.
  std::size_t worst = 10;                ///< How many pairs to list as the worst.
};

/// A pair with its answer.
template <Graph G, Scalar T>
struct ranked_pair : pair_value<T> {
  vertex_t<G> source{}; ///< Where the paths begin.
  vertex_t<G> sink{};   ///< Where they end.
};

/// The answer of `all_pairs`.
template <Graph G, Scalar T>
struct pairs_result {
  std::vector<vertex_t<G>> sources{}; ///< The rows, in the graph's order.
  std::vector<vertex_t<G>> sinks{};   ///< The columns: every node, in the graph's order.
  /// Row after row. A node reaches itself whenever it is up.
  std::vector<pair_value<T>> values{};
  /// Over the ordered pairs of distinct nodes: with all rows, the network's *connectivity*.
  result<T> average{};
  /// The least reliable first. Without directed links, a pair is not listed again reversed.
  std::vector<ranked_pair<G, T>> worst{};

  /// From `sources[row]` to `sinks[column]`.
  [[nodiscard]] const pair_value<T>& at(std::size_t row, std::size_t column) const {
    BOOST_ASSERT(column < sinks.size());
    return values.at(row * sinks.size() + column);
  }
};

namespace detail {

/// The mean over the pairs of distinct nodes.
template <Scalar T>
[[nodiscard]] result<T> average_of_rows(const analysis::pair_rows<T>& rows,
                                        const std::vector<id>& sources, const budget& limits) {
  const enclosure<T> mean =
      rows.certified_mean(static_cast<double>(rows.values.size() - sources.size()));
  const bool met = (rows.is_precise && !limits.has_tolerance()) ||
                   limits.met_by(in_doubles(mean.decided), mean.gap());
  const stop_reason limit =
      limits.given().time_limit ? stop_reason::time_limit : stop_reason::memory_limit;
  result<T> average = to_result(mean, "decomposition",
                                met ? stop_reason::tolerance : limits.exhausted().value_or(limit));
  if constexpr (TakesEstimates<T>)
    if (rows.mean && !mean.exact)
      add_estimate(average,
                   analysis::estimate_of(*rows.mean, limits.given().confidence, "monte-carlo"));
  return average;
}

/// Fills in the values, the average and the worst pairs from the rows.
template <Graph G, Scalar T>
void rank_pairs(pairs_result<G, T>& found, analysis::pair_rows<T> rows,
                const std::vector<id>& sources, bool symmetric, std::size_t worst,
                const budget& limits) {
  found.average = average_of_rows(rows, sources, limits);
  found.values = std::move(rows.values);
  const std::size_t nodes = found.sinks.size();
  std::vector<bool> is_source(nodes);
  for (const id source : sources)
    is_source[source] = true;
  std::vector<std::size_t> candidates;
  for (std::size_t at = 0; at < found.values.size(); ++at) {
    const id source = sources[at / nodes];
    const auto sink = static_cast<id>(at % nodes);
    if (source != sink && (!symmetric || source < sink || !is_source[sink]))
      candidates.push_back(at);
  }
  const auto last =
      candidates.begin() + static_cast<std::ptrdiff_t>(std::min(worst, candidates.size()));
  std::partial_sort(candidates.begin(), last, candidates.end(), [&](std::size_t a, std::size_t b) {
    const pair_value<T>& x = found.values[a];
    const pair_value<T>& y = found.values[b];
    return std::tie(y.unreliability, x.reliability, a) <
           std::tie(x.unreliability, y.reliability, b);
  });
  candidates.erase(last, candidates.end());
  for (const std::size_t at : candidates)
    found.worst.push_back({found.values[at], found.sources[at / nodes], found.sinks[at % nodes]});
}

template <Graph G, Scalar T>
[[nodiscard]] pairs_result<G, T> pairs_of(const indexed_graph<G>& index, const network<T>& net,
                                          const budget& limits,
                                          const pair_settings<vertex_t<G>>& settings) {
  if (net.graph.node_count < 2)
    throw input_error("the network has no pair of nodes");
  std::vector<id> sources(settings.sources.empty() ? net.graph.node_count : 0);
  std::iota(sources.begin(), sources.end(), id{0});
  for (const vertex_t<G>& source : settings.sources)
    sources.push_back(index.node_id(source));
  sort_distinct(sources);

  const auto max_hops =
      settings.max_hops < net.graph.node_count - 1 ? settings.max_hops : std::nullopt;
  pairs_result<G, T> found{.sinks = index.nodes()};
  for (const id source : sources)
    found.sources.push_back(index.nodes()[source]);
  rank_pairs(found, analysis::solve_rows(net, sources, max_hops, limits), sources,
             !net.graph.has_directed_link(), settings.worst, limits);
  return found;
}

} // namespace detail

/// The two-terminal reliability from each source to every node. One run of the engine serves all
/// pairs, or else one each source or each pair. Where none of those fits the limits, the pairs get
/// certified bounds and estimates from samples that all share, until the average meets the
/// `precision`: by default 0.1%, or 1% where that is costly. Needs at least two nodes; throws
/// `limit_error` if the matrix itself passes the memory limit, or could not be filled in time.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] pairs_result<G, scalar_t<M>>
all_pairs(const G& g, const M& model, const netrel::options& options = {},
          const pair_settings<vertex_t<G>>& settings = {}) {
  const detail::budget limits(options);
  const detail::indexed_graph<G> index(g);
  const auto net = detail::flatten_network(g, index, model);
  return detail::pairs_of(index, net, limits, settings);
}

} // namespace netrel
