// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/quantiles.hpp>
#include <netrel/decomposition/detail/resampled_runs.hpp>
#include <netrel/sampling/detail/estimator.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

namespace netrel::detail {

/// The engine as an estimator: a sample is one whole run that resamples its unlikely states. A
/// lower threshold gains more than further runs do, so a batch has only enough to tell their error.
class resampling_estimator final : public sampling::estimator {
public:
  /// `part` and `limits` must outlive it.
  resampling_estimator(const problem<double>& part, std::size_t width, const budget& limits)
      : part_(&part), width_(width), limits_(&limits) {}

  [[nodiscard]] std::string_view name() const override { return "resampling"; }
  [[nodiscard]] double convergence() const override {
    // Measured on backbones and grids, the variance goes about as the threshold to this power.
    constexpr double by_threshold = 1.5;
    return runs_ ? std::clamp(by_threshold / runs_->work_exponent(), 2.0, 4.0) : 2;
  }

  [[nodiscard]] std::optional<sampling::batch_plan> prepare(double effort,
                                                            const sampling::job& asked) override {
    const double work = effort / effort_a_transition;
    const double overhead = decomposition::resampled_runs::least_work(*part_, width_);
    if (work < least_runs * overhead)
      return std::nullopt;
    if (!runs_)
      runs_ = std::make_unique<decomposition::resampled_runs>(*part_, *limits_);
    constexpr double share_for_search = 0.25;
    const double count = std::clamp(work / (4 * overhead), least_runs, usual_runs);
    // The runs must end in time, or all are lost. Ranks plan alike, so they cannot go by the clock.
    const double waves = std::ceil(count / asked.limits.threads());
    const bool is_alone = asked.ranks.size == 1;
    const double runs = is_alone ? count : 2 * std::max<double>(count, asked.ranks.size);
    if (!runs_->plan(share_for_search * work) ||
        !runs_->calibrate(work / runs, asked.limits, is_alone ? waves + 1 : 0))
      return std::nullopt;
    constexpr std::uint64_t enough_if_cut_short = 3;
    return sampling::batch_plan{sampler_for(asked),
                                effort_a_transition * std::max(runs_->expected_work(), work / runs),
                                enough_if_cut_short};
  }

private:
  static constexpr double effort_a_transition = 25;
  static constexpr double least_runs = 4;
  static constexpr double usual_runs = 7;

  /// Runs agree in many digits, so a sample is a run's distance from the trial run, in a unit that
  /// keeps its square from underflowing.
  [[nodiscard]] sampling::sampler sampler_for(const sampling::job& asked) const {
    const probability<double> trial = runs_->trial_value();
    const bool of_reliability = trial.p < trial.q;
    const double origin = of_reliability ? trial.p : trial.q;
    const double unseen = runs_->heaviest_unseen();
    const double unit = std::max({origin, unseen, std::numeric_limits<double>::min()});
    const auto draw = [=, this, &asked](std::uint64_t sample, std::uint64_t /*last*/) {
      const auto [value, work] = runs_->run(asked.settings.seed, sample, asked.limits);
      sample_sums one{.effort = effort_a_transition * work};
      one.add(((of_reliability ? value.p : value.q) - origin) / unit);
      return one;
    };
    const auto conclude = [=, &asked](const sample_sums& seen) {
      const estimate rarer = sampling::rescaled(
          few_runs_estimate(seen, origin / unit, unseen / unit, asked.settings.confidence), 0,
          unit);
      const estimate other{1 - rarer.value, rarer.standard_error, 1 - rarer.upper, 1 - rarer.lower,
                           rarer.samples};
      return of_reliability ? sampling::outcome{rarer, other} : sampling::outcome{other, rarer};
    };
    return {.make_worker = [draw] { return sampling::worker(draw); }, .conclude = conclude};
  }

  /// Student's interval, with room for one more state of weight `unseen`. Runs that differ by much
  /// of their mean are skewed, so the interval then reaches further up.
  [[nodiscard]] static estimate few_runs_estimate(const sample_sums& seen, double origin,
                                                  double unseen, double confidence) {
    if (seen.samples < 2)
      return {origin, 1, 0, std::numeric_limits<double>::max(), seen.samples};
    const auto n = static_cast<double>(seen.samples);
    const double mean = std::max(0.0, origin + seen.sum / n);
    const double scatter = std::max(0.0, seen.sum_of_squares - seen.sum * seen.sum / n);
    constexpr double rounding = 1e-13;
    const double error =
        std::max(std::sqrt(scatter * n / (n - 1) + unseen * unseen) / n, rounding * mean);
    const double margin = student_half_width(confidence, seen.samples - 1) * error;
    const double skew = margin < 2 * mean ? 2 * margin / mean : 4;
    return {mean, error, mean - margin, mean + margin * (1 + skew), seen.samples};
  }

  const problem<double>* part_;
  std::size_t width_;
  const budget* limits_;
  std::unique_ptr<decomposition::resampled_runs> runs_;
};

} // namespace netrel::detail
