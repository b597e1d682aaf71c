// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/arithmetic_pacer.hpp>
#include <netrel/decomposition/detail/arithmetic.hpp>
#include <netrel/decomposition/detail/double_double.hpp>

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// A semiring whose values can be ranked, as truncation needs.
template <class T>
concept Weight = Semiring<T> && ConvertsToDouble<T>;

template <Weight T>
void to_masses(const std::vector<T>& weights, std::vector<double>& masses) {
  masses.resize(weights.size());
  for (std::size_t i = 0; i < weights.size(); ++i)
    masses[i] = approximate(weights[i]);
}

/// The arithmetic of a plain solve: it sums the weights as they come.
template <Weight T>
class summation final : public arithmetic {
public:
  /// The run watches the limits between batches. With `limits`, a costly `T` is watched within
  /// them.
  explicit summation(std::span<const probability<T>> chances, const budget* limits = nullptr)
      : chances_(chances), limits_(limits), stack_(1) {
    stack_.front().push_back(T(1));
  }

  /// The probability found so far to succeed, and to fail.
  [[nodiscard]] const probability<T>& decided() const noexcept { return decided_; }

  void push_piece(const piece_weights& weights) override {
    stack_.push_back(weights.weights(chances_));
  }

  void begin_join(unsigned shards, std::size_t /*pairs*/) override {
    while (shards_.size() < shards)
      shards_.push_back({{}, arithmetic_pacer<T>(limits_)});
    for (shard_weights& shard : shards_)
      shard.weights.clear();
  }

  void add(unsigned shard, id size, std::span<const transition> transitions) override {
    resize_weights(shards_[shard].weights, size);
    T* const sums = shards_[shard].weights.data();
    const T* const left = stack_.end()[-2].data();
    const T* const right = stack_.back().data();
    if constexpr (CostlyArithmetic<T>) {
      arithmetic_pacer<T>& pace = shards_[shard].pace;
      for (const transition& t : transitions) {
        if (pace.must_stop())
          throw interruption{pace.stopped().value_or(stop_reason::time_limit)};
        add_product(sums[t.target], left[t.left], right[t.right]);
      }
    } else {
      run_kernel<T>([=] {
        for (const transition& t : transitions)
          add_product(sums[t.target], left[t.left], right[t.right]);
      });
    }
  }

  void end_join(const join_outcome& outcome) override {
    stack_.pop_back();
    std::vector<T>& joined = stack_.back();
    resize_weights(shards_.front().weights, outcome.size);
    take_storage(joined, shards_.front().weights, outcome.size);
    for (std::size_t other = 0; other < outcome.merged.size(); ++other)
      for (std::size_t key = 0; key < outcome.merged[other].size(); ++key)
        joined[outcome.merged[other][key]] += shards_[other + 1].weights[key];
    if (outcome.failed != no_id)
      decided_.q += joined[outcome.failed];
    if (outcome.succeeded != no_id)
      decided_.p += joined[outcome.succeeded];
  }

  /// The weights of the table that lies `depth` under the top of the stack.
  [[nodiscard]] std::vector<T>& weights(std::size_t depth) {
    return stack_.rbegin()[static_cast<std::ptrdiff_t>(depth)];
  }

  void approximate_top(std::vector<double>& left, std::vector<double>& right) const override {
    to_masses(stack_.end()[-2], left);
    to_masses(stack_.back(), right);
  }

  [[nodiscard]] std::size_t bytes_per_weight() const override {
    std::size_t bytes = sizeof(T);
    if constexpr (requires(const T& value) { value.heap_bytes(); })
      for (const std::vector<T>& table : std::span(stack_).last(2))
        bytes += table.empty() ? 0 : table.back().heap_bytes();
    return bytes;
  }

  [[nodiscard]] std::size_t bytes_per_transition() const override { return 0; }

private:
  struct alignas(128) shard_weights {
    std::vector<T> weights;
    arithmetic_pacer<T> pace;
  };

  std::span<const probability<T>> chances_;
  const budget* limits_;
  std::vector<std::vector<T>> stack_;
  std::vector<shard_weights> shards_;
  probability<T> decided_{T(0), T(0)};
};

} // namespace netrel::detail::decomposition
