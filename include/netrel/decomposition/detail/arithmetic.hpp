// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/key_index.hpp>
#include <netrel/core/probability.hpp>
#include <netrel/core/result.hpp>
#include <netrel/decomposition/detail/dropped_pairs.hpp>
#include <netrel/decomposition/detail/instance.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <vector>

namespace netrel::detail::decomposition {

/// One term of a join: the weight of `target` gains that of `left` times that of `right`.
struct transition {
  id left;
  id right;
  id target;
};

/// Transitions are made and stored this many at a time.
inline constexpr std::size_t batch_size = key_index::batch_size;

/// Ends a run from deep inside it. It never leaves the engine.
struct interruption {
  stop_reason reason;
};

/// Moves the first `used` values of a working buffer into `table`. The two trade storage, which
/// spares the next join its page faults, unless a small table would then sit on a large buffer.
template <std::movable Value>
void take_storage(std::vector<Value>& table, std::vector<Value>& buffer, std::size_t used) {
  constexpr std::size_t spare_room = 1024;
  if (buffer.capacity() <= 8 * used + spare_room) {
    table.swap(buffer);
    return;
  }
  const auto first = std::make_move_iterator(buffer.begin());
  table = std::vector<Value>(first, first + static_cast<std::ptrdiff_t>(used));
}

/// The weights of one piece's table: each is a product of some elements' p or q.
struct piece_weights {
  struct term {
    std::uint8_t counted; ///< One bit for each of `elements`: it is a factor,
    std::uint8_t down;    ///< and as q.
  };

  std::array<id, piece::max_conditions + 1> elements{};
  unsigned own_position = 0; ///< Of the piece's own element, after its conditions.
  std::vector<term> terms{};

  template <Semiring T>
  [[nodiscard]] std::vector<T> weights(std::span<const probability<T>> chances) const {
    std::vector<T> table;
    table.reserve(terms.size());
    for (const term each : terms)
      table.push_back(product(each, chances));
    return table;
  }

  /// The chain rule, from derivatives by the weights to derivatives by the elements.
  template <Semiring T>
  void add_adjoints(std::span<const T> by_weight, std::span<const probability<T>> chances,
                    std::span<probability<T>> by_element) const {
    for (std::size_t t = 0; t < terms.size(); ++t)
      for (unsigned i = 0; (unsigned{terms[t].counted} >> i) != 0; ++i) {
        if (!has(terms[t].counted, i))
          continue;
        const term others{static_cast<std::uint8_t>(terms[t].counted ^ (1U << i)), terms[t].down};
        probability<T>& adjoint = by_element[elements[i]];
        (has(terms[t].down, i) ? adjoint.q : adjoint.p) += by_weight[t] * product(others, chances);
      }
  }

  [[nodiscard]] static bool has(unsigned bits, unsigned i) noexcept {
    return ((bits >> i) & 1U) != 0;
  }

private:
  template <Semiring T>
  [[nodiscard]] T product(term of, std::span<const probability<T>> chances) const {
    T made(1);
    for (unsigned i = 0; (unsigned{of.counted} >> i) != 0; ++i)
      if (has(of.counted, i))
        made = made * (has(of.down, i) ? chances[elements[i]].q : chances[elements[i]].p);
    return made;
  }
};

/// How a join ended. The keys of the first shard keep their numbers.
struct join_outcome {
  id size = 0;
  std::vector<std::vector<id>> merged{}; ///< For each further shard, the new numbers of its keys.
  id failed = no_id;    ///< The key, if any, whose weight now counts towards the unreliability,
  id succeeded = no_id; ///< and likewise the reliability.
};

/// The arithmetic side of a run: it keeps a stack of weights in step with the engine's stack of
/// tables, starting from the one weight 1. It can sum them, or record how to.
class arithmetic {
public:
  arithmetic() = default;
  arithmetic(const arithmetic&) = delete;
  arithmetic(arithmetic&&) = delete;
  arithmetic& operator=(const arithmetic&) = delete;
  arithmetic& operator=(arithmetic&&) = delete;
  virtual ~arithmetic() = default;

  virtual void push_piece(const piece_weights& weights) = 0;
  virtual void begin_join(unsigned shards, std::size_t pairs) = 0;
  /// Targets count from the start of `shard`, which now has `size` keys. Different shards are
  /// added to from different threads at once.
  virtual void add(unsigned shard, id size, std::span<const transition> transitions) = 0;
  /// Replaces the top two tables with their join.
  virtual void end_join(const join_outcome& outcome) = 0;

  /// Where to describe the pairs that the next join drops; null if that is of no interest.
  [[nodiscard]] virtual dropped_pairs* drops() { return nullptr; }
  /// The weights of the top two tables, for truncation.
  virtual void approximate_top(std::vector<double>& left, std::vector<double>& right) const = 0;
  [[nodiscard]] virtual std::size_t bytes_per_weight() const = 0;
  /// Memory that stays in use for each transition made.
  [[nodiscard]] virtual std::size_t bytes_per_transition() const = 0;
};

} // namespace netrel::detail::decomposition
