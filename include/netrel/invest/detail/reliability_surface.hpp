// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/compiled_model.hpp>
#include <netrel/invest/detail/investment_problem.hpp>

#include <vector>

namespace netrel::detail::invest {

/// The reliability as a function of the plan, compiled once.
class reliability_surface {
public:
  reliability_surface(const investment_problem& instance, const budget& limits)
      : instance_(&instance), model_(instance.base, limits) {}

  /// False if a tolerance let the model be truncated. Its values then guide, but prove nothing.
  [[nodiscard]] bool exact() const noexcept { return model_.exact(); }

  [[nodiscard]] probability<double> value(const rises& plan) const {
    const result<double> found = model_.evaluate(instance_->by_kind(instance_->raised(plan)));
    return {found.reliability, found.unreliability};
  }

  /// Also gives the derivative by each element's probability.
  probability<double> value(const rises& plan, std::vector<double>& gradient) const {
    const gradient_result<double> found =
        model_.gradient(instance_->by_kind(instance_->raised(plan)));
    gradient.clear();
    for (const auto* kind : {&found.birnbaum.links, &found.birnbaum.nodes})
      for (const auto& gain : *kind)
        gradient.push_back(gain.value_or(0));
    return {found.reliability, found.unreliability};
  }

private:
  const investment_problem* instance_;
  compiled_model model_;
};

} // namespace netrel::detail::invest
