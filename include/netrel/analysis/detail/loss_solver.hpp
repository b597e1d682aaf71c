// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/loss_units.hpp>
#include <netrel/analysis/detail/rough_result.hpp>
#include <netrel/analysis/detail/supply_compiler.hpp>
#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/decomposition/detail/run.hpp>
#include <netrel/decomposition/detail/summation.hpp>

#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

// The chance of losing at least so much demand at once.
namespace netrel::detail::analysis {

/// How much a loss is worth: one that was asked for, or a point of a chart.
enum class loss_purpose : bool { answer, curve };

/// Runs the engine with the states of `loss_rules`.
class loss_engine {
public:
  NETREL_DECL loss_engine(const supply_problem<double>& whole,
                          const std::vector<decomposition::usage>& usages, const budget& limits);
  loss_engine(const loss_engine&) = delete;
  loss_engine(loss_engine&&) = delete;
  loss_engine& operator=(const loss_engine&) = delete;
  loss_engine& operator=(loss_engine&&) = delete;
  NETREL_DECL ~loss_engine();

  /// Whether the loss happens, if that is the same in every state.
  [[nodiscard]] NETREL_DECL std::optional<bool> foregone(double loss) const;

  /// The run fails where the loss happens. Requires that it is not `foregone`.
  [[nodiscard]] NETREL_DECL decomposition::run_report run(double loss,
                                                          decomposition::arithmetic& sums,
                                                          decomposition::run_settings settings,
                                                          const budget& limits) const;

private:
  struct state;
  std::unique_ptr<state> state_;
};

/// Bounds and estimates for losses that are not `foregone`. `cut_off` has an upper bound on each
/// node's chance of being cut off.
[[nodiscard]] NETREL_DECL std::vector<result<double>>
approach_losses(const supply_problem<double>& whole, const loss_engine& engine,
                std::span<const double> losses, std::span<const double> cut_off,
                loss_purpose purpose, const budget& limits);

/// The most work to give to one run of the engine.
[[nodiscard]] inline double work_for_a_loss(loss_purpose purpose, const budget& limits) {
  constexpr double for_an_answer = 1e8;
  constexpr double for_a_point = 5e6;
  if (purpose == loss_purpose::curve)
    return for_a_point;
  return limits.given().may_sample ? for_an_answer : std::numeric_limits<double>::infinity();
}

/// Nothing if that is too much work.
template <Scalar T>
[[nodiscard]] std::optional<probability<T>>
exact_loss(const loss_engine& engine, const std::vector<probability<T>>& chances, double loss,
           double max_work, const budget& limits) {
  if (const std::optional<bool> happens = engine.foregone(loss))
    return *happens ? never<T>() : probability<T>{};
  bool finished = false;
  const probability<T> found = decomposition::in_working_scalar(
      chances,
      [&]<decomposition::Weight W>(const std::vector<probability<W>>& working) {
        decomposition::summation<W> sums(working, &limits);
        finished =
            engine.run(loss, sums, {.max_work = max_work}, limits).stopped == stop_reason::finished;
        return finished ? sums.decided() : probability<W>{W(0), W(0)};
      },
      [&] { return finished; });
  return finished ? std::optional(found) : std::nullopt;
}

/// For each loss, a result that fails where at least so much is cut off. `nodes` has their answers.
template <Scalar T>
[[nodiscard]] std::vector<result<T>>
solve_losses(const supply_problem<T>& whole, const std::vector<T>& losses,
             const std::vector<result<T>>& nodes, loss_purpose purpose, const budget& limits) {
  const supply_problem<double> rough = in_doubles(whole);
  const loss_engine engine(rough, decomposition::usages_of(whole.net.chances), limits);
  const std::vector<probability<T>> chances = in_one_row(whole.net.chances);
  const budget for_exact(limits.rest(0.5));
  std::vector<result<T>> answers(losses.size());
  std::vector<double> open;
  for (std::size_t i = 0; i < losses.size(); ++i) {
    const double loss = approximate(losses[i]);
    if (const auto chance =
            exact_loss(engine, chances, loss, work_for_a_loss(purpose, limits), for_exact))
      answers[i] = exact_result(*chance, "decomposition");
    else
      open.push_back(loss);
  }
  if (open.empty())
    return answers;
  std::vector<double> cut_off;
  cut_off.reserve(nodes.size());
  for (const result<T>& node : nodes)
    cut_off.push_back(approximate(node.unreliability_upper));
  const std::vector<result<double>> approached =
      approach_losses(rough, engine, open, cut_off, purpose, limits);
  auto next = approached.begin();
  for (result<T>& answer : answers)
    if (!answer.exact)
      answer = in_scalar<T>(*next++);
  return answers;
}

} // namespace netrel::detail::analysis

#ifndef NETREL_PREBUILT
#include <netrel/analysis/detail/loss_solver.ipp>
#endif
