// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/drawable_network.hpp>
#include <netrel/sampling/detail/held_cuts.hpp>
#include <netrel/sampling/detail/pattern_table.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace netrel::detail::sampling {

/// Draws every element of a block from a `pattern_table`, so that the `held` cuts hold. The
/// table and `up` list the elements, and then the last resorts of those cuts.
struct pattern_kernel {
  const drawable_network& net;
  const pattern_table& patterns;
  const held_cuts& held;
  threefry generator;
  word block;
  std::span<lanes> up;

  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void run() const {
    constexpr std::size_t batch = 4 * lanes::word_count;
    const std::size_t elements = net.coins().size() + held.members.size();
    for (std::size_t first = 0; first < elements; first += batch) {
      std::array<lanes, 4> random;
      for (std::size_t column = 0; column < lanes::word_count; column += column_width<W>) {
        std::array<W, 4> x{};
        load(x[0], word_positions, column);
        x[1] += first;
        x[2] += block;
        generator.scramble(x);
        NETREL_DETAIL_UNROLL_4
        for (std::size_t i = 0; i < 4; ++i)
          store(random[i], column, x[i]);
      }
      for (std::size_t i = 0; i < std::min(batch, elements - first); ++i)
        patterns.draw<W>(first + i, random[i / lanes::word_count].words[i % lanes::word_count],
                         up[first + i]);
    }
    for (std::size_t column = 0; column < lanes::word_count; column += column_width<W>)
      hold_cuts<W>(column);
    for (const auto [element, cause] : net.dependences())
      intersect<W>(up[element], up[cause]);
  }

private:
  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void hold_cuts(std::size_t column) const {
    const lanes* last_resort = up.data() + net.coins().size();
    W holds{};
    for (const auto [element, begins_cut] : held.members) {
      if (begins_cut)
        holds = W{};
      W works;
      W in_need;
      load(works, up[element], column);
      load(in_need, *last_resort++, column);
      works = (works & holds) | (in_need & ~holds);
      holds |= works;
      store(up[element], column, works);
    }
  }
};

} // namespace netrel::detail::sampling
