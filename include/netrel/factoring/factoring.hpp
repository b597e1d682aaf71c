// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/factoring/detail/solve.hpp>
#include <netrel/factoring/settings.hpp>

namespace netrel {

/// Reliability by the factoring theorem: reduce, choose a link at a terminal, and solve the network
/// with that link contracted and with it deleted (Page and Perry; Wood). Failing nodes follow
/// Theologou and Carlier.
///
/// It answers any question `asked` of `g` and `model`, on one thread. With a threshold in
/// `settings`, or a tolerance or a limit in `options`, the result holds true bounds. Time is
/// exponential in the m links at worst, and memory O(m^2). Throws `input_error` for a bad
/// probability, terminal or threshold, and never for a limit.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] factoring_result<scalar_t<M>> factoring(const G& g, const Q& asked, const M& model,
                                                      const netrel::options& options = {},
                                                      const factoring_settings& settings = {}) {
  const detail::budget limits(options);
  return detail::factoring::solve(detail::flatten(g, asked, model),
                                  detail::factoring::strategy::one_link, limits, settings);
}

/// Reliability by reduce and partition: reduce, find a most probable path (a tree, for more than
/// two terminals), and solve one network for each of its links being the first to fail.
///
/// Parameters, bounds, complexity and exceptions are those of `factoring`.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] factoring_result<scalar_t<M>>
reduce_partition(const G& g, const Q& asked, const M& model, const netrel::options& options = {},
                 const factoring_settings& settings = {}) {
  const detail::budget limits(options);
  return detail::factoring::solve(detail::flatten(g, asked, model),
                                  detail::factoring::strategy::whole_path, limits, settings);
}

} // namespace netrel
