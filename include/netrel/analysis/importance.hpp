// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/compiled_model.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace netrel {

/// How much one element matters. Q is the unreliability; a ratio is empty where it would divide by
/// zero.
template <Scalar T>
struct element_importance {
  T birnbaum = T(0);              ///< Q with the element down, less Q with it up.
  T improvement_potential = T(0); ///< Q, less Q with it up: the gain from making it perfect.
  std::optional<T> criticality{}; ///< That gain over Q: the share of outages that it decides.
  std::optional<T> risk_achievement_worth{}; ///< Q with it down, over Q.
  std::optional<T> risk_reduction_worth{};   ///< Q over Q with it up.
};

/// The answer, and the importance of each link, node and shared risk. Where the answer is not
/// exact, the importances are estimates and not bounds.
template <Scalar T>
struct importance_result : result<T>, per_element<element_importance<T>> {};

namespace detail {

template <Scalar T>
[[nodiscard]] element_importance<T> measures_of(const probability<T>& chance, const T& birnbaum,
                                                const T& unreliability, const T& if_up) {
  element_importance<T> found{birnbaum, T(chance.q * birnbaum)};
  if (unreliability > T(0)) {
    found.criticality = at_most_one(T(found.improvement_potential / unreliability));
    found.risk_achievement_worth = T(T(unreliability + T(chance.p * birnbaum)) / unreliability);
  }
  if (if_up > T(0))
    found.risk_reduction_worth = T(unreliability / if_up);
  return found;
}

} // namespace detail

/// Every element's importance from one pass forwards and one backwards. Nodes are left out, as an
/// empty list, if the model was compiled with any `perfect_nodes::fixed`.
template <Scalar T>
[[nodiscard]] importance_result<T> importance(const compiled_model& model,
                                              per_element<probability<T>> chances) {
  const gradient_result<T> slopes = model.gradient(chances);
  chances.nodes.resize(slopes.birnbaum.nodes.size());
  importance_result<T> found{slopes, {}};
  const auto rate = [&](std::vector<probability<T>>& list,
                        const std::vector<std::optional<T>>& gains,
                        std::vector<element_importance<T>>& rated) {
    if (!std::ranges::all_of(gains, &std::optional<T>::has_value))
      return;
    for (std::size_t i = 0; i < gains.size(); ++i) {
      const T gain = gains[i].value_or(T(0));
      T if_up = found.unreliability - T(list[i].q * gain);
      if (!ExactScalar<T> && T(T(100) * if_up) < found.unreliability) { // the digits cancelled
        probability<T> own = std::exchange(list[i], {});
        if_up = model.evaluate(chances).unreliability;
        list[i] = std::move(own);
      }
      rated.push_back(detail::measures_of(list[i], gain, found.unreliability, if_up));
    }
  };
  rate(chances.links, slopes.birnbaum.links, found.links);
  rate(chances.nodes, slopes.birnbaum.nodes, found.nodes);
  rate(chances.groups, slopes.birnbaum.groups, found.groups);
  return found;
}

/// The importance of every link, node and shared risk to `asked`, perfect ones too, for the cost
/// of a few solves. A network that is too wide for the limits gets estimates, to a relative
/// tolerance of 1e-4 unless another is given. Throws `limit_error` if not even those can be had.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] importance_result<scalar_t<M>> importance(const G& g, const Q& asked, const M& model,
                                                        const options& given = {}) {
  const detail::budget limits(given);
  auto whole = detail::flatten(g, asked, model);
  const compiled_model compiled(whole, limits, {perfect_nodes::differentiable, true},
                                detail::compile_purpose::one_answer);
  return importance(compiled, std::move(whole.net.chances));
}

} // namespace netrel
