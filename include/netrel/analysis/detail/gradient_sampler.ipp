// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/gradient_sampler.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/intervals.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/core/detail/threads_that_fit.hpp>
#include <netrel/sampling/detail/sliced_state.hpp>
#include <netrel/sampling/detail/stopping.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

namespace netrel::detail {

/// An element that is often up and often down is *compared*: the states that have it down against
/// those that have it up, so one search serves all of them. Any other is *flipped* in each state,
/// for a search of its own. All counts are integers, so threads do not change the answer.
class gradient_sampler {
public:
  /// The arguments must outlive it.
  gradient_sampler(const problem<double>& whole, const noisy_value& reliability,
                   std::span<const double> weights, const budget& limits)
      : ask_(&whole.ask), weights_(weights), limits_(&limits), reliability_(reliability),
        chances_(in_one_row(whole.net.chances)),
        net_(with_frail_nodes(whole.net), sampling::search_root(whole.net.graph, whole.ask)),
        crew_(threads_that_fit(limits, 2 * sampling::sliced_state::bytes(net_) +
                                           chances_.size() * sizeof(element_counts))),
        z_(normal_half_width(limits.given().confidence)),
        goal_(limits.given().precision > 0 ? limits.given().precision : default_precision) {
    assign_roles();
  }

  [[nodiscard]] sampled_gradient run() && {
    // Effort is in searched elements times blocks. A first moment's worth comes free.
    constexpr double least_effort = 2e6;
    const double most_effort =
        limits_->given().time_limit ? std::numeric_limits<double>::max() : 1e9;
    const auto size = static_cast<double>(chances_.size());
    std::vector<id> open = flipped_;
    bool compares = !compared_.empty();
    double spent = 0;
    sampled_gradient found = conclude();
    for (double round = least_effort / 4; compares || !open.empty(); round = spent / 2) {
      const double share = compares && !open.empty() ? 0.5 : 1;
      const auto blocks = [&](double searches) {
        return static_cast<std::size_t>(std::clamp(share * round / (size * searches), 2.0, 1e6));
      };
      if (compares)
        draw(blocks(searches_a_draw), {});
      if (!open.empty())
        draw(blocks(searches_a_draw + static_cast<double>(open.size())), open);
      spent += round;
      found = conclude();
      if (const auto reason = limits_->exhausted(); reason || spent > most_effort) {
        found.stopped = reason.value_or(stop_reason::work_limit);
        break;
      }
      if (spent < least_effort)
        continue;
      // Samples will never show an outcome that is so rare.
      if (constexpr double too_rare = 1e-7;
          reliability_.value * (1 - reliability_.value) < too_rare) {
        found.stopped = stop_reason::work_limit;
        break;
      }
      const auto [of_compared, of_all] = scales(found);
      const auto is_precise = [&](id e, double scale) {
        return z_ * found.birnbaum[e].standard_error <= goal_ * scale;
      };
      compares = !std::all_of(compared_.begin(), compared_.end(),
                              [&, scale = of_compared](id e) { return is_precise(e, scale); });
      open = flipped_;
      std::erase_if(open, [&, scale = of_all](id e) { return is_precise(e, scale); });
    }
    return found;
  }

private:
  static constexpr double searches_a_draw = 3;
  static constexpr double rounding = 1e-12;
  static constexpr auto block_size = static_cast<double>(sampling::lanes::size);

  /// For a compared element, the states that have it down, and the failures among them. For a
  /// flipped one, the states in which it was flipped, and those in which that changed the verdict.
  struct element_counts {
    std::uint64_t states = 0;
    std::uint64_t hits = 0;
  };

  struct worker {
    sampling::sliced_state state;
    std::vector<sampling::lanes> up; ///< Each element by itself, whatever it depends on.
    std::vector<element_counts> counts;
    element_counts all{}; ///< The states that served for comparing, and their failures.
  };

  /// A search looks at links only, and they go down only with nodes that can fail.
  [[nodiscard]] static network<double> with_frail_nodes(network<double> net) {
    for (probability<double>& node : net.chances.nodes)
      node.q = std::max(node.q, std::numeric_limits<double>::min());
    return net;
  }

  /// Comparing an element whose rarer state has chance r leaves a variance of about 1 / r, and
  /// flipping k elements one of about k.
  void assign_roles() {
    std::vector<bool> is_needed(chances_.size());
    for (const std::vector<id>* ends : {&ask_->sources, &ask_->targets})
      if (ask_->kind != goal::reach_any || ends->size() == 1)
        for (const id node : *ends)
          is_needed[net_.node_element(node)] = chances_[net_.node_element(node)].p > 0;
    const auto rarity = [&](id e) { return std::min(chances_[e].p, chances_[e].q); };
    for (id e = 0; e < count(chances_); ++e)
      (is_needed[e] ? needed_ : compared_).push_back(e);
    std::stable_sort(compared_.begin(), compared_.end(),
                     [&](id a, id b) { return rarity(a) < rarity(b); });
    constexpr double worth_flipping = 0.25;
    std::size_t flips = 0;
    for (std::size_t k = 1; k <= compared_.size(); ++k)
      if ((k == compared_.size() || rarity(compared_[k]) > rarity(compared_[k - 1])) &&
          rarity(compared_[k - 1]) * static_cast<double>(k) < worth_flipping)
        flips = k;
    const auto split = compared_.begin() + static_cast<std::ptrdiff_t>(flips);
    flipped_.assign(compared_.begin(), split);
    compared_.erase(compared_.begin(), split);
  }

  /// Compares on fresh blocks, or else flips the elements of `flips` in them.
  void draw(std::size_t blocks, std::span<const id> flips) {
    while (workers_.size() < crew_.size())
      workers_.push_back({{*limits_, instructions_},
                          std::vector<sampling::lanes>(chances_.size()),
                          std::vector<element_counts>(chances_.size())});
    const threefry generator(limits_->given().seed, sampling::importance_states);
    std::vector<sample_sums> sums(blocks);
    try {
      crew_.for_each(blocks, [&](std::size_t block, unsigned member) {
        limits_->require(sampling::sampling_task);
        worker& own = workers_[member];
        sampling::run_with(
            instructions_,
            sampling::draw_kernel{net_, generator, next_block_ + block, 0, own.up, false});
        const sampling::lanes works = verdicts(own);
        if (flips.empty())
          sums[block].add(compare(works, own));
        for (const id e : flips)
          flip(e, works, own);
      });
    } catch (const limit_error&) { // NOLINT(*-empty-catch): what was counted stands
    }
    next_block_ += blocks;
    for (const sample_sums& one : sums)
      weighted_ += one;
  }

  [[nodiscard]] sampling::lanes verdicts(worker& own) const {
    sampling::lanes works = sampling::lanes::of_samples(0, sampling::lanes::size);
    const std::span<sampling::lanes> up = own.state.elements_of(net_);
    std::copy(own.up.begin(), own.up.end(), up.begin());
    for (const auto [element, cause] : net_.dependences())
      up[element] &= up[cause];
    own.state.require(*ask_, works);
    return works;
  }

  /// Returns the block's own estimate of the weighted sum, which tells that sum's error.
  double compare(const sampling::lanes& works, worker& own) const {
    const std::uint64_t failures = sampling::lanes::size - works.count();
    own.all.states += sampling::lanes::size;
    own.all.hits += failures;
    double sum = 0;
    for (const id e : compared_) {
      sampling::lanes up = own.up[e];
      const std::uint64_t down = sampling::lanes::size - up.count();
      up &= works;
      const std::uint64_t down_and_works = sampling::lanes::size - failures - up.count();
      own.counts[e].states += down;
      own.counts[e].hits += down - down_and_works;
      if (!weights_.empty()) {
        const auto [p, q] = chances_[e];
        const double excess = block_size * (1 - reliability_.value) - static_cast<double>(failures);
        sum += weights_[e] / (p * q) *
               (reliability_.value * static_cast<double>(down) -
                static_cast<double>(down_and_works) + q * excess);
      }
    }
    return sum / block_size;
  }

  void flip(id e, const sampling::lanes& works, worker& own) const {
    const auto invert = [&] {
      for (word& bits : own.up[e].words)
        bits = ~bits;
    };
    invert();
    sampling::lanes changed = verdicts(own);
    invert();
    for (std::size_t i = 0; i < sampling::lanes::word_count; ++i)
      changed.words[i] ^= works.words[i];
    own.counts[e].states += sampling::lanes::size;
    own.counts[e].hits += changed.count();
  }

  [[nodiscard]] noisy_value share_of(const element_counts& seen) const {
    const auto hits = static_cast<double>(seen.hits);
    const estimate share =
        mean_estimate({seen.states, hits, hits, 1}, 0, 1, limits_->given().confidence);
    return {seen.states == 0 ? 0 : share.value, share.standard_error};
  }

  [[nodiscard]] sampled_gradient conclude() const {
    const auto total = [&](auto part) {
      element_counts sum;
      for (const worker& each : workers_)
        sum = {sum.states + part(each).states, sum.hits + part(each).hits};
      return sum;
    };
    const auto counts_of = [&](id e) {
      return total([e](const worker& w) { return w.counts[e]; });
    };
    const element_counts all = total([](const worker& w) { return w.all; });
    sampled_gradient found{std::vector<noisy_value>(chances_.size())};
    for (const id e : needed_)
      found.birnbaum[e] = {reliability_.value / chances_[e].p,
                           (reliability_.standard_error + rounding * reliability_.value) /
                               chances_[e].p};
    for (const id e : flipped_)
      found.birnbaum[e] = share_of(counts_of(e));
    for (const id e : compared_) {
      const element_counts down = counts_of(e);
      if (down.states == 0 || down.states == all.states)
        continue;
      const noisy_value if_down = share_of(down);
      const noisy_value if_up = share_of({all.states - down.states, all.hits - down.hits});
      found.birnbaum[e] = {if_down.value - if_up.value,
                           std::hypot(if_down.standard_error, if_up.standard_error)};
    }
    found.weighted_sum = weighted_sum(found.birnbaum);
    found.precision = precision_of(found);
    return found;
  }

  /// The errors of elements that are not compared may move together, so they add in full.
  [[nodiscard]] noisy_value weighted_sum(const std::vector<noisy_value>& birnbaum) const {
    if (weights_.empty())
      return {};
    noisy_value sum{0, 0};
    for (id e = 0; e < count(birnbaum); ++e)
      sum.value += weights_[e] * birnbaum[e].value;
    for (const std::vector<id>* list : {&needed_, &flipped_})
      for (const id e : *list)
        sum.standard_error += weights_[e] * birnbaum[e].standard_error;
    double apart = 0; // which allows for what has not been seen
    for (const id e : compared_)
      apart = std::hypot(apart, weights_[e] * birnbaum[e].standard_error);
    const auto n = static_cast<double>(std::max<std::uint64_t>(weighted_.samples, 1));
    const double scatter =
        std::max(0.0, weighted_.sum_of_squares - weighted_.sum * weighted_.sum / n);
    sum.standard_error = std::hypot(sum.standard_error, std::max(apart, std::sqrt(scatter) / n));
    return sum;
  }

  /// The largest importance among the compared elements, and among all that are sampled.
  [[nodiscard]] std::pair<double, double> scales(const sampled_gradient& found) const {
    // By the inequality of Efron and Stein, some importance is at least R Q over the sum of all p
    // q.
    double spread = 1;
    for (const auto [p, q] : chances_)
      spread += p * q;
    const auto largest = [&](const std::vector<id>& list) {
      double most = reliability_.value * (1 - reliability_.value) / spread;
      for (const id e : list) // less what the largest of many noises can add
        most = std::max(most, found.birnbaum[e].value - 4 * found.birnbaum[e].standard_error);
      return most;
    };
    return {largest(compared_), std::max(largest(compared_), largest(flipped_))};
  }

  [[nodiscard]] double precision_of(const sampled_gradient& found) const {
    double widest = 0;
    for (const id e : compared_.empty() ? flipped_ : compared_)
      widest = std::max(widest, z_ * found.birnbaum[e].standard_error);
    const auto [of_compared, of_all] = scales(found);
    const double scale = compared_.empty() ? of_all : of_compared;
    return widest < scale ? widest / scale : 1;
  }

  const query* ask_;
  std::span<const double> weights_;
  const budget* limits_;
  noisy_value reliability_;
  std::vector<probability<double>> chances_;
  sampling::drawable_network net_;
  team crew_;
  sampling::instruction_set instructions_ = sampling::widest_instruction_set();
  double z_;
  double goal_;
  std::vector<id> needed_; ///< Terminals, without which nothing works.
  std::vector<id> compared_;
  std::vector<id> flipped_;
  std::vector<worker> workers_;
  sample_sums weighted_;
  std::uint64_t next_block_ = 0;
};

sampled_gradient sample_gradient(const problem<double>& whole, const noisy_value& reliability,
                                 std::span<const double> weights, const budget& limits) {
  return gradient_sampler(whole, reliability, weights, limits).run();
}

} // namespace netrel::detail
