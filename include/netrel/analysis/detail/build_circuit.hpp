// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/circuit.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/decomposition/detail/record.hpp>
#include <netrel/reduce/detail/reduce.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail {

enum class compile_purpose {
  one_answer, ///< The search is brief.
  reuse,
  counting ///< Only an exact circuit is of use.
};

/// What a circuit is built from. It has no scalar, so that building is compiled only once.
struct circuit_request {
  const topology* graph = nullptr;
  const std::vector<risk_group>* groups = nullptr;
  const query* ask = nullptr;
  std::vector<decomposition::usage> usages{}; ///< By element: perfect, watched or uncertain.
  std::vector<probability<double>> chances{}; ///< By element, to rank states by.
  compile_purpose purpose = compile_purpose::reuse;
  bool may_truncate = false;                                 ///< Even without a tolerance.
  double max_work = std::numeric_limits<double>::infinity(); ///< Of an exact part.
};

/// A recorded transition costs more than a plain one, and is paid for again at every pass.
[[nodiscard]] constexpr double search_share(compile_purpose purpose) noexcept {
  constexpr double for_one_answer = 4;
  constexpr double for_many = 30;
  return purpose == compile_purpose::one_answer ? for_one_answer : for_many;
}

/// The limits of a truncated recording: with a tolerance even if they have none, and with time left
/// over for the passes.
[[nodiscard]] inline budget limits_for_truncation(const budget& limits) {
  constexpr double default_relative_tolerance = 1e-4;
  constexpr double share_of_time = 0.7;
  options rest = limits.rest(share_of_time);
  if (!limits.accepts_bounds())
    rest.relative_tolerance = default_relative_tolerance;
  return budget(std::move(rest));
}

[[nodiscard]] inline problem<trace> traced_problem(const circuit_request& request, tape& on) {
  on.inputs = 2 * count(request.usages);
  std::vector<probability<trace>> chances(request.usages.size());
  for (id e = 0; e < count(chances); ++e) {
    const id p = tape::first_input + 2 * e;
    if (request.usages[e] != decomposition::usage::perfect)
      chances[e] = {{on, p, false},
                    {on, p + 1, request.usages[e] == decomposition::usage::watched}};
  }
  return {{*request.graph, *request.groups,
           element_row::of(*request.graph, *request.groups).split(std::move(chances))},
          *request.ask};
}

[[nodiscard]] inline std::vector<decomposition::usage>
usages_of_traced(const problem<trace>& part) {
  std::vector<decomposition::usage> usages;
  for (const probability<trace>& chance : in_one_row(part.net.chances)) {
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

/// In transitions. Where truncation is allowed, it leaves time for that and for the passes.
[[nodiscard]] inline double most_exact_work(bool may_truncate, const budget& limits) {
  constexpr double cheap_enough = 5e7;
  constexpr double share_of_time = 0.25;
  constexpr double unlimited = std::numeric_limits<double>::infinity();
  if (!may_truncate)
    return unlimited;
  return std::min(limits.accepts_bounds() ? cheap_enough : unlimited,
                  share_of_time * limits.seconds_left() * decomposition::transitions_a_second);
}

class circuit_builder {
public:
  /// The arguments must outlive it.
  circuit_builder(const circuit_request& request, const budget& limits)
      : request_(&request), limits_(&limits),
        may_truncate_(limits.accepts_bounds() || request.may_truncate),
        may_sample_(request.may_truncate && limits.given().may_sample) {}

  [[nodiscard]] circuit build() && {
    const reduction<trace> reduced =
        reduce_problem(traced_problem(*request_, built_.reductions), current());
    if (reduced.stopped)
      throw limits_->stopped(task, limits_->exhausted().value_or(*reduced.stopped));
    built_.factor = {reduced.factor.p.value(), reduced.factor.q.value()};
    for (const problem<trace>& part : reduced.parts)
      add(part);
    return std::move(built_);
  }

private:
  static constexpr const char* task = "compiling this network";

  const budget& current() {
    if (may_truncate_ && !grace_ && limits_->exhausted())
      grace_.emplace(limits_->grace());
    return grace_ ? *grace_ : *limits_;
  }

  void add(const problem<trace>& part) {
    circuit::part& made = built_.parts.emplace_back();
    for (const probability<trace>& chance : in_one_row(part.net.chances))
      made.elements.push_back({chance.p.value(), chance.q.value()});
    std::vector<decomposition::usage> usages = usages_of_traced(part);
    made.knockouts = decomposition::take_knockouts(part.net.graph, usages);
    const budget& for_exact = current();
    decomposition::recorded_run run = decomposition::record_exactly(
        instance_of_traced(part, usages), search_share(request_->purpose),
        std::min(request_->max_work, most_exact_work(may_truncate_, for_exact)), for_exact);
    if (!run.steps && may_truncate_) {
      made.knockouts.clear(); // the states with a node cut off are the ones that would be dropped
      run = record_truncated(part, made);
    }
    if (!run.steps)
      throw limits_->stopped(task, run.stopped,
                             may_truncate_ || request_->purpose != compile_purpose::reuse
                                 ? ""
                                 : "give a tolerance for an approximate model");
    made.steps = std::move(*run.steps);
    made.truncated = run.truncated;
    if (run.truncated)
      built_.stopped = std::max(built_.stopped, run.stopped);
  }

  decomposition::recorded_run record_truncated(const problem<trace>& part,
                                               const circuit::part& made) {
    const auto instance = instance_of_traced(part, usages_of_traced(part));
    const auto chances = circuit::chances_of(made, built_.tape_values(request_->chances));
    const auto attempt = [&] {
      const budget tolerant = limits_for_truncation(current());
      built_.tolerances = budget({.tolerance = tolerant.given().tolerance,
                                  .relative_tolerance = tolerant.given().relative_tolerance,
                                  .precision = tolerant.given().precision});
      return decomposition::record_within_tolerance(
          instance, chances, share_, may_sample_ && !limits_->has_tolerance(), tolerant);
    };
    share_ /= 2;
    decomposition::recorded_run run = attempt();
    if (!run.steps && !grace_ && limits_->exhausted()) // stopped in its very first run
      run = attempt();
    if (run.stopped != stop_reason::tolerance)
      run.stopped = limits_->exhausted().value_or(run.stopped);
    if (!run.steps && may_sample_)
      run = {decomposition::recording_of_nothing(), true,
             std::max(run.stopped, stop_reason::work_limit)};
    return run;
  }

  const circuit_request* request_;
  const budget* limits_;
  bool may_truncate_;
  bool may_sample_;             ///< Samples will stand in where the circuit is too coarse.
  std::optional<budget> grace_; ///< One for all that is left once the limits have run out.
  double share_ = 1;            ///< Of the tolerance, halved for each part that needs one.
  circuit built_;
};

/// Throws `limit_error` if a part can be recorded neither whole nor, given a tolerance, in part.
[[nodiscard]] inline circuit build_circuit(const circuit_request& request, const budget& limits) {
  return circuit_builder(request, limits).build();
}

} // namespace netrel::detail
