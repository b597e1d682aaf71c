// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/all_pairs.hpp>
#include <netrel/analysis/detail/pair_strata.hpp>
#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/core/estimate.hpp>

#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace netrel {

/// The settings of `sample_pairs`.
struct pair_sampling_settings {
  std::uint64_t samples = 200; ///< About how many to solve; each hop distance gets at least two.
  std::uint64_t seed = default_seed;      ///< Chooses the pairs.
  double confidence = default_confidence; ///< The level of the interval.
  std::optional<std::size_t> max_hops{};  ///< Only paths of at most so many links count.
};

/// The mean over all pairs. The interval is Student's, widened for skew as Wilson's is, and by the
/// uncertainty of any pair that was not solved exactly.
struct sampled_average {
  estimate reliability{};   ///< The mean reliability.
  estimate unreliability{}; ///< The mean unreliability, from its own terms.
};

namespace detail {

/// Where failure is rare, a few weak pairs hold most of it and a sample would miss them. So the
/// forecast is summed over all pairs, and only what it misses is sampled.
[[nodiscard]] inline sampled_average average_of(const analysis::pair_sample& sample,
                                                std::span<const pair_value<double>> values,
                                                double confidence) {
  constexpr double rare_failure = 0.25;
  const double forecast = sample.forecast_sum / sample.pairs;
  const double trust = forecast < rare_failure ? 1 : 0;
  std::vector<double> works;
  std::vector<double> fails;
  std::vector<double> doubts;
  for (const analysis::pair_sample::stratum& stratum : sample.strata)
    for (const double guess : stratum.forecasts) {
      const pair_value<double>& value = values[works.size()];
      works.push_back(value.reliability + trust * guess);
      fails.push_back(value.unreliability - trust * guess);
      doubts.push_back(value.uncertainty);
    }
  const analysis::stratified_mean working(sample, works);
  const analysis::stratified_mean failing(sample, fails);
  const double p = working.value - trust * forecast;
  const double q = failing.value + trust * forecast +
                   static_cast<double>(sample.strata.front().size) / sample.pairs;
  const analysis::stratified_mean& smaller = q < p ? failing : working;
  const double t =
      quantile(boost::math::students_t(std::max(1.0, smaller.freedom)), (1 + confidence) / 2);
  const double shift = t * smaller.largest_share / 2;
  const double reach = t * (shift + std::hypot(shift, smaller.standard_error)) +
                       analysis::stratified_mean(sample, doubts).value;
  const auto around = [&](double value) {
    return estimate{std::clamp(value, 0.0, 1.0), smaller.standard_error,
                    std::clamp(value - reach, 0.0, 1.0), std::clamp(value + reach, 0.0, 1.0),
                    values.size()};
  };
  return {around(p), around(q)};
}

template <Scalar T>
[[nodiscard]] sampled_average sample_average(const network<T>& net,
                                             const pair_sampling_settings& settings,
                                             const budget& limits) {
  if (net.graph.node_count < 2)
    throw input_error("the network has no pair of nodes");
  pair_sampling_settings at_least_one = settings;
  at_least_one.samples = std::max<std::uint64_t>(settings.samples, 1);
  const analysis::pair_sample sample = analysis::draw_pairs(in_doubles(net), settings.max_hops,
                                                            sample_request(at_least_one), limits);
  std::vector<node_pair> pairs;
  for (const analysis::pair_sample::stratum& stratum : sample.strata)
    pairs.insert(pairs.end(), stratum.drawn.begin(), stratum.drawn.end());
  std::vector<pair_value<double>> values;
  for (const enclosure<T>& known : solve_pairs_apart(net, pairs, settings.max_hops, limits)) {
    const pair_value<T> value = to_pair_value(known);
    values.push_back({approximate(value.reliability), approximate(value.unreliability),
                      approximate(value.uncertainty)});
  }
  return average_of(sample, values, settings.confidence);
}

} // namespace detail

/// The average of `all_pairs`, from a sample of pairs stratified by hop distance. It costs two
/// breadth-first searches from each node, and one solve for each pair drawn. Throws `input_error`
/// for fewer than two nodes, and `limit_error` if a limit ends the searches.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] sampled_average sample_pairs(const G& g, const M& model,
                                           const netrel::options& options = {},
                                           const pair_sampling_settings& settings = {}) {
  const detail::budget limits(options);
  return detail::sample_average(detail::flatten_network(g, detail::indexed_graph<G>(g), model),
                                settings, limits);
}

} // namespace netrel
