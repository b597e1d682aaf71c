// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/graph.hpp>
#include <netrel/core/result.hpp>
#include <netrel/flow/jain_gopal.hpp>
#include <netrel/invest/status.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace netrel {

/// What to buy, and to what end. "Flow" is Yim's lower bound on the expected flow.
enum class investment_model {
  capacity,      ///< Capacity, for the most flow (Yim).
  survivability, ///< Probability, for the most flow (Gaught).
  jain_gopal,    ///< Probability, where the Jain-Gopal index is greatest for the price.
  perfect_path,  ///< Probability, to make the cheapest path perfect.
  relmax,        ///< `jain_gopal` with part of the budget, and `capacity` with the rest.
  flomax,        ///< Both, for the most flow.
  reliability    ///< Probability, for the greatest reliability.
};

/// As the command's `--model` names it.
[[nodiscard]] constexpr std::string_view to_string(investment_model model) noexcept {
  switch (model) {
  case investment_model::capacity:
    return "capacity";
  case investment_model::survivability:
    return "survivability";
  case investment_model::jain_gopal:
    return "jain-gopal";
  case investment_model::perfect_path:
    return "perfect-path";
  case investment_model::relmax:
    return "relmax";
  case investment_model::flomax:
    return "flomax";
  case investment_model::reliability:
    return "reliability";
  }
  return {};
}

/// What may be bought, and how hard to search.
struct investment_settings {
  /// Probability is sold in steps of this size. A last, shorter step reaches 1 and costs its share.
  std::optional<double> probability_step{};
  std::optional<double> capacity_step{}; ///< Capacity is sold in lots of this size.
  std::optional<double> max_capacity{};  ///< No capacity is raised beyond this.
  /// Relmax's part for probability. By default the tenth that gives most reliability, then flow.
  std::optional<double> survivability_budget{};
  /// A condition on the plans of `survivability` and `flomax`.
  std::optional<double> min_reliability{};
  jain_gopal_settings index{};    ///< For the models that use the Jain-Gopal index.
  std::size_t points = 20;        ///< The most that an efficient frontier has.
  std::size_t starts = 8;         ///< Local searches in each round of a nonlinear model.
  std::size_t max_nodes = 50'000; ///< The work allowed for proving a plan in steps optimal.
  std::uint64_t seed = 1;         ///< Of the starting points.
};

/// What is bought for one link or node.
template <std::copyable Descriptor>
struct purchase {
  Descriptor element{};         ///< The link or node.
  double added_probability = 0; ///< To its chance of working.
  double added_capacity = 0;    ///< In the unit of the capacities.
  probability<double> chance{}; ///< Afterwards.
  double capacity = 0;          ///< Afterwards.
  double cost = 0;              ///< Of both.
};

/// What a network can carry.
struct flow_figures {
  double max_flow = 0;    ///< With everything up.
  double lower_bound = 0; ///< On the expected flow, as `flow_lower_bound` gives it.
  double upper_bound = 0; ///< Likewise, as `flow_upper_bound` gives it.
};

/// The figures by which a plan is judged.
struct network_performance {
  result<double> reliability{}; ///< Bounds, if a limit or a tolerance ended the evaluation.
  /// Absent if the flow is unbounded, or if `flow_lower_bound` cannot answer the question.
  std::optional<flow_figures> flow{};
};

/// What to buy, and what it does. Nothing is bought if the status is infeasible or unbounded.
template <Graph G>
struct investment_plan {
  solver_status status = solver_status::feasible; ///< Whether it is proved optimal.
  std::vector<purchase<edge_t<G>>> links{};       ///< In the graph's order.
  std::vector<purchase<vertex_t<G>>> nodes{};     ///< Likewise.
  double cost = 0;                                ///< Never more than the budget.
  std::optional<double> budget_needed{};       ///< For a perfect path, if the budget is too small.
  network_performance before{};                ///< With nothing bought.
  network_performance after{};                 ///< Evaluated afresh, not taken from the optimiser.
  stop_reason stopped = stop_reason::finished; ///< Which limit it was, if it timed out.
};

} // namespace netrel
