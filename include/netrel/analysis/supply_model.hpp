// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/compiled_model.hpp>
#include <netrel/analysis/detail/model_inputs.hpp>
#include <netrel/analysis/detail/supply_compiler.hpp>
#include <netrel/analysis/detail/supply_totals.hpp>
#include <netrel/analysis/supply_question.hpp>
#include <netrel/analysis/supply_result.hpp>

#include <cstddef>
#include <memory>
#include <utility>
#include <variant>
#include <vector>

namespace netrel {

/// One `supply_question` on one topology, solved but for the arithmetic. It takes new probabilities
/// in time proportional to `operations()`. It never changes, so threads may share it, and copies
/// share their storage. Made by `compile_supply`.
template <Scalar T>
class supply_model {
public:
  /// The flat form of `compile_supply`.
  supply_model(const detail::supply_problem<T>& whole, const detail::budget& limits,
               const compile_settings& settings = {})
      : inputs_(whole.net.chances, detail::usage_of(settings.nodes)), demands_(whole.demands),
        circuit_(std::make_shared<const detail::supply_circuit>(detail::compile_supply_circuit(
            detail::in_doubles(whole), inputs_.usages(), settings.may_truncate, limits))) {}

  /// False if it was truncated to a tolerance. It then gives bounds, which hold for all
  /// probabilities but are close only near those that it was compiled for.
  [[nodiscard]] bool exact() const noexcept { return !circuit_->truncated; }

  /// The multiplications of one pass.
  [[nodiscard]] std::size_t operations() const noexcept {
    return detail::decomposition::operations_in(circuit_->steps);
  }

  /// By node; none is negative.
  [[nodiscard]] const std::vector<T>& demands() const noexcept { return demands_; }

  /// Every node's answer, from one pass each way. `chances.nodes` may be empty for perfect nodes.
  /// Throws `input_error` for a list of the wrong length, a bad probability, or a failing node that
  /// was compiled as perfect.
  [[nodiscard]] supply_result<T> evaluate(const per_element<probability<T>>& chances) const {
    return conclude(circuit_->evaluate(inputs_.checked(chances), demands_));
  }

  /// That member of `evaluate` alone, which for an exact model takes only the pass forwards.
  [[nodiscard]] ranged_value<T> unserved_demand(const per_element<probability<T>>& chances) const {
    if (!exact())
      return evaluate(chances).unserved_demand;
    const T value = circuit_->unserved_demand(inputs_.checked(chances), demands_);
    return {value, value, value};
  }

  /// Like `evaluate`, whose pass backwards also gives all derivatives.
  [[nodiscard]] supply_gradient<T> gradient(const per_element<probability<T>>& chances) const {
    std::vector<T> birnbaum;
    const detail::service<T> known =
        circuit_->evaluate(inputs_.checked(chances), demands_, &birnbaum);
    return {conclude(known), inputs_.derivatives(std::move(birnbaum))};
  }

  /// The flat form, for the analyses that are built on it.
  [[nodiscard]] const detail::supply_circuit& circuit() const noexcept { return *circuit_; }
  /// Likewise.
  [[nodiscard]] const detail::model_inputs& inputs() const noexcept { return inputs_; }

private:
  /// At other probabilities than it was compiled for, the bounds may miss the tolerance.
  [[nodiscard]] supply_result<T> conclude(const detail::service<T>& known) const {
    return detail::to_supply_result(known, demands_,
                                    std::max(circuit_->stopped, stop_reason::work_limit));
  }

  detail::model_inputs inputs_;
  std::vector<T> demands_;
  std::shared_ptr<const detail::supply_circuit> circuit_;
};

/// Compiles `asked`, in 8 bytes an operation. The model's probabilities only tell which nodes are
/// perfect and, under a tolerance, which states matter. The tolerances of `options` apply to the
/// unserved share of the demand. Throws `input_error` for a question with no source or with bad
/// demands, and `limit_error` if the network is too wide for the limits and no tolerance is given.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] supply_model<scalar_t<M>>
compile_supply(const G& g, const supply_question<vertex_t<G>, scalar_t<M>>& asked, const M& model,
               const options& options = {}, const compile_settings& settings = {}) {
  const detail::budget limits(options);
  return {detail::flatten_supply(g, asked, model), limits, settings};
}

} // namespace netrel
