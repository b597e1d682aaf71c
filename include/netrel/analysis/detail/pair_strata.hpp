// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/pair_forecast.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/sample_request.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

// A sample of the pairs of nodes, stratified by hop distance.
namespace netrel::detail::analysis {

using node_pair = std::array<id, 2>;

struct pair_sample {
  struct stratum {
    std::uint64_t size = 0;
    std::vector<node_pair> drawn{};
    std::vector<double> forecasts{}; ///< Of the unreliability of each pair drawn.
  };

  /// By hop distance. The first holds the pairs with no path, which need no solving.
  std::vector<stratum> strata{};
  double pairs = 0;
  double forecast_sum = 0; ///< Over all pairs that have a path.
};

/// Draws from each stratum in proportion to its size, without replacement.
[[nodiscard]] inline pair_sample draw_pairs(const network<double>& net,
                                            std::optional<std::size_t> max_hops,
                                            const sample_request& asked, const budget& limits) {
  const id nodes = net.graph.node_count;
  const adjacency arcs(net.graph, walk::forward);
  breadth_first_search search(nodes);
  pair_forecast forecast(net);
  pacer pace(limits);
  const auto for_each_pair = [&](std::invocable<node_pair, id, double> auto visit) {
    for (id source = 0; source < nodes; ++source) {
      pace.require("measuring hop distances");
      search.clear();
      search.start_at(source);
      search.run(
          arcs, [](adjacency::arc) { return true; }, max_hops.value_or(no_id));
      const std::span<const double> guesses = forecast.from(search);
      for (id sink = 0; sink < nodes; ++sink)
        if (sink != source && search.has_reached(sink))
          visit({source, sink}, search.hops(sink), guesses[sink]);
    }
  };
  pair_sample sample{std::vector<pair_sample::stratum>(nodes), double{1} * nodes * (nodes - 1)};
  std::uint64_t joined = 0;
  for_each_pair([&](node_pair, id hops, double guess) {
    ++sample.strata[hops].size;
    ++joined;
    sample.forecast_sum += guess;
  });
  sample.strata.front().size = std::uint64_t{nodes} * (nodes - 1) - joined;

  // Knuth's selection sampling: take each with the chance of those wanted among those left.
  random_stream random(asked.seed, 0);
  std::vector<std::uint64_t> seen(nodes);
  for_each_pair([&](node_pair pair, id hops, double guess) {
    pair_sample::stratum& stratum = sample.strata[hops];
    const double share = static_cast<double>(asked.samples.value_or(0)) *
                         static_cast<double>(stratum.size) / static_cast<double>(joined);
    const double wanted =
        std::max(2.0, std::round(share)) - static_cast<double>(stratum.drawn.size());
    if (random.unit() * static_cast<double>(stratum.size - seen[hops]++) < wanted) {
      stratum.drawn.push_back(pair);
      stratum.forecasts.push_back(guess);
    }
  });
  return sample;
}

/// A mean over all pairs, to which those with no path add nothing.
struct stratified_mean {
  /// `values` has one entry for each pair drawn, stratum after stratum.
  stratified_mean(const pair_sample& sample, std::span<const double> values) {
    double variance = 0;
    for (const pair_sample::stratum& stratum : sample.strata) {
      const std::span<const double> own = values.first(stratum.drawn.size());
      values = values.subspan(own.size());
      if (own.empty())
        continue;
      const auto size = static_cast<double>(stratum.size);
      const auto drawn = static_cast<double>(own.size());
      const double mean = std::accumulate(own.begin(), own.end(), 0.0) / drawn;
      value += size * mean / sample.pairs;
      freedom += drawn - 1;
      if (drawn == size)
        continue;
      for (const double each : own) {
        const double square = size * (size - drawn) * (each - mean) * (each - mean) /
                              (drawn * (drawn - 1) * sample.pairs * sample.pairs);
        variance += square;
        largest_share = std::max(largest_share, std::sqrt(square));
      }
    }
    standard_error = std::sqrt(variance);
  }

  double value = 0;
  double standard_error = 0;
  double largest_share = 0; ///< The most that one pair adds to the error.
  double freedom = 0;
};

} // namespace netrel::detail::analysis
