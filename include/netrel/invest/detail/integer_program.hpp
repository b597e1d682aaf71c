// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/linear_program.hpp>

#include <Cbc_C_Interface.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace netrel::detail::invest {

/// Cbc's driver keeps global state and takes over Ctrl-C. While this lives no other thread enters
/// it, and afterwards the program's own handler is back.
class cbc_turn {
public:
  explicit cbc_turn(const budget& limits) : limits_(&limits) {
#ifdef SA_RESTART
    sigaction(SIGINT, nullptr, &own_);
#else
    own_ = std::signal(SIGINT, SIG_IGN);
    std::signal(SIGINT, own_);
#endif
  }
  ~cbc_turn() {
#ifdef SA_RESTART
    sigaction(SIGINT, &own_, nullptr);
#else
    std::signal(SIGINT, own_);
#endif
  }
  cbc_turn(const cbc_turn&) = delete;
  cbc_turn(cbc_turn&&) = delete;
  cbc_turn& operator=(const cbc_turn&) = delete;
  cbc_turn& operator=(cbc_turn&&) = delete;

  /// Stands in for a generator of cuts, which Cbc calls at each node. Its C interface has no way to
  /// end a search and keep the best solution, but its handler of Ctrl-C does just that.
  static void COINLINKAGE_CB stop_if_due(void* /*solver*/, void* /*cuts*/, void* data) {
    const cbc_turn& turn = *static_cast<const cbc_turn*>(data);
    if (!turn.limits_->exhausted())
      return;
#ifdef SA_RESTART
    struct sigaction installed {};
    sigaction(SIGINT, nullptr, &installed);
    const auto handler = installed.sa_handler;
    const auto own = turn.own_.sa_handler;
#else
    const auto handler = std::signal(SIGINT, SIG_IGN);
    std::signal(SIGINT, handler);
    const auto own = turn.own_;
#endif
    if (handler != own && handler != SIG_DFL && handler != SIG_IGN)
      handler(SIGINT);
  }

private:
  static inline std::mutex mutex;
  std::scoped_lock<std::mutex> lock_{mutex};
  const budget* limits_;
#ifdef SA_RESTART
  struct sigaction own_ {};
#else
  void (*own_)(int) = nullptr;
#endif
};

struct integer_solution {
  solver_status status = solver_status::timed_out;
  std::vector<double> values{}; ///< Empty if no solution was found.
};

/// Cbc cannot tell whole numbers from others in a column with more steps than this.
inline constexpr double most_steps = 1e6;

inline void configure_cbc(Cbc_Model* cbc, const budget& limits) {
  constexpr double longest_seconds = 1e7;
  const auto set = NETREL_SOLVER(CBC, Cbc_setParameter);
  set(cbc, "log", "0");
  set(cbc, "slog", "0");
  set(cbc, "depthMiniBab", "-999"); // Clp would search whole subtrees without asking for cuts
  for (const char* tolerance :
       {"increment", "integerTolerance", "primalTolerance", "dualTolerance"})
    set(cbc, tolerance, "1e-9");
  if (const double left = limits.seconds_left(); left < longest_seconds) {
    const auto milliseconds = 1 + static_cast<long long>(std::max(left, 0.0) * 1000);
    set(cbc, "timeMode", "elapsed");
    set(cbc, "seconds", (std::to_string(milliseconds) + "e-3").c_str());
  }
}

/// Whether `values` meet the model's limits, but for a solver's tolerance.
[[nodiscard]] inline bool is_nearly_feasible(const packing_model& model,
                                             const std::vector<double>& values) {
  constexpr double tolerance = 1e-6;
  std::vector<double> slack = model.row_limit;
  for (std::size_t column = 0; column < values.size(); ++column) {
    if (!(values[column] >= -tolerance && values[column] <= model.column_limit[column] + tolerance))
      return false;
    for (std::size_t at = model.first_entry(column); at < model.first_entry(column + 1); ++at)
      slack[static_cast<std::size_t>(model.rows[at])] -= model.entries[at] * values[column];
  }
  return std::all_of(slack.begin(), slack.end(), [](double left) { return left >= -tolerance; });
}

/// Solves the model with Cbc, with each of its first columns a multiple of its entry in `steps`.
/// A column whose step is below 1 / `most_steps` is left divisible, for the caller to round. The
/// model must be bounded. It is feasible too, so any other verdict of Cbc's is a failure, for which
/// the status is feasible and there are no values.
[[nodiscard]] inline integer_solution
solve_integer(packing_model model, const std::vector<double>& steps, const budget& limits) {
  constexpr int cbc_interrupted = 5;
  if (limits.exhausted())
    return {};
  std::vector<int> whole;
  for (std::size_t column = 0; column < steps.size(); ++column) {
    if (steps[column] * most_steps < 1)
      continue;
    whole.push_back(static_cast<int>(column));
    model.gain[column] *= steps[column];
    model.column_limit[column] =
        std::floor(model.column_limit[column] / steps[column] + 1 / most_steps);
    for (std::size_t at = model.first_entry(column); at < model.first_entry(column + 1); ++at)
      model.entries[at] *= steps[column];
  }
  if (whole.empty()) {
    linear_solver solver;
    const solver_status status = solver.solve(model, limits);
    return {std::max(status, solver_status::feasible),
            {solver.values().begin(), solver.values().end()}};
  }

  integer_solution found;
  bool took_ctrl_c = false;
  {
    cbc_turn turn(limits);
    const std::unique_ptr<Cbc_Model, void (*)(Cbc_Model*)> owner(
        NETREL_SOLVER(CBC, Cbc_newModel)(), NETREL_SOLVER(CBC, Cbc_deleteModel));
    Cbc_Model* const cbc = owner.get();
    NETREL_SOLVER(CBC, Cbc_loadProblem)
    (cbc, model.column_count(), model.row_count(), model.starts.data(), model.rows.data(),
     model.entries.data(), nullptr, model.column_limit.data(), model.losses().data(), nullptr,
     model.row_limit.data());
    for (const int column : whole)
      NETREL_SOLVER(CBC, Cbc_setInteger)(cbc, column);
    configure_cbc(cbc, limits);
    NETREL_SOLVER(CBC, Cbc_addCutCallback)(cbc, cbc_turn::stop_if_due, "limits", &turn);
    NETREL_SOLVER(CBC, Cbc_solve)(cbc);
    if (!limits.exhausted()) { // or it may have taken a search that was cut short for a whole one
      const bool proved = NETREL_SOLVER(CBC, Cbc_isProvenOptimal)(cbc) != 0;
      found.status = proved ? solver_status::optimal : solver_status::feasible;
      took_ctrl_c = NETREL_SOLVER(CBC, Cbc_status)(cbc) == cbc_interrupted;
    }
    if (const double* best = NETREL_SOLVER(CBC, Cbc_bestSolution)(cbc))
      found.values.assign(best, best + model.column_count());
  }
  if (took_ctrl_c)
    std::raise(SIGINT); // it was meant for the program
  if (found.values.empty() || !is_nearly_feasible(model, found.values))
    return {std::max(found.status, solver_status::feasible)};
  for (const int column : whole) {
    const auto at = static_cast<std::size_t>(column);
    found.values[at] = std::round(found.values[at]) * steps[at];
  }
  return found;
}

} // namespace netrel::detail::invest
