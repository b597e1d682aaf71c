// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/answer.hpp>
#include <netrel/sampling/detail/sliced_sampler.hpp>
#include <netrel/sampling/sampled_result.hpp>
#include <netrel/sampling/settings.hpp>

#include <utility>

namespace netrel {
namespace detail::sampling {

template <Scalar T>
[[nodiscard]] outcome run_monte_carlo(problem<T> given, const job& asked) {
  return series_system(std::move(given), asked).sample(asked, widest_instruction_set());
}

} // namespace detail::sampling

/// Samples 512 states at a time, one in each bit, with the widest vectors that the processor has.
/// One seed gives one answer, whatever the processor and the number of threads.
///
/// Answers every question. Complexity: O(n + m) memory a thread, and O(n + m) vector operations
/// for each sweep over a block. Sweeps are few, and at most n; under a hop limit there is one for
/// each hop and source. `options` and `settings` say when to stop; a limit gives the estimate so
/// far. Throws `input_error` for faulty arguments, and `limit_error` if one thread's memory does
/// not fit.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] sampled_result<scalar_t<M>> monte_carlo(const G& g, const Q& asked, const M& model,
                                                      const netrel::options& options = {},
                                                      const sampling_settings& settings = {}) {
  return detail::sampling::answer(detail::sampling::run_monte_carlo<double>, "monte-carlo", g,
                                  asked, model, {options, settings});
}

} // namespace netrel
