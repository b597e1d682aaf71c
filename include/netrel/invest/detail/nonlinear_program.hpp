// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/invest/detail/solver_call.hpp>

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <new>
#include <span>
#include <string>
#include <vector>

namespace netrel::detail::invest {

/// Returns its value at a point, and adds its gradient to the second argument, which is zeroed.
using smooth_function = std::function<double(std::span<const double>, std::span<double>)>;

/// Maximise `objective` within the box, with every constraint at most 0. All should be scaled to
/// about 1.
struct smooth_model {
  static constexpr double tolerance = 1e-9; ///< By how much a constraint may be exceeded.

  std::vector<double> start{};
  std::vector<double> lower{};
  std::vector<double> upper{};
  smooth_function objective{};
  std::vector<smooth_function> constraints{};

  std::size_t add_variable(double value, double least, double most) {
    start.push_back(std::clamp(value, least, most));
    lower.push_back(least);
    upper.push_back(most);
    return start.size() - 1;
  }
};

/// Carries a function through NLopt's C interface, which no exception may cross.
struct nlopt_callback {
  const smooth_function* function;
  const budget* limits;
  nlopt_opt solver;
  std::exception_ptr* failure;
  std::vector<double> unused_gradient{};

  static double call(unsigned size, const double* point, double* wanted, void* data) {
    nlopt_callback& self = *static_cast<nlopt_callback*>(data);
    double value = 0;
    try {
      self.unused_gradient.resize(size);
      const std::span gradient(wanted == nullptr ? self.unused_gradient.data() : wanted, size);
      std::fill(gradient.begin(), gradient.end(), 0);
      if (std::all_of(point, point + size, [](double x) { return std::isfinite(x); })) {
        value = (*self.function)({point, size}, gradient);
        if (!self.limits->exhausted())
          return value;
      }
    } catch (...) {
      *self.failure = std::current_exception();
    }
    NETREL_SOLVER(NLOPT, nlopt_force_stop)(self.solver);
    return value;
  }
};

inline void check_nlopt(nlopt_result status) {
  if (status == NLOPT_OUT_OF_MEMORY)
    throw std::bad_alloc();
  if (status == NLOPT_INVALID_ARGS)
    throw solver_error("NLopt refused a nonlinear program");
}

/// Climbs from the start towards a local maximum. NLopt may stall on rounding or on a degenerate
/// step, so the point is only a proposal, which the caller must check.
[[nodiscard]] inline std::vector<double> climb(const smooth_model& model, const budget& limits) {
  constexpr std::size_t most_for_slsqp = 200;
  constexpr double least_move = 1e-9;
  constexpr double least_gain = 1e-12;
  constexpr int most_evaluations = 150;
  // A step of SLSQP is cubic in the size; one of MMA is linear, but it needs many more.
  const bool is_small = model.start.size() <= most_for_slsqp;
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> owner(
      NETREL_SOLVER(NLOPT, nlopt_create)(is_small ? NLOPT_LD_SLSQP : NLOPT_LD_MMA,
                                         count(model.start)),
      NETREL_SOLVER(NLOPT, nlopt_destroy));
  nlopt_opt solver = owner.get();
  if (solver == nullptr)
    throw std::bad_alloc();
  std::exception_ptr failure;
  std::vector<nlopt_callback> callbacks;
  callbacks.reserve(1 + model.constraints.size()); // NLopt keeps their addresses
  const auto carried = [&](const smooth_function& function) {
    callbacks.push_back({&function, &limits, solver, &failure});
    return &callbacks.back();
  };
  check_nlopt(NETREL_SOLVER(NLOPT, nlopt_set_max_objective)(solver, nlopt_callback::call,
                                                            carried(model.objective)));
  for (const smooth_function& constraint : model.constraints)
    check_nlopt(NETREL_SOLVER(NLOPT, nlopt_add_inequality_constraint)(
        solver, nlopt_callback::call, carried(constraint), smooth_model::tolerance));
  check_nlopt(NETREL_SOLVER(NLOPT, nlopt_set_lower_bounds)(solver, model.lower.data()));
  check_nlopt(NETREL_SOLVER(NLOPT, nlopt_set_upper_bounds)(solver, model.upper.data()));
  check_nlopt(NETREL_SOLVER(NLOPT, nlopt_set_xtol_abs1)(solver, least_move));
  check_nlopt(NETREL_SOLVER(NLOPT, nlopt_set_ftol_abs)(solver, least_gain));
  check_nlopt(NETREL_SOLVER(NLOPT, nlopt_set_maxeval)(solver, most_evaluations));

  std::vector<double> point = model.start;
  double value = 0;
  const nlopt_result status = NETREL_SOLVER(NLOPT, nlopt_optimize)(solver, point.data(), &value);
  if (failure)
    std::rethrow_exception(failure);
  check_nlopt(status);
  const bool sound =
      std::all_of(point.begin(), point.end(), [](double x) { return std::isfinite(x); });
  return sound ? point : model.start;
}

} // namespace netrel::detail::invest
