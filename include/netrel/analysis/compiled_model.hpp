// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/build_circuit.hpp>
#include <netrel/analysis/detail/model_inputs.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/per_element.hpp>

#include <boost/assert.hpp>

#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

namespace netrel {
namespace detail {

[[nodiscard]] inline budget limits_of_passes(const netrel::options& options) {
  return budget(budget(options).rest_or_grace());
}

} // namespace detail

/// What a compiled model can do with the nodes that are perfect when it is compiled. Unless they
/// are terminals, the second choice makes gradients slower and the third makes the model larger.
enum class perfect_nodes {
  fixed,          ///< They stay perfect, and have no importance.
  differentiable, ///< They stay perfect, and have an importance.
  variable        ///< They take any probability, like the other nodes.
};

namespace detail {

[[nodiscard]] constexpr decomposition::usage usage_of(perfect_nodes nodes) noexcept {
  using decomposition::usage;
  if (nodes == perfect_nodes::variable)
    return usage::uncertain;
  return nodes == perfect_nodes::fixed ? usage::perfect : usage::watched;
}

} // namespace detail

/// The settings of `compile`.
struct compile_settings {
  perfect_nodes nodes = perfect_nodes::fixed; ///< What may be asked of the perfect nodes.
  /// If a limit or a stop request prevents an exact model, make a truncated one and do not throw.
  bool may_truncate = false;
  /// A part that takes more multiplications than about this counts as too wide for `compile`.
  double max_operations = std::numeric_limits<double>::infinity();
};

/// An answer with its first derivatives.
template <Scalar T>
struct gradient_result : result<T> {
  /// The reliability with the element up, less that with it down: the derivative by its p. Empty
  /// only for a `perfect_nodes::fixed` node. Estimates, if the result is not exact.
  per_element<std::optional<T>> birnbaum{};
};

/// One question on one topology, solved but for the arithmetic. It takes new probabilities, in any
/// scalar, in time proportional to `operations()`. It never changes, so threads may share it, and
/// copies share their storage. Made by `compile`.
class compiled_model {
public:
  /// The flat form of `compile`.
  template <Scalar T>
  compiled_model(const detail::problem<T>& whole, const detail::budget& limits,
                 const compile_settings& settings = {},
                 detail::compile_purpose purpose = detail::compile_purpose::reuse)
      : inputs_(whole.net.chances, detail::usage_of(settings.nodes)) {
    const auto chances = detail::in_one_row(whole.net.chances);
    circuit_ = std::make_shared<const detail::circuit>(detail::build_circuit(
        {&whole.net.graph, &whole.net.groups, &whole.ask, inputs_.usages(),
         detail::in_doubles(chances), purpose, settings.may_truncate, settings.max_operations},
        limits));
    if (!exact())
      shape_ = std::make_shared<const detail::problem<double>>(
          detail::problem<double>{{whole.net.graph, whole.net.groups}, whole.ask});
  }

  /// False if it was truncated to a tolerance. It then gives bounds, which hold for all
  /// probabilities but are close only near those that it was compiled for.
  [[nodiscard]] bool exact() const noexcept { return circuit_->stopped == stop_reason::finished; }

  /// The multiplications of one evaluation.
  [[nodiscard]] std::size_t operations() const noexcept {
    std::size_t total = circuit_->reductions.operations.size();
    for (const detail::circuit::part& part : circuit_->parts)
      total += detail::decomposition::operations_in(part.steps);
    return total;
  }

  /// The answer at `chances`, whose `nodes` may be empty for perfect nodes. Throws `input_error`
  /// for a list of the wrong length, a bad probability, or a failing node that was compiled as
  /// perfect.
  template <Scalar T>
  [[nodiscard]] result<T> evaluate(const per_element<probability<T>>& chances) const {
    return evaluate(nullptr, chances);
  }

  /// The same within the time limit and the stop token of `options`, which matters for exact
  /// fractions. If they cut it short, the result has only bounds, which may be 0 and 1. A limit
  /// that has run out beforehand still allows 0.15 s, to evaluate a model whose compiling it
  /// stopped.
  template <Scalar T>
  [[nodiscard]] result<T> evaluate(const per_element<probability<T>>& chances,
                                   const netrel::options& options) const {
    const detail::budget limits = detail::limits_of_passes(options);
    return evaluate(&limits, chances);
  }

  /// Like `evaluate`, with one pass backwards for all derivatives.
  template <Scalar T>
  [[nodiscard]] gradient_result<T> gradient(const per_element<probability<T>>& chances) const {
    return gradient(nullptr, chances);
  }

  /// The same within the limits of `options`. Throws `limit_error` if they cut it short.
  template <Scalar T>
  [[nodiscard]] gradient_result<T> gradient(const per_element<probability<T>>& chances,
                                            const netrel::options& options) const {
    const detail::budget limits = detail::limits_of_passes(options);
    return gradient(&limits, chances);
  }

  /// \cond The flat forms, for passes that share one budget. It may be null.
  template <Scalar T>
  [[nodiscard]] result<T> evaluate(const detail::budget* limits,
                                   const per_element<probability<T>>& chances) const {
    return circuit_->evaluate(inputs_.checked(chances), limits);
  }

  template <Scalar T>
  [[nodiscard]] gradient_result<T> gradient(const detail::budget* limits,
                                            const per_element<probability<T>>& chances) const {
    auto [answer, gains] = circuit_->differentiate(inputs_.checked(chances), limits);
    return {std::move(answer), inputs_.derivatives(std::move(gains))};
  }

  [[nodiscard]] const detail::circuit& circuit() const noexcept { return *circuit_; }
  [[nodiscard]] const detail::model_inputs& inputs() const noexcept { return inputs_; }

  /// What a truncated model answers at `chances`, for other methods to answer better.
  template <Scalar T>
  [[nodiscard]] detail::problem<T> problem_at(const per_element<probability<T>>& chances) const {
    BOOST_ASSERT(!exact());
    return {{shape_->net.graph, shape_->net.groups, inputs_.row().split(inputs_.checked(chances))},
            shape_->ask};
  }
  /// \endcond

private:
  detail::model_inputs inputs_;
  std::shared_ptr<const detail::circuit> circuit_;
  std::shared_ptr<const detail::problem<double>> shape_; ///< With no chances. Null if it is exact.
};

/// Compiles `asked`, in 8 bytes an operation. It searches harder than a solve does, and takes some
/// ten times as long. The model's probabilities only tell which nodes are perfect and, under a
/// tolerance, which states matter. Throws `limit_error` if the network is too wide for the limits
/// and no tolerance is given.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] compiled_model compile(const G& g, const Q& asked, const M& model,
                                     const netrel::options& options = {},
                                     const compile_settings& settings = {}) {
  const detail::budget limits(options);
  return {detail::flatten(g, asked, model, limits), limits, settings};
}

/// A failure model's probabilities as lists, to change and give to a compiled model.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] per_element<probability<scalar_t<M>>> probabilities_of(const G& g, const M& model) {
  return detail::flatten_network(g, detail::indexed_graph<G>(g), model).chances;
}

} // namespace netrel
