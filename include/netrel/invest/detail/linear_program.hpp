// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/invest/detail/solver_call.hpp>

#include <Clp_C_Interface.h>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace netrel::detail::invest {

/// COIN-OR writes infinity as the greatest double.
[[nodiscard]] inline double coin_bound(double bound) noexcept {
  return std::min(bound, std::numeric_limits<double>::max());
}

/// Maximise gain . x, subject to A x <= row_limit and 0 <= x <= column_limit.
struct packing_model {
  std::vector<double> row_limit{};
  std::vector<double> gain{};
  std::vector<double> column_limit{};
  std::vector<CoinBigIndex> starts{0}; // A, by columns
  std::vector<int> rows{};
  std::vector<double> entries{};

  [[nodiscard]] int row_count() const noexcept { return static_cast<int>(row_limit.size()); }
  [[nodiscard]] int column_count() const noexcept { return static_cast<int>(gain.size()); }

  int add_row(double limit) {
    row_limit.push_back(coin_bound(limit));
    return row_count() - 1;
  }

  /// Adds to the column that the next `end_column` completes.
  void add_entry(int row, double entry) {
    rows.push_back(row);
    entries.push_back(entry);
  }

  void end_column(double column_gain, double limit) {
    gain.push_back(column_gain);
    column_limit.push_back(coin_bound(limit));
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
  }

  /// The solvers minimise.
  [[nodiscard]] std::vector<double> losses() const {
    std::vector<double> negated = gain;
    for (double& loss : negated)
      loss = -loss;
    return negated;
  }
};

/// Solves one model with Clp again and again, from the last basis. Between solves its gains and
/// row limits may change, and it may get more columns. Its numbers should be scaled to about 1.
class linear_solver {
public:
  static constexpr double tolerance = 1e-10;

  linear_solver() : clp_(NETREL_SOLVER(CLP, Clp_newModel)(), NETREL_SOLVER(CLP, Clp_deleteModel)) {
    NETREL_SOLVER(CLP, Clp_setLogLevel)(clp_.get(), 0);
    NETREL_SOLVER(CLP, Clp_scaling)(clp_.get(), 0);
    NETREL_SOLVER(CLP, Clp_setPrimalTolerance)(clp_.get(), tolerance);
    NETREL_SOLVER(CLP, Clp_setDualTolerance)(clp_.get(), tolerance);
  }

  /// Requires a row, and a column with an entry.
  [[nodiscard]] solver_status solve(const packing_model& model, const budget& limits) {
    load(model);
    const double seconds = limits.seconds_left();
    if (seconds < std::numeric_limits<double>::infinity())
      NETREL_SOLVER(CLP, Clp_setMaximumSeconds)(clp_.get(), std::max(seconds, 0.01));
    NETREL_SOLVER(CLP, Clp_primal)(clp_.get(), 0);
    switch (const int status = NETREL_SOLVER(CLP, Clp_status)(clp_.get())) {
    case 0:
      return solver_status::optimal;
    case 1:
      return solver_status::infeasible;
    case 2:
      return solver_status::unbounded;
    case 3:
      return solver_status::timed_out;
    default:
      throw solver_error("Clp gave up on a linear program, with status " + std::to_string(status));
    }
  }

  [[nodiscard]] std::span<const double> values() const {
    return {NETREL_SOLVER(CLP, Clp_getColSolution)(clp_.get()), columns_};
  }

  /// What one more unit of the row's limit would gain.
  [[nodiscard]] double price(int row) const {
    return std::max(0.0, -NETREL_SOLVER(CLP, Clp_getRowPrice)(clp_.get())[row]);
  }

private:
  void load(const packing_model& model) {
    const std::vector<double> losses = model.losses();
    if (columns_ == 0) {
      NETREL_SOLVER(CLP, Clp_loadProblem)
      (clp_.get(), model.column_count(), model.row_count(), model.starts.data(), model.rows.data(),
       model.entries.data(), nullptr, model.column_limit.data(), nullptr, nullptr, nullptr);
    } else if (columns_ < losses.size()) {
      std::vector<CoinBigIndex> starts;
      for (std::size_t column = columns_; column <= losses.size(); ++column)
        starts.push_back(model.starts[column] - model.starts[columns_]);
      NETREL_SOLVER(CLP, Clp_addColumns)
      (clp_.get(), static_cast<int>(losses.size() - columns_), nullptr,
       &model.column_limit[columns_], nullptr, starts.data(),
       model.rows.data() + model.starts[columns_], model.entries.data() + model.starts[columns_]);
    }
    columns_ = losses.size();
    NETREL_SOLVER(CLP, Clp_chgObjCoefficients)(clp_.get(), losses.data());
    NETREL_SOLVER(CLP, Clp_chgRowUpper)(clp_.get(), model.row_limit.data());
  }

  std::unique_ptr<Clp_Simplex, void (*)(Clp_Simplex*)> clp_;
  std::size_t columns_ = 0;
};

} // namespace netrel::detail::invest
