// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/answer.hpp>
#include <netrel/sampling/detail/cut_sampler.hpp>
#include <netrel/sampling/detail/sliced_sampler.hpp>
#include <netrel/sampling/sampled_result.hpp>
#include <netrel/sampling/settings.hpp>

#include <algorithm>
#include <cstdint>
#include <utility>

namespace netrel {
namespace detail::sampling {

template <Scalar T>
[[nodiscard]] outcome run_rare_event(problem<T> given, const job& asked) {
  if (given.ask.max_hops)
    throw unsupported_question("rare-event cannot count hops; monte-carlo can");
  if (!given.net.groups.empty())
    throw unsupported_question("rare-event cannot handle shared risks; monte-carlo can");
  const series_system system(std::move(given), asked);
  if (system.parts().empty())
    return system.settled();

  // The pilot's samples are not used again, so the choice leaves no bias.
  const instruction_set instructions = widest_instruction_set();
  const sampler plain = system.plain_sampler(asked, pilot_states, instructions);
  sampling_loop pilot(asked, plain);
  constexpr std::uint64_t pilot_elements = 1U << 22U; // over all its blocks
  constexpr std::uint64_t least_blocks = 4;
  constexpr std::uint64_t most_blocks = 64;
  const std::uint64_t blocks =
      std::clamp<std::uint64_t>(pilot_elements / system.element_count(), least_blocks, most_blocks);
  if (const auto interrupted = pilot.draw_up_to(blocks * lanes::size)) {
    outcome so_far = plain.conclude(pilot.seen());
    so_far.stopped = *interrupted;
    return so_far;
  }
  if (pilot.seen().sum >= common_failure * static_cast<double>(pilot.seen().samples))
    return system.sample(asked, instructions);
  return sample_cuts(system.factor(), system.parts(), asked);
}

} // namespace detail::sampling

/// An unbiased estimate of an unreliability however small, whose relative error stays bounded as
/// elements get better. It splits failure into disjoint events along the likeliest cuts, sums the
/// largest exactly, and samples the rest. Where failures are not rare it samples plainly.
///
/// Requires: no hop limit and no shared risks. Complexity: a few maximum flows a sample, after one
/// for each terminal and a bounded number for the sum. Throws `unsupported_question` for what it
/// cannot take; its arguments and its other exceptions are those of `monte_carlo`.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] sampled_result<scalar_t<M>> rare_event(const G& g, const Q& asked, const M& model,
                                                     const netrel::options& options = {},
                                                     const sampling_settings& settings = {}) {
  return detail::sampling::answer(detail::sampling::run_rare_event<double>, "rare-event", g, asked,
                                  model, {options, settings});
}

} // namespace netrel
