// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/intervals.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/measures/all_pairs.hpp>
#include <netrel/measures/detail/message_spread.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

// Means over all pairs from random ones, for networks with too many to take each.
namespace netrel::detail::measures {

struct mean_sampler {
  /// One sample, or nothing if it does not count. Each thread calls a copy of its own.
  std::function<std::optional<double>(random_stream&)> draw{};
  /// No sample is more. Where that is not known, the interval allows for twice the largest seen.
  std::optional<double> most{};
  bool is_chance = false; ///< The precision is a share of the smaller of the mean and its rest.
};

/// Draws until the precision is met or a limit is reached. Nothing if there are too few samples to
/// go by. Their sum is taken in order, so threads change nothing.
[[nodiscard]] inline std::optional<estimate> sample_mean(const mean_sampler& sampler, id node_count,
                                                         const budget& limits) {
  constexpr std::uint64_t fewest_samples = 30;
  constexpr std::uint64_t most_samples = 10'000'000;
  constexpr std::size_t round_size = 256;
  const options& asked = limits.given();
  const double precision = asked.precision > 0 ? asked.precision : default_precision;
  team crew(threads_for(node_count, limits));
  std::vector draws(crew.size(), sampler.draw);
  std::vector<std::optional<double>> round(round_size);
  sample_sums seen;
  std::optional<estimate> found;
  for (std::uint64_t drawn = 0; drawn < most_samples && !limits.exhausted(); drawn += round_size) {
    crew.for_each(round_size, [&](std::size_t i, unsigned member) {
      random_stream random(asked.seed, drawn + i);
      round[i] = limits.exhausted() ? std::nullopt : draws[member](random);
    });
    for (const std::optional<double>& value : round)
      if (value)
        seen.add(*value);
    if (seen.samples < fewest_samples)
      continue;
    found = mean_estimate(seen, 0, sampler.most.value_or(2 * seen.largest), asked.confidence);
    if (is_within(*found, precision, sampler.is_chance))
      break;
  }
  return found;
}

/// Samples `of_pair(source, sink)` over the ordered pairs of different nodes.
template <Scalar T>
[[nodiscard]] mean_sampler over_pairs(id node_count, std::optional<double> most,
                                      std::function<std::optional<T>(id, id)> of_pair) {
  return {[node_count, of_pair = std::move(of_pair)](random_stream& random) {
            const auto source = static_cast<id>(random() % node_count);
            const auto sink =
                static_cast<id>((source + 1 + random() % (node_count - 1)) % node_count);
            const std::optional<T> value = of_pair(source, sink);
            return value ? std::optional(approximate(*value)) : std::nullopt;
          },
          most};
}

/// The most that can leave any one node, if its arcs carry `of_arc(arc)`. It may be infinite.
template <Scalar T>
[[nodiscard]] double greatest_outflow(const state<T>& net, std::invocable<id> auto of_arc) {
  std::vector<double> leaving(net.node_count());
  for (const id arc : net.alive->arcs)
    leaving[ends_of(net.shape, arc).first] += of_arc(arc);
  return std::ranges::max(leaving);
}

/// Nothing for a throughput that may be unlimited, which samples could miss. Requires two nodes.
template <Scalar T>
[[nodiscard]] std::optional<mean_sampler> sampler_of(const state<T>& net, pair_measure measure) {
  const id nodes = net.node_count();
  const auto between = [&net](id from, id to) { return search{net.alive->graph, from, to}; };
  switch (measure) {
  case pair_measure::shortest_delay:
    return over_pairs<T>(nodes, {}, [&net, between](id from, id to) {
      const auto tree = quickest_paths(net, between(from, to));
      return tree.reaches(to) ? std::optional<T>(tree.value[to]) : std::nullopt;
    });
  case pair_measure::hops:
    return over_pairs<double>(nodes, {}, [&net, between](id from, id to) {
      const auto tree = fewest_hop_paths(*net.alive, between(from, to));
      return tree.reaches(to) ? std::optional<double>(tree.value[to]) : std::nullopt;
    });
  case pair_measure::most_reliable_path:
    return over_pairs<T>(nodes, 1, [&net, between](id from, id to) {
      const auto tree = safest_paths(net, between(from, to));
      return tree.reaches(to) ? tree.value[to].p : T(0);
    });
  case pair_measure::max_throughput: {
    const double most = greatest_outflow(net, [&](id arc) {
      const std::optional<T> capacity = capacity_of(net.arcs, arc, true);
      return capacity ? approximate(*capacity) : std::numeric_limits<double>::infinity();
    });
    if (std::isinf(most))
      return std::nullopt;
    return over_pairs<T>(nodes, most,
                         [solver = throughput_problem(net).solver](id from, id to) mutable {
                           return solver.solve(from, to);
                         });
  }
  case pair_measure::link_independent_paths:
  case pair_measure::node_independent_paths:
    break;
  }
  const independence kind =
      measure == pair_measure::link_independent_paths ? independence::links : independence::nodes;
  return over_pairs<double>(nodes, greatest_outflow(net, [](id) { return 1.0; }),
                            [counter = path_counter(join_arcs(net), kind)](id from, id to) mutable {
                              return static_cast<double>(counter.solve(from, to));
                            });
}

/// The mean reliability over all pairs: a sample is the share of the other nodes that a random one
/// reaches in a random state. Requires two nodes.
template <Scalar T>
[[nodiscard]] mean_sampler reliability_sampler(const state<T>& net) {
  const id nodes = net.node_count();
  return {
      [nodes, message = message_spread<T>(net, 0, std::nullopt)](random_stream& random) mutable {
        message.start_from(static_cast<id>(random() % nodes));
        const std::size_t reached =
            message.spread([&](const probability<T>& chance) { return coin(chance).works(random); })
                .size();
        return reached == 0 ? 0 : static_cast<double>(reached - 1) / (nodes - 1);
      },
      1, true};
}

/// Gives certified bounds on the mean reliability an estimate, if the limits leave time for one.
template <Scalar T>
void estimate_mean_reliability(result<T>& mean, const state<T>& net, const budget& limits) {
  const std::optional<estimate> found =
      sample_mean(reliability_sampler(net), net.node_count(), limits);
  if (!found)
    return;
  const auto value = works_with(from_double<T>(found->value));
  const auto worst = works_with(from_double<T>(found->lower));
  const auto best = works_with(from_double<T>(found->upper));
  if (T(best.p - worst.p) >= T(mean.unreliability_upper - mean.unreliability_lower))
    return; // the bounds say more
  mean.reliability = std::clamp(value.p, mean.lower, mean.upper);
  mean.unreliability = std::clamp(value.q, mean.unreliability_lower, mean.unreliability_upper);
  mean.stopped = limits.exhausted().value_or(stop_reason::tolerance);
  mean.estimate = {value.p,
                   value.q,
                   from_double<T>(found->standard_error),
                   worst.p,
                   best.p,
                   best.q,
                   worst.q,
                   limits.given().confidence,
                   found->samples,
                   "monte-carlo"};
}

} // namespace netrel::detail::measures
