// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <array>
#include <concepts>
#include <cstddef>

// Every extension of GCC and Clang that netrel uses, each with a fallback in standard C++.
// `NETREL_PORTABLE`, or any other compiler, selects the fallbacks.

// NOLINTBEGIN(cppcoreguidelines-macro-usage): attributes and #if need macros
#if defined(__GNUC__) && !defined(NETREL_PORTABLE)
#define NETREL_DETAIL_GNU 1
/// Compiles a function for its caller's instruction set. A free function still needs `inline`.
#define NETREL_DETAIL_ALWAYS_INLINE [[gnu::always_inline]]
/// Marks a function that runs too seldom to repay much optimisation, or a copy at each call.
#define NETREL_DETAIL_COLD [[gnu::cold]]
#define NETREL_DETAIL_UNROLL_4 _Pragma("GCC unroll 4")
#else
#define NETREL_DETAIL_GNU 0
#define NETREL_DETAIL_ALWAYS_INLINE
#define NETREL_DETAIL_COLD
#define NETREL_DETAIL_UNROLL_4
#endif

// Whether kernels are also compiled for later x86-64 processors, and chosen at run time. Only under
// it may `[[gnu::target]]` and wide vectors appear. MinGW cannot align the stack for those.
#if NETREL_DETAIL_GNU && defined(__x86_64__) && defined(__SSE2_MATH__) && !defined(_WIN32)
#define NETREL_DETAIL_X86_DISPATCH 1
#else
#define NETREL_DETAIL_X86_DISPATCH 0
#endif
// NOLINTEND(cppcoreguidelines-macro-usage)

namespace netrel::detail {

enum class cpu_feature { fma, avx2, avx512f };

/// False wherever no kernel is compiled for the feature.
[[nodiscard]] inline bool cpu_supports([[maybe_unused]] cpu_feature feature) noexcept {
#if NETREL_DETAIL_X86_DISPATCH
  switch (feature) {
  case cpu_feature::fma:
    return static_cast<bool>(__builtin_cpu_supports("fma"));
  case cpu_feature::avx2:
    return static_cast<bool>(__builtin_cpu_supports("avx2"));
  case cpu_feature::avx512f:
    return static_cast<bool>(__builtin_cpu_supports("avx512f"));
  }
#endif
  return false;
}

/// A hint that `address` will soon be read.
inline void prefetch([[maybe_unused]] const void* address) noexcept {
#if NETREL_DETAIL_GNU
  __builtin_prefetch(address);
#endif
}

/// Sixteen bytes of integers: one register of SSE2 or NEON, which need no flags.
template <std::integral Lane>
struct short_vector {
  static constexpr std::size_t bytes = 16;
  static constexpr std::size_t size = bytes / sizeof(Lane);

#if NETREL_DETAIL_GNU
  using storage [[gnu::vector_size(bytes)]] = Lane;
  storage lanes;

  [[nodiscard]] static short_vector every(Lane value) noexcept {
    return {storage{} + value};
  }

  friend short_vector operator&(short_vector a, short_vector b) noexcept {
    return {a.lanes & b.lanes};
  }
  friend short_vector operator|(short_vector a, short_vector b) noexcept {
    return {a.lanes | b.lanes};
  }
  friend short_vector operator+(short_vector a, short_vector b) noexcept {
    return {a.lanes + b.lanes};
  }
  friend short_vector operator~(short_vector a) noexcept {
    return {~a.lanes};
  }
  /// All ones in the lanes that are equal, and zero in the others.
  friend short_vector equal(short_vector a, short_vector b) noexcept {
    return {__builtin_convertvector(a.lanes == b.lanes, storage)};
  }
  friend short_vector least(short_vector a, short_vector b) noexcept {
    return {a.lanes < b.lanes ? a.lanes : b.lanes};
  }
#else
  std::array<Lane, size> lanes;

  [[nodiscard]] static short_vector every(Lane value) noexcept {
    short_vector all{};
    all.lanes.fill(value);
    return all;
  }

  friend short_vector operator&(short_vector a, short_vector b) noexcept {
    return a.with(b, [](Lane x, Lane y) { return x & y; });
  }
  friend short_vector operator|(short_vector a, short_vector b) noexcept {
    return a.with(b, [](Lane x, Lane y) { return x | y; });
  }
  friend short_vector operator+(short_vector a, short_vector b) noexcept {
    return a.with(b, [](Lane x, Lane y) { return x + y; });
  }
  friend short_vector operator~(short_vector a) noexcept {
    return a.with(a, [](Lane x, Lane /*same*/) { return ~x; });
  }
  friend short_vector equal(short_vector a, short_vector b) noexcept {
    return a.with(b, [](Lane x, Lane y) { return x == y ? -1 : 0; });
  }
  friend short_vector least(short_vector a, short_vector b) noexcept {
    return a.with(b, [](Lane x, Lane y) { return x < y ? x : y; });
  }

  [[nodiscard]] short_vector with(short_vector other,
                                  std::invocable<Lane, Lane> auto operation) const noexcept {
    for (std::size_t i = 0; i < size; ++i)
      other.lanes[i] = static_cast<Lane>(operation(lanes[i], other.lanes[i]));
    return other;
  }
#endif
};

} // namespace netrel::detail
