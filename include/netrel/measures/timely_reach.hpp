// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/intervals.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/sample_request.hpp>
#include <netrel/core/ranged_value.hpp>
#include <netrel/measures/detail/flood.hpp>
#include <netrel/measures/detail/pace.hpp>
#include <netrel/measures/network.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace netrel {

struct timely_reach_settings {
  /// The search steps that an exact answer may take before sampling begins. 0 always samples.
  std::size_t exact_steps = 4'000'000;
  std::uint64_t samples = 10'000;
  std::uint64_t seed = default_seed;
  double confidence = default_confidence;
};

template <Scalar T>
struct timely_reach_result {
  /// The expected share of the other surviving nodes that the message reaches; 0 if there are none.
  ranged_value<T> share{};
  std::vector<ranged_value<T>> nodes{}; ///< The chance that it reaches each, in the graph's order.
  bool exact = false;
  std::uint64_t samples = 0; ///< Fewer than asked for if a limit ended the sampling.
};

namespace detail::measures {

/// The divisor of the share.
[[nodiscard]] inline id audience(const survivors& alive, id source) {
  const auto living = static_cast<id>(std::count(alive.nodes.begin(), alive.nodes.end(), true));
  return std::max<id>(1, living - (alive.nodes[source] ? 1 : 0));
}

/// Walks the tree of the flood's decisions, replaying it for each leaf. Nothing if it is too large.
template <Scalar T>
[[nodiscard]] std::optional<timely_reach_result<T>>
enumerate_floods(const state<T>& net, id source, const T& deadline, std::size_t most_steps,
                 const budget& limits) {
  flood<T> message(net, source, deadline);
  const double seconds_to_keep = limits.seconds_left() / 2; // for sampling
  std::vector<T> chances(net.node_count(), T(0));
  std::vector<bool> decisions;
  for (std::size_t leaf = 0; leaf == 0 || !decisions.empty(); ++leaf) {
    if (message.steps() >= most_steps ||
        (leaf % 64 == 0 && (limits.exhausted() || limits.seconds_left() < seconds_to_keep)))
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
[[nodiscard]] timely_reach_result<T> sample_floods(const state<T>& net, id source,
                                                   const T& deadline, const budget& limits,
                                                   const timely_reach_settings& settings) {
  struct worker {
    flood<T> message;
    std::vector<std::uint64_t> hits;
    sample_sums others{};
  };
  team crew(threads_for(net.node_count(), limits));
  std::vector<worker> workers(
      crew.size(), {flood<T>(net, source, deadline), std::vector<std::uint64_t>(net.node_count())});
  constexpr std::uint64_t round_size = 64;
  std::uint64_t drawn = 0;
  limits.require("the chance of timely arrival");
  do {
    const std::uint64_t round = std::min(round_size, settings.samples - drawn);
    crew.for_each(round, [&](std::size_t i, unsigned member) {
      worker& own = workers[member];
      random_stream random(settings.seed, drawn + i);
      const std::vector<id>& reached = own.message.spread(
          [&](const probability<T>& chance) { return coin(chance).works(random); });
      for (const id v : reached)
        ++own.hits[v];
      own.others.add(reached.empty() ? 0 : static_cast<double>(reached.size() - 1));
    });
    drawn += round;
    limits.report({.done = static_cast<double>(drawn) / static_cast<double>(settings.samples)});
  } while (drawn < settings.samples && !limits.exhausted());

  const auto scaled = [](const estimate& sampled, double by) {
    return ranged_value<T>{static_cast<T>(sampled.value / by), static_cast<T>(sampled.lower / by),
                           static_cast<T>(sampled.upper / by)};
  };
  timely_reach_result<T> found{.samples = drawn};
  sample_sums others;
  for (const worker& each : workers)
    others += each.others;
  const double most = audience(*net.alive, source);
  found.share = scaled(mean_estimate(others, 0, most, settings.confidence), most);
  for (id v = 0; v < net.node_count(); ++v) {
    std::uint64_t hits = 0;
    for (const worker& each : workers)
      hits += each.hits[v];
    found.nodes.push_back(scaled(proportion_estimate(hits, drawn, settings.confidence), 1));
  }
  return found;
}

template <Scalar T>
[[nodiscard]] timely_reach_result<T> reach_in_time(const state<T>& net, id source,
                                                   const T& deadline, const budget& limits,
                                                   const timely_reach_settings& settings) {
  if (!(deadline >= T(0)))
    throw input_error("the time within which a message must arrive must be zero or more");
  if (settings.samples == 0)
    throw input_error("the number of samples must be at least 1");
  (void)sample_request(settings);
  if (auto exact = enumerate_floods(net, source, deadline, settings.exact_steps, limits))
    return std::move(*exact);
  return sample_floods(net, source, deadline, limits, settings);
}

} // namespace detail::measures

/// How far a message from `source` gets within `time` while elements fail at random. It takes the
/// quickest working path, and pays the delay of every link and node on it, both ends included.
/// Exact if that takes few enough steps, and otherwise sampled at O(m log m) a sample.
template <Graph G, Scalar T>
[[nodiscard]] timely_reach_result<T>
timely_reach(const measured_network<G, T>& net, const vertex_t<G>& source,
             const std::type_identity_t<T>& time, const options& given = {},
             const timely_reach_settings& settings = {}) {
  namespace m = detail::measures;
  return m::reach_in_time(m::access::flat(net), m::access::index(net).node_id(source), time,
                          detail::budget(given), settings);
}

} // namespace netrel
