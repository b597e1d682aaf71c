// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/portable.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/sampling/detail/drawable_network.hpp>
#include <netrel/sampling/detail/lanes.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::sampling {

/// Draws an element in 512 states with one random word, where independent states need a hundred.
///
/// Pattern k is a ring of bytes, in which each of the eight bits is set in exactly k of every 256
/// bytes on average. An element takes one of the two patterns on either side of its chance, and
/// copies 64 bytes from a random place in it. So each state has its true distribution, to within
/// 2^-60 an element. The states of a block depend on each other a little, so errors must be taken
/// from whole blocks.
class pattern_table {
public:
  explicit pattern_table(std::span<const coin> coins) : choices_(coins.size()) {
    std::array<bool, pattern_count> is_used{};
    for (const coin& chance : coins)
      is_used[lower_pattern(chance)] = is_used[lower_pattern(chance) + 1] = true;
    const std::array<id, pattern_count> starts = lay_out(is_used);
    for (std::size_t i = 0; i < coins.size(); ++i) {
      const std::size_t lower = lower_pattern(coins[i]);
      const double excess = coins[i].rarer_chance() * steps - static_cast<double>(lower);
      choices_[i] = {static_cast<word>(excess * 0x1p52), starts[lower],
                     coins[i].failure_is_rarer()};
    }
  }

  [[nodiscard]] std::size_t bytes() const noexcept {
    return patterns_.size() + sizeof(choice) * choices_.size();
  }

  /// Sets `up` to the lanes in which `element` works.
  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void draw(std::size_t element, word random,
                                        lanes& up) const noexcept {
    const choice chosen = choices_[element];
    const std::size_t pattern = chosen.start + (random / ring < chosen.excess ? stride : 0);
    const std::uint8_t* const window = patterns_.data() + pattern + random % ring;
    const word inverse = word{0} - word{chosen.marks_failure};
    NETREL_DETAIL_UNROLL_4
    for (std::size_t column = 0; column < lanes::word_count; column += column_width<W>) {
      W bits;
      std::memcpy(&bits, window + column * sizeof(word), sizeof(W));
      bits ^= inverse;
      store(up, column, bits);
    }
  }

private:
  static constexpr std::size_t steps = 256;
  static constexpr std::size_t pattern_count = steps / 2 + 2; // patterns mark the rarer outcome
  static constexpr std::size_t ring = 4096; // takes 12 bits of a random word, and leaves 52
  static constexpr std::size_t stride = ring + sizeof(lanes);

  struct choice {
    word excess; ///< The chance of the upper pattern, which follows the lower, times 2^52.
    id start;    ///< Of the lower pattern.
    bool marks_failure;
  };

  static std::size_t lower_pattern(const coin& chance) noexcept {
    return static_cast<std::size_t>(chance.rarer_chance() * steps);
  }

  /// Each pattern is the one before with more bits set. Any would be fair, so they need no seed.
  std::array<id, pattern_count> lay_out(const std::array<bool, pattern_count>& is_used) {
    random_stream random(0, 0, pattern_bits);
    std::array<std::uint8_t, stride> pattern{};
    std::array<id, pattern_count> starts{};
    for (std::size_t k = 0; std::find(is_used.begin() + k, is_used.end(), true) != is_used.end();
         ++k) {
      if (is_used[k]) {
        std::copy_n(pattern.begin(), sizeof(lanes), pattern.begin() + ring);
        starts[k] = count(patterns_);
        patterns_.insert(patterns_.end(), pattern.begin(), pattern.end());
      }
      for (unsigned bit = 1; bit < 256; bit *= 2)
        for (std::size_t added = 0; added < ring / steps;) {
          std::uint8_t& byte = pattern[random() % ring];
          added += (byte & bit) == 0 ? 1 : 0;
          byte = static_cast<std::uint8_t>(byte | bit);
        }
    }
    return starts;
  }

  std::vector<choice> choices_;
  std::vector<std::uint8_t> patterns_;
};

} // namespace netrel::detail::sampling
