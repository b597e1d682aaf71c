// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/enumerative/detail/elements.hpp>
#include <netrel/enumerative/detail/structure_function.hpp>
#include <netrel/enumerative/detail/verdicts.hpp>
#include <netrel/enumerative/settings.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace netrel::detail::enumerative {

/// Judges states from the most probable down. A state is the set of elements that are flipped from
/// their likelier condition. With elements sorted by the cost of a flip, each state has two
/// successors: its last flip moves on to the next element, or that element is flipped as well.
template <Scalar T>
class state_ranking {
public:
  /// If `pace` stops it, no step may follow.
  state_ranking(const problem<T>& whole, work_meter& pace) : network_(whole) {
    const std::vector<probability<T>> chances = in_one_row(whole.net.chances);
    for (const id e : uncertain_elements(chances)) {
      const bool up = chances[e].p >= chances[e].q;
      const probability<T> usual = up ? chances[e] : probability<T>{chances[e].q, chances[e].p};
      constexpr double least_odds = 1e-300;
      const double cost = -std::log(std::max(approximate(T(usual.q / usual.p)), least_odds));
      flips_.push_back({e, up, usual, cost});
      if (!up)
        network_.change(e, false);
    }
    std::ranges::stable_sort(flips_, {}, &flip::cost);
    none_from_.resize(flips_.size() + 1);
    for (std::size_t i = flips_.size(); i-- > 0 && pace.go_on(1);)
      none_from_[i] = both(flips_[i].usual, none_from_[i + 1]);
  }

  [[nodiscard]] std::size_t element_count() const noexcept { return flips_.size(); }
  [[nodiscard]] std::size_t step_cost() const noexcept { return network_.cost(); }
  [[nodiscard]] bool is_finished() const noexcept { return started_ && waiting_.empty(); }
  [[nodiscard]] bool is_full() const noexcept { return judged_.size() == no_id; }

  /// With room for the lists to double.
  [[nodiscard]] std::size_t bytes() const noexcept {
    return 3 *
           (waiting_.size() * (sizeof(candidate) + digit_bytes()) + judged_.size() * sizeof(state));
  }

  /// Judges the next state.
  void step(verdicts<T>& judged) {
    if (!std::exchange(started_, true)) {
      judged.add(network_.holds(), none_from_.front().p);
      offer(0, {no_id, 0}, T(1));
      return;
    }
    std::ranges::pop_heap(waiting_, std::greater<>(), &candidate::cost);
    const candidate next = std::move(waiting_.back());
    waiting_.pop_back();
    const flip& last = flips_[next.flips.last];
    const T flipped = next.before_last * last.usual.q;
    apply(next.flips, true);
    judged.add(network_.holds(), T(flipped * none_from_[next.flips.last + 1].p));
    apply(next.flips, false);
    offer(next.cost - last.cost, {next.flips.rest, next.flips.last + 1},
          T(next.before_last * last.usual.p));
    offer(next.cost, {count(judged_), next.flips.last + 1}, flipped);
    judged_.push_back(next.flips);
  }

  /// A candidate and its successors are the states that agree with it before its last flip, and
  /// have some flip from there on.
  [[nodiscard]] T undecided() const {
    compensated_sum<T> mass;
    for (const candidate& one : waiting_)
      mass += T(one.before_last * none_from_[one.flips.last].q);
    return started_ ? mass.value() : T(1);
  }

private:
  struct flip {
    id element;
    bool usually_up;
    probability<T> usual; ///< Of the likelier condition, and of the other.
    double cost;
  };
  struct state {
    id rest; ///< The judged state with all flips but the last; `no_id` if there are no others.
    id last;
  };
  struct candidate {
    double cost;
    state flips;
    T before_last; ///< The probability of its conditions for the elements before the last flip.
  };

  /// A guess at what an exact product holds on the heap.
  [[nodiscard]] std::size_t digit_bytes() const noexcept {
    return ExactScalar<T> ? sizeof(word) * flips_.size() : 0;
  }

  void offer(double cost_of_rest, state flips, T before_last) {
    if (flips.last == count(flips_))
      return;
    waiting_.push_back({cost_of_rest + flips_[flips.last].cost, flips, std::move(before_last)});
    std::ranges::push_heap(waiting_, std::greater<>(), &candidate::cost);
  }

  void apply(state flips, bool flipped) {
    for (;; flips = judged_[flips.rest]) {
      network_.change(flips_[flips.last].element, flips_[flips.last].usually_up != flipped);
      if (flips.rest == no_id)
        return;
    }
  }

  structure_function network_;
  std::vector<flip> flips_;
  std::vector<probability<T>> none_from_; ///< That no element from the i-th on is flipped.
  std::vector<state> judged_;
  std::vector<candidate> waiting_;
  bool started_ = false;
};

template <Scalar T>
[[nodiscard]] enumeration_result<T> sum_probable_states(const problem<T>& whole,
                                                        const budget& limits,
                                                        const enumeration_settings& settings = {}) {
  constexpr std::size_t most_elements = 26;
  constexpr const char* method = "probable-states";
  work_meter pace(limits);
  state_ranking<T> ranking(whole, pace);
  if (ranking.element_count() > most_elements && !settings.max_states &&
      !settles_for_time(limits, settings.refuse_large) && !limits.accepts_bounds())
    throw too_large(method, "2^" + std::to_string(ranking.element_count()) + " states");
  verdicts<T> judged;
  review_schedule reviews;
  std::size_t states = 0;
  const auto undecided = [&] {
    return judged.undecided(ranking.element_count(), [&] { return ranking.undecided(); });
  };
  while (!ranking.is_finished() && !ranking.is_full() && states != settings.max_states &&
         pace.go_on(ranking.step_cost(), ranking.bytes())) {
    ranking.step(judged);
    if (reviews.is_due(++states))
      review(pace, judged.failure.value(), undecided());
  }
  if (ranking.is_finished())
    return {exact_result(judged.value(), method), states};
  return {bounded_result(judged.value(), undecided(), method, pace.reason()), states};
}

} // namespace netrel::detail::enumerative
