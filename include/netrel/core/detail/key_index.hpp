// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/portable.hpp>
#include <netrel/core/detail/problem.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <vector>

namespace netrel::detail {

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

/// Numbers distinct keys in order of arrival. Keys are `stride` words each and lie in one flat
/// array, found through an open-addressed table of their numbers.
class key_index {
public:
  /// The most keys that go in at once. So many fit the first-level cache.
  static constexpr std::size_t batch_size = 256;

  /// Starts afresh, keeping the storage.
  void reset(std::size_t stride, std::size_t expected) {
    stride_ = stride;
    size_ = 0;
    make_buckets(expected);
  }

  [[nodiscard]] id size() const noexcept { return size_; }
  [[nodiscard]] std::vector<word>& words() noexcept { return words_; }
  [[nodiscard]] const word* key(id number) const noexcept {
    return words_.data() + number * stride_;
  }
  [[nodiscard]] std::size_t bytes() const noexcept {
    return words_.capacity() * sizeof(word) + buckets_.capacity() * sizeof(id);
  }

  /// The key's number, which is the old `size()` if the key is new.
  id insert(const word* key) {
    make_room(1);
    id number = no_id;
    insert_as<0>(key, 1, [&](std::size_t /*i*/, id found) { number = found; });
    return number;
  }

  /// Calls `numbered(i, the number of key i)` for each of `total` keys that lie in a row.
  void insert(const word* keys, std::size_t total, std::invocable<std::size_t, id> auto numbered) {
    BOOST_ASSERT(total <= batch_size);
    make_room(total);
    switch (stride_) {
    case 2:
      return insert_as<2>(keys, total, numbered);
    case 3:
      return insert_as<3>(keys, total, numbered);
    case 4:
      return insert_as<4>(keys, total, numbered);
    default:
      return insert_as<0>(keys, total, numbered);
    }
  }

  /// The same where a key is one word.
  void insert_words(const word* keys, std::size_t total,
                    std::invocable<std::size_t, id> auto numbered) {
    BOOST_ASSERT(total <= batch_size && stride_ == 1);
    make_room(total);
    insert_as<1>(keys, total, numbered);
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
  void make_room(std::size_t more) {
    const std::size_t most = size_ + more;
    if (most * stride_ > words_.size())
      words_.resize((most + most / 4) * stride_);
    if (2 * most > buckets_.size())
      rehash(most);
  }

  void make_buckets(std::size_t keys) {
    buckets_.assign(std::bit_ceil(3 * keys + 2), no_id);
    shift_ = static_cast<unsigned>(64 - std::countr_zero(buckets_.size()));
  }

  void rehash(std::size_t keys) {
    make_buckets(keys);
    for (id number = 0; number < size_; ++number) {
      std::size_t bucket = hash_key(key(number), stride_) >> shift_;
      while (buckets_[bucket] != no_id)
        bucket = (bucket + 1) & (buckets_.size() - 1);
      buckets_[bucket] = number;
    }
  }

  template <std::size_t FixedWords>
  void insert_as(const word* keys, std::size_t total,
                 std::invocable<std::size_t, id> auto numbered) noexcept {
    const std::size_t stride = FixedWords == 0 ? stride_ : FixedWords;
    const std::size_t wrap = buckets_.size() - 1;
    id* const buckets = buckets_.data();
    word* const stored = words_.data();
    id size = size_;

    // All of a batch's cache misses are started before the first is waited for.
    std::array<std::size_t, batch_size> homes; // NOLINT(*-member-init): filled as far as used
    for (std::size_t i = 0; i < total; ++i) {
      homes[i] = hash_key<FixedWords>(keys + i * stride, stride) >> shift_;
      prefetch(buckets + homes[i]);
    }
    constexpr std::size_t cached_words = 1U << 15U;
    if (size * stride > cached_words)
      for (std::size_t i = 0; i < total; ++i)
        prefetch(stored + std::min(buckets[homes[i]], size) * stride);

    for (std::size_t i = 0; i < total; ++i) {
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
      numbered(i, buckets[bucket]);
    }
    size_ = size;
  }

  std::vector<word> words_;
  std::vector<id> buckets_;
  std::size_t stride_ = 0;
  unsigned shift_ = 0;
  id size_ = 0;
};

} // namespace netrel::detail
