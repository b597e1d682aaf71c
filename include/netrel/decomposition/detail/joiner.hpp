#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/decomposition/detail/key_index.hpp>
#include <netrel/decomposition/detail/ledger.hpp>
#include <netrel/decomposition/detail/pairing.hpp>
#include <netrel/decomposition/detail/state_table.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace netrel::detail::engine {

/// Ends a run from deep inside it. It never leaves the engine.
struct interruption {
  stop_reason reason;
};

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

/// Makes the table of a join. A large join is split by hash into one shard for each thread: in
/// each round every thread makes keys and posts them, and then stores those posted to it. No lock
/// is taken, and the order of every sum is fixed by the number of threads.
class joiner {
public:
  joiner(const state_rules& rules, ledger& accounts, const budget& limits)
      : rules_(&rules), accounts_(&accounts), limits_(&limits),
        crew_(std::min(limits.threads(), max_threads)), members_(crew_.size()),
        indexes_(crew_.size()) {}

  /// Leaves the keys in `result`, which may be the left table.
  const join_outcome& join(const join_order& order, state_table& result) {
    order_ = &order;
    const std::size_t pairs = order.pairs->pairs();
    shards_ = static_cast<unsigned>(std::clamp<std::size_t>(pairs / least_share, 1, crew_.size()));
    const auto expected = std::min<std::size_t>(
        {pairs, order.max_keys, std::max(order.left->size, order.right->size)});
    for (unsigned shard = 0; shard < shards_; ++shard) {
      indexes_[shard].reset(order.stride, expected / shards_);
      members_[shard].keys.resize(batch_size * order.stride);
    }
    accounts_->begin_join(shards_, pairs);
    if (shards_ == 1)
      run_alone();
    else
      run_together();
    collect(result);
    accounts_->end_join(outcome_);
    return outcome_;
  }

private:
  static constexpr unsigned max_threads = 64;
  /// Pairs for each thread: fewer do not repay the hand-over, and more overflow its cache.
  static constexpr std::size_t least_share = 8192;
  static constexpr std::size_t round_share = 16384;

  struct alignas(64) mailbox {
    std::vector<word> keys;
    std::vector<transition> transitions;
    std::size_t size = 0;
  };

  struct alignas(128) member {
    std::vector<word> keys;
    std::array<transition, batch_size> transitions{};
    std::array<verdict, batch_size> verdicts{};
    std::vector<pairing::row> batches;
    std::vector<mailbox> outgoing;
    std::size_t since_clock = 0; ///< Transitions since the limits were last checked.
  };

  void run_alone() {
    member& self = members_.front();
    for (pairing::row row : order_->pairs->rows())
      while (!row.lefts.empty()) {
        const std::size_t made = make_keys(take_batch(row), self);
        store(0, self.keys.data(), std::span(self.transitions).first(made));
      }
  }

  void run_together() {
    auto next = order_->pairs->rows().begin();
    pairing::row row{};
    for (std::size_t left = order_->pairs->pairs(); left > 0;) {
      const std::size_t rounds = (left - 1) / (round_share * shards_) + 1;
      const std::size_t share = (left - 1) / (rounds * shards_) + 1;
      for (member& m : std::span(members_).first(shards_)) {
        m.batches.clear();
        for (std::size_t taken = 0; taken < share && left > 0;) {
          if (row.lefts.empty())
            row = *next++;
          m.batches.push_back(take_batch(row));
          taken += m.batches.back().lefts.size();
          left -= m.batches.back().lefts.size();
        }
      }
      crew_.run([this](unsigned shard) { post(shard); });
      crew_.run([this](unsigned shard) { receive(shard); });
    }
  }

  static pairing::row take_batch(pairing::row& row) noexcept {
    pairing::row batch = row;
    batch.lefts = row.lefts.first(std::min(batch_size, row.lefts.size()));
    row.lefts = row.lefts.subspan(batch.lefts.size());
    return batch;
  }

  void post(unsigned sender) {
    if (sender >= shards_)
      return;
    member& self = members_[sender];
    const std::size_t stride = order_->stride;
    self.outgoing.resize(shards_);
    for (mailbox& box : self.outgoing)
      box.size = 0;
    for (const pairing::row& batch : self.batches) {
      const std::size_t made = make_keys(batch, self);
      for (mailbox& box : self.outgoing) {
        box.transitions.resize(std::max(box.transitions.size(), box.size + made));
        box.keys.resize(std::max(box.keys.size(), (box.size + made) * stride));
      }
      if (stride == 2)
        route<2>(self, made);
      else
        route<0>(self, made);
    }
  }

  template <std::size_t FixedWords>
  void route(member& self, std::size_t made) const noexcept {
    const std::size_t stride = FixedWords == 0 ? order_->stride : FixedWords;
    const std::size_t shards = shards_;
    for (std::size_t i = 0; i < made; ++i) {
      const word* key = self.keys.data() + i * stride;
      // The index uses the high bits of the hash, so the shard must not.
      const word low_bits = static_cast<std::uint32_t>(hash_key<FixedWords>(key, stride));
      mailbox& box = self.outgoing[(low_bits * shards) >> 32U];
      const std::size_t at = box.size++;
      for (std::size_t w = 0; w < stride; ++w)
        box.keys[at * stride + w] = key[w];
      box.transitions[at] = self.transitions[i];
    }
  }

  void receive(unsigned shard) {
    if (shard >= shards_)
      return;
    for (member& sender : std::span(members_).first(shards_)) {
      mailbox& box = sender.outgoing[shard];
      for (std::size_t at = 0; at < box.size; at += batch_size)
        store(shard, box.keys.data() + at * order_->stride,
              std::span(box.transitions).subspan(at, std::min(batch_size, box.size - at)));
    }
  }

  void store(unsigned shard, const word* keys, std::span<transition> transitions) {
    key_index& index = indexes_[shard];
    index.insert(keys, transitions);
    if (std::size_t{index.size()} * shards_ > order_->max_keys)
      throw interruption{stop_reason::memory_limit};
    accounts_->add(shard, index.size(), transitions);
    std::size_t& unchecked = members_[shard].since_clock;
    if ((unchecked += transitions.size() + 1) > 4 * batch_size) {
      unchecked = 0;
      if (const auto reason = limits_->exhausted())
        throw interruption{*reason};
    }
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
    word* const key = members_.front().keys.data();
    write_verdict(reached, key);
    id offset = 0;
    for (const key_index& index : std::span(indexes_).first(shards_)) {
      if (const id found = index.find(key); found != no_id)
        return offset + found;
      offset += index.size();
    }
    return no_id;
  }

  void collect(state_table& result) {
    outcome_.failed = order_->settles ? find_settled(verdict::failed) : no_id;
    outcome_.succeeded = order_->settles ? find_settled(verdict::succeeded) : no_id;
    outcome_.shard_sizes.clear();
    result.stride = order_->stride;
    result.size = 0;
    for (key_index& index : std::span(indexes_).first(shards_)) {
      const std::size_t used = index.size() * result.stride;
      const std::size_t offset = result.size * result.stride;
      if (outcome_.shard_sizes.empty()) {
        take_storage(result.words, index.words(), used);
      } else {
        result.words.resize(std::max(result.words.size(), offset + used));
        std::copy_n(index.words().data(), used, result.words.data() + offset);
      }
      outcome_.shard_sizes.push_back(index.size());
      result.size += index.size();
    }
  }

  const state_rules* rules_;
  ledger* accounts_;
  const budget* limits_;
  team crew_;
  std::vector<member> members_;
  std::vector<key_index> indexes_;
  const join_order* order_ = nullptr;
  unsigned shards_ = 1;
  join_outcome outcome_;
};

} // namespace netrel::detail::engine
