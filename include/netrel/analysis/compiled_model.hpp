// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/build_circuit.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/per_element.hpp>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel {

/// What a compiled model can do with the nodes that are perfect when it is compiled. Unless they
/// are terminals, the second choice makes gradients slower and the third makes the model larger.
enum class perfect_nodes {
  fixed,          ///< They stay perfect, and have no importance.
  differentiable, ///< They stay perfect, and have an importance.
  variable        ///< They take any probability, like the other nodes.
};

/// The settings of `compile`.
struct compile_settings {
  perfect_nodes nodes = perfect_nodes::fixed; ///< What may be asked of the perfect nodes.
  /// If a limit or a stop request prevents an exact model, make a truncated one and do not throw.
  bool may_truncate = false;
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
      : sizes_{whole.net.graph.links.size(), whole.net.graph.node_count, whole.net.groups.size()} {
    using detail::decomposition::usage;
    const auto chances = detail::decomposition::by_element(whole.net.chances);
    usages_.assign(chances.size(), usage::uncertain);
    for (std::size_t e = sizes_[0]; e < sizes_[0] + sizes_[1]; ++e)
      if (chances[e].q == T(0) && settings.nodes != perfect_nodes::variable)
        usages_[e] = settings.nodes == perfect_nodes::fixed ? usage::perfect : usage::watched;
    circuit_ = std::make_shared<const detail::circuit>(
        detail::build_circuit({&whole.net.graph, &whole.net.groups, &whole.ask, usages_,
                               detail::in_doubles(chances), purpose, settings.may_truncate},
                              limits));
  }

  /// False if it was truncated to a tolerance. It then gives bounds, which hold for all
  /// probabilities but are close only near those that it was compiled for.
  [[nodiscard]] bool exact() const noexcept { return circuit_->stopped == stop_reason::finished; }

  /// The multiplications of one evaluation.
  [[nodiscard]] std::size_t operations() const noexcept {
    std::size_t total = circuit_->reductions.operations.size();
    for (const detail::circuit::part& part : circuit_->parts)
      for (const auto& step : part.steps)
        if (const auto* join = std::get_if<detail::decomposition::recorded_join>(&step))
          total += join->terms.size();
    return total;
  }

  /// `chances.nodes` may be empty for perfect nodes. Throws `input_error` for a list of the wrong
  /// length, a bad probability, or a failing node that was compiled as perfect.
  template <Scalar T>
  [[nodiscard]] result<T> evaluate(const per_element<probability<T>>& chances) const {
    return circuit_->evaluate(checked(chances));
  }

  /// Like `evaluate`, with one pass backwards for all derivatives.
  template <Scalar T>
  [[nodiscard]] gradient_result<T> gradient(const per_element<probability<T>>& chances) const {
    auto [answer, gains] = circuit_->differentiate(checked(chances));
    gradient_result<T> found{std::move(answer)};
    std::size_t e = 0;
    std::size_t kind = 0;
    for (auto* list : {&found.birnbaum.links, &found.birnbaum.nodes, &found.birnbaum.groups})
      for (list->resize(sizes_[kind++]); std::optional<T> & gain : *list) {
        if (usages_[e] != detail::decomposition::usage::perfect)
          gain = std::move(gains[e]);
        ++e;
      }
    return found;
  }

private:
  template <Scalar T>
  [[nodiscard]] std::vector<probability<T>>
  checked(const per_element<probability<T>>& chances) const {
    std::vector<probability<T>> all;
    all.reserve(usages_.size());
    append(all, chances.links, sizes_[0], "link");
    if (chances.nodes.empty())
      all.resize(all.size() + sizes_[1]);
    else
      append(all, chances.nodes, sizes_[1], "node");
    append(all, chances.groups, sizes_[2], "shared risk");
    return all;
  }

  template <Scalar T>
  void append(std::vector<probability<T>>& all, const std::vector<probability<T>>& list,
              std::size_t expected, const std::string& kind) const {
    if (list.size() != expected)
      throw input_error("the model has " + std::to_string(expected) + " " + kind + "s, but " +
                        std::to_string(list.size()) + " probabilities were given for them");
    for (std::size_t i = 0; i < expected; ++i) {
      const auto name = [&] { return kind + " " + std::to_string(i); };
      detail::check_probability(list[i], name);
      if (usages_[all.size()] != detail::decomposition::usage::uncertain && list[i].q != T(0))
        throw input_error(name() +
                          " was compiled as perfect; compile with perfect_nodes::variable");
      all.push_back(list[i]);
    }
  }

  std::array<std::size_t, 3> sizes_; ///< Links, nodes and shared risks.
  std::vector<detail::decomposition::usage> usages_;
  std::shared_ptr<const detail::circuit> circuit_;
};

/// Compiles `asked`, in 8 bytes an operation. It searches harder than a solve does, and takes some
/// ten times as long. The model's probabilities only tell which nodes are perfect and, under a
/// tolerance, which states matter. Throws `limit_error` if the network is too wide for the limits
/// and no tolerance is given.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] compiled_model compile(const G& g, const Q& asked, const M& model,
                                     const options& given = {},
                                     const compile_settings& settings = {}) {
  const detail::budget limits(given);
  return {detail::flatten(g, asked, model), limits, settings};
}

/// A failure model's probabilities as lists, to change and give to a compiled model.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] per_element<probability<scalar_t<M>>> probabilities_of(const G& g, const M& model) {
  return detail::flatten_network(g, detail::indexed_graph<G>(g), model).chances;
}

} // namespace netrel
