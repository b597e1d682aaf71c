// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/enclosure.hpp>
#include <netrel/decomposition/detail/packing_bounds.hpp>
#include <netrel/decomposition/detail/run.hpp>
#include <netrel/decomposition/detail/search.hpp>
#include <netrel/decomposition/detail/tally.hpp>
#include <netrel/decomposition/detail/threshold_ladder.hpp>
#include <netrel/decomposition/detail/working_scalar.hpp>

#include <algorithm>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// Works towards the answer of one irreducible part, by an exact run or by truncated ones.
template <Scalar T>
class part_solver {
public:
  /// `part` must outlive it.
  part_solver(const problem<T>& part, const budget& limits)
      : limits_(&limits), part_(&part), instance_(instance_of(part)),
        chances_(by_element(part.net.chances)) {
    constexpr std::size_t slow_to_search = 20'000;
    if (instance_.pieces.size() > slow_to_search)
      tighten(0);
    exact_search_ = std::make_unique<tree_search>(instance_, false, limits);
  }

  [[nodiscard]] const enclosure<T>& known() const noexcept { return known_; }

  /// False once an exact run has failed, or if no search is likely to make one affordable.
  [[nodiscard]] bool may_be_exact() const {
    return !exact_failed_ && least_work_ < affordable_work() &&
           exact_search_->hoped_cost() < affordable_work();
  }

  /// An exact run has taken longer than foreseen, so the next may well do so too.
  [[nodiscard]] bool has_overrun() const noexcept { return least_work_ > 0; }

  /// Searches with `effort`, and runs if the cost is then in proportion to it.
  void try_exact(double effort, double cost_per_effort) {
    exact_search_->improve(effort);
    const double expected = std::max(exact_search_->cost(), least_work_);
    // Until there are bounds to fall back on, a run must fit the time with room to spare.
    const double affordable = affordable_work() / (rough_.empty() ? 32 : 1);
    const bool predictable = instance_.is_predictable();
    const double allowed = std::min(cost_per_effort * effort, affordable);
    if (!exact_search_->found() || (predictable ? expected : least_work_) > allowed)
      return;
    const schedule plan(instance_, exact_search_->best().tree());
    if (!has_rules(plan))
      return;
    constexpr double overrun = 16;
    const double overheads = 200 * static_cast<double>(instance_.pieces.size());
    const run_report report =
        attempt(plan, {.max_work = overheads + (predictable ? overrun * expected : allowed)});
    if (report.stopped == stop_reason::work_limit)
      least_work_ = report.work;
    exact_failed_ = report.stopped == stop_reason::memory_limit;
  }

  /// One more step towards bounds. Returns its effort.
  double tighten(double wanted_gap) {
    if (rough_.empty()) {
      rough_ = approximate_all(chances_);
      learn(packing_bounds(*part_, *limits_));
      return 0;
    }
    const std::optional<double> threshold = ladder_.next(wanted_gap, limits_->seconds_left());
    const schedule* plan = threshold ? bounding_plan() : nullptr;
    if (!threshold || plan == nullptr) {
      obstacle_ = threshold ? stop_reason::work_limit : ladder_.obstacle();
      return 0;
    }
    const auto start = limits_->elapsed();
    const run_report report = attempt(*plan, {*threshold, rough_, ladder_.max_work()});
    bounding_work_ += report.work;
    if (report.stopped == stop_reason::finished)
      ladder_.climbed(
          {*threshold, report.dropped, report.work, (limits_->elapsed() - start).count()});
    else
      ladder_.failed(*threshold, report.stopped);
    return report.work;
  }

  [[nodiscard]] bool can_tighten() const noexcept { return !known_.exact && !obstacle_; }
  /// What has put an end to truncated runs, if anything has.
  [[nodiscard]] std::optional<stop_reason> obstacle() const noexcept { return obstacle_; }

private:
  void learn(const enclosure<T>& more) { known_ = tighter(known_, more); }

  [[nodiscard]] double affordable_work() const {
    // A table that fills the memory is met some hundreds of times over.
    constexpr double transitions_a_byte = 20;
    const double optimism = has_overrun() ? 0.5 : 2;
    return std::min(optimism * limits_->seconds_left() * transitions_a_second,
                    transitions_a_byte * static_cast<double>(limits_->memory_limit()));
  }

  [[nodiscard]] const schedule* bounding_plan() {
    if (!bounding_search_)
      bounding_search_ = std::make_unique<tree_search>(instance_, true, *limits_);
    const double before = bounding_search_->cost();
    bounding_search_->improve(2 * bounding_work_, std::numeric_limits<double>::infinity());
    if (bounding_search_->found() && (!bounding_plan_ || bounding_search_->cost() < before))
      bounding_plan_.emplace(instance_, bounding_search_->best().tree());
    return bounding_plan_ && has_rules(*bounding_plan_) ? &*bounding_plan_ : nullptr;
  }

  run_report attempt(const schedule& plan, const run_settings& settings) {
    run_report report;
    const probability<T> decided = in_working_scalar(
        chances_,
        [&]<Weight W>(const std::vector<probability<W>>& chances) {
          tally<W> sums(chances);
          report = run::over(plan, sums, settings, *limits_);
          return sums.decided();
        },
        [&] { return report.stopped == stop_reason::finished && report.dropped == 0; });
    if (report.stopped != stop_reason::finished)
      learn(enclosure<T>::partly(decided, T(1)));
    else if (report.dropped > 0)
      learn(enclosure<T>::partly(decided, upward(report.dropped)));
    else
      known_ = enclosure<T>::exactly(decided);
    return report;
  }

  /// A float may not reach as low as a double.
  static T upward(double mass) {
    return std::max(static_cast<T>(std::min(mass, 1.0)), std::numeric_limits<T>::min());
  }

  const budget* limits_;
  const problem<T>* part_;
  instance instance_;
  std::vector<probability<T>> chances_;
  std::vector<probability<double>> rough_;
  enclosure<T> known_;

  std::unique_ptr<tree_search> exact_search_;
  double least_work_ = 0; ///< An exact run is known to take at least this.
  bool exact_failed_ = false;

  std::unique_ptr<tree_search> bounding_search_;
  std::optional<schedule> bounding_plan_;
  threshold_ladder ladder_;
  double bounding_work_ = 0;
  std::optional<stop_reason> obstacle_;
};

} // namespace netrel::detail::decomposition
