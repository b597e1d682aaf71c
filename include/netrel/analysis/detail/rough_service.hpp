// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/rough_result.hpp>
#include <netrel/analysis/detail/supply_compiler.hpp>
#include <netrel/analysis/supply_result.hpp>
#include <netrel/core/detail/prebuilt.hpp>

#include <optional>
#include <span>
#include <vector>

// Supply where the exact circuit is out of reach.
namespace netrel::detail::analysis {

/// Of the unserved demand, and of an average over pairs.
inline constexpr precision_goal service_goal{.fine = 1e-3, .coarse = 1e-2};

struct rough_service {
  supply_result<double> answer{};
  /// The last that was made. If it is not truncated, there is no `answer`: it gives the exact one.
  std::optional<supply_circuit> circuit{};
};

/// Gives equal effort to ever tighter circuits and to samples, until one of them meets the goal.
/// `compiler` may be null, for samples and local bounds alone.
[[nodiscard]] NETREL_DECL rough_service approach_service(const supply_problem<double>& whole,
                                                         supply_compiler* compiler,
                                                         const budget& limits);

/// What single elements decide, found by flipping each of them in random states.
struct flipped_service {
  std::vector<estimate> birnbaum{};    ///< By element.
  std::vector<estimate> frequencies{}; ///< By node: the sum of the rates of those that decide it.
};

/// `rates` is by element, or empty. Nothing if the limits allow too few samples to judge by.
[[nodiscard]] NETREL_DECL std::optional<flipped_service>
flip_elements(const supply_problem<double>& whole, std::span<const double> rates,
              const budget& limits);

/// The same answer in `T`, whose demands add up to `total_demand`.
template <Scalar T>
[[nodiscard]] supply_result<T> in_scalar(const supply_result<double>& rough,
                                         const T& total_demand) {
  const auto held = [&](double amount) { return std::min(from_double<T>(amount), total_demand); };
  const auto [value, lower, upper] = rough.unserved_demand;
  supply_result<T> found{.total_demand = total_demand,
                         .unserved_demand = {held(value), held(lower * (1 - rough_rounding)),
                                             held(upper * (1 + rough_rounding))},
                         .stopped = rough.stopped,
                         .estimate = rough.estimate};
  found.nodes.reserve(rough.nodes.size());
  for (const result<double>& node : rough.nodes)
    found.nodes.push_back(in_scalar<T>(node));
  return found;
}

} // namespace netrel::detail::analysis

#ifndef NETREL_PREBUILT
#include <netrel/analysis/detail/rough_service.ipp>
#endif
