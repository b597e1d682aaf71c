// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/flatten.hpp>
#include <netrel/sampling/detail/drawable_network.hpp>
#include <netrel/sampling/detail/loop.hpp>

#include <concepts>
#include <string_view>
#include <utility>

namespace netrel::detail::sampling {

/// The body of every public sampling method.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] sampled_result<scalar_t<M>>
answer(std::invocable<problem<double>, const job&> auto method, std::string_view name, const G& g,
       const Q& asked, const M& model, const job& run) {
  problem<double> flat = in_doubles(flatten(g, asked, model));
  return to_result<scalar_t<M>>(method(std::move(flat), run), name, run.settings.confidence);
}

} // namespace netrel::detail::sampling
