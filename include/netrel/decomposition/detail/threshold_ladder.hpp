// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <vector>

namespace netrel::detail::decomposition {

/// Chooses ever lower thresholds for truncated runs. Work and gap both follow the threshold
/// roughly as powers, whose exponents it fits to the runs so far.
class threshold_ladder {
public:
  struct rung {
    double threshold;
    double gap;
    double work;
    double seconds;
  };

  /// The next threshold, to reach `wanted_gap` if that is near, within `seconds`; nothing if no
  /// useful run fits. Zero asks for an exact run.
  [[nodiscard]] std::optional<double> next(double wanted_gap, double seconds) const {
    constexpr double first_threshold = 1e-4;
    constexpr int most_failures = 2;
    if (failures_ > most_failures || (failures_ > 0 && climbed_.empty()))
      return std::nullopt;
    if (climbed_.empty())
      return first_threshold;
    const rung& last = climbed_.back();
    constexpr double spare = 0.75;
    constexpr double most_growth = 6;
    constexpr double least_growth = 1.2;
    const double affordable = spare * seconds / last.seconds;
    if (affordable < least_growth)
      return std::nullopt;
    // A step that would leave no time for another may as well take all there is.
    const double growth = affordable < 2 * most_growth ? affordable : most_growth;
    double factor = std::max(std::pow(growth, -1 / work_exponent()), longest_step());
    if (wanted_gap > 0 && last.gap < 1)
      factor = std::max(factor, std::pow(wanted_gap / last.gap / 2, 1 / gap_exponent()));
    double threshold = last.threshold * std::min(factor, shortest_step);
    if (failures_ > 0)
      return std::max(threshold, std::sqrt(failed_at_) * std::sqrt(last.threshold));
    return threshold < least_threshold ? 0 : threshold;
  }

  /// A forecast of the transitions of the run that would leave `wanted_gap`, once one has run.
  [[nodiscard]] double work_to_reach(double wanted_gap) const {
    const rung& last = climbed_.back();
    return last.work * std::pow(last.gap / wanted_gap, work_exponent() / gap_exponent());
  }

  /// Where the next run is given up as too long a step, in transitions.
  [[nodiscard]] double max_work() const {
    if (climbed_.empty() || longest_step() > shortest_step)
      return std::numeric_limits<double>::infinity();
    constexpr double overshoot = 30;
    constexpr double always_allowed = 1e6;
    return overshoot * climbed_.back().work + always_allowed;
  }

  [[nodiscard]] bool has_climbed() const noexcept { return !climbed_.empty(); }

  void climbed(const rung& reached) {
    overshot_at_ = 0;
    climbed_.push_back(reached);
    failures_ += static_cast<int>(failures_ > 0); // it is now halving its way to the limit
  }

  void failed(double threshold, stop_reason reason) {
    if (reason == stop_reason::work_limit) {
      overshot_at_ = std::max(threshold, least_threshold);
      return;
    }
    failed_at_ = threshold;
    obstacle_ = reason;
    ++failures_;
  }

  /// Why there is no next threshold.
  [[nodiscard]] stop_reason obstacle() const noexcept { return obstacle_; }

private:
  static constexpr double least_threshold = 1e-290;
  static constexpr double shortest_step = 0.7;

  /// Over the last `steps` rungs, how fast a figure changes with the threshold.
  [[nodiscard]] double exponent(double rung::*figure, std::size_t steps) const {
    const rung& last = climbed_.back();
    const rung& before = climbed_[climbed_.size() - 1 - std::min(steps, climbed_.size() - 1)];
    return std::abs(std::log(last.*figure / before.*figure) /
                    std::log(last.threshold / before.threshold));
  }

  /// Equal link probabilities make work rise in stairs, so one flat step is not trusted.
  [[nodiscard]] double work_exponent() const {
    constexpr double usual = 0.3;
    constexpr double least = 1e-3;
    return climbed_.size() < 2
               ? usual
               : std::max({exponent(&rung::work, 1), exponent(&rung::work, 2), least});
  }

  [[nodiscard]] double gap_exponent() const {
    constexpr double usual = 0.7;
    constexpr double least = 0.3;
    return climbed_.size() < 2 ? usual : std::clamp(exponent(&rung::gap, 2), least, 1.0);
  }

  [[nodiscard]] double longest_step() const {
    const double last = climbed_.back().threshold;
    return std::sqrt(overshot_at_ > 0 ? overshot_at_ / last : last);
  }

  std::vector<rung> climbed_;
  double failed_at_ = 0;
  double overshot_at_ = 0;
  int failures_ = 0;
  stop_reason obstacle_ = stop_reason::time_limit;
};

} // namespace netrel::detail::decomposition
