// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/portable.hpp>
#include <netrel/core/detail/work_meter.hpp>
#include <netrel/sampling/detail/lanes.hpp>
#include <netrel/sampling/detail/stopping.hpp>
#include <netrel/sampling/detail/sweep_order.hpp>

#include <array>
#include <cstddef>
#include <span>
#include <utility>

namespace netrel::detail::sampling {

/// Spreads reachability in 512 states at once. Each node takes it from its neighbours, in sweeps
/// that run out and back again, until every lane has found its targets or has stopped changing.
/// All instruction sets take the same number of sweeps, so `pace` counts the same work.
struct spread_kernel {
  const sweep_order& incoming;
  const query& ask;
  std::span<const lanes> up;
  std::span<lanes> reached;
  std::span<lanes> spare; ///< With a hop limit, sweeps alternate between `reached` and this.
  work_meter& pace;       ///< Counts the nodes and arcs that are visited.
  lanes& found;

  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void run() const {
    const bool by_hops = ask.max_hops.has_value();
    const std::size_t steps = incoming.visits().size() + incoming.arcs().size() / (by_hops ? 1 : 2);
    lanes* before = reached.data();
    lanes* after = by_hops ? spare.data() : before;
    lanes changed;
    for (std::size_t sweeps = 0;; ++sweeps) {
      find_targets(before);
      // A lane has settled only once it has been swept both ways.
      if (sweeps < (by_hops ? 1U : 2U))
        changed.words.fill(~word{0});
      if (!changed.has_more_than(found) || sweeps == ask.max_hops)
        return;
      sweep<W>(by_hops || sweeps % 2 == 0, by_hops || sweeps % 2 == 1, before, after, changed);
      std::swap(before, after);
      pace.require(sampling_task, steps);
    }
  }

private:
  /// So many vectors go through the network together. More would not fit in the registers.
  template <Words W>
  static constexpr std::size_t abreast =
      column_width<W> == 1 ? 4 : lanes::word_count / column_width<W>;

  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void sweep(bool from_earlier, bool from_later, const lanes* before,
                                         lanes* after, lanes& changed) const {
    constexpr std::size_t width = column_width<W>;
    // Copies, which no store can alias.
    const std::span<const sweep_order::visit> visits = incoming.visits();
    const adjacency::arc* const arcs = incoming.arcs().data();
    const lanes* const links = up.data();
    for (std::size_t column = 0; column < lanes::word_count; column += abreast<W> * width) {
      std::array<W, abreast<W>> news{};
      for (std::size_t i = 0; i < visits.size(); ++i) {
        const auto [node, first, middle, last] = visits[from_earlier ? i : visits.size() - 1 - i];
        std::array<W, abreast<W>> gained{};
        for (id a = from_earlier ? first : middle; a < (from_later ? last : middle); ++a) {
          NETREL_DETAIL_UNROLL_4
          for (std::size_t k = 0; k < abreast<W>; ++k) {
            W neighbour;
            W link_up;
            load(neighbour, before[arcs[a].node], column + k * width);
            load(link_up, links[arcs[a].link], column + k * width);
            gained[k] |= neighbour & link_up;
          }
        }
        NETREL_DETAIL_UNROLL_4
        for (std::size_t k = 0; k < abreast<W>; ++k) {
          W known;
          load(known, before[node], column + k * width);
          news[k] |= gained[k] & ~known;
          known |= gained[k];
          store(after[node], column + k * width, known);
        }
      }
      NETREL_DETAIL_UNROLL_4
      for (std::size_t k = 0; k < abreast<W>; ++k)
        store(changed, column + k * width, news[k]);
    }
  }

  NETREL_DETAIL_ALWAYS_INLINE void find_targets(const lanes* nodes) const {
    const bool needs_all = ask.kind != goal::reach_any;
    lanes so_far;
    so_far.words.fill(needs_all ? ~word{0} : 0);
    for (const id target : ask.targets)
      needs_all ? so_far &= nodes[target] : so_far |= nodes[target];
    found = so_far;
  }
};

} // namespace netrel::detail::sampling
