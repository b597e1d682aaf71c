// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/portable.hpp>
#include <netrel/core/detail/work_meter.hpp>
#include <netrel/sampling/detail/drawable_network.hpp>
#include <netrel/sampling/detail/lanes.hpp>
#include <netrel/sampling/detail/stopping.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

// 512 states of a network at once: how they are drawn, and how they are searched.
namespace netrel::detail::sampling {

/// Draws every element. Each lane stops at the first of its random bits that is set, which is the
/// k-th with chance 2^-k, and takes the k-th binary digit of the rarer outcome's chance. So no
/// digit is rounded away, and words drawn after a lane has stopped do not change it.
struct draw_kernel {
  const drawable_network& net;
  threefry generator;
  word block;
  word part;
  std::span<lanes> up;

  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void run() const {
    static constexpr lanes positions{{0, 1, 2, 3, 4, 5, 6, 7}};
    const threefry keyed = generator; // a copy, which no store can alias
    const std::span<const coin> coins = net.coins();
    for (std::size_t element = 0; element < coins.size(); ++element) {
      if (coins[element].is_certain()) {
        up[element].words.fill(coins[element].failure_is_rarer() ? ~word{0} : 0);
        continue;
      }
      for (std::size_t column = 0; column < lanes::word_count; column += column_width<W>) {
        W bits;
        load(bits, positions, column);
        bits += block * lanes::word_count;
        draw(keyed, element, coins[element], bits);
        store(up[element], column, bits);
      }
    }
    for (const auto [element, cause] : net.dependences())
      up[element] &= up[cause];
  }

private:
  /// `bits` comes in as the numbers of its words, and goes out as the lanes that work.
  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void draw(const threefry& keyed, word element, const coin& chance,
                                        W& bits) const {
    // So many rounds are nearly always needed, and overlap if there is no test between them.
    constexpr word sure_rounds = column_width<W> == 1 ? 2 : 3;
    static constexpr std::array<word, 2> filled{0, ~word{0}};
    W open = ~W{};
    W rare{};
    double digits = chance.rarer_chance();
    for (word round = 0; digits > 0 && (round < sure_rounds || any_set(open)); ++round) {
      digits *= 16;
      const auto four = static_cast<unsigned>(digits);
      digits -= four;
      std::array<W, 4> x{};
      x[0] = bits;
      x[1] += element;
      x[2] += round;
      x[3] += part;
      keyed.scramble(x);
      NETREL_DETAIL_UNROLL_4
      for (unsigned i = 0; i < 4; ++i) {
        rare |= open & x[i] & filled[(four >> (3 - i)) & 1U];
        open &= ~x[i];
      }
    }
    bits = rare ^ filled[chance.failure_is_rarer() ? 1 : 0];
  }
};

/// Spreads reachability. Each node takes it from its neighbours, in sweeps that run out along a
/// spanning forest and back again, until nothing changes or every lane has found its targets.
struct spread_kernel {
  const adjacency& incoming;
  std::span<const id> order;
  const query& ask;
  std::span<const lanes> up;
  std::span<lanes> reached;
  std::span<lanes> spare; ///< With a hop limit, sweeps alternate between `reached` and this.
  work_meter& pace;
  lanes& found;

  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void run() const {
    for (std::size_t column = 0; column < lanes::word_count; column += column_width<W>) {
      std::span<lanes> before = reached;
      std::span<lanes> after = ask.max_hops ? spare : reached;
      W missing;
      W changed = ~W{};
      for (std::size_t sweeps = 0;; ++sweeps) {
        find_missing(before, column, missing);
        changed &= missing;
        if (!any_set(changed) || sweeps == ask.max_hops)
          break;
        changed = W{};
        const std::size_t last = order.size() - 1;
        for (std::size_t i = 0; i <= last; ++i)
          update(order[sweeps % 2 == 0 ? i : last - i], before, after, column, changed);
        std::swap(before, after);
        pace.require(sampling_task, up.size());
      }
      missing = ~missing;
      store(found, column, missing);
    }
  }

private:
  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void update(id node, std::span<const lanes> before,
                                          std::span<lanes> after, std::size_t column,
                                          W& changed) const {
    W old;
    load(old, before[node], column);
    W now = old;
    for (const adjacency::arc in : incoming[node]) {
      W neighbour;
      W link_up;
      load(neighbour, before[in.node], column);
      load(link_up, up[in.link], column);
      now |= neighbour & link_up;
    }
    changed |= now ^ old;
    store(after[node], column, now);
  }

  template <Words W>
  NETREL_DETAIL_ALWAYS_INLINE void find_missing(std::span<const lanes> nodes, std::size_t column,
                                                W& missing) const {
    W some{};
    W all = ~W{};
    for (const id target : ask.targets) {
      W one;
      load(one, nodes[target], column);
      some |= one;
      all &= one;
    }
    missing = ask.kind == goal::reach_any ? ~some : ~all;
  }
};

/// One thread's room for a block of states, which serves any network that is no larger.
class sliced_state {
public:
  sliced_state(const budget& limits, instruction_set instructions)
      : pace_(limits), instructions_(instructions) {}

  [[nodiscard]] static std::size_t bytes(const drawable_network& net) noexcept {
    return sizeof(lanes) * (net.coins().size() + 2 * std::size_t{net.node_count()});
  }

  /// Draws the samples from 512 `block` on. Networks with different `part`s are independent.
  void draw(const drawable_network& net, const threefry& generator, word block, word part = 0) {
    net_ = &net;
    up_.resize(std::max(up_.size(), net.coins().size()));
    run_with(instructions_, draw_kernel{net, generator, block, part, up_});
  }

  /// The lanes in which a search from `sources` finds the targets of `ask`.
  lanes search(const query& ask, std::span<const id> sources, walk way) {
    reached_.assign(net_->node_count(), lanes{});
    for (const id source : sources)
      reached_[source] = up_[net_->node_element(source)];
    if (ask.max_hops)
      spare_.resize(reached_.size());
    lanes found;
    const adjacency& incoming = net_->arcs(way == walk::forward ? walk::backward : walk::forward);
    run_with(instructions_, spread_kernel{incoming, net_->forest().order(), ask,
                                          std::span(up_).first(net_->coins().size()), reached_,
                                          spare_, pace_, found});
    return found;
  }

  /// By node, after a search without a hop limit. It is complete for the targets of a question
  /// that needs them all.
  [[nodiscard]] const std::vector<lanes>& reached() const noexcept { return reached_; }

  /// Clears the lanes of `working` in which `ask` does not hold.
  void require(const query& ask, lanes& working) {
    every_search(ask, net_->is_directed(), [&](std::span<const id> sources, walk way) {
      working &= search(ask, sources, way);
      return working.words != lanes{}.words;
    });
  }

private:
  const drawable_network* net_ = nullptr;
  work_meter pace_;
  instruction_set instructions_;
  std::vector<lanes> up_;
  std::vector<lanes> reached_;
  std::vector<lanes> spare_;
};

} // namespace netrel::detail::sampling
