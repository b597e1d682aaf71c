// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/answer.hpp>
#include <netrel/sampling/detail/connectivity.hpp>
#include <netrel/sampling/detail/loop.hpp>
#include <netrel/sampling/detail/terminal_search.hpp>
#include <netrel/sampling/sampled_result.hpp>
#include <netrel/sampling/settings.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

// The samplers of Saafin, "k-Terminal Reliability of Communication Networks" (1998). They draw one
// random number for each element of each sample, and for one seed they see the same samples.
namespace netrel {
namespace detail::sampling {

template <std::predicate<const single_state&> Test>
[[nodiscard]] outcome sample_singly(const problem<double>& given, const job& asked) {
  const drawable_network net(given.net, first_terminal(given.ask));
  const std::vector<coin>& coins = net.coins();
  const auto make_worker = [&]() -> worker {
    return [&, holds = Test(net, given, asked.limits),
            up = single_state(coins.size())](std::uint64_t first, std::uint64_t last) mutable {
      std::uint64_t failures = 0;
      for (std::uint64_t sample = first; sample < last; ++sample) {
        random_stream random(asked.settings.seed, sample, single_states);
        std::ranges::transform(coins, up.begin(), [&](const coin& c) { return c.works(random); });
        for (const auto [element, cause] : net.dependences())
          up[element] &= up[cause];
        failures += holds(up) ? 0U : 1U;
      }
      return failures_among(last - first, failures);
    };
  };
  constexpr std::size_t draws_a_batch = 8192;
  constexpr std::size_t bytes_an_element = 64; // a state, the matrix rows, and a search's marks
  const sampler method{.grain = 1 + draws_a_batch / coins.size(),
                       .defaults = {100'000, 100'000'000},
                       .worker_bytes = bytes_an_element * coins.size(),
                       .make_worker = make_worker,
                       .conclude = counting_failures({}, asked.settings.confidence)};
  return sampling_loop(asked, method).run();
}

[[nodiscard]] inline outcome run_alg1(const problem<double>& given, const job& asked) {
  if (given.ask.max_hops)
    throw unsupported_question("alg1 cannot count hops; alg2 and monte-carlo can");
  return sample_singly<depth_first_test>(given, asked);
}

[[nodiscard]] inline outcome run_alg2(const problem<double>& given, const job& asked) {
  return sample_singly<breadth_first_test>(given, asked);
}

[[nodiscard]] inline outcome run_map(const problem<double>& given, const job& asked) {
  if (given.ask.max_hops)
    throw unsupported_question("map cannot count hops; alg2 and monte-carlo can");
  if (given.net.graph.has_directed_link())
    throw unsupported_question("map cannot follow directed links; alg1, alg2 and monte-carlo can");
  return sample_singly<merging_test>(given, asked);
}

} // namespace detail::sampling

/// Saafin's ALG1: estimates the probability that `asked` holds of `g` under `model`. It samples
/// states as `options` and `settings` say, and searches each depth first, with backtracking, until
/// all terminals are found. O(n + m) a sample. Throws `unsupported_question` for a hop limit,
/// `input_error` for bad input, and `limit_error` if a limit is reached before the first sample.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] sampled_result<scalar_t<M>> alg1(const G& g, const Q& asked, const M& model,
                                               const netrel::options& options = {},
                                               const sampling_settings& settings = {}) {
  return detail::sampling::answer(detail::sampling::run_alg1, "alg1", g, asked, model,
                                  {options, settings});
}

/// Saafin's ALG2: searches each sample breadth first, from each terminal to the next in the order
/// of the graph's nodes. O(k (n + m)) a sample, for k terminals. Parameters and exceptions are
/// those of `alg1`, but it takes hop limits.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] sampled_result<scalar_t<M>> alg2(const G& g, const Q& asked, const M& model,
                                               const netrel::options& options = {},
                                               const sampling_settings& settings = {}) {
  return detail::sampling::answer(detail::sampling::run_alg2, "alg2", g, asked, model,
                                  {options, settings});
}

/// The MAP algorithm: merges the pieces into which each sample breaks a spanning tree. Nearly
/// O(n + m) a sample. Parameters and exceptions are those of `alg1`, but it refuses directed links
/// too.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] sampled_result<scalar_t<M>> map(const G& g, const Q& asked, const M& model,
                                              const netrel::options& options = {},
                                              const sampling_settings& settings = {}) {
  return detail::sampling::answer(detail::sampling::run_map, "map", g, asked, model,
                                  {options, settings});
}

} // namespace netrel
