// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/resampler.hpp>
#include <netrel/decomposition/detail/run.hpp>
#include <netrel/decomposition/detail/schedule.hpp>
#include <netrel/decomposition/detail/search.hpp>
#include <netrel/decomposition/detail/summation.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// Independent unbiased runs over one part, at the lowest threshold that their share of the work
/// allows. Work is in transitions.
class resampled_runs {
public:
  struct run_result {
    probability<double> value; ///< Each side is an estimate of its own.
    double work;
  };

  /// What a run costs at any threshold.
  [[nodiscard]] static double least_work(const problem<double>& part, std::size_t width) {
    constexpr std::size_t work_a_link = 40;
    constexpr std::size_t and_a_boundary_node = 5;
    return static_cast<double>(work_a_link + and_a_boundary_node * width) *
           static_cast<double>(part.net.graph.links.size());
  }

  /// `limits` must outlive it.
  resampled_runs(const problem<double>& part, const budget& limits)
      : limits_(&limits), chances_(in_one_row(part.net.chances)), instance_(instance_of(part)),
        search_(instance_, true, limits),
        spans_all_nodes_(instance_.terminals.size() == instance_.node_count && !part.ask.max_hops) {
    for (const probability<double>& chance : chances_)
      least_p_ = chance.p > 0 ? std::min(least_p_, chance.p) : least_p_;
  }

  /// Searches for a tree with `work` in all. False if none is narrow enough for the states.
  [[nodiscard]] bool plan(double work) {
    const double before = search_.cost();
    search_.improve(work, std::numeric_limits<double>::infinity());
    if (search_.found() && (!plan_ || search_.cost() < before)) {
      plan_ = schedule::within(instance_, search_.best().tree(), *limits_);
      is_stale_ = true;
    }
    return plan_ && has_rules(*plan_);
  }

  /// Finds by trial runs the threshold at which a run takes about `work`, or less if `in_a_row` of
  /// those would not fit the time. False if no run is that cheap, or none could be finished.
  [[nodiscard]] bool calibrate(double work, const budget& limits, double in_a_row = 0) {
    // `least_work` cannot foresee states that hold the hop counts of many terminals.
    constexpr double usual_work_a_piece = 5000;
    const double tolerated =
        std::max(work, usual_work_a_piece * static_cast<double>(instance_.pieces.size()));
    const auto affordable = [&] {
      constexpr double slowdown = 1.2; // larger tables miss the cache more often
      return trial_ && in_a_row > 0
                 ? std::min(work, limits.seconds_left() / (slowdown * in_a_row * trial_->seconds) *
                                      trial_->report.work)
                 : work;
    };
    constexpr int most_trials = 24;
    for (int i = 0; i < most_trials && needs_trial(affordable()) && !limits.exhausted(); ++i) {
      if (!trial_ && outgrown_work_ > tolerated / 2)
        break;
      try_threshold(next_threshold(affordable()), trial_ ? affordable() : tolerated / 2, limits);
    }
    if (!trial_)
      return false;
    // The last step is taken with caution, as the exponent rises with the work.
    const double growth =
        is_exact() ? 1 : std::clamp(affordable() / trial_->report.work, 1.0, last_step);
    constexpr double least_exponent = 0.45;
    const double fall = std::pow(growth, 1 / std::max(exponent_, least_exponent));
    threshold_ = trial_->threshold / fall;
    expected_work_ = trial_->report.work * std::pow(fall, exponent_);
    return true;
  }

  /// Work goes as the threshold to minus this power.
  [[nodiscard]] double work_exponent() const noexcept { return exponent_; }
  [[nodiscard]] double expected_work() const noexcept { return expected_work_; }
  [[nodiscard]] const probability<double>& trial_value() const { return trial_.value().value; }

  /// The most that a state which no run has drawn could add to one run. Under a relative threshold
  /// a rare state can outlast the usual ones by about the odds of the worst link.
  [[nodiscard]] double heaviest_unseen() const {
    if (is_exact())
      return 0;
    return is_relative_ && trial_value().p > 0
               ? threshold_ * std::min(1.0, trial_value().p / least_p_)
               : threshold_;
  }

  /// Threads may call it at once. Throws `limit_error` if it must stop.
  [[nodiscard]] run_result run(word seed, word sample, const budget& limits) const {
    if (is_exact())
      return {trial_value(), expected_work_};
    const trial made = run_at(threshold_, random_stream(seed, sample), unlimited, limits, 1);
    if (made.report.stopped != stop_reason::finished)
      throw limits.stopped("a resampled run", made.report.stopped);
    return {made.value, made.report.work};
  }

private:
  static constexpr double unlimited = std::numeric_limits<double>::infinity();
  static constexpr double last_step = 4; ///< From the last trial to the runs, in work.

  struct trial {
    double threshold;
    probability<double> value;
    run_report report;
    bool sampled;
    double seconds;
  };

  [[nodiscard]] bool is_exact() const noexcept { return trial_ && !trial_->sampled; }

  [[nodiscard]] bool needs_trial(double work) const noexcept {
    constexpr double least_threshold = 1e-280;
    if (!trial_ || is_stale_)
      return !is_exact();
    // The coarsest run is mostly overhead, so only a step shows how much a lower threshold gains.
    const double room = has_stepped_ ? last_step : last_step / 2;
    return trial_->sampled && !fills_memory_ && trial_->threshold > least_threshold &&
           room * trial_->report.work < work;
  }

  [[nodiscard]] double next_threshold(double work) const {
    constexpr double first_threshold = 1.0 / 32;
    constexpr double most_growth = 8;
    constexpr double aim = 0.4;
    if (!trial_)
      return first_threshold;
    const double least_growth = has_stepped_ || is_stale_ ? 1 : last_step;
    const double growth = std::clamp(aim * work / trial_->report.work, least_growth, most_growth);
    return fills_memory_ ? trial_->threshold : trial_->threshold / std::pow(growth, 1 / exponent_);
  }

  void try_threshold(double threshold, double work, const budget& limits) {
    // A run that the memory cuts short would be lost, so trials must fit with room to spare.
    constexpr double memory_share = 1 / (2 * last_step);
    const bool is_step = trial_ && threshold < trial_->threshold;
    has_stepped_ = has_stepped_ || (is_step && !is_stale_);
    const trial made = run_at(threshold, random_stream(0, ++trials_, 1),
                              is_step || !trial_ ? 2 * work : unlimited, limits, memory_share);
    if (!trial_ && made.report.stopped == stop_reason::work_limit) {
      outgrown_work_ = made.report.work;
      return;
    }
    if (made.report.stopped != stop_reason::finished) {
      fills_memory_ = made.report.stopped == stop_reason::memory_limit && exponent_ == 1;
      exponent_ = 1;
      return;
    }
    if (is_step && !is_stale_) {
      constexpr double least_exponent = 0.15;
      const double seen = std::log(made.report.work / trial_->report.work) /
                          std::log(trial_->threshold / threshold);
      exponent_ = std::clamp(std::max(seen, exponent_ / 2), least_exponent, 1.0);
    }
    trial_ = made;
    // Where every node must be reached, what is undecided dwindles evenly over the run. Elsewhere
    // a relative threshold would lose a route that the run meets early, with no sign of it.
    const bool relative = spans_all_nodes_ && made.value.p < made.value.q;
    is_stale_ = relative != is_relative_;
    is_relative_ = relative;
  }

  [[nodiscard]] trial run_at(double threshold, const random_stream& random, double max_work,
                             const budget& limits, double memory_share) const {
    options alone = limits.rest();
    alone.threads = 1;
    alone.memory_limit = static_cast<std::size_t>(
        memory_share * static_cast<double>(limits.memory_limit()) / limits.threads());
    const auto start = limits.elapsed();
    summation<double> sums(chances_);
    resampler draws(sums, threshold, is_relative_, random);
    const run_report report = run_schedule(
        *plan_, draws, {.chances = chances_, .max_work = max_work, .resampling = &draws},
        budget(std::move(alone)));
    return {threshold, sums.decided(), report, draws.has_sampled(),
            (limits.elapsed() - start).count()};
  }

  const budget* limits_;
  std::vector<probability<double>> chances_;
  instance instance_;
  tree_search search_;
  std::unique_ptr<schedule> plan_;
  bool spans_all_nodes_;
  double least_p_ = 1;

  std::optional<trial> trial_;
  double outgrown_work_ = 0; ///< At which a first trial was given up.
  word trials_ = 0;
  double exponent_ = 1;
  bool has_stepped_ = false; ///< Two thresholds have been tried on one tree.
  bool is_relative_ = false;
  bool is_stale_ = false; ///< The last trial was of another tree or kind of threshold.
  bool fills_memory_ = false;
  double threshold_ = 0;
  double expected_work_ = 0;
};

} // namespace netrel::detail::decomposition
