// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/portable.hpp>
#include <netrel/core/detail/random.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

// One bit for each of 512 samples, and the instruction sets that work on them.
namespace netrel::detail::sampling {

/// Never drop one that is returned: GCC 12 does not align the room for an unused result, and
/// AVX-512 faults on it.
struct [[nodiscard]] alignas(64) lanes {
  static constexpr std::size_t word_count = 8;
  static constexpr std::uint64_t size = 64 * word_count;

  std::array<word, word_count> words{};

  /// The lanes of the samples from `first` up to `last`, which lie in one block.
  [[nodiscard]] static lanes of_samples(std::uint64_t first, std::uint64_t last) noexcept {
    const auto below = [](std::uint64_t lane, std::uint64_t start) {
      return lane >= start + 64 ? ~word{0} : lane <= start ? 0 : (word{1} << (lane - start)) - 1;
    };
    const std::uint64_t origin = first / size * size;
    lanes chosen;
    for (std::size_t i = 0; i < word_count; ++i)
      chosen.words[i] = below(last, origin + 64 * i) & ~below(first, origin + 64 * i);
    return chosen;
  }

  lanes& operator&=(const lanes& other) noexcept {
    for (std::size_t i = 0; i < word_count; ++i)
      words[i] &= other.words[i];
    return *this;
  }

  lanes& operator|=(const lanes& other) noexcept {
    for (std::size_t i = 0; i < word_count; ++i)
      words[i] |= other.words[i];
    return *this;
  }

  /// Whether some lane is set here and not in `other`.
  [[nodiscard]] bool has_more_than(const lanes& other) const noexcept {
    word more = 0;
    for (std::size_t i = 0; i < word_count; ++i)
      more |= words[i] & ~other.words[i];
    return more != 0;
  }

  [[nodiscard]] std::uint64_t count() const noexcept {
    std::uint64_t set = 0;
    for (const word w : words)
      set += static_cast<unsigned>(std::popcount(w));
    return set;
  }
};

/// Gives each word of a block its own counter.
inline constexpr lanes word_positions{{0, 1, 2, 3, 4, 5, 6, 7}};

/// A column is as many words of `lanes` as one `W` holds. Vectors are passed by reference only,
/// because their calling convention depends on the instruction set.
template <Words W>
inline constexpr std::size_t column_width = sizeof(W) / sizeof(std::uint64_t);

template <Words W>
NETREL_DETAIL_ALWAYS_INLINE inline void load(W& to, const lanes& from,
                                             std::size_t column) noexcept {
  std::memcpy(&to, from.words.data() + column, sizeof(W));
}

template <Words W>
NETREL_DETAIL_ALWAYS_INLINE inline void store(lanes& to, std::size_t column,
                                              const W& from) noexcept {
  std::memcpy(to.words.data() + column, &from, sizeof(W));
}

/// `to &= with`, in vectors of `W`.
template <Words W>
NETREL_DETAIL_ALWAYS_INLINE inline void intersect(lanes& to, const lanes& with) noexcept {
  NETREL_DETAIL_UNROLL_4
  for (std::size_t column = 0; column < lanes::word_count; column += column_width<W>) {
    W kept;
    W mask;
    load(kept, to, column);
    load(mask, with, column);
    kept &= mask;
    store(to, column, kept);
  }
}

template <Words W>
[[nodiscard]] NETREL_DETAIL_ALWAYS_INLINE inline bool any_set(const W& bits) noexcept {
  if constexpr (column_width<W> == 1) {
    return bits != 0;
  } else {
    word all = 0;
    for (std::size_t i = 0; i < column_width<W>; ++i)
      all |= bits[i];
    return all != 0;
  }
}

/// In order of width. All give the same answers.
enum class instruction_set { portable, avx2, avx512 };

/// A function object whose `run<W>()` is always inlined, and so compiled for its caller's target.
template <class K>
concept Kernel = requires(K kernel) {
  kernel.template run<word>();
};

[[nodiscard]] inline instruction_set widest_instruction_set() noexcept {
  if (cpu_supports(cpu_feature::avx512f))
    return instruction_set::avx512;
  return cpu_supports(cpu_feature::avx2) ? instruction_set::avx2 : instruction_set::portable;
}

#if NETREL_DETAIL_X86_DISPATCH

using four_words [[gnu::vector_size(32)]] = word;
using eight_words [[gnu::vector_size(64)]] = word;

template <Kernel K>
[[gnu::target("avx2")]] void run_with_avx2(const K& kernel) {
  kernel.template run<four_words>();
}

template <Kernel K>
[[gnu::target("avx512f")]] void run_with_avx512(const K& kernel) {
  kernel.template run<eight_words>();
}

template <Kernel K>
void run_with(instruction_set instructions, const K& kernel) {
  if (instructions == instruction_set::avx512)
    run_with_avx512(kernel);
  else if (instructions == instruction_set::avx2)
    run_with_avx2(kernel);
  else
    kernel.template run<word>();
}

#else

template <Kernel K>
void run_with(instruction_set /*instructions*/, const K& kernel) {
  kernel.template run<word>();
}

#endif

} // namespace netrel::detail::sampling
