// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/cut_search.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/element_set.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

namespace netrel {

/// Elements whose joint failure breaks the question, and of which none can be spared.
template <Graph G, Scalar T>
struct ranked_cut : element_set<G> {
  std::vector<std::size_t> groups{}; ///< Positions among the model's shared risks.
  T probability = T(1);              ///< That all of them are down.
};

/// The answer of `likeliest_cuts`.
template <Graph G, Scalar T>
struct likeliest_cuts_result {
  /// The likeliest first. A network that never works has the one empty cut.
  std::vector<ranked_cut<G, T>> cuts{};
  /// Unless `finished`, a limit cut the list short; the cuts in it are still the likeliest.
  stop_reason stopped = stop_reason::finished;
};

/// The settings of `likeliest_cuts`.
struct cut_settings {
  std::size_t count = 10; ///< How many to find, if there are as many.
};

namespace detail {

/// -log q in fixed point, so that ties are exact. Never 0, which would let the search wander.
template <Scalar T>
[[nodiscard]] cut_search::weight cut_weight(T q) {
  if (q == T(0))
    return cut_search::unbreakable;
  constexpr int step = 1 << 30;
  constexpr int binary_places = 36;
  double logarithm = 0;
  for (; T(q * T(step)) < T(1); q *= T(step)) // q may be too small for a double
    logarithm += std::log(step);
  return 1 + std::llround(std::ldexp(logarithm - std::log(approximate(q)), binary_places));
}

template <Scalar T>
[[nodiscard]] cut_search start_cut_search(const problem<T>& whole, const budget& limits) {
  std::vector<cut_search::weight> weights;
  for (const probability<T>& chance : in_one_row(whole.net.chances))
    weights.push_back(cut_weight(chance.q));
  return {whole.net.graph, whole.net.groups, whole.ask, std::move(weights), limits};
}

} // namespace detail

/// The most probable minimal cuts: the outages to expect. Probabilities that agree to ten digits
/// count as tied. It needs no exact solve, so the width of the network does not matter; the time
/// grows with the number of elements in the cuts, exponentially at worst. Throws `input_error` as
/// `reliability` does, and never for a limit.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] likeliest_cuts_result<G, scalar_t<M>>
likeliest_cuts(const G& g, const Q& asked, const M& model, const netrel::options& options = {},
               const cut_settings& settings = {}) {
  const detail::budget limits(options);
  const detail::indexed_graph<G> index(g);
  const auto whole = detail::flatten(g, index, asked, model);
  const auto chances = detail::in_one_row(whole.net.chances);
  const auto row = detail::element_row::of(whole.net.chances);
  detail::cut_search search = detail::start_cut_search(whole, limits);
  likeliest_cuts_result<G, scalar_t<M>> found;
  while (found.cuts.size() < settings.count) {
    const auto elements = search.next();
    if (!elements)
      break;
    auto& cut = found.cuts.emplace_back();
    for (const detail::id e : *elements) {
      cut.probability *= chances[e].q;
      if (row.is_link(e))
        cut.links.push_back(index.links()[e]);
      else if (!row.is_group(e))
        cut.nodes.push_back(index.nodes()[e - row.node(0)]);
      else
        cut.groups.push_back(e - row.group(0));
    }
  }
  std::ranges::stable_sort(found.cuts, std::greater<>(), &ranked_cut<G, scalar_t<M>>::probability);
  found.stopped = search.stopped().value_or(stop_reason::finished);
  return found;
}

} // namespace netrel
