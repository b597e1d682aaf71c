// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/linear_program.hpp>

#include <Cbc_C_Interface.h>

#include <algorithm>
#include <csignal>
#include <limits>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace netrel::detail::invest {

/// Cbc's driver keeps global state and takes over Ctrl-C. While this lives no other thread enters
/// it, and afterwards the program's own handler is back.
class cbc_turn {
public:
#ifdef SA_RESTART
  cbc_turn() {
    sigaction(SIGINT, nullptr, &handler_);
  }
  ~cbc_turn() {
    sigaction(SIGINT, &handler_, nullptr);
  }
#else
  cbc_turn() = default;
  ~cbc_turn() = default;
#endif
  cbc_turn(const cbc_turn&) = delete;
  cbc_turn(cbc_turn&&) = delete;
  cbc_turn& operator=(const cbc_turn&) = delete;
  cbc_turn& operator=(cbc_turn&&) = delete;

private:
  static inline std::mutex mutex;
  std::scoped_lock<std::mutex> lock_{mutex};
#ifdef SA_RESTART
  struct sigaction handler_ {};
#endif
};

struct integer_solution {
  solver_status status = solver_status::timed_out;
  std::vector<double> values{}; ///< Empty if no solution was found.
};

/// Solves the model with Cbc, with whole numbers in its first `whole_columns` columns.
[[nodiscard]] inline integer_solution solve_integer(const packing_model& model, int whole_columns,
                                                    const budget& limits) {
  if (limits.exhausted())
    return {};
  const cbc_turn turn;
  const std::unique_ptr<Cbc_Model, void (*)(Cbc_Model*)> owner(NETREL_SOLVER(CBC, Cbc_newModel)(),
                                                               NETREL_SOLVER(CBC, Cbc_deleteModel));
  Cbc_Model* const cbc = owner.get();
  NETREL_SOLVER(CBC, Cbc_loadProblem)
  (cbc, model.column_count(), model.row_count(), model.starts.data(), model.rows.data(),
   model.entries.data(), nullptr, model.column_limit.data(), model.losses().data(), nullptr,
   model.row_limit.data());
  for (int column = 0; column < whole_columns; ++column)
    NETREL_SOLVER(CBC, Cbc_setInteger)(cbc, column);
  const auto set = NETREL_SOLVER(CBC, Cbc_setParameter);
  set(cbc, "log", "0");
  set(cbc, "slog", "0");
  for (const char* tolerance :
       {"increment", "integerTolerance", "primalTolerance", "dualTolerance"})
    set(cbc, tolerance, "1e-9");
  if (const double left = limits.seconds_left(); left < std::numeric_limits<double>::infinity()) {
    set(cbc, "timeMode", "elapsed");
    set(cbc, "seconds",
        (std::to_string(1 + static_cast<long long>(std::clamp(left, 0.0, 1e7) * 1000)) + "e-3")
            .c_str());
  }
  NETREL_SOLVER(CBC, Cbc_solve)(cbc);

  integer_solution found;
  if (NETREL_SOLVER(CBC, Cbc_isAbandoned)(cbc) != 0)
    throw solver_error("Cbc gave up on an integer program because of numerical difficulties");
  if (NETREL_SOLVER(CBC, Cbc_isProvenOptimal)(cbc) != 0)
    found.status = solver_status::optimal;
  else if (NETREL_SOLVER(CBC, Cbc_isContinuousUnbounded)(cbc) != 0)
    found.status = solver_status::unbounded;
  else if (NETREL_SOLVER(CBC, Cbc_isProvenInfeasible)(cbc) != 0 && !limits.exhausted())
    found.status = solver_status::infeasible;
  if (const double* best = NETREL_SOLVER(CBC, Cbc_bestSolution)(cbc))
    found.values.assign(best, best + model.column_count());
  return found;
}

} // namespace netrel::detail::invest
