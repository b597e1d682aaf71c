// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/enumerative/detail/all_states.hpp>
#include <netrel/enumerative/detail/probable_states.hpp>
#include <netrel/enumerative/settings.hpp>

namespace netrel {

/// Reliability from its definition: the sum over the states of the elements. States that agree on
/// enough elements to decide the question are judged together. It uses no reduction.
///
/// Answers every question, in O(2^k) searches of the network for k uncertain elements. Throws
/// `unsupported_question` if k is over 34 and neither the time nor the states are limited.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] enumeration_result<scalar_t<M>>
enumeration(const G& g, const Q& asked, const M& model, const netrel::options& options = {},
            const enumeration_settings& settings = {}) {
  const detail::budget limits(options);
  return detail::enumerative::sum_all_states(detail::flatten(g, asked, model), limits, settings);
}

/// Bounds from the most probable states, taken in order (Li and Silvester); exact if it gets
/// through all of them. It suits networks in which few elements are down at a time.
///
/// Answers every question. A state costs one search of the network, and stays in memory. Throws
/// `unsupported_question` if over 26 elements are uncertain and there is no tolerance, time limit
/// or limit on the states.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] enumeration_result<scalar_t<M>>
probable_states(const G& g, const Q& asked, const M& model, const netrel::options& options = {},
                const enumeration_settings& settings = {}) {
  const detail::budget limits(options);
  return detail::enumerative::sum_probable_states(detail::flatten(g, asked, model), limits,
                                                  settings);
}

} // namespace netrel
