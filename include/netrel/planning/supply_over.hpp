// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/planning/detail/supply_sheet.hpp>
#include <netrel/planning/reliability_over.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace netrel {
namespace detail::planning {

/// One pass each way answers every node in every lane.
template <LaneScalar T>
void supply_in_lanes(const supply_circuit& program, const std::vector<T>& demands,
                     const scenario_batch& batch, const budget& limits, supply_sheet<T>& sheet,
                     unsigned member) {
  using role = supply_circuit::role;
  std::vector<probability<lanes>> inputs;
  for (std::size_t at = tape::first_input; at < batch.values.size(); at += 2)
    inputs.push_back({batch.values[at], batch.values[at + 1]});
  const std::size_t elements = inputs.size();
  inputs = supply_circuit::inputs(std::move(inputs), demands);
  const decomposition::replay<lanes_for<T>> pass(program.steps, inputs, true, &limits);
  const auto of_failure = pass.backward(false);
  std::vector<probability<lanes>> of_success; // needed only where 1 - q would lose digits
  if (std::any_of(of_failure.end() - std::ssize(demands), of_failure.end(),
                  [](const auto& by) { return std::ranges::max(by.p.in) > 0.5; }))
    of_success = pass.backward(true);

  std::vector<probability<T>> nodes(demands.size());
  std::vector<T> birnbaum(sheet.wants_derivatives() ? elements : 0);
  for (std::size_t lane = 0; lane < batch.used; ++lane) {
    for (std::size_t v = 0; v < nodes.size(); ++v) {
      const double q = of_failure[elements + v].p.in[lane];
      const double p = of_success.empty() ? 1 - q : of_success[elements + v].p.in[lane];
      if (program.is_in_doubt(v))
        nodes[v] = {static_cast<T>(p), static_cast<T>(q)};
      else if (program.roles[v] == role::never_served)
        nodes[v] = never<T>();
    }
    for (std::size_t e = 0; e < birnbaum.size(); ++e)
      birnbaum[e] =
          static_cast<T>(std::max(0.0, of_failure[e].q.in[lane] - of_failure[e].p.in[lane]));
    sheet.enter_exact(batch.first + lane, nodes, member);
    sheet.add_derivatives(batch.first + lane, birnbaum, member);
  }
}

/// False if no exact circuit can be had and run for every scenario.
template <Scalar T>
[[nodiscard]] bool supply_together(const supply_problem<T>& whole, const scenario_set<T>& scenarios,
                                   const budget& limits, supply_sheet<T>& sheet) {
  constexpr std::size_t passes_a_scenario = 3;
  const budget attempt(exactly_within(limits, share_to_compile));
  std::optional<model_inputs> inputs;
  std::optional<supply_circuit> program;
  try {
    inputs.emplace(
        chances_to_compile(whole.net.chances, scenarios, attempt),
        usage_of(sheet.wants_derivatives() ? perfect_nodes::differentiable : perfect_nodes::fixed));
    const supply_problem<double> rough = in_doubles(whole);
    program = supply_compiler(rough, inputs->usages(), attempt)
                  .exact(affordable_operations(passes_a_scenario * scenarios.size(), limits),
                         search_share(compile_purpose::one_answer));
  } catch (const limit_error&) {
    return false;
  }
  if (!program)
    return false;
  if constexpr (LaneScalar<T>) {
    if (!program->steps.empty() &&
        suits_lanes(decomposition::operations_in(program->steps), scenarios.size(), limits)) {
      for_each_batch<T>(*inputs, whole.net.chances, scenarios, sheet.threads(), limits,
                        [&](const scenario_batch& batch, unsigned member) {
                          supply_in_lanes(*program, whole.demands, batch, limits, sheet, member);
                        });
      return true;
    }
  }
  const auto evaluate = [&](std::size_t i, const element_chances<T>& chances, unsigned member) {
    std::vector<T> birnbaum;
    const service<T> known =
        program->evaluate(in_one_row(chances), whole.demands,
                          sheet.wants_derivatives() ? &birnbaum : nullptr, &limits);
    std::vector<probability<T>> nodes;
    nodes.reserve(known.nodes.size());
    for (const enclosure<T>& node : known.nodes)
      nodes.push_back(node.decided);
    sheet.enter_exact(i, nodes, member);
    sheet.add_derivatives(i, birnbaum, member);
  };
  for_each_scenario<T>(whole.net.chances, scenarios, sheet.threads(), limits, evaluate);
  return true;
}

template <Scalar T>
[[nodiscard]] scenarios_supply<T>
supply_over(const supply_problem<T>& whole, const scenario_set<T>& scenarios, const budget& limits,
            const supply_settings<T>& settings = {}) {
  if (settings.repair_hours)
    throw unsupported_question("outages are those of a steady state, so they take no scenarios");
  supply_sheet<T> sheet(whole, scenarios, threads_for<T>(scenarios.size(), limits), settings);
  const bool has_losses = settings.curve || !settings.losses.empty();
  if (scenarios.size() > 1 && !has_losses && supply_together(whole, scenarios, limits, sheet))
    return std::move(sheet).conclude(limits);
  const bool are_many = scenarios.size() > most_to_solve_apart;
  const bool may_sample = are_many && !settings.importance;
  scenario_triage triage(element_row::of(whole.net.chances).size(), sheet.threads());
  solve_scenarios_apart<T>(
      whole.net.chances, scenarios, are_many ? sheet.threads() : 1, limits,
      [&](std::size_t i, const element_chances<T>& chances, const budget& share, unsigned member) {
        const supply_problem<T> one{
            {whole.net.graph, whole.net.groups, chances}, whole.sources, whole.demands};
        std::optional<supply_analysis<T>> answer;
        if (!may_sample || triage.tries_a_solve(share, member))
          answer = analysis::analyse_supply(one, settings, share);
        if (!answer ||
            (may_sample && !triage.keeps(loss_of<T>(*answer, whole.demands), sheet.total_demand(),
                                         answer->stopped, share, member)))
          if (auto sampled = sheet.sample(in_doubles(one), share, limits))
            answer = std::move(sampled);
        if (answer)
          sheet.enter(i, *answer, member);
      });
  return std::move(sheet).conclude(limits);
}

} // namespace detail::planning

/// `supply` where one of `scenarios` comes about: the weighted answers, and the unserved demand in
/// each scenario.
///
/// It compiles once, and takes a pass each way for every scenario: on all threads, and in `double`
/// and `float` eight scenarios at a time. For the chances of losses, or a network too wide for
/// that, each scenario gets a `supply` with its share of the time, or plain samples if that is too
/// short. Scenarios that a limit leaves out widen the bounds. Throws as `supply` does, for an
/// unknown element, and if `settings` ask for outages.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] scenarios_supply<scalar_t<M>>
supply_over(const G& g, const supply_question<vertex_t<G>, scalar_t<M>>& asked, const M& model,
            const scenario_set<scalar_t<M>>& scenarios, const netrel::options& options = {},
            const supply_settings<scalar_t<M>>& settings = {}) {
  const detail::budget limits(options);
  return detail::planning::supply_over(detail::flatten_supply(g, asked, model), scenarios, limits,
                                       settings);
}

} // namespace netrel
