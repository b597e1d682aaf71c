// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/planning/loss_figure.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace netrel::detail::planning {

/// Candidates, by their numbers.
using link_set = std::vector<id>;

using plan_loss = loss_figure<double>;

/// Of a loss, or of the service if that is less: more than the rounding of any one evaluation.
inline constexpr double rounding_noise = 1e-13;

/// The fall from one loss to another, from the side that has its digits. 0 if it may be rounding.
[[nodiscard]] inline double gain_between(const plan_loss& before, const plan_loss& after) {
  const double gain =
      before.value <= before.service ? before.value - after.value : after.service - before.service;
  return gain > rounding_noise * std::min(before.value, before.service) ? gain : 0;
}

/// What a search for a plan asks about the network. Where the limits run out, the losses have only
/// bounds.
class plan_judge {
public:
  plan_judge() = default;
  plan_judge(const plan_judge&) = delete;
  plan_judge(plan_judge&&) = delete;
  plan_judge& operator=(const plan_judge&) = delete;
  plan_judge& operator=(plan_judge&&) = delete;
  virtual ~plan_judge() = default;

  [[nodiscard]] virtual plan_loss loss_after(const link_set& built, const budget& limits) const = 0;

  /// The loss with `built` and one more, for each of `open`.
  [[nodiscard]] virtual std::vector<plan_loss>
  losses_with_each(const link_set& built, const link_set& open, const budget& limits) const = 0;

  /// For each of `open` a *potential*: no set of them, added to `built`, gains more than the sum of
  /// theirs. Nothing if they cannot be had.
  [[nodiscard]] virtual std::optional<std::vector<double>>
  potentials(const link_set& /*built*/, const link_set& /*open*/, const budget& /*limits*/) const {
    return std::nullopt;
  }
};

/// From so many candidates on, one sweep for all costs less than a solve for each.
inline constexpr std::size_t many_candidates = 16;

} // namespace netrel::detail::planning
