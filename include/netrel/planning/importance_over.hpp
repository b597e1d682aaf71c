// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/importance.hpp>
#include <netrel/core/detail/compensated_sum.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/planning/reliability_over.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace netrel {

/// The weighted answer over scenarios, the answer in each, and the importance of every element.
template <Scalar T>
struct scenarios_importance : importance_result<T>, scenario_summary<T> {};

namespace detail::planning {

/// The ratios must be taken between weighted sums, so those are kept, each from its own terms.
template <Scalar T>
class importance_sums {
public:
  explicit importance_sums(const element_row& row) : row_(row), sums_(row.size()) {}

  void add(const T& weight, const importance_result<T>& found) {
    weight_ += weight;
    unreliability_ += T(weight * found.unreliability);
    if (found.standard_errors) {
      errors_.resize(sums_.size());
      for (std::size_t e = 0; const T& error : in_one_row(*found.standard_errors))
        add_error(e++, approximate(T(weight * error)));
    }
    auto sum = sums_.begin();
    for (const auto* list : {&found.links, &found.nodes, &found.groups})
      for (const element_importance<T>& one : *list) {
        T if_up(0);
        if (one.risk_reduction_worth && *one.risk_reduction_worth > T(0))
          if_up = found.unreliability / *one.risk_reduction_worth;
        else if (!one.criticality && one.improvement_potential < found.unreliability) // only noise
          if_up = found.unreliability - one.improvement_potential;
        sum->birnbaum += T(weight * one.birnbaum);
        sum->improvement += T(weight * one.improvement_potential);
        sum->if_up += T(weight * if_up);
        ++sum;
      }
  }

  void merge(const importance_sums& other) {
    weight_ += other.weight_.value();
    unreliability_ += other.unreliability_.value();
    errors_.resize(std::max(errors_.size(), other.errors_.size()));
    for (std::size_t e = 0; e < other.errors_.size(); ++e)
      add_error(e, other.errors_[e]);
    for (std::size_t e = 0; e < sums_.size(); ++e) {
      sums_[e].birnbaum += other.sums_[e].birnbaum.value();
      sums_[e].improvement += other.sums_[e].improvement.value();
      sums_[e].if_up += other.sums_[e].if_up.value();
    }
  }

  [[nodiscard]] const T& weight() const noexcept { return weight_.value(); }

  /// The scenarios that were added stand for all. Requires that they have some weight.
  [[nodiscard]] per_element<element_importance<T>> measures() const {
    const T& unreliability = unreliability_.value();
    std::vector<element_importance<T>> all;
    all.reserve(sums_.size());
    for (const auto& [birnbaum, improvement, if_up] : sums_) {
      element_importance<T> one{T(birnbaum.value() / weight()), T(improvement.value() / weight())};
      if (unreliability > T(0)) {
        one.criticality = at_most_one(T(improvement.value() / unreliability));
        one.risk_achievement_worth = T(T(if_up.value() + birnbaum.value()) / unreliability);
      }
      if (if_up.value() > T(0))
        one.risk_reduction_worth = T(unreliability / if_up.value());
      all.push_back(std::move(one));
    }
    return row_.split(std::move(all));
  }

  /// Nothing unless a scenario was sampled.
  [[nodiscard]] std::optional<per_element<T>> standard_errors() const {
    if (errors_.empty())
      return std::nullopt;
    std::vector<T> all;
    all.reserve(errors_.size());
    for (const double error : errors_)
      all.push_back(T(from_double<T>(error) / weight()));
    return row_.split(std::move(all));
  }

private:
  void add_error(std::size_t element, double error) {
    errors_[element] = std::hypot(errors_[element], error);
  }

  struct element_sums {
    compensated_sum<T> birnbaum, improvement, if_up;
  };

  element_row row_;
  std::vector<element_sums> sums_;
  std::vector<double> errors_;
  compensated_sum<T> weight_, unreliability_;
};

template <Scalar T>
[[nodiscard]] scenarios_importance<T>
rate_over(const problem<T>& whole, const scenario_set<T>& scenarios, const budget& limits) {
  constexpr std::size_t passes_a_gradient = 8;
  const unsigned threads = threads_for<T>(scenarios.size(), limits);
  std::vector sums(threads, importance_sums<T>(element_row::of(whole.net.chances)));
  answer_sheet<T> sheet(scenarios, threads);
  const auto enter = [&](std::size_t number, const importance_result<T>& one, unsigned member) {
    sheet.enter(number, one, member);
    // Ratios against the middle of wide bounds would mean nothing.
    if (one.exact || one.estimate || T(T(2) * one.unreliability_lower) >= one.unreliability_upper)
      sums[member].add(scenarios.weight(number), one);
  };
  if (const auto model = compile_for(whole, scenarios, perfect_nodes::differentiable,
                                     passes_a_gradient * scenarios.size(), limits))
    for_each_scenario<T>(whole.net.chances, scenarios, threads, limits,
                         [&](std::size_t i, const element_chances<T>& chances, unsigned member) {
                           enter(i, importance_of(*model, chances, limits), member);
                         });
  else
    solve_scenarios_apart<T>(
        whole.net.chances, scenarios, threads, limits,
        [&](std::size_t i, const element_chances<T>& chances, const budget& share,
            unsigned member) {
          const problem<T> one{{whole.net.graph, whole.net.groups, chances}, whole.ask};
          enter(i, importance_of(one, share), member);
        });
  for (unsigned member = 1; member < threads; ++member)
    sums.front().merge(sums[member]);
  if (T(T(2) * sums.front().weight()) < T(1))
    throw limits.stopped("finding the importances", why_left_out(limits));
  scenarios_result<T> all = std::move(sheet).conclude(limits);
  const result<T> weighted = all;
  return {{weighted, sums.front().measures(), sums.front().standard_errors()},
          std::move(static_cast<scenario_summary<T>&>(all))};
}

} // namespace detail::planning

/// `importance` where one of `scenarios` comes about. Every unreliability in its measures is the
/// weighted one, and an element that is set up or down is so in every scenario.
///
/// It compiles once, and takes a pass each way for every scenario, on all threads. A network too
/// wide for that gets estimates, and so does a run whose limits leave scenarios out. Throws
/// `input_error` for a bad probability or an unknown element, and `limit_error` if the scenarios
/// that are done within the limits have less than half of the weight.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] scenarios_importance<scalar_t<M>>
importance_over(const G& g, const Q& asked, const M& model,
                const scenario_set<scalar_t<M>>& scenarios, const netrel::options& options = {}) {
  const detail::budget limits(options);
  return detail::planning::rate_over(detail::flatten(g, asked, model), scenarios, limits);
}

} // namespace netrel
