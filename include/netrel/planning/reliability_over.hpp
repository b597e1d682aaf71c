// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/compiled_model.hpp>
#include <netrel/analysis/reliability.hpp>
#include <netrel/planning/detail/lanes.hpp>
#include <netrel/planning/detail/mixture.hpp>
#include <netrel/planning/detail/scenario_pass.hpp>
#include <netrel/planning/detail/scenario_samples.hpp>
#include <netrel/planning/scenario_summary.hpp>

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace netrel {

/// The weighted answer over scenarios, and the answer in each.
template <Scalar T>
struct scenarios_result : result<T>, scenario_summary<T> {};

namespace detail::planning {

/// Compiling costs more than so many solves.
inline constexpr std::size_t most_to_solve_apart = 4;
/// Of the time that is left, for an attempt to compile.
inline constexpr double share_to_compile = 0.4;

/// Takes the scenarios' answers from the members of a team.
template <Scalar T>
class answer_sheet {
public:
  answer_sheet(const scenario_set<T>& scenarios, unsigned threads)
      : scenarios_(&scenarios), losses_(scenarios, T(1)), sums_(threads) {}

  void enter(std::size_t number, const result<T>& answer, unsigned member) {
    losses_.enter(number, loss_of(answer));
    sums_[member].add(scenarios_->weight(number), answer);
  }

  /// Of a scenario that was never entered, nothing is known.
  [[nodiscard]] scenarios_result<T> conclude(const budget& limits) && {
    result_mixture<T>& all = sums_.front();
    for (std::size_t member = 1; member < sums_.size(); ++member)
      all.merge(sums_[member]);
    all.add(losses_.weight_left_out(), unknown_result<T>(why_left_out(limits)));
    const result<T> weighted = all.total();
    return {weighted, std::move(losses_).summary(loss_of(weighted))};
  }

private:
  const scenario_set<T>* scenarios_;
  loss_sheet<T> losses_;
  std::vector<result_mixture<T>> sums_;
};

/// `values` are the start of its tape, and gain the rest. Requires that no part is truncated.
template <std::same_as<lanes> W>
[[nodiscard]] probability<W> value_in_lanes(const circuit& program, std::vector<W>& values,
                                            const budget& limits) {
  W::run_kernel([&] { program.reductions.run(values, [] {}); });
  probability<W> all{values[program.factor.p], values[program.factor.q]};
  for (const circuit::part& part : program.parts) {
    const std::vector<probability<W>> own = circuit::chances_of(part, values);
    all = both(all, decomposition::replay<W>(part.steps, own, false, &limits).value());
  }
  return all;
}

template <Scalar T>
[[nodiscard]] scenarios_result<T>
evaluate_all(const compiled_model& model, const element_chances<T>& usual,
             const scenario_set<T>& scenarios, const budget& limits) {
  const unsigned threads = threads_for<T>(scenarios.size(), limits);
  answer_sheet<T> sheet(scenarios, threads);
  if constexpr (LaneScalar<T>) {
    if (model.exact() && suits_lanes(model.operations(), scenarios.size(), limits)) {
      const auto evaluate = [&](scenario_batch& batch, unsigned member) {
        const auto [p, q] = value_in_lanes(model.circuit(), batch.values, limits);
        for (std::size_t lane = 0; lane < batch.used; ++lane)
          sheet.enter(batch.first + lane,
                      exact_result<T>({static_cast<T>(p.in[lane]), static_cast<T>(q.in[lane])}, {}),
                      member);
      };
      for_each_batch<T>(model.inputs(), usual, scenarios, threads, limits, evaluate);
      return std::move(sheet).conclude(limits);
    }
  }
  for_each_scenario<T>(usual, scenarios, threads, limits,
                       [&](std::size_t number, const element_chances<T>& chances, unsigned member) {
                         sheet.enter(number, model.evaluate(&limits, chances), member);
                       });
  return std::move(sheet).conclude(limits);
}

/// An exact model that takes every scenario; nothing if none can be had and run `passes` times.
template <Scalar T>
[[nodiscard]] std::optional<compiled_model>
compile_for(problem<T> whole, const scenario_set<T>& scenarios, perfect_nodes nodes,
            std::size_t passes, const budget& limits) {
  constexpr std::size_t passes_that_repay_a_search = 100;
  const budget attempt(exactly_within(limits, share_to_compile));
  try {
    whole.net.chances = chances_to_compile(std::move(whole.net.chances), scenarios, attempt);
    return compiled_model(
        whole, attempt, {.nodes = nodes, .max_operations = affordable_operations(passes, limits)},
        passes < passes_that_repay_a_search ? compile_purpose::one_answer : compile_purpose::reuse);
  } catch (const limit_error&) {
    return std::nullopt;
  }
}

template <Scalar T>
[[nodiscard]] scenarios_result<T>
solve_over(const problem<T>& whole, const scenario_set<T>& scenarios, const budget& limits) {
  const bool are_many = scenarios.size() > most_to_solve_apart;
  if (are_many)
    if (const auto model =
            compile_for(whole, scenarios, perfect_nodes::fixed, scenarios.size(), limits))
      return evaluate_all(*model, whole.net.chances, scenarios, limits);
  const unsigned threads = are_many ? threads_for<T>(scenarios.size(), limits) : 1;
  answer_sheet<T> sheet(scenarios, threads);
  scenario_triage triage(element_row::of(whole.net.chances).size(), threads);
  solve_scenarios_apart<T>(
      whole.net.chances, scenarios, threads, limits,
      [&](std::size_t i, const element_chances<T>& chances, const budget& share, unsigned member) {
        problem<T> one{{whole.net.graph, whole.net.groups, chances}, whole.ask};
        std::optional<result<T>> answer;
        if (!are_many || triage.tries_a_solve(share, member))
          answer = detail::solve(problem<T>(one), share);
        if (!answer ||
            (are_many && !triage.keeps(loss_of(*answer), T(1), answer->stopped, share, member)))
          if (auto sampled = sample_scenario<T>(in_doubles(std::move(one)), share, limits))
            answer = std::move(sampled);
        if (answer)
          sheet.enter(i, *answer, member);
      });
  return std::move(sheet).conclude(limits);
}

} // namespace detail::planning

/// Evaluates a compiled model in every scenario, on all threads, and in `double` and `float` eight
/// scenarios at a time. Each starts from the probabilities `usual`, as `evaluate` takes them.
///
/// Takes one evaluation a scenario, and holds only its outcome. Scenarios that a limit leaves out
/// widen the bounds. Throws `input_error` for a bad probability, an unknown element, or a failing
/// node that was compiled as perfect.
template <Scalar T>
[[nodiscard]] scenarios_result<T>
evaluate_over(const compiled_model& model, const per_element<probability<T>>& usual,
              const scenario_set<T>& scenarios, const netrel::options& options = {}) {
  const detail::budget limits(options);
  return detail::planning::evaluate_all(
      model, model.inputs().row().split(model.inputs().checked(usual)), scenarios, limits);
}

/// The probability that `asked` holds if one of `scenarios` comes about, with the answer in each.
/// Drawn from the distribution of uncertain inputs, they give the percentiles of the answer.
///
/// It compiles once and goes on as `evaluate_over`. Where the network is too wide for that, each
/// scenario gets a `reliability` with its share of the time, or plain samples if that is too short,
/// and the bounds and estimates are summed. Throws `input_error` for a bad probability or an
/// unknown element, and never for a limit.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] scenarios_result<scalar_t<M>>
reliability_over(const G& g, const Q& asked, const M& model,
                 const scenario_set<scalar_t<M>>& scenarios, const netrel::options& options = {}) {
  const detail::budget limits(options);
  return detail::planning::solve_over(detail::flatten(g, asked, model), scenarios, limits);
}

} // namespace netrel
