// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/double_double.hpp>
#include <netrel/decomposition/detail/recording.hpp>
#include <netrel/decomposition/detail/summation.hpp>

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

namespace netrel::detail::decomposition {

inline constexpr const char* evaluation_task = "evaluating the compiled model";

/// Watches the limits of a pass over a recording: at each join, and for a costly `W` at each term.
template <Semiring W>
class replay_pacer {
public:
  explicit replay_pacer(const budget* limits) : pace_(limits) {}

  void count(const recorded_join& join) { pace_.require(evaluation_task, join.terms.size() + 1); }
  /// Counts a table that is kept. The recording has allowed for weights of a fixed size.
  void keep([[maybe_unused]] const std::vector<W>& table) {
    if constexpr (requires(const W& weight) { weight.heap_bytes(); }) {
      for (const W& weight : table)
        kept_bytes_ += sizeof(W) + weight.heap_bytes();
      if (pace_.limits() != nullptr)
        pace_.limits()->require(evaluation_task, kept_bytes_);
    }
  }
  /// Where a join does more than its own terms. Costly ones are counted one by one.
  void count_row([[maybe_unused]] std::size_t terms) {
    if constexpr (!CostlyArithmetic<W>)
      pace_.require(evaluation_task, terms);
  }
  void count_term() {
    if constexpr (CostlyArithmetic<W>)
      pace_.require(evaluation_task);
  }

private:
  arithmetic_pacer<W> pace_;
  std::size_t kept_bytes_ = 0;
};

/// Adds the products of one join to `sums`.
template <Semiring W>
void multiply(const recorded_join& join, const std::vector<W>& left, const std::vector<W>& right,
              std::vector<W>& sums, replay_pacer<W>& pace) {
  pace.count(join);
  run_kernel<W>([&join, &right, &pace, from = left.data(), to = sums.data()] {
    join.for_each_run([&](id key, std::span<const recorded_join::term> run) {
      // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): a copy stays in registers
      const W factor = right[key];
      for (const recorded_join::term term : run) {
        pace.count_term();
        add_product(to[term.target], from[term.left], factor);
      }
    });
  });
}

/// Runs a recording forwards for its value, and backwards for its derivatives.
template <Semiring W>
class replay {
public:
  using table = std::vector<W>;

  /// With `keep`, the operands of every join stay for `backward`. With `limits`, this and every
  /// later pass throw `limit_error` if they run out.
  replay(const recording& steps, std::span<const probability<W>> chances, bool keep,
         const budget* limits = nullptr)
      : steps_(&steps), chances_(chances), limits_(limits) {
    replay_pacer<W> pace(limits);
    std::vector<table> stack{{W(1)}};
    table spare;
    for (const auto& step : steps) {
      if (const auto* weights = std::get_if<piece_weights>(&step)) {
        run_kernel<W>([&] { stack.push_back(weights->weights(chances)); });
        continue;
      }
      const auto& join = std::get<recorded_join>(step);
      if constexpr (Weight<W>)
        if (join.dropped)
          add_dropped(*join.dropped, stack.end()[-2], stack.back());
      spare.assign(join.size, W(0));
      multiply(join, stack.end()[-2], stack.back(), spare, pace);
      if (join.failed != no_id)
        value_.q += spare[join.failed];
      if (join.succeeded != no_id)
        value_.p += spare[join.succeeded];
      if (keep) {
        operands_.push_back({std::move(stack.end()[-2]), std::move(stack.back())});
        for (const table& operand : operands_.back())
          pace.keep(operand);
      }
      stack.pop_back();
      take_storage(stack.back(), spare, join.size);
    }
    last_weights_ = std::move(stack.back());
  }

  [[nodiscard]] const budget* limits() const noexcept { return limits_; }
  [[nodiscard]] const probability<W>& value() const noexcept { return value_; }
  /// At least the probability of the pairs that a truncated recording leaves out.
  [[nodiscard]] double dropped() const noexcept { return dropped_; }

  /// The left and right weights of each join, in order.
  [[nodiscard]] const std::vector<std::array<table, 2>>& operands() const noexcept {
    return operands_;
  }
  [[nodiscard]] const table& last_weights() const noexcept { return last_weights_; }

  /// The derivatives of the reliability, or else of the unreliability, by each element's p and q
  /// taken as independent. `on_join` is shown, last join first, the derivatives by its weights.
  [[nodiscard]] std::vector<probability<W>>
  backward(bool of_reliability, const std::function<void(const table&)>& on_join = {}) const {
    std::vector<probability<W>> adjoints(chances_.size(), {W(0), W(0)});
    std::vector<table> stack{table(std::get<recorded_join>(steps_->back()).size, W(0))};
    table spare;
    replay_pacer<W> pace(limits_);
    auto operands = operands_.rbegin();
    for (auto step = steps_->rbegin(); step != steps_->rend(); ++step) {
      if (const auto* weights = std::get_if<piece_weights>(&*step)) {
        weights->template add_adjoints<W>(stack.back(), chances_, adjoints);
        stack.pop_back();
        continue;
      }
      const auto& join = std::get<recorded_join>(*step);
      const auto& [left, right] = *operands++;
      if (const id counted = of_reliability ? join.succeeded : join.failed; counted != no_id)
        stack.back()[counted] += W(1);
      if (on_join)
        on_join(stack.back());
      table right_adjoints(right.size(), W(0));
      spare.assign(left.size(), W(0));
      distribute(join, stack.back(), {left.data(), right.data()},
                 {spare.data(), right_adjoints.data()}, pace);
      take_storage(stack.back(), spare, left.size());
      stack.push_back(std::move(right_adjoints));
    }
    return adjoints;
  }

private:
  void add_dropped(const dropped_pairs& pairs, const table& left, const table& right) {
    for (std::size_t e = rough_chances_.size(); e < chances_.size(); ++e)
      rough_chances_.push_back({approximate(chances_[e].p), approximate(chances_[e].q)});
    to_masses(left, masses_[0]);
    to_masses(right, masses_[1]);
    dropped_ += pairs.mass(masses_[0], masses_[1], rough_chances_);
  }

  static void distribute(const recorded_join& join, const table& adjoints,
                         std::array<const W*, 2> weights, std::array<W*, 2> to,
                         replay_pacer<W>& pace) {
    pace.count(join);
    run_kernel<W>([&join, &pace, weights, to, from = adjoints.data()] {
      join.for_each_run([&](id key, std::span<const recorded_join::term> run) {
        const W factor = weights[1][key];
        W sum(0);
        for (const recorded_join::term term : run) {
          pace.count_term();
          add_product(sum, from[term.target], weights[0][term.left]);
          add_product(to[0][term.left], from[term.target], factor);
        }
        to[1][key] += sum;
      });
    });
  }

  const recording* steps_;
  std::span<const probability<W>> chances_;
  const budget* limits_;
  probability<W> value_{W(0), W(0)};
  std::vector<std::array<table, 2>> operands_;
  table last_weights_;
  double dropped_ = 0;
  std::vector<probability<double>> rough_chances_;
  std::array<std::vector<double>, 2> masses_;
};

} // namespace netrel::detail::decomposition
