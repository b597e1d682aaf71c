// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/decomposition/detail/solve.hpp>

#include <utility>

namespace netrel {
namespace detail {

template <Scalar T>
[[nodiscard]] result<T> solve(problem<T> whole, const budget& limits) {
  return decomposition::solve(std::move(whole), limits);
}

} // namespace detail

/// The probability that `asked` holds: exact, or within certified bounds if `given` sets a
/// tolerance or one of its limits is reached first. It answers every question, on directed,
/// undirected and mixed graphs, with failing nodes, shared risks and hop limits.
///
/// Time and memory are linear in the size of the network and exponential in its width once
/// reduced; `summarize` estimates that width. Throws `input_error` for a bad probability or an
/// unknown terminal, and never for a limit.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] result<scalar_t<M>> reliability(const G& g, const Q& asked, const M& model,
                                              const options& given = {}) {
  const detail::budget limits(given);
  auto whole = detail::flatten_within(g, asked, model, limits);
  if (!whole)
    return to_result(detail::enclosure<scalar_t<M>>{}, "decomposition",
                     limits.exhausted().value_or(stop_reason::time_limit));
  return detail::solve(std::move(*whole), limits);
}

} // namespace netrel
