// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>
#include <netrel/core/scenario.hpp>
#include <netrel/planning/loss_figure.hpp>

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace netrel {

/// What a plan must do. The *loss* is the unreliability, or the unserved demand.
template <Scalar T>
struct design_terms {
  std::optional<double> budget{}; ///< The most that it may cost.
  /// Asks for the cheapest plan with at most this loss, and not for the least loss.
  std::optional<double> target{};
  /// The loss is then the weighted one, or with rates that of a year. A link's index in them may go
  /// on past the network's links, to name the candidates.
  std::optional<scenario_set<T>> scenarios{};
};

/// By how much one candidate alone lowers the loss.
struct candidate_gain {
  std::size_t candidate = 0; ///< Its place among the candidates.
  /// Good to 1e-13 of the loss if it is exact, and 0 if it is less than that. Otherwise with its
  /// bounds, or with its confidence interval if it is estimated.
  ranged_value<double> gain{};
  bool exact = false;     ///< Nothing was left out.
  bool estimated = false; ///< It comes from samples.
};

/// The loss as things are, and what each candidate alone would do about it.
template <Scalar T>
struct candidate_ranking {
  loss_figure<T> before{};               ///< With nothing built.
  std::vector<candidate_gain> ranking{}; ///< Every candidate, the largest gain first.
};

/// What is known of a plan.
enum class design_status {
  optimal,    ///< No plan is better by more than 1 part in 1e10, and that is proved.
  feasible,   ///< It meets the terms. A better one may exist, as far as the bound allows.
  infeasible, ///< No plan reaches the target, and that is proved.
  unknown     ///< No plan was found that reaches the target, but there may be one.
};

/// As the command's JSON names it.
[[nodiscard]] constexpr std::string_view to_string(design_status status) noexcept {
  switch (status) {
  case design_status::optimal:
    return "optimal";
  case design_status::feasible:
    return "feasible";
  case design_status::infeasible:
    return "infeasible";
  case design_status::unknown:
    return "unknown";
  }
  return {};
}

/// Which links to build.
template <Scalar T>
struct design_result : candidate_ranking<T> {
  /// Places among the candidates, in rising order. If the target is not reached, it is the plan
  /// with the least loss that was found.
  std::vector<std::size_t> plan{};
  double cost = 0;                               ///< Of the plan.
  loss_figure<T> after{};                        ///< With the plan built, solved afresh.
  design_status status = design_status::unknown; ///< Whether it is the best.
  /// No plan within the budget has a lower loss; or with a target, none that reaches it costs
  /// less. It is infinite if none reaches it.
  double bound = 0;
  stop_reason stopped = stop_reason::finished; ///< Why the search ended.
};

} // namespace netrel
