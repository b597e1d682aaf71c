// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/planning/detail/plan_judge.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>

namespace netrel::detail::planning {

struct priced_plan {
  link_set links{};
  double cost = 0;
  plan_loss loss{};
};

/// The best plan so far, and what it takes to beat it. Without a target, or until that is reached,
/// a lower loss wins; after that a lower cost.
class incumbent {
public:
  /// Figures that are closer than this share are equal, so 0.1 and 0.2 fit a budget of 0.3.
  static constexpr double tie = 1e-11;

  incumbent(const plan_loss& as_it_is, std::optional<double> budget, std::optional<double> target)
      : best_{{}, 0, as_it_is},
        budget_(budget ? *budget * (1 + tie) : std::numeric_limits<double>::infinity()),
        target_(target) {}

  [[nodiscard]] const priced_plan& best() const noexcept { return best_; }
  [[nodiscard]] const std::optional<double>& target() const noexcept { return target_; }
  /// Rises whenever the best plan changes.
  [[nodiscard]] std::size_t changes() const noexcept { return changes_; }

  [[nodiscard]] bool reaches_target(const plan_loss& loss) const noexcept {
    return target_ && std::min(loss.upper, loss.value + loss.margin) <= *target_ * (1 + tie);
  }

  /// The most that a better plan may cost; negative if there is none.
  [[nodiscard]] double money() const noexcept {
    if (!reaches_target(best_.loss))
      return budget_;
    return best_.cost > 0 ? best_.cost * (1 - tie) : -1;
  }

  /// Whether a plan for that money is wanted, if it has this service and loss.
  [[nodiscard]] bool wants(const probability<double>& hoped) const noexcept {
    return target_ ? hoped.q <= *target_ * (1 + tie) : is_better(hoped, best_.loss);
  }

  /// Requires that it is within the budget.
  void consider(const priced_plan& other) {
    if (!prefers(other))
      return;
    best_ = other;
    ++changes_;
  }

  /// By the side that has its digits.
  [[nodiscard]] static bool is_better(const probability<double>& a, const plan_loss& b) noexcept {
    return b.value <= b.service ? a.q < b.value * (1 - tie) : a.p > b.service * (1 + tie);
  }

private:
  /// Ranges count by their bad end, so that a loss of which little is known wins nothing.
  [[nodiscard]] static bool beats(const plan_loss& a, const plan_loss& b) noexcept {
    const double doubt = a.margin - b.margin;
    return is_better({a.service - doubt, a.value + doubt}, b);
  }

  [[nodiscard]] bool prefers(const priced_plan& other) const noexcept {
    const bool reaches = reaches_target(other.loss);
    if (reaches != reaches_target(best_.loss))
      return reaches;
    const bool is_cheaper = other.cost < best_.cost * (1 - tie);
    const bool is_dearer = best_.cost < other.cost * (1 - tie);
    if (reaches && (is_cheaper || is_dearer))
      return is_cheaper;
    if (beats(other.loss, best_.loss) || beats(best_.loss, other.loss))
      return beats(other.loss, best_.loss);
    return is_cheaper || (!is_dearer && other.links.size() < best_.links.size());
  }

  priced_plan best_;
  double budget_;
  std::optional<double> target_;
  std::size_t changes_ = 0;
};

} // namespace netrel::detail::planning
