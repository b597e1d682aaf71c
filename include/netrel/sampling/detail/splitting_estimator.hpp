// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/block_estimator.hpp>
#include <netrel/sampling/detail/splitting.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

namespace netrel::detail::sampling {

/// For rare success. Trial tours learn the chances of the levels, which are then held fixed, so
/// that the tours of a batch are independent.
class splitting_estimator final : public estimator {
public:
  /// Requires `stage_guide::takes(part)`, which must outlive it. Without a `trial` it runs however
  /// common success is.
  explicit splitting_estimator(const problem<double>& part, std::shared_ptr<plain_trial> trial = {})
      : part_(&part), size_(stage_guide::size_for(part)), trial_(std::move(trial)) {}

  [[nodiscard]] std::string_view name() const override { return "splitting"; }

  [[nodiscard]] std::optional<batch_plan> prepare(double effort, const job& asked) override {
    constexpr double effort_to_lay_out = 50; // for each node and arc
    constexpr std::size_t bytes_an_arc = 2 * sizeof(stage_guide::arc);
    constexpr double least_failure_share = 0.9;
    if (effort < effort_to_lay_out * static_cast<double>(size_) ||
        (trial_ && trial_->failure_share(asked.limits) < least_failure_share))
      return std::nullopt;
    if (!guide_) {
      asked.limits.require(sampling_task, bytes_an_arc * size_);
      guide_.emplace(*part_, asked.limits);
      usual_ = level_chances(guide_->last_level());
    }
    if (!guide_->is_possible() || guide_->targets().empty())
      return std::nullopt;
    constexpr double share_for_trials = 0.25;
    constexpr double well_known = 400;
    if (effective_tours_ < well_known)
      learn(share_for_trials * effort, asked);
    constexpr double barely_known = 12;
    if (effective_tours_ < barely_known)
      return std::nullopt;
    // Enough for so many effective tours, since their weights are skewed.
    constexpr double least_effective = 40;
    return batch_plan{sampler_for(asked), tour_effort_,
                      static_cast<std::uint64_t>(least_effective * tours_ / effective_tours_)};
  }

private:
  void learn(double effort, const job& asked) {
    splitting_walk walk(*guide_, asked.limits);
    sample_sums seen;
    double unit = 0; // keeps squares from underflowing
    while (walk.effort() < effort) {
      random_stream random(asked.settings.seed, seen.samples, trial_tours);
      const double weight = walk.trial_tour(usual_, random, effort);
      if (weight > unit) {
        const double ratio = unit / weight;
        seen.sum = times(seen.sum, ratio);
        seen.sum_of_squares = times(seen.sum_of_squares, ratio * ratio);
        unit = weight;
      }
      seen.add(weight > 0 ? weight / unit : 0);
    }
    tours_ = static_cast<double>(seen.samples);
    tour_effort_ = walk.effort() / tours_;
    constexpr double least_weight = 1e-280;
    effective_tours_ = unit > least_weight ? seen.sum * seen.sum / seen.sum_of_squares : 0;
  }

  [[nodiscard]] sampler sampler_for(const job& asked) const {
    const double unit = usual_[guide_->last_level()];
    const auto make_worker = [this, &asked, unit]() -> worker {
      return [this, seed = asked.settings.seed, unit, walk = splitting_walk(*guide_, asked.limits)](
                 std::uint64_t first, std::uint64_t last) mutable {
        sample_sums seen{.effort = -walk.effort()};
        for (std::uint64_t tour = first; tour < last; ++tour) {
          random_stream random(seed, tour, tours);
          seen.add(walk.tour(usual_, random) / unit);
        }
        seen.effort += walk.effort();
        return seen;
      };
    };
    // A tour's weight has no useful bound, so the error allows for one twice as heavy as any that
    // was seen or is to be expected.
    const auto conclude = [unit, expected = usual_[guide_->last_trusted_level()] / unit,
                           confidence = asked.settings.confidence](const sample_sums& seen) {
      constexpr double largest_to_square = 1e100;
      const double most = 2 * std::max(expected, seen.largest);
      const estimate works = most > largest_to_square
                                 ? unknown_chance
                                 : rescaled(mean_estimate(seen, 0, most, confidence), 0, unit);
      return outcome{works, complement(works)};
    };
    constexpr double effort_a_grain = 20'000; // the loop reads the clock for each
    return {.grain = static_cast<std::uint64_t>(std::ceil(effort_a_grain / tour_effort_)),
            .worker_bytes = lazy_search::bytes(part_->net),
            .make_worker = make_worker,
            .conclude = conclude};
  }

  const problem<double>* part_;
  std::size_t size_;
  std::shared_ptr<plain_trial> trial_;
  std::optional<stage_guide> guide_;
  level_chances usual_{0};
  // Of the last trials:
  double tours_ = 0;
  double effective_tours_ = 0; ///< So many of equal weight would tell as much.
  double tour_effort_ = 0;
};

} // namespace netrel::detail::sampling
