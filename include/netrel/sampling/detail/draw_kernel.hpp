// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/portable.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/sampling/detail/drawable_network.hpp>
#include <netrel/sampling/detail/lanes.hpp>

#include <array>
#include <cstddef>
#include <span>

namespace netrel::detail::sampling {

/// One random bit for each lane of a block, again and again. Each of the block's words has its own
/// SFC64 (Doty-Humphrey's, from PractRand), which takes a third of Threefry's operations. Threefry
/// gives their states, so a block still depends on its number alone.
template <Words W>
class lane_generator {
public:
  static constexpr std::size_t columns = lanes::word_count / column_width<W>;

  NETREL_DETAIL_ALWAYS_INLINE lane_generator(const threefry& seeds, word block,
                                             word part) noexcept {
    for (std::size_t k = 0; k < columns; ++k) {
      std::array<W, 4>& x = states_[k];
      load(x[0], word_positions, k * column_width<W>);
      x[1] += block;
      x[2] += part;
      seeds.scramble(x);
    }
  }

  NETREL_DETAIL_ALWAYS_INLINE void next(std::size_t column, W& bits) noexcept {
    auto& [a, b, c, counter] = states_[column];
    bits = a + b + counter;
    counter += 1;
    a = b ^ (b >> 11U);
    b = c + (c << 3U);
    c = ((c << 24U) | (c >> 40U)) + bits;
  }

private:
  std::array<std::array<W, 4>, columns> states_{};
};

/// Draws every element in 512 independent states. Each lane stops at the first of its random bits
/// that is set, which is the k-th with chance 2^-k, and takes the k-th binary digit of the rarer
/// outcome's chance. So no digit is rounded away.
struct draw_kernel {
  const drawable_network& net;
  threefry generator;
  word block;
  word part;
  std::span<lanes> up;
  bool applies_dependences = true; ///< Else each element is drawn by itself.

  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void run() const {
    lane_generator<W> random(generator, block, part);
    const std::span<const coin> coins = net.coins();
    for (std::size_t element = 0; element < coins.size(); ++element)
      draw(random, coins[element], up[element]);
    if (applies_dependences)
      for (const auto [element, cause] : net.dependences())
        intersect<W>(up[element], up[cause]);
  }

private:
  /// All lanes go on until the last has stopped, so every instruction set takes the same bits.
  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE static void draw(lane_generator<W>& random, const coin& chance,
                                               lanes& works) {
    constexpr std::size_t columns = lane_generator<W>::columns;
    constexpr unsigned digits_a_round = 12; // enough seven times in eight
    std::array<W, columns> stopped{};
    std::array<W, columns> rare{};
    W open = ~W{};
    for (double rest = chance.rarer_chance(); rest > 0 && any_set(open);) {
      rest *= 1U << digits_a_round;
      const auto digits = static_cast<word>(rest);
      rest -= static_cast<double>(digits);
      for (unsigned place = digits_a_round; place-- > 0;) {
        const word digit = word{0} - ((digits >> place) & 1U);
        NETREL_DETAIL_UNROLL_4
        for (std::size_t k = 0; k < columns; ++k) {
          W bits;
          random.next(k, bits);
          rare[k] |= ~stopped[k] & bits & digit;
          stopped[k] |= bits;
        }
      }
      open = W{};
      NETREL_DETAIL_UNROLL_4
      for (std::size_t k = 0; k < columns; ++k)
        open |= ~stopped[k];
    }
    NETREL_DETAIL_UNROLL_4
    for (std::size_t k = 0; k < columns; ++k) {
      rare[k] ^= word{0} - word{chance.failure_is_rarer()};
      store(works, k * column_width<W>, rare[k]);
    }
  }
};

} // namespace netrel::detail::sampling
