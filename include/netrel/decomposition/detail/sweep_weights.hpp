// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/double_double.hpp>
#include <netrel/decomposition/detail/sweep_run.hpp>

#include <cstddef>
#include <span>
#include <vector>

namespace netrel::detail::decomposition {

/// The weights of a sweep in place. Requires a `T` that is of a fixed size and quick.
template <Semiring T>
class sweep_weights final : public sweep_arithmetic {
public:
  explicit sweep_weights(std::span<const probability<T>> chances) : chances_(chances) {}

  /// The probability found so far to succeed, and to fail.
  [[nodiscard]] probability<T> decided() const {
    probability<T> total{T(0), T(0)};
    for (const shard_weights& shard : shards_) {
      total.p += shard.decided.p;
      total.q += shard.decided.q;
    }
    return total;
  }

  void begin(id shards) override {
    shards_ = std::vector<shard_weights>(shards);
    resize_weights(shards_.back().weights, 1);
    shards_.back().weights.front() = T(1);
  }

  void begin_step(const sweep_step& step) override {
    changes_ = step.element == no_id ? probability<T>{} : chances_[step.element];
    if (step.element != no_id && step.does == sweep_step::action::isolate)
      changes_ = {changes_.q, changes_.p};
  }

  std::size_t grow(id shard, id size) override {
    std::vector<T>& weights = shards_[shard].weights;
    const std::size_t room = weights.capacity();
    if (size > room)
      weights.reserve(size + size / 4);
    resize_weights(weights, size);
    return (weights.capacity() - room) * sizeof(T);
  }

  void move(id from, std::span<const id> sources, id to, const id* targets) override {
    run_kernel<T>([sources, targets, changes = changes_, old = shards_[from].weights.data(),
                   sums = shards_[to].weights.data()] {
      for (std::size_t i = 0; i < sources.size(); ++i) {
        const T weight = old[sources[i]];
        old[sources[i]] = weight * changes.q;
        add_product(sums[targets[i]], weight, changes.p);
      }
    });
  }

  void decide(id shard, std::span<const id> sources, bool succeed) override {
    shard_weights& own = shards_[shard];
    run_kernel<T>([sources, changes = changes_, old = own.weights.data(),
                   total = succeed ? &own.decided.p : &own.decided.q] {
      T sum(0);
      for (const id source : sources) {
        sum += old[source];
        old[source] = old[source] * changes.q;
      }
      add_product(*total, sum, changes.p);
    });
  }

  void keep(id shard, std::span<const id> kept) override {
    std::vector<T>& weights = shards_[shard].weights;
    for (std::size_t i = 0; i < kept.size(); ++i)
      weights[i] = weights[kept[i]];
    resize_weights(weights, kept.size());
  }

private:
  struct alignas(64) shard_weights {
    std::vector<T> weights{};
    probability<T> decided{T(0), T(0)};
  };

  std::span<const probability<T>> chances_;
  probability<T> changes_; ///< That the step makes its change, and that it does not.
  std::vector<shard_weights> shards_;
};

} // namespace netrel::detail::decomposition
