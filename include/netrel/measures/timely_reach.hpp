// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/intervals.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/detail/progress_throttle.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/sample_request.hpp>
#include <netrel/core/ranged_value.hpp>
#include <netrel/measures/detail/jobs.hpp>
#include <netrel/measures/detail/message_spread.hpp>
#include <netrel/measures/network.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace netrel {

/// For `timely_reach`.
struct timely_reach_settings {
  /// The search steps that an exact answer may take before sampling begins. 0 always samples.
  std::size_t exact_steps = 4'000'000;
  std::uint64_t samples = 10'000;         ///< The most to draw if it samples.
  std::uint64_t seed = default_seed;      ///< One seed gives one answer.
  double confidence = default_confidence; ///< The level of the intervals, in (0, 1).
};

/// How far a message gets in time.
template <Scalar T>
struct timely_reach_result {
  /// The expected share of the other surviving nodes that the message reaches; 0 if there are none.
  ranged_value<T> share{};
  std::vector<ranged_value<T>> nodes{}; ///< The chance that it reaches each, in the graph's order.
  bool exact = false;                   ///< Otherwise the bounds are confidence intervals.
  std::uint64_t samples = 0;            ///< Fewer than allowed if a goal or a limit came first.
};

namespace detail::measures {

/// The divisor of the share.
[[nodiscard]] inline id audience(const survivors& alive, id source) {
  const auto living = static_cast<id>(std::count(alive.nodes.begin(), alive.nodes.end(), true));
  return std::max<id>(1, living - (alive.nodes[source] ? 1 : 0));
}

/// Walks the tree of the spread's decisions, replaying it for each leaf. Nothing if it is too
/// large.
template <Scalar T>
[[nodiscard]] std::optional<timely_reach_result<T>>
enumerate_spreads(const state<T>& net, id source, const T& deadline, std::size_t most_steps,
                  const budget& limits) {
  message_spread<T> message(net, source, deadline);
  const double seconds_to_keep = limits.seconds_left() / 2; // for sampling
  std::vector<T> chances(net.node_count(), T(0));
  std::vector<bool> decisions;
  pacer pace(limits);
  for (bool first = true; first || !decisions.empty(); first = false) {
    if (message.steps() >= most_steps ||
        (pace.due() && (limits.exhausted() || limits.seconds_left() < seconds_to_keep)))
      return std::nullopt;
    T weight(1);
    std::size_t depth = 0;
    const std::vector<id>& reached = message.spread([&](const probability<T>& chance) -> bool {
      if (depth == decisions.size())
        decisions.push_back(true);
      weight *= decisions[depth] ? chance.p : chance.q;
      return decisions[depth++];
    });
    for (const id v : reached)
      chances[v] += weight;
    while (!decisions.empty() && !decisions.back())
      decisions.pop_back();
    if (!decisions.empty())
      decisions.back() = false;
  }

  timely_reach_result<T> found{.exact = true};
  const auto exactly = [](const T& sum) {
    const T value = at_most_one(sum);
    return ranged_value<T>{value, value, value};
  };
  T others(0);
  for (id v = 0; v < net.node_count(); ++v) {
    found.nodes.push_back(exactly(chances[v]));
    if (v != source)
      others += chances[v];
  }
  found.share = exactly(T(others / static_cast<T>(audience(*net.alive, source))));
  return found;
}

/// Each sample has its own random stream and all sums are whole numbers, so threads change nothing.
template <Scalar T>
[[nodiscard]] timely_reach_result<T> sample_spreads(const state<T>& net, id source,
                                                    const T& deadline, const budget& limits,
                                                    const sample_request& request) {
  struct worker {
    message_spread<T> message;
    std::vector<std::uint64_t> hits;
    sample_sums others{};
  };
  team crew(threads_for(net.node_count(), limits));
  std::vector<worker> workers(crew.size(), {message_spread<T>(net, source, deadline),
                                            std::vector<std::uint64_t>(net.node_count())});
  constexpr std::uint64_t round_size = 64;
  const std::uint64_t wanted = request.samples.value_or(1);
  progress_throttle reports(limits);
  const double most = audience(*net.alive, source);
  const auto sums = [&] {
    sample_sums others;
    for (const worker& each : workers)
      others += each.others;
    return others;
  };
  const auto share = [&] {
    estimate mean = mean_estimate(sums(), 0, most, request.confidence);
    for (double* figure : {&mean.value, &mean.standard_error, &mean.lower, &mean.upper})
      *figure /= most;
    return mean;
  };
  const double precision = limits.given().precision;
  std::uint64_t drawn = 0;
  limits.require("the chance of timely arrival");
  do {
    const std::uint64_t round = std::min(round_size, wanted - drawn);
    crew.for_each(round, [&](std::size_t i, unsigned member) {
      if (i > 0 && limits.exhausted())
        return;
      worker& own = workers[member];
      random_stream random(request.seed, drawn + i);
      const std::vector<id>& reached = own.message.spread(
          [&](const probability<T>& chance) { return coin(chance).works(random); });
      for (const id v : reached)
        ++own.hits[v];
      own.others.add(reached.empty() ? 0 : static_cast<double>(reached.size() - 1));
    });
    drawn += round;
    reports.report(
        [&] { return progress{.done = static_cast<double>(drawn) / static_cast<double>(wanted)}; });
  } while (drawn < wanted && !limits.exhausted() &&
           !(precision > 0 && is_within(share(), precision, true)));

  const auto ranged = [](const estimate& sampled) {
    return ranged_value<T>{from_double<T>(sampled.value), from_double<T>(sampled.lower),
                           from_double<T>(sampled.upper)};
  };
  timely_reach_result<T> found{.share = ranged(share()), .samples = sums().samples};
  std::map<std::uint64_t, estimate> by_hits; // an interval is slow to find, and most counts recur
  for (id v = 0; v < net.node_count(); ++v) {
    std::uint64_t hits = 0;
    for (const worker& each : workers)
      hits += each.hits[v];
    if (!by_hits.contains(hits))
      by_hits[hits] = proportion_estimate(hits, found.samples, request.confidence);
    found.nodes.push_back(ranged(by_hits[hits]));
  }
  return found;
}

template <Scalar T>
[[nodiscard]] timely_reach_result<T> reach_in_time(const state<T>& net, id source,
                                                   const T& deadline, const budget& limits,
                                                   const timely_reach_settings& settings) {
  if (!(deadline >= T(0)))
    throw input_error("the time within which a message must arrive must be zero or more");
  const sample_request request(settings);
  if (auto exact = enumerate_spreads(net, source, deadline, settings.exact_steps, limits))
    return std::move(*exact);
  return sample_spreads(net, source, deadline, limits, request);
}

} // namespace detail::measures

/// How far a message from `source` gets within `time` while elements fail at random. It takes the
/// quickest working path, and pays the delay of every link and node on it, both ends included.
/// Exact if that takes few enough steps, and otherwise sampled at O(m log m) a sample, until
/// the share meets `options::precision` if that is given.
/// Throws `input_error` for a negative time or faulty settings, and `limit_error` if a limit leaves
/// no time for a sample.
template <Graph G, Scalar T>
[[nodiscard]] timely_reach_result<T>
timely_reach(const measured_network<G, T>& net, const vertex_t<G>& source,
             const std::type_identity_t<T>& time, const netrel::options& options = {},
             const timely_reach_settings& settings = {}) {
  namespace m = detail::measures;
  return m::reach_in_time(m::access::flat(net), m::access::index(net).node_id(source), time,
                          detail::budget(options), settings);
}

} // namespace netrel
