// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/all_pairs.hpp>
#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/sampling/estimate.hpp>

#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace netrel {

struct pair_sampling_settings {
  std::uint64_t samples = 200; ///< About how many to solve; each hop distance gets at least two.
  std::uint64_t seed = 1;
  double confidence = 0.95;
  std::optional<std::size_t> max_hops{};
};

/// The interval is Student's, widened by the uncertainty of any pair that was only bounded. It is
/// approximate: a few weak pairs that the sample misses can lie outside it.
struct sampled_average {
  estimate reliability{};
  estimate unreliability{};
};

namespace detail {

/// The ordered pairs at one hop distance.
struct pair_stratum {
  std::uint64_t size = 0;
  std::vector<node_pair> drawn{};
};

/// Draws from each stratum in proportion to its size, without replacement. Stratum 0 holds the
/// pairs with no path, which need no solving.
[[nodiscard]] inline std::vector<pair_stratum>
draw_pairs(const topology& graph, const pair_sampling_settings& settings, const budget& limits) {
  const adjacency arcs(graph, walk::forward);
  const auto for_each_pair = [&](std::invocable<node_pair, id> auto visit) {
    for (id source = 0; source < graph.node_count; ++source) {
      limits.require("measuring hop distances");
      const std::vector<id> hops = hop_distances(arcs, {&source, 1});
      for (id sink = 0; sink < graph.node_count; ++sink)
        if (sink != source)
          visit({source, sink},
                hops[sink] > settings.max_hops.value_or(no_id - 1) || hops[sink] == no_id
                    ? 0
                    : hops[sink]);
    }
  };
  std::vector<pair_stratum> strata(graph.node_count);
  for_each_pair([&](node_pair, id hops) { ++strata[hops].size; });
  const double joined =
      double{1} * graph.node_count * (graph.node_count - 1) - static_cast<double>(strata[0].size);

  // Knuth's selection sampling: take each with the chance of those wanted among those left.
  random_stream dice(settings.seed, 0);
  std::vector<std::uint64_t> seen(strata.size());
  for_each_pair([&](node_pair pair, id hops) {
    if (hops == 0)
      return;
    pair_stratum& stratum = strata[hops];
    const double share =
        static_cast<double>(settings.samples) * static_cast<double>(stratum.size) / joined;
    const double wanted =
        std::max(2.0, std::round(share)) - static_cast<double>(stratum.drawn.size());
    if (dice.unit() * static_cast<double>(stratum.size - seen[hops]++) < wanted)
      stratum.drawn.push_back(pair);
  });
  return strata;
}

/// `values` has one entry for each pair drawn, stratum after stratum.
[[nodiscard]] inline estimate stratified_mean(const std::vector<pair_stratum>& strata,
                                              const std::vector<double>& values,
                                              double without_path) {
  double all = 0;
  double sum = without_path * static_cast<double>(strata[0].size);
  double variance = 0;
  std::span<const double> rest = values;
  for (const pair_stratum& stratum : strata) {
    const auto size = static_cast<double>(stratum.size);
    const auto drawn = static_cast<double>(stratum.drawn.size());
    const std::span<const double> own = rest.first(stratum.drawn.size());
    rest = rest.subspan(own.size());
    all += size;
    if (own.empty())
      continue;
    const double mean = std::accumulate(own.begin(), own.end(), 0.0) / drawn;
    sum += size * mean;
    for (const double value : own)
      variance += drawn == size ? 0
                                : size * (size - drawn) * (value - mean) * (value - mean) /
                                      (drawn * (drawn - 1));
  }
  return {
      .value = sum / all, .standard_error = std::sqrt(variance) / all, .samples = values.size()};
}

template <Scalar T>
[[nodiscard]] sampled_average sample_average(const network<T>& net,
                                             const pair_sampling_settings& settings,
                                             const budget& limits) {
  if (net.graph.node_count < 2)
    throw input_error("the network has no pair of nodes");
  if (!(settings.confidence > 0 && settings.confidence < 1))
    throw input_error("a confidence must lie between 0 and 1");
  const std::vector<pair_stratum> strata = draw_pairs(net.graph, settings, limits);
  std::vector<node_pair> pairs;
  double freedom = 0;
  for (const pair_stratum& stratum : strata) {
    pairs.insert(pairs.end(), stratum.drawn.begin(), stratum.drawn.end());
    freedom += std::max(0.0, static_cast<double>(stratum.drawn.size()) - 1);
  }
  std::vector<double> works;
  std::vector<double> fails;
  std::vector<double> doubts;
  for (const enclosure<T>& known : solve_pairs_apart(net, pairs, settings.max_hops, limits)) {
    const pair_value<T> value = to_pair_value(known);
    works.push_back(approximate(value.reliability));
    fails.push_back(approximate(value.unreliability));
    doubts.push_back(approximate(value.uncertainty));
  }
  sampled_average found{stratified_mean(strata, works, 0), stratified_mean(strata, fails, 1)};
  const double error = (found.unreliability.value < found.reliability.value ? found.unreliability
                                                                            : found.reliability)
                           .standard_error;
  const double reach = error * quantile(boost::math::students_t(std::max(1.0, freedom)),
                                        (1 + settings.confidence) / 2) +
                       stratified_mean(strata, doubts, 0).value;
  for (estimate* each : {&found.reliability, &found.unreliability})
    *each = {each->value, error, std::max(0.0, each->value - reach),
             std::min(1.0, each->value + reach), each->samples};
  return found;
}

} // namespace detail

/// The average of `all_pairs`, from a sample of pairs stratified by hop distance. It costs two
/// breadth-first searches from each node, and one solve for each pair drawn.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] sampled_average sample_pairs(const G& g, const M& model, const options& given = {},
                                           const pair_sampling_settings& settings = {}) {
  const detail::budget limits(given);
  return detail::sample_average(detail::flatten_network(g, detail::indexed_graph<G>(g), model),
                                settings, limits);
}

} // namespace netrel
