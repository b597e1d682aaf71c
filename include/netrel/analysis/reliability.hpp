// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/solve.hpp>
#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/flatten.hpp>

#include <utility>

namespace netrel {

/// The probability that `asked` holds: exact where that is affordable, and otherwise certified
/// bounds with the best estimate within them. It answers every question, on directed, undirected
/// and mixed graphs, with failing nodes, shared risks and hop limits.
///
/// A tolerance in `options` is a goal for the bounds, and a precision for the bounds or the
/// estimate. With neither, and the exact answer out of reach, it stops at `default_precision`, or
/// finer if that is cheap. One seed gives one answer, unless a limit has a say in it.
///
/// An exact answer takes time and memory that are linear in the size of the network and exponential
/// in its width once reduced; `summarize` estimates that width. Throws `input_error` for a bad
/// probability or an unknown terminal, and never for a limit.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] result<scalar_t<M>> reliability(const G& g, const Q& asked, const M& model,
                                              const netrel::options& options = {}) {
  const detail::budget limits(options);
  auto whole = detail::flatten_within(g, asked, model, limits);
  if (!whole)
    return to_result(detail::enclosure<scalar_t<M>>{}, "decomposition",
                     limits.exhausted().value_or(stop_reason::time_limit));
  return detail::solve(std::move(*whole), limits);
}

} // namespace netrel
