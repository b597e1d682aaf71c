// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/portable.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/core/probability.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

// Counter-based random numbers: what a sample sees depends on the seed and on its number alone,
// never on the thread, the machine or the instruction set that draws it.
namespace netrel::detail {

/// One 64-bit word, or a vector of them.
template <class W>
concept Words = requires(W a, const W b, word scalar) {
  a += b;
  a += scalar;
  a = (b << 1U) ^ (b >> 1U);
};

/// Threefry-4x64 with 13 rounds (Salmon, Moraes, Dror and Shaw, "Parallel Random Numbers: As Easy
/// as 1, 2, 3", 2011). It only adds, rotates and xors, so one text serves words and vectors.
class threefry {
public:
  /// One seed gives independent numbers for each `purpose`.
  explicit constexpr threefry(word seed, word purpose = 0) noexcept
      : key_{seed, purpose, 0, 0, seed ^ purpose ^ 0x1BD11BDAA9FC1A22} {}

  /// Turns a counter into four random words.
  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void scramble(std::array<W, 4>& x) const noexcept {
    add_key<0>(x);
    two_rounds<14, 16, 52, 57>(x);
    two_rounds<23, 40, 5, 37>(x);
    add_key<1>(x);
    two_rounds<25, 33, 46, 12>(x);
    two_rounds<58, 22, 32, 32>(x);
    add_key<2>(x);
    two_rounds<14, 16, 52, 57>(x);
    two_rounds<23, 40, 5, 37>(x);
    add_key<3>(x);
    mix<25>(x[0], x[1]);
    mix<33>(x[2], x[3]);
  }

private:
  template <unsigned Turn, Words W>
  NETREL_DETAIL_ALWAYS_INLINE static void mix(W& a, W& b) noexcept {
    a += b;
    b = ((b << Turn) | (b >> (64U - Turn))) ^ a;
  }

  template <unsigned A, unsigned B, unsigned C, unsigned D, Words W>
  NETREL_DETAIL_ALWAYS_INLINE static void two_rounds(std::array<W, 4>& x) noexcept {
    auto& [x0, x1, x2, x3] = x;
    mix<A>(x0, x1);
    mix<B>(x2, x3);
    mix<C>(x0, x3);
    mix<D>(x2, x1);
  }

  template <std::size_t Step, Words W>
  NETREL_DETAIL_ALWAYS_INLINE void add_key(std::array<W, 4>& x) const noexcept {
    x[0] += key_[Step];
    x[1] += key_[(Step + 1) % 5];
    x[2] += key_[(Step + 2) % 5];
    x[3] += key_[(Step + 3) % 5] + Step;
  }

  std::array<word, 5> key_;
};

/// The random words of one sample. Make one for each sample: it costs nothing to start.
class random_stream {
public:
  random_stream(word seed, word sample, word purpose = 0) noexcept
      : generator_(seed, purpose), sample_(sample) {}

  [[nodiscard]] word operator()() noexcept {
    if (drawn_ % 4 == 0) {
      buffer_ = {sample_, drawn_, 0, 0};
      generator_.scramble(buffer_);
    }
    return buffer_[drawn_++ % 4];
  }

  /// Uniform on the multiples of 2^-53 in [0, 1). To decide a rare event, use a `coin`.
  [[nodiscard]] double unit() noexcept { return static_cast<double>((*this)() >> 11U) * 0x1p-53; }

private:
  threefry generator_;
  word sample_;
  word drawn_ = 0;
  std::array<word, 4> buffer_{};
};

/// Decides whether an element works. The rarer outcome has exactly the chance that its `double`
/// states, however small: random digits are compared with the chance's until they differ.
class coin {
public:
  template <Scalar T>
  explicit coin(const probability<T>& chance)
      : failure_is_rarer_(chance.q <= chance.p),
        rarer_(approximate(failure_is_rarer_ ? chance.q : chance.p)), head_(leading(rarer_)) {}

  /// `next()` gives random words, as a `random_stream` does. A certain element takes none.
  template <std::invocable Source>
  [[nodiscard]] bool works(Source& next) const {
    if (is_certain())
      return failure_is_rarer_;
    word digits = head_;
    word drawn = next();
    for (double rest = rarer_; drawn == digits; drawn = next()) {
      rest = rest * 0x1p64 - static_cast<double>(digits);
      digits = leading(rest);
    }
    return (drawn < digits) != failure_is_rarer_;
  }

  [[nodiscard]] bool is_certain() const noexcept { return rarer_ == 0; }
  [[nodiscard]] bool failure_is_rarer() const noexcept { return failure_is_rarer_; }
  [[nodiscard]] double rarer_chance() const noexcept { return rarer_; }

private:
  /// The first 64 binary digits of a number in [0, 1).
  static word leading(double fraction) noexcept { return static_cast<word>(fraction * 0x1p64); }

  bool failure_is_rarer_;
  double rarer_;
  word head_;
};

} // namespace netrel::detail
