#pragma once

#include <netrel/decomposition/detail/enclosure.hpp>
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

namespace netrel::detail::engine {

/// Works towards the answer of one irreducible part, by an exact run or by truncated ones.
template <Scalar T>
class part_solver {
public:
  part_solver(const problem<T>& part, const budget& limits)
      : limits_(&limits), instance_(instance_of(part)), chances_(by_element(part.net.chances)),
        exact_search_(std::make_unique<tree_search>(instance_, false, limits)) {}

  [[nodiscard]] const enclosure<T>& known() const noexcept { return known_; }
  void learn(const enclosure<T>& more) { known_ = tighter(known_, more); }

  /// False once an exact run has failed, or if no search is likely to make one affordable.
  [[nodiscard]] bool may_be_exact() const {
    return !exact_failed_ && exact_search_->cost() < hopeless_factor * affordable_work();
  }

  /// Searches with `effort`, and runs if the cost is then in proportion to it.
  void try_exact(double effort, double cost_per_effort) {
    exact_search_->improve(effort);
    const double expected = std::max(exact_search_->cost(), least_work_);
    const bool in_reach = expected <= std::min(cost_per_effort * effort, affordable_work());
    // Directions and hop limits can leave far fewer states than the boundary suggests.
    const bool worth_a_look =
        (instance_.max_hops || instance_.is_directed()) && least_work_ < effort;
    if (!exact_search_->found() || (!in_reach && !worth_a_look))
      return;
    const schedule plan(instance_, exact_search_->best().tree());
    if (!has_rules(plan))
      return;
    constexpr double overrun = 16;
    const run_report report =
        attempt(plan, {.max_work = in_reach ? std::max(overrun * expected, effort) : effort});
    if (report.stopped == stop_reason::work_limit)
      least_work_ = report.work;
    exact_failed_ = report.stopped == stop_reason::memory_limit;
  }

  /// One more truncated run. Returns its work, or nothing if no further run is possible.
  std::optional<double> tighten(double wanted_gap) {
    const std::optional<double> threshold = ladder_.next(wanted_gap, limits_->seconds_left());
    const schedule* plan = threshold ? bounding_plan() : nullptr;
    if (threshold && plan == nullptr)
      ladder_.failed(*threshold, stop_reason::work_limit);
    if (plan == nullptr) {
      stuck_ = true;
      return std::nullopt;
    }
    if (rough_.empty())
      rough_ = approximate_all(chances_);
    const auto start = limits_->elapsed();
    const run_report report = attempt(*plan, {.threshold = *threshold, .chances = rough_});
    bounding_work_ += report.effort;
    if (report.stopped == stop_reason::finished)
      ladder_.climbed(
          {*threshold, report.dropped, report.effort, (limits_->elapsed() - start).count()});
    else
      ladder_.failed(*threshold, report.stopped);
    return report.effort;
  }

  [[nodiscard]] bool can_tighten() const noexcept { return !known_.exact && !stuck_; }
  [[nodiscard]] stop_reason obstacle() const noexcept { return ladder_.obstacle(); }

private:
  [[nodiscard]] double affordable_work() const {
    // A table that fills the memory is met some hundreds of times over.
    constexpr double transitions_a_byte = 20;
    constexpr double optimism = 2;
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
  bool stuck_ = false;
};

} // namespace netrel::detail::engine
