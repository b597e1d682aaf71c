// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/state_table.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <span>
#include <vector>

namespace netrel::detail::decomposition {

/// One term of a join: the weight of `target` gains that of `left` times that of `right`.
struct transition {
  id left;
  id right;
  id target;
};

/// Transitions are made and stored this many at a time, which fits the first-level cache.
inline constexpr std::size_t batch_size = 256;

/// `FixedWords` repeats `words` where that is known at compile time, and is 0 otherwise.
template <std::size_t FixedWords = 0>
[[nodiscard]] word hash_key(const word* key, std::size_t words) noexcept {
  word hash = 0;
  for (std::size_t i = 0; i < (FixedWords == 0 ? words : FixedWords); ++i) {
    hash = (hash ^ key[i]) * 0x9e3779b97f4a7c15U;
    hash ^= hash >> 29U;
  }
  return hash * 0xbf58476d1ce4e5b9U;
}

/// Numbers distinct keys in order of arrival. Keys lie in one flat array, found through an
/// open-addressed table of their numbers.
class key_index {
public:
  /// Starts afresh, keeping the storage.
  void reset(std::size_t stride, std::size_t expected) {
    stride_ = stride;
    size_ = 0;
    make_buckets(expected);
  }

  [[nodiscard]] id size() const noexcept { return size_; }
  [[nodiscard]] std::vector<word>& words() noexcept { return words_; }

  /// Sets the target of each transition to the number of its key. At most `batch_size` at once.
  void insert(const word* keys, std::span<transition> transitions) {
    const std::size_t most = size_ + transitions.size();
    if (most * stride_ > words_.size())
      words_.resize((most + most / 4) * stride_);
    if (2 * most > buckets_.size())
      rehash(most);
    switch (stride_) {
    case 2:
      return insert_as<2>(keys, transitions);
    case 3:
      return insert_as<3>(keys, transitions);
    case 4:
      return insert_as<4>(keys, transitions);
    default:
      return insert_as<0>(keys, transitions);
    }
  }

  /// The key's number, or `no_id`.
  [[nodiscard]] id find(const word* key) const noexcept {
    std::size_t bucket = hash_key(key, stride_) >> shift_;
    while (buckets_[bucket] != no_id &&
           !std::equal(key, key + stride_, words_.data() + buckets_[bucket] * stride_))
      bucket = (bucket + 1) & (buckets_.size() - 1);
    return buckets_[bucket];
  }

private:
  void make_buckets(std::size_t keys) {
    buckets_.assign(std::bit_ceil(3 * keys + 2), no_id);
    shift_ = static_cast<unsigned>(64 - std::countr_zero(buckets_.size()));
  }

  void rehash(std::size_t keys) {
    make_buckets(keys);
    for (id key = 0; key < size_; ++key) {
      std::size_t bucket = hash_key(words_.data() + key * stride_, stride_) >> shift_;
      while (buckets_[bucket] != no_id)
        bucket = (bucket + 1) & (buckets_.size() - 1);
      buckets_[bucket] = key;
    }
  }

  template <std::size_t FixedWords>
  void insert_as(const word* keys, std::span<transition> transitions) noexcept {
    const std::size_t stride = FixedWords == 0 ? stride_ : FixedWords;
    const std::size_t wrap = buckets_.size() - 1;
    id* const buckets = buckets_.data();
    word* const stored = words_.data();
    id size = size_;

    // All of a batch's cache misses are started before the first is waited for.
    std::array<std::size_t, batch_size> homes; // NOLINT(*-member-init): filled as far as used
    for (std::size_t i = 0; i < transitions.size(); ++i) {
      homes[i] = hash_key<FixedWords>(keys + i * stride, stride) >> shift_;
      __builtin_prefetch(buckets + homes[i]);
    }
    constexpr std::size_t cached_words = 1U << 15U;
    if (size * stride > cached_words)
      for (std::size_t i = 0; i < transitions.size(); ++i)
        __builtin_prefetch(stored + std::min(buckets[homes[i]], size) * stride);

    for (std::size_t i = 0; i < transitions.size(); ++i) {
      const word* const key = keys + i * stride;
      std::size_t bucket = homes[i];
      for (; buckets[bucket] != no_id; bucket = (bucket + 1) & wrap) {
        word difference = 0;
        for (std::size_t w = 0; w < stride; ++w)
          difference |= key[w] ^ stored[buckets[bucket] * stride + w];
        if (difference == 0)
          break;
      }
      if (buckets[bucket] == no_id) {
        for (std::size_t w = 0; w < stride; ++w)
          stored[size * stride + w] = key[w];
        buckets[bucket] = size++;
      }
      transitions[i].target = buckets[bucket];
    }
    size_ = size;
  }

  std::vector<word> words_;
  std::vector<id> buckets_;
  std::size_t stride_ = 0;
  unsigned shift_ = 0;
  id size_ = 0;
};

} // namespace netrel::detail::decomposition
