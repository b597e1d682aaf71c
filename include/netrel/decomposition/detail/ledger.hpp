#pragma once

#include <netrel/core/probability.hpp>
#include <netrel/decomposition/detail/key_index.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace netrel::detail::engine {

/// The weights of one piece's table: each is a product of some elements' p or q.
struct piece_weights {
  struct term {
    std::uint8_t counted; ///< One bit for each of `elements`: it is a factor,
    std::uint8_t down;    ///< and as q.
  };

  std::array<id, piece::max_conditions + 1> elements{};
  std::vector<term> terms{};

  template <Semiring T>
  [[nodiscard]] T weight(term of, std::span<const probability<T>> chances) const {
    T product(1);
    for (unsigned i = 0; (unsigned{of.counted} >> i) != 0; ++i)
      if (((unsigned{of.counted} >> i) & 1U) != 0) {
        const probability<T>& chance = chances[elements[i]];
        product = product * (((unsigned{of.down} >> i) & 1U) != 0 ? chance.q : chance.p);
      }
    return product;
  }
};

/// How a join ended. Its table is its shards laid end to end.
struct join_outcome {
  std::vector<id> shard_sizes{};
  id failed = no_id;    ///< The key, if any, whose weight now counts towards the unreliability,
  id succeeded = no_id; ///< and likewise the reliability.
};

/// The arithmetic side of a run: it keeps a stack of weights in step with the engine's stack of
/// tables, starting from the one weight 1. It can sum them, or record how to.
class ledger {
public:
  ledger() = default;
  ledger(const ledger&) = delete;
  ledger(ledger&&) = delete;
  ledger& operator=(const ledger&) = delete;
  ledger& operator=(ledger&&) = delete;
  virtual ~ledger() = default;

  virtual void push_piece(const piece_weights& weights) = 0;
  virtual void begin_join(unsigned shards) = 0;
  /// Targets count from the start of `shard`, which now has `size` keys. Different shards are
  /// added to from different threads at once.
  virtual void add(unsigned shard, id size, std::span<const transition> transitions) = 0;
  /// Replaces the top two tables with their join.
  virtual void end_join(const join_outcome& outcome) = 0;

  /// The weights of the top two tables, for truncation.
  virtual void approximate_top(std::vector<double>& left, std::vector<double>& right) const = 0;
  [[nodiscard]] virtual std::size_t bytes_per_weight() const = 0;
  /// Memory that stays in use for each transition made.
  [[nodiscard]] virtual std::size_t bytes_per_transition() const = 0;
};

} // namespace netrel::detail::engine
