// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/key_index.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/decomposition/detail/arithmetic.hpp>
#include <netrel/decomposition/detail/pairing.hpp>
#include <netrel/decomposition/detail/state_table.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace netrel::detail::decomposition {

/// All that is fixed for one join.
struct join_order {
  const state_table* left = nullptr;
  const state_table* right = nullptr;
  const pairing* pairs = nullptr;
  std::size_t stride = 0;
  std::vector<word> kept_flags{};
  std::vector<word> watched_flags{};
  bool settles = false;     ///< Verdicts are final here, whatever the conditions.
  std::size_t max_keys = 0; ///< What the memory limit allows.
};

/// Makes the table of a join. Where the pairs far outnumber the keys, each thread takes a fixed
/// share of them into a *shard* of its own, and the shards are then merged. No lock is taken, and
/// the order of every sum is fixed by the number of threads.
class joiner {
public:
  joiner(const state_rules& rules, arithmetic& sums, const budget& limits)
      : rules_(&rules), sums_(&sums), limits_(&limits),
        crew_(std::min(limits.threads(), max_threads)), members_(crew_.size()) {
    for (member& each : members_)
      each.pace.emplace(limits);
  }

  /// Leaves the keys in `result`, which may be the left table.
  void join(const join_order& order, state_table& result) {
    order_ = &order;
    const std::size_t pairs = order.pairs->pairs();
    expected_keys_ = std::min<std::size_t>(
        {pairs, order.max_keys, std::max(order.left->size, order.right->size)});
    // A shard must repay waking a thread, and merging as many keys again.
    constexpr double effort_of_waking = 16384;
    constexpr double effort_of_merging_a_key = 5;
    const double least_share =
        std::max(effort_of_waking, effort_of_merging_a_key * static_cast<double>(expected_keys_));
    shards_ = static_cast<unsigned>(std::clamp<double>(
        static_cast<double>(pairs) * rules_->pair_effort() / least_share, 1, crew_.size()));
    sums_->begin_join(shards_, pairs);
    if (shards_ == 1)
      fill_shard(0);
    else
      crew_.run([this](unsigned shard) { fill_shard(shard); });
    merge_shards();

    key_index& index = members_.front().index;
    outcome_.size = result.size = index.size();
    outcome_.failed = find_settled(verdict::failed);
    outcome_.succeeded = find_settled(verdict::succeeded);
    result.stride = order.stride;
    take_storage(result.words, index.words(), result.size * result.stride);
    sums_->end_join(outcome_);
  }

private:
  static constexpr unsigned max_threads = 64;

  struct alignas(128) member {
    key_index index;
    std::vector<word> keys;
    std::array<transition, batch_size> transitions{};
    std::array<verdict, batch_size> verdicts{};
    std::optional<pacer> pace;
  };

  void fill_shard(unsigned shard) {
    if (shard >= shards_)
      return;
    member& self = members_[shard];
    self.index.reset(order_->stride, expected_keys_);
    self.keys.resize(batch_size * order_->stride);
    const std::size_t first = order_->pairs->pairs() * shard / shards_;
    const std::size_t last = order_->pairs->pairs() * (shard + 1) / shards_;
    std::size_t start = 0; // of the row, among all pairs
    for (const pairing::row& row : order_->pairs->rows()) {
      const std::size_t end = std::min(last, start + row.lefts.size());
      for (std::size_t at = std::max(first, start); at < end; at += batch_size) {
        const auto lefts = row.lefts.subspan(at - start, std::min(batch_size, end - at));
        const auto made =
            std::span(self.transitions).first(make_keys({row.right, lefts, row.decided}, self));
        store(self, self.keys.data(), made);
        sums_->add(shard, self.index.size(), made);
      }
      start += row.lefts.size();
    }
  }

  void merge_shards() {
    member& first = members_.front();
    outcome_.merged.resize(shards_ - 1);
    for (unsigned shard = 1; shard < shards_; ++shard) {
      key_index& other = members_[shard].index;
      std::vector<id>& numbers = outcome_.merged[shard - 1];
      numbers.clear();
      while (numbers.size() < other.size()) {
        const auto batch =
            std::span(first.transitions).first(std::min(batch_size, other.size() - numbers.size()));
        store(first, other.words().data() + numbers.size() * order_->stride, batch);
        for (const transition& stored : batch)
          numbers.push_back(stored.target);
      }
    }
  }

  void store(member& self, const word* keys, std::span<transition> transitions) const {
    self.index.insert(
        keys, transitions.size(),
        [made = transitions.data()](std::size_t i, id number) { made[i].target = number; });
    if (std::size_t{self.index.size()} * shards_ > order_->max_keys)
      throw interruption{stop_reason::memory_limit};
    if (self.pace && self.pace->due(transitions.size() + 1))
      if (const auto reason = limits_->exhausted())
        throw interruption{*reason};
  }

  /// Fills the member's keys and transitions, and returns how many there are.
  std::size_t make_keys(const pairing::row& batch, member& self) const {
    const std::size_t stride = order_->stride;
    const std::size_t flag_words = order_->left->flag_words;
    const std::size_t size = batch.lefts.size();
    word* const keys = self.keys.data();
    if (!batch.decided) {
      rules_->combine(batch.lefts, batch.right, {keys + flag_words, stride, self.verdicts.data()});
    } else {
      for (std::size_t i = 0; i < size; ++i) {
        const verdict left = order_->left->verdict_of(batch.lefts[i]);
        self.verdicts[i] = left == verdict::open ? order_->right->verdict_of(batch.right) : left;
      }
    }
    if (flag_words > 0)
      merge_flags(batch, self);
    if (stride == 2 && flag_words == 0)
      return finish_keys<2>(batch, self);
    return finish_keys<0>(batch, self);
  }

  /// Writes the verdicts into the keys, and closes the gaps that impossible pairs leave.
  template <std::size_t FixedWords>
  std::size_t finish_keys(const pairing::row& batch, member& self) const noexcept {
    const std::size_t stride = FixedWords == 0 ? order_->stride : FixedWords;
    word* const keys = self.keys.data();
    const id right = batch.right;
    std::size_t made = 0;
    for (std::size_t i = 0; const id left : batch.lefts) {
      const verdict reached = self.verdicts[i];
      word* const key = keys + made * stride;
      if constexpr (FixedWords == 2) { // the common case, without a branch to mispredict
        const word open = word{0} - static_cast<word>(reached == verdict::open);
        key[0] = (key[0] & open) | (mark_of(reached) & ~open);
        key[1] &= open;
      } else {
        if (made != i)
          std::copy_n(keys + i * stride, stride, key);
        if (reached != verdict::open)
          write_verdict(reached, key);
      }
      self.transitions[made] = {left, right, 0};
      made += static_cast<std::size_t>(FixedWords == 2 || reached != verdict::impossible);
      ++i;
    }
    return made;
  }

  static word mark_of(verdict reached) noexcept {
    return reached == verdict::failed ? failed_mark : succeeded_mark;
  }

  void write_verdict(verdict reached, word* key) const noexcept {
    const std::size_t flag_words = order_->left->flag_words;
    std::fill(order_->settles ? key : key + flag_words, key + order_->stride, word{0});
    key[flag_words] = mark_of(reached);
  }

  void merge_flags(const pairing::row& batch, member& self) const noexcept {
    const word* const right = order_->right->flags(batch.right);
    for (std::size_t i = 0; i < batch.lefts.size(); ++i) {
      const word* const left = order_->left->flags(batch.lefts[i]);
      unsigned watched_down = 0; // counts only as far as two
      for (std::size_t w = 0; w < order_->kept_flags.size(); ++w) {
        const word down = left[w] | right[w];
        const word watched = down & order_->watched_flags[w];
        watched_down += static_cast<unsigned>(watched != 0) +
                        static_cast<unsigned>((watched & (watched - 1)) != 0);
        self.keys[i * order_->stride + w] = down & order_->kept_flags[w];
      }
      if (watched_down > 1 || (left[0] & right[0] & exclusive_flags) != 0)
        self.verdicts[i] = verdict::impossible;
    }
  }

  [[nodiscard]] id find_settled(verdict reached) {
    member& first = members_.front();
    write_verdict(reached, first.keys.data());
    return order_->settles ? first.index.find(first.keys.data()) : no_id;
  }

  const state_rules* rules_;
  arithmetic* sums_;
  const budget* limits_;
  team crew_;
  std::vector<member> members_;
  const join_order* order_ = nullptr;
  std::size_t expected_keys_ = 0;
  unsigned shards_ = 1;
  join_outcome outcome_;
};

} // namespace netrel::detail::decomposition
