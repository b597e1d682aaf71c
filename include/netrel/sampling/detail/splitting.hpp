// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/unfused.hpp>
#include <netrel/core/detail/work_meter.hpp>
#include <netrel/sampling/detail/lazy_search.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

// An estimator of rare success: searches that get further than most are split, and those that fall
// behind are thinned out (Grassberger, "Pruned-enriched Rosenbluth method", 1997).
namespace netrel::detail::sampling {

/// The chance of getting to each level, as far as trial tours have shown it. Any values leave the
/// estimate unbiased; true ones keep the number of searches the same at every level.
class level_chances {
public:
  explicit level_chances(id last_level) : arrived_(std::size_t{last_level} + 1) {}

  void begin_tour() noexcept { arrived_[0] += 1; }

  void note(id from, id to, double weight) noexcept {
    for (id level = from + 1; level <= to; ++level)
      arrived_[level] += weight;
  }

  [[nodiscard]] double operator[](id level) const noexcept {
    constexpr double least = 1e-300;
    return std::max(least, arrived_[level] / arrived_[0]);
  }

private:
  std::vector<double> arrived_; ///< Sums of weights.
};

/// One thread's means of making *tours*: a search with all that split from it. The weight with
/// which a tour succeeds is an unbiased estimate of the reliability.
class splitting_walk {
public:
  splitting_walk(const stage_guide& guide, const budget& limits)
      : last_level_(guide.last_level()), search_(guide), pace_(limits) {}

  /// Throws `limit_error` if it must stop.
  [[nodiscard]] double tour(const level_chances& usual, random_stream& random) {
    return walk(usual, nullptr, random, std::numeric_limits<double>::infinity());
  }

  /// A tour that corrects `usual` as it goes, and is given up once `effort()` passes `most_effort`.
  [[nodiscard]] double trial_tour(level_chances& usual, random_stream& random, double most_effort) {
    usual.begin_tour();
    return walk(usual, &usual, random, most_effort);
  }

  [[nodiscard]] double effort() const noexcept {
    constexpr std::uint64_t a_node = 110;
    constexpr std::uint64_t an_arc = 3;
    return static_cast<double>(a_node * search_.steps() + an_arc * search_.arc_steps());
  }

private:
  using branch = lazy_search::branch;

  struct offshoot {
    lazy_search::position from;
    branch way;
    double weight; ///< Of each copy.
    id copies;
    id furthest; ///< The highest level on the way here.
  };

  double walk(const level_chances& usual, level_chances* learner, random_stream& random,
              double most_effort) {
    waiting_.clear();
    search_.restart();
    double success = 0;
    double weight = 1;
    for (id furthest = 0;;) {
      search_.list_branches(random, branches_);
      for (branch& way : branches_) {
        way.chance = times(way.chance, weight);
        if (learner != nullptr)
          learner->note(furthest, way.level, way.chance);
        if (way.level == last_level_)
          success += std::exchange(way.chance, 0);
      }
      choose(usual, furthest, random);
      pace_.require(sampling_task, branches_.size());
      if (waiting_.empty() || (learner != nullptr && effort() > most_effort))
        return success;
      offshoot& next = waiting_.back();
      search_.go_back(next.from);
      search_.take(next.way, random);
      furthest = std::max(next.furthest, next.way.level);
      weight = next.weight;
      if (--next.copies == 0)
        waiting_.pop_back();
    }
  }

  /// Picks branches by systematic sampling, in proportion to their weight over their level's usual
  /// one. A search is split or thinned only when it is far from that, since both add noise.
  void choose(const level_chances& usual, id furthest, random_stream& random) {
    constexpr double light = 0.5;
    constexpr double heavy = 2;
    constexpr double most_copies = 64;
    double total = 0;
    for (branch& way : branches_)
      total += way.chance /= usual[way.level];
    if (total == 0)
      return;
    double spacing = total < light ? 1 : total;
    if (total > heavy)
      spacing = total / std::floor(std::min(total, most_copies));
    double next_pick = times(random.unit(), spacing);
    for (const branch& way : branches_) {
      id copies = 0;
      for (; next_pick < way.chance; next_pick += spacing)
        ++copies;
      next_pick -= way.chance;
      if (copies > 0)
        waiting_.push_back({search_.here(), way, spacing * usual[way.level], copies, furthest});
    }
  }

  id last_level_;
  lazy_search search_;
  work_meter pace_;
  std::vector<branch> branches_; ///< Their chances become weights, and then relative weights.
  std::vector<offshoot> waiting_;
};

} // namespace netrel::detail::sampling
