// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/arithmetic_pacer.hpp>
#include <netrel/core/detail/enclosure.hpp>
#include <netrel/factoring/detail/choice.hpp>
#include <netrel/reduce/detail/reduce.hpp>

#include <boost/assert.hpp>

#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::factoring {

/// Which subproblems a search bounds instead of solving. By default, none.
struct shortcuts {
  /// Those in which a link has failed that is better than `threshold - depth * threshold_step`.
  double threshold = std::numeric_limits<double>::infinity();
  double threshold_step = 0;
  /// Those whose quick bounds leave no more than this of the whole answer open.
  double negligible = 0;
};

struct effort {
  std::size_t factorings = 0;
  std::size_t subproblems = 0;
  reduction_counts reductions{};
};

/// A depth-first factoring that advances a step at a time, and can tell its bounds between steps.
///
/// Both strategies split on a row of pivots. The branch in which all work comes first, then those
/// in which the last, ..., the first is the first to fail. No failure helps, so what has been found
/// so far is an upper bound for each later branch.
template <Scalar T>
class search {
public:
  static constexpr int most_witnesses = 8;

  /// Keeps references to `spent` and `limits`.
  search(const reduction<T>& whole, strategy how, shortcuts cuts, effort& spent,
         const budget& limits)
      : how_(how), cuts_(cuts), spent_(&spent), limits_(&limits), pace_(&limits),
        root_(open(whole, 1, false)) {}

  [[nodiscard]] bool is_finished() const noexcept { return splits_.empty() && root_.parts.empty(); }

  /// About the memory that the open subproblems take.
  [[nodiscard]] std::size_t bytes() const noexcept { return bytes_; }

  /// The limit that a reduction has run into, if any. What it left is fit only to be bounded.
  [[nodiscard]] std::optional<stop_reason> stopped() const noexcept { return stopped_; }

  /// The search must be neither finished nor stopped. A step reduces at most one network.
  void step() {
    BOOST_ASSERT(!is_finished() && !stopped_);
    if (!current().parts.empty()) {
      begin_part();
      return;
    }
    split& top = splits_.back();
    absorb(top, top.value, top.now.value);
    if (top.failing == 0) {
      const enclosure<T> value = std::move(top.value);
      bytes_ -= size_of(top.part);
      splits_.pop_back();
      current().require(value);
    } else {
      --top.failing;
      begin_branch(top);
    }
  }

  /// It knows nothing if `limits` run out first, as they can in exact arithmetic.
  [[nodiscard]] enclosure<T> bounds(const budget& limits) const {
    arithmetic_pacer<T> pace(&limits);
    enclosure<T> inner = enclosure<T>::exactly({});
    for (auto at = splits_.rbegin(); at != splits_.rend(); ++at) {
      if (pace.must_stop())
        return {};
      enclosure<T> value = at->value;
      absorb(*at, value, at->now.so_far(inner));
      for (id i = at->failing; i-- > 0;) {
        if (pace.must_stop())
          return {};
        value = unconditioned(at->chance(i), value, value.or_less());
      }
      inner = std::move(value);
    }
    return root_.so_far(inner);
  }

private:
  /// A reduced network, whose parts are solved in turn.
  struct branch {
    enclosure<T> value; ///< Of the factor and the finished parts.
    std::vector<problem<T>> parts;
    double weight = 0;       ///< The most that a part can move the whole answer by.
    bool only_bound = false; ///< A threshold was passed.

    void require(const enclosure<T>& part) { value = both_enclosed(value, part); }

    [[nodiscard]] enclosure<T> so_far(const enclosure<T>& open_part) const {
      const enclosure<T> known = both_enclosed(value, open_part);
      return parts.empty() ? known : known.or_less();
    }
  };

  struct split {
    problem<T> part;
    std::vector<pivot> pivots;
    double weight = 0;
    id failing = 0;       ///< The pivot that fails in the branch `now`; one past the last if none.
    enclosure<T> value{}; ///< Given that the pivots up to and including `failing` work.
    branch now{};

    [[nodiscard]] probability<T> chance(id i) const {
      return chance_of(pivots[i], part.net.chances);
    }
  };

  [[nodiscard]] static std::size_t size_of(const problem<T>& part) noexcept {
    const std::size_t elements = part.net.graph.links.size() + part.net.graph.node_count;
    return sizeof(split) + 2 * elements * (sizeof(probability<T>) + sizeof(link));
  }

  [[nodiscard]] static branch open(reduction<T> reduced, double weight, bool only_bound) {
    return {enclosure<T>::exactly(reduced.factor), std::move(reduced.parts),
            weight * approximate(reduced.factor.p), only_bound};
  }

  /// Adds the `outcome` of the current branch of `at` to `value`.
  static void absorb(const split& at, enclosure<T>& value, enclosure<T> outcome) {
    if (at.failing == count(at.pivots)) {
      value = std::move(outcome);
    } else {
      if (!outcome.exact)
        outcome = tighter(outcome, value.or_less());
      value = unconditioned(at.chance(at.failing), value, outcome);
    }
  }

  [[nodiscard]] branch& current() noexcept { return splits_.empty() ? root_ : splits_.back().now; }

  void begin_part() {
    branch& from = current();
    problem<T> part = std::move(from.parts.back());
    from.parts.pop_back();
    if (from.only_bound || cuts_.negligible > 0) {
      const enclosure<T> quick = quick_bounds(part, from.only_bound ? 1 : most_witnesses, pace_);
      if (from.only_bound || from.weight * quick.gap() <= cuts_.negligible)
        return from.require(quick);
    }
    std::optional<branching> chosen = choose_branching(part, how_);
    if (!chosen)
      return from.require(enclosure<T>::exactly(never<T>()));
    ++spent_->factorings;
    bytes_ += size_of(part);
    const id pivots = count(chosen->pivots);
    splits_.push_back({std::move(part), std::move(chosen->pivots), from.weight, pivots});
    if (chosen->ends_in_success)
      splits_.back().now.value = enclosure<T>::exactly({});
    else
      begin_branch(splits_.back());
  }

  void begin_branch(split& top) {
    problem<T> given = top.part;
    double weight = top.weight;
    for (id i = 0; i < top.failing; ++i) {
      weight *= approximate(top.chance(i).p);
      assume_works(top.pivots[i], given.net.chances);
    }
    bool only_bound = false;
    if (top.failing < count(top.pivots)) {
      const pivot& failed = top.pivots[top.failing];
      weight *= approximate(top.chance(top.failing).q);
      only_bound = failed.link != no_id && passes_threshold(given.net.chances.links[failed.link]);
      assume_fails(failed, given.net.chances);
    }
    reduction<T> reduced = reduce_problem(std::move(given), *limits_);
    stopped_ = reduced.stopped;
    ++spent_->subproblems;
    spent_->reductions += reduced.counts;
    top.now = open(std::move(reduced), weight, only_bound);
  }

  [[nodiscard]] bool passes_threshold(const probability<T>& chance) const {
    const auto depth = static_cast<double>(splits_.size() - 1);
    return approximate(chance.p) > cuts_.threshold - depth * cuts_.threshold_step;
  }

  strategy how_;
  shortcuts cuts_;
  effort* spent_;
  const budget* limits_;
  arithmetic_pacer<T> pace_;
  std::optional<stop_reason> stopped_;
  branch root_;
  std::vector<split> splits_;
  std::size_t bytes_ = 0;
};

} // namespace netrel::detail::factoring
