// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/enumerative/detail/set_sums.hpp>
#include <netrel/enumerative/settings.hpp>

namespace netrel {

/// Reliability as a sum of disjoint products: each minimal path, shortest first, is made disjoint
/// from those before it (Abraham).
///
/// Answers two-terminal and any-to-any questions. Time is the number of paths times the number of
/// terms, both exponential at worst. Throws `unsupported_question` for other questions, and for a
/// network with too many paths or terms when neither the time nor the paths are limited.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] set_sum_result<scalar_t<M>>
disjoint_products(const G& g, const Q& asked, const M& model, const netrel::options& options = {},
                  const disjoint_products_settings& settings = {}) {
  const detail::budget limits(options);
  return detail::enumerative::sum_disjoint_products(detail::flatten(g, asked, model), limits,
                                                    settings);
}

/// Reliability by inclusion and exclusion over the minimal paths, or unreliability over the minimal
/// cuts. Equal terms are collected first. Terms alternate in sign, so that sum loses up to
/// log10(terms) digits; `float` and `double` are summed in `long double` to make up for it.
///
/// Answers two-terminal and any-to-any questions; over cuts, without hop limits or shared risks.
/// Time and memory are O(2^k) for k sets at worst. It refuses as `disjoint_products` does.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] set_sum_result<scalar_t<M>>
inclusion_exclusion(const G& g, const Q& asked, const M& model, const netrel::options& options = {},
                    const inclusion_exclusion_settings& settings = {}) {
  const detail::budget limits(options);
  return detail::enumerative::include_and_exclude(detail::flatten(g, asked, model), limits,
                                                  settings);
}

} // namespace netrel
