// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/invest/detail/solver_call.hpp>

#include <Clp_C_Interface.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

/// COIN-OR writes infinity as the greatest double.
[[nodiscard]] inline double coin_bound(double bound) noexcept {
  return std::min(bound, std::numeric_limits<double>::max());
}

/// Maximise gain . x, subject to A x <= row_limit and 0 <= x <= column_limit. No limit is
/// negative, so x = 0 is feasible.
struct packing_model {
  std::vector<double> row_limit{};
  std::vector<double> gain{};
  std::vector<double> column_limit{};
  std::vector<CoinBigIndex> starts{0}; // A, by columns
  std::vector<int> rows{};
  std::vector<double> entries{};

  [[nodiscard]] int row_count() const noexcept { return static_cast<int>(row_limit.size()); }
  [[nodiscard]] int column_count() const noexcept { return static_cast<int>(gain.size()); }

  [[nodiscard]] std::size_t first_entry(std::size_t column) const noexcept {
    return static_cast<std::size_t>(starts[column]);
  }

  int add_row(double limit) {
    row_limit.push_back(coin_bound(limit));
    return row_count() - 1;
  }

  /// Adds to the column that the next `end_column` completes. Clp refuses a tiny pivot, and would
  /// then leave the column out, so a tiny entry is dropped. The caller must allow for that.
  void add_entry(int row, double entry) {
    constexpr double least_entry = 1e-8;
    if (std::abs(entry) < least_entry)
      return;
    rows.push_back(row);
    entries.push_back(entry);
  }

  void end_column(double column_gain, double limit) {
    gain.push_back(column_gain);
    column_limit.push_back(coin_bound(limit));
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
  }

  /// By weak duality, no solution gains more than this, whatever the `prices` of the rows, if they
  /// are not negative and no column can exceed `most`.
  [[nodiscard]] double dual_bound(const std::vector<double>& prices, double most) const {
    double bound = 0;
    for (std::size_t row = 0; row < row_limit.size(); ++row)
      bound += prices[row] * row_limit[row];
    for (std::size_t column = 0; column < gain.size(); ++column) {
      double profit = gain[column];
      for (std::size_t at = first_entry(column); at < first_entry(column + 1); ++at)
        profit -= entries[at] * prices[static_cast<std::size_t>(rows[at])];
      bound += std::max(0.0, profit) * std::min(column_limit[column], most);
    }
    return bound;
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

  /// Drops the basis, and has Clp scale the model in its own way, for another try.
  void start_afresh() {
    constexpr int automatic_scaling = 3;
    *this = linear_solver();
    NETREL_SOLVER(CLP, Clp_scaling)(clp_.get(), automatic_scaling);
  }

  /// Optimal if Clp says so, timed out at a limit, and otherwise feasible: Clp has given up, or has
  /// called the model infeasible or unbounded, which it is not. Requires a column with an entry.
  ///
  /// Clp's own limit counts the processor time of the whole process, and it knows no stop token, so
  /// it is run some iterations at a time. The runs lengthen, or it might circle for ever.
  [[nodiscard]] solver_status solve(const packing_model& model, const budget& limits) {
    constexpr int clp_optimal = 0;
    constexpr int clp_stopped = 3;
    constexpr std::chrono::duration<double> shortest_run{0.02};
    constexpr double share_of_elapsed = 0.02;
    load(model);
    for (int iterations = first_iterations;;) {
      const auto started = limits.elapsed();
      NETREL_SOLVER(CLP, Clp_setMaximumIterations)(clp_.get(), iterations);
      NETREL_SOLVER(CLP, Clp_primal)(clp_.get(), 0);
      if (const int status = NETREL_SOLVER(CLP, Clp_status)(clp_.get()); status != clp_stopped)
        return status == clp_optimal ? solver_status::optimal : solver_status::feasible;
      if (limits.exhausted())
        return solver_status::timed_out;
      if (limits.elapsed() - started < std::max(shortest_run, share_of_elapsed * started))
        iterations = std::min(iterations, std::numeric_limits<int>::max() / 2) * 2;
    }
  }

  /// Call it if the model's entries or column limits have changed. The basis is kept.
  void entries_changed() noexcept { stale_ = true; }

  [[nodiscard]] std::span<const double> values() const {
    return {NETREL_SOLVER(CLP, Clp_getColSolution)(clp_.get()), columns_};
  }

  /// What one more unit of each row's limit would gain.
  [[nodiscard]] std::vector<double> prices() const {
    const double* const duals = NETREL_SOLVER(CLP, Clp_getRowPrice)(clp_.get());
    std::vector<double> gains(duals, duals + NETREL_SOLVER(CLP, Clp_numberRows)(clp_.get()));
    for (double& gain : gains)
      gain = std::max(0.0, -gain);
    return gains;
  }

private:
  static constexpr int first_iterations = 200; // about as many as Clp makes between factorisations

  void load(const packing_model& model) {
    const std::size_t columns = model.gain.size();
    if (std::exchange(stale_, false)) {
      const std::vector<unsigned char> basis = basis_for(model);
      NETREL_SOLVER(CLP, Clp_loadProblem)
      (clp_.get(), model.column_count(), model.row_count(), model.starts.data(), model.rows.data(),
       model.entries.data(), nullptr, model.column_limit.data(), nullptr, nullptr, nullptr);
      if (!basis.empty())
        NETREL_SOLVER(CLP, Clp_copyinStatus)(clp_.get(), basis.data());
    } else if (columns_ < columns) {
      std::vector<CoinBigIndex> starts;
      for (std::size_t column = columns_; column <= columns; ++column)
        starts.push_back(model.starts[column] - model.starts[columns_]);
      NETREL_SOLVER(CLP, Clp_addColumns)
      (clp_.get(), static_cast<int>(columns - columns_), nullptr, &model.column_limit[columns_],
       nullptr, starts.data(), model.rows.data() + model.starts[columns_],
       model.entries.data() + model.starts[columns_]);
    }
    columns_ = columns;
    NETREL_SOLVER(CLP, Clp_chgObjCoefficients)(clp_.get(), model.losses().data());
    NETREL_SOLVER(CLP, Clp_chgRowUpper)(clp_.get(), model.row_limit.data());
  }

  /// The last solve's status of each column and then of each row, with the new columns at zero.
  [[nodiscard]] std::vector<unsigned char> basis_for(const packing_model& model) const {
    constexpr unsigned char at_lower_bound = 3;
    constexpr unsigned char status_bits = 7;
    if (columns_ == 0)
      return {};
    const unsigned char* const last = NETREL_SOLVER(CLP, Clp_statusArray)(clp_.get());
    std::vector<unsigned char> basis(last, last + columns_);
    basis.resize(model.gain.size(), at_lower_bound);
    basis.insert(basis.end(), last + columns_, last + columns_ + model.row_limit.size());
    for (unsigned char& status : basis)
      status &= status_bits;
    return basis;
  }

  std::unique_ptr<Clp_Simplex, void (*)(Clp_Simplex*)> clp_;
  std::size_t columns_ = 0;
  bool stale_ = true;
};

} // namespace netrel::detail::invest
