// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/random.hpp>
#include <netrel/decomposition/detail/arithmetic.hpp>
#include <netrel/decomposition/detail/pairing.hpp>
#include <netrel/decomposition/detail/state_table.hpp>
#include <netrel/decomposition/detail/summation.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// Makes a truncated run unbiased. A state of probability w under the threshold t is kept with
/// chance w / t, and then has probability t; so is a pair that a join would drop. The draws are
/// systematic, in an order that keeps the offspring of one state together, so they conserve the
/// total and add little noise. It stands between a run on one thread and its arithmetic.
class resampler final : public arithmetic {
public:
  /// With `relative`, the threshold is a share of what is still undecided in each table.
  resampler(summation<double>& sums, double threshold, bool relative, const random_stream& random)
      : sums_(&sums), threshold_(threshold), relative_(relative), random_(random), parents_(1) {}

  /// False if the run was exact.
  [[nodiscard]] bool has_sampled() const noexcept { return has_sampled_; }

  /// Thins both operands of a join, and sets the threshold for its pairs.
  void thin(state_table& left, state_table& right, truncation& cut) {
    const double left_total = thin(operand::left, left, cut.left_masses, parents_.end()[-2]);
    const double right_total = thin(operand::right, right, cut.right_masses, parents_.back());
    // Light pairs merge into heavy states and reach verdicts, so they are worth making.
    constexpr id few_keys = 8;
    constexpr double pair_share = 0.02;
    cut.threshold = std::min(left.size, right.size) <= few_keys
                        ? 0
                        : pair_share * threshold_ * (relative_ ? left_total * right_total : 1);
    drops_.tails.clear();
    cut.notes = &drops_;
  }

  /// Draws from the pairs that `pairs` has dropped. Each gets its own copy of its left key, which
  /// carries the added weight.
  void draw_pairs(state_table& left, const truncation& cut, pairing& pairs) {
    if (drops_.tails.empty())
      return;
    has_sampled_ = true;
    const std::vector<double> from_here = drops_.tail_masses(cut.right_masses);
    choices_.clear();
    for (id key = 0; key < left.size; ++key)
      choices_.push_back({key, 1});
    drawn_pairs_.clear();
    double ahead = cut.threshold * (1 - random_.unit());
    for (const auto [key, first] : drops_.tails) {
      const double mass = cut.left_masses[key];
      const double tail = mass * from_here[first];
      if (ahead < tail) {
        const id end =
            *std::upper_bound(drops_.group_starts.begin(), drops_.group_starts.end(), first);
        for (; ahead < tail; ahead += cut.threshold) {
          const auto past =
              std::partition_point(from_here.begin() + first + 1, from_here.begin() + end,
                                   [&](double rest) { return mass * rest > ahead; });
          const id right = drops_.rights.begin()[past - from_here.begin() - 1];
          drawn_pairs_.push_back({count(choices_), right, 0});
          choices_.push_back({key, cut.threshold / (mass * cut.right_masses[right])});
        }
      }
      ahead -= tail;
    }
    select(operand::left, left);
    pairs.add(drawn_pairs_);
    copied_ = true;
  }

  void push_piece(const piece_weights& weights) override {
    parents_.emplace_back();
    sums_->push_piece(weights);
  }

  void begin_join(unsigned shards, std::size_t pairs) override {
    new_parents_.clear();
    sums_->begin_join(shards, pairs);
  }

  void add(unsigned shard, id size, std::span<const transition> transitions) override {
    std::size_t known = new_parents_.size();
    new_parents_.resize(std::size_t{size} + 1); // one spare, for a store with no branch
    for (const transition& made : transitions) {
      new_parents_[known] = made.left;
      known += static_cast<std::size_t>(made.target == known);
    }
    new_parents_.pop_back();
    sums_->add(shard, size, transitions);
  }

  void end_join(const join_outcome& outcome) override {
    if (std::exchange(copied_, false))
      for (id& parent : new_parents_)
        parent = choices_[parent].key;
    parents_.pop_back();
    parents_.back().swap(new_parents_);
    sums_->end_join(outcome);
  }

  void approximate_top(std::vector<double>& left, std::vector<double>& right) const override {
    sums_->approximate_top(left, right);
  }
  [[nodiscard]] std::size_t bytes_per_weight() const override {
    return sums_->bytes_per_weight() + 2 * sizeof(reweighted_key);
  }
  [[nodiscard]] std::size_t bytes_per_transition() const override {
    return sums_->bytes_per_transition();
  }

private:
  enum class operand : unsigned char { right, left }; // by depth in the stack

  /// A key that is kept, and what its weight is multiplied by.
  struct reweighted_key {
    id key;
    double factor;
  };

  /// Returns the probability of the table's undecided states.
  double thin(operand side, state_table& table, std::vector<double>& masses,
              const std::vector<id>& parents) {
    double total = 0;
    for (id key = 0; relative_ && key < table.size; ++key)
      total += table.verdict_of(key) == verdict::open ? masses[key] : 0;
    const double threshold = threshold_ * (relative_ ? total : 1);
    constexpr id too_few_to_thin = 32;
    if (parents.size() <= too_few_to_thin || !(threshold > 0))
      return total;

    order_by(parents);
    choices_.resize(table.size);
    std::size_t kept = 0;
    double ahead = threshold * (1 - random_.unit());
    for (const id key : order_) {
      const double mass = masses[key];
      if (mass >= threshold || table.verdict_of(key) != verdict::open) {
        choices_[kept++] = {key, 1};
        continue;
      }
      has_sampled_ = has_sampled_ || mass > 0;
      ahead -= mass;
      const bool drawn = ahead < 0;
      choices_[kept] = {key, threshold / mass};
      kept += static_cast<std::size_t>(drawn);
      ahead += drawn ? threshold : 0;
    }
    choices_.resize(kept);
    spare_masses_.clear();
    for (const reweighted_key choice : choices_)
      spare_masses_.push_back(masses[choice.key] * choice.factor);
    masses.swap(spare_masses_);
    select(side, table);
    return total;
  }

  /// A counting sort of the keys.
  void order_by(const std::vector<id>& parents) {
    order_.resize(parents.size());
    starts_.assign(std::size_t{*std::max_element(parents.begin(), parents.end())} + 2, 0);
    for (const id parent : parents)
      ++starts_[parent + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (id key = 0; key < count(parents); ++key)
      order_[starts_[parents[key]]++] = key;
  }

  /// Replaces a table and its weights by `choices_`, in which a key may repeat.
  void select(operand side, state_table& table) {
    const std::size_t stride = table.stride;
    spare_words_.resize(choices_.size() * stride);
    word* to = spare_words_.data();
    for (const reweighted_key choice : choices_)
      for (const word each : std::span(table.flags(choice.key), stride))
        *to++ = each;
    table.words.swap(spare_words_);
    table.size = count(choices_);
    std::vector<double>& weights = sums_->weights(static_cast<std::size_t>(side));
    spare_masses_.clear();
    for (const reweighted_key choice : choices_)
      spare_masses_.push_back(weights[choice.key] * choice.factor);
    weights.swap(spare_masses_);
  }

  summation<double>* sums_;
  double threshold_;
  bool relative_;
  random_stream random_;
  bool has_sampled_ = false;
  bool copied_ = false; ///< The left table of this join holds copies, as `choices_` lists.
  /// For each table of the stack, the left key that each of its keys first came from.
  std::vector<std::vector<id>> parents_;
  std::vector<id> new_parents_, order_, starts_;
  std::vector<reweighted_key> choices_;
  std::vector<transition> drawn_pairs_;
  std::vector<double> spare_masses_;
  std::vector<word> spare_words_;
  dropped_pairs drops_;
};

} // namespace netrel::detail::decomposition
