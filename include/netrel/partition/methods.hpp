// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/partition/detail/run.hpp>
#include <netrel/partition/partition_result.hpp>
#include <netrel/partition/settings.hpp>

namespace netrel {
namespace detail::partition {

template <EventChoice E, Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] partition_result<scalar_t<M>> answer(method which, const G& g, const Q& asked,
                                                   const M& model, const netrel::options& options,
                                                   const partition_settings& settings) {
  const budget limits(options);
  return run<E>(which, flatten(g, asked, model), limits, settings);
}

} // namespace detail::partition

/// The equivalent-links algorithm: splits each event along a shortest path, with the children in
/// path order. A node that can fail is part of the links that end at it, so it adds no events.
///
/// It answers any question `asked` of `g` and `model`, with hop limits, failing nodes and mixed
/// graphs, on one thread. Whichever of `options` and `settings` stops it, the result holds true
/// bounds. An event costs O(nodes + links), times the number of terminals for K-terminal under a
/// hop limit; their number is exponential at worst. Throws `unsupported_question` for shared risks,
/// and `input_error` for a bad probability, terminal or setting, or if `E` is too short.
template <EventChoice E = automatic_event, Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] partition_result<scalar_t<M>> ela(const G& g, const Q& asked, const M& model,
                                                const netrel::options& options = {},
                                                const partition_settings& settings = {}) {
  return detail::partition::answer<E>(detail::partition::method::ela, g, asked, model, options,
                                      settings);
}

/// The dual of `ela`: splits each event along a cut next to the source or the sink. Its upper
/// bound converges sooner, and its lower bound later.
/// Parameters, cost and exceptions are otherwise those of `ela`.
template <EventChoice E = automatic_event, Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] partition_result<scalar_t<M>> ela2(const G& g, const Q& asked, const M& model,
                                                 const netrel::options& options = {},
                                                 const partition_settings& settings = {}) {
  return detail::partition::answer<E>(detail::partition::method::ela2, g, asked, model, options,
                                      settings);
}

/// `ela` and `ela2` in turns, with the best of each bound, until either is exact. The events that
/// it keeps are those of the one that has less undecided.
/// Parameters, cost and exceptions are otherwise those of `ela`.
template <EventChoice E = automatic_event, Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] partition_result<scalar_t<M>> ela_dual(const G& g, const Q& asked, const M& model,
                                                     const netrel::options& options = {},
                                                     const partition_settings& settings = {}) {
  return detail::partition::answer<E>(detail::partition::method::ela_dual, g, asked, model, options,
                                      settings);
}

/// Splits each event along a path or a cut, whichever makes fewer children. A tie goes to the path.
/// Parameters, cost and exceptions are otherwise those of `ela`.
template <EventChoice E = automatic_event, Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] partition_result<scalar_t<M>> cutpath(const G& g, const Q& asked, const M& model,
                                                    const netrel::options& options = {},
                                                    const partition_settings& settings = {}) {
  return detail::partition::answer<E>(detail::partition::method::cutpath, g, asked, model, options,
                                      settings);
}

/// Dotson's method: like `ela`, but nodes are elements of the event, so every event is a plain
/// product in which each link and node stands at most once.
/// Parameters, cost and exceptions are otherwise those of `ela`.
template <EventChoice E = automatic_event, Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] partition_result<scalar_t<M>> dotson(const G& g, const Q& asked, const M& model,
                                                   const netrel::options& options = {},
                                                   const partition_settings& settings = {}) {
  return detail::partition::answer<E>(detail::partition::method::dotson, g, asked, model, options,
                                      settings);
}

/// The dual that Dotson proposes: splits each event along a minimal cut, with nodes as elements.
/// Its upper bound converges sooner than that of `dotson`. An event costs a search for each element
/// of its cut.
/// Parameters, cost and exceptions are otherwise those of `ela`.
template <EventChoice E = automatic_event, Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] partition_result<scalar_t<M>> dotson_cuts(const G& g, const Q& asked, const M& model,
                                                        const netrel::options& options = {},
                                                        const partition_settings& settings = {}) {
  return detail::partition::answer<E>(detail::partition::method::dotson_cuts, g, asked, model,
                                      options, settings);
}

} // namespace netrel
