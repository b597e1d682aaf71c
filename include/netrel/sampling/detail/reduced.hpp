// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/core/detail/unfused.hpp>
#include <netrel/reduce/detail/reduce.hpp>

#include <utility>

namespace netrel::detail::sampling {

/// The exact reductions, with digits that do not depend on the instruction set.
template <Scalar T>
[[nodiscard]] reduction<double> reduced_for_sampling(problem<T> whole, const budget& limits) {
  reduction<unfused> found = reduce_problem(in_doubles<unfused>(std::move(whole)), limits);
  reduction<double> system{in_doubles(found.factor), {}, found.counts};
  for (problem<unfused>& part : found.parts)
    system.parts.push_back(in_doubles(std::move(part)));
  return system;
}

} // namespace netrel::detail::sampling
