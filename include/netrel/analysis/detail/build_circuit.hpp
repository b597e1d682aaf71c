// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/circuit.hpp>
#include <netrel/decomposition/detail/record.hpp>
#include <netrel/reduce/detail/reduce.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

namespace netrel::detail {

enum class compile_purpose {
  one_answer, ///< The search is brief.
  reuse,
  counting ///< Only an exact circuit is of use.
};

/// What a circuit is built from. It has no scalar, so that building is compiled only once.
struct circuit_order {
  const topology* graph = nullptr;
  const std::vector<risk_group>* groups = nullptr;
  const query* ask = nullptr;
  std::vector<decomposition::usage> usages{}; ///< By element: perfect, watched or uncertain.
  std::vector<probability<double>> chances{}; ///< By element, to rank states by.
  compile_purpose purpose = compile_purpose::reuse;
  bool may_truncate = false; ///< Even without a tolerance.
};

/// A recorded transition costs more than a plain one, and is paid for again at every pass.
[[nodiscard]] constexpr double search_share(compile_purpose purpose) noexcept {
  return purpose == compile_purpose::one_answer ? 4 : 30;
}

/// The limits of a truncated recording: with a tolerance even if they have none, with time left
/// over for the passes, and with a moment's grace if the exact recording was cut short.
[[nodiscard]] inline budget limits_for_truncation(const budget& limits) {
  constexpr double default_relative_tolerance = 1e-4;
  constexpr double share_of_time = 0.7;
  options rest = limits.exhausted() ? limits.grace() : limits.rest(share_of_time);
  if (!limits.accepts_bounds())
    rest.relative_tolerance = default_relative_tolerance;
  return budget(std::move(rest));
}

[[nodiscard]] inline problem<trace> traced_problem(const circuit_order& order, tape& on) {
  on.inputs = 2 * count(order.usages);
  problem<trace> whole{{*order.graph, *order.groups}, *order.ask};
  const std::size_t links = order.graph->links.size();
  for (id e = 0; e < count(order.usages); ++e) {
    per_element<probability<trace>>& all = whole.net.chances;
    auto& list =
        e < links ? all.links : (e < links + order.graph->node_count ? all.nodes : all.groups);
    const id p = tape::first_input + 2 * e;
    if (order.usages[e] == decomposition::usage::perfect)
      list.emplace_back();
    else
      list.push_back(
          {{on, p, false}, {on, p + 1, order.usages[e] == decomposition::usage::watched}});
  }
  return whole;
}

[[nodiscard]] inline std::vector<decomposition::usage>
usages_of_traced(const problem<trace>& part) {
  std::vector<decomposition::usage> usages;
  for (const probability<trace>& chance : decomposition::by_element(part.net.chances)) {
    if (chance.q.value() == tape::zero)
      usages.push_back(decomposition::usage::perfect);
    else
      usages.push_back(chance.q.is_zero() ? decomposition::usage::watched
                                          : decomposition::usage::uncertain);
  }
  return usages;
}

[[nodiscard]] inline decomposition::instance
instance_of_traced(const problem<trace>& part, const std::vector<decomposition::usage>& usages) {
  return decomposition::instance_builder(part.net.graph, part.net.groups, usages)
      .for_query(part.ask);
}

/// Throws `limit_error` if a part can be recorded neither whole nor, given a tolerance, in part.
[[nodiscard]] inline circuit build_circuit(const circuit_order& order, const budget& limits) {
  circuit built;
  const reduction<trace> reduced = reduce_problem(traced_problem(order, built.reductions));
  built.factor = {reduced.factor.p.value(), reduced.factor.q.value()};
  const bool may_truncate = limits.accepts_bounds() || order.may_truncate;
  constexpr double cheap_enough = 5e7;
  double max_work =
      limits.accepts_bounds() ? cheap_enough : std::numeric_limits<double>::infinity();
  if (may_truncate) // leaves time for the truncated runs, and for the passes over the result
    max_work = std::min(max_work, limits.seconds_left() / 4 * decomposition::transitions_a_second);
  double share = 1; // of the tolerance, halved for each part that needs one
  for (const problem<trace>& part : reduced.parts) {
    circuit::part& made = built.parts.emplace_back();
    for (const probability<trace>& chance : decomposition::by_element(part.net.chances))
      made.elements.push_back({chance.p.value(), chance.q.value()});
    std::vector<decomposition::usage> usages = usages_of_traced(part);
    made.knockouts = decomposition::take_knockouts(part.net.graph, usages);
    decomposition::recorded_run run = decomposition::record_exactly(
        instance_of_traced(part, usages), search_share(order.purpose), max_work, limits);
    if (!run.steps && may_truncate) {
      made.knockouts.clear(); // the states with a node cut off are the ones that would be dropped
      const budget tolerant = limits_for_truncation(limits);
      built.goals = budget({.tolerance = tolerant.given().tolerance,
                            .relative_tolerance = tolerant.given().relative_tolerance,
                            .precision = tolerant.given().precision});
      run = decomposition::record_within_tolerance(
          instance_of_traced(part, usages_of_traced(part)),
          circuit::chances_of(made, built.tape_values(order.chances)), share /= 2, tolerant);
      if (run.truncated && run.stopped != stop_reason::tolerance)
        run.stopped = limits.exhausted().value_or(run.stopped);
    }
    if (!run.steps)
      throw limits.stopped("compiling this network", run.stopped,
                           may_truncate || order.purpose != compile_purpose::reuse
                               ? ""
                               : "give a tolerance for an approximate model");
    made.steps = std::move(*run.steps);
    made.truncated = run.truncated;
    if (run.truncated)
      built.stopped = std::max(built.stopped, run.stopped);
  }
  return built;
}

} // namespace netrel::detail
