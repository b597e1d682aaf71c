// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/model_inputs.hpp>
#include <netrel/analysis/detail/trace.hpp>
#include <netrel/core/detail/portable.hpp>
#include <netrel/decomposition/detail/replay.hpp>
#include <netrel/planning/detail/scenario_pass.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

// Several scenarios in one pass over a compiled model, so that they share the reading of it.
namespace netrel::detail::planning {

/// The scalars whose passes run in `double`.
template <class T>
concept LaneScalar = std::same_as<T, double> || std::same_as<T, float>;

/// One weight in several scenarios: a cache line, which the compiler turns into vectors.
struct lanes {
  static constexpr std::size_t size = 8;
  std::array<double, size> in{};

  lanes() = default;
  explicit lanes(double value) noexcept { in.fill(value); }

  lanes& operator+=(const lanes& other) noexcept { return *this = *this + other; }
  friend lanes operator+(const lanes& a, const lanes& b) noexcept {
    return each(a, b, std::plus<>(), std::make_index_sequence<size>());
  }
  friend lanes operator*(const lanes& a, const lanes& b) noexcept {
    return each(a, b, std::multiplies<>(), std::make_index_sequence<size>());
  }

  /// The engine runs its inner loops through this.
  static void run_kernel(const std::invocable auto& loop) {
#if NETREL_DETAIL_X86_DISPATCH
    if (cpu_supports(cpu_feature::avx2))
      return run_with_avx2(loop);
#endif
    loop();
  }

private:
  /// Written out, since not every compiler unrolls such a loop at -O2.
  template <std::size_t... Lane>
  static lanes each(const lanes& a, const lanes& b, std::invocable<double, double> auto operation,
                    std::index_sequence<Lane...> /*all*/) noexcept {
    lanes made;
    made.in = {operation(a.in[Lane], b.in[Lane])...};
    return made;
  }

#if NETREL_DETAIL_X86_DISPATCH
  /// Without fused operations, so that every lane has the digits of a plain evaluation.
  [[gnu::target("avx2"), gnu::flatten]] static void run_with_avx2(const std::invocable auto& loop) {
    loop();
  }
#endif
};

/// `replay` finds this in place of its own, whose nested loop Clang does not compile for AVX2.
inline void multiply(const decomposition::recorded_join& join, const std::vector<lanes>& left,
                     const std::vector<lanes>& right, std::vector<lanes>& sums,
                     decomposition::replay_pacer<lanes>& pace) {
  pace.count(join);
  lanes::run_kernel([&join, &right, from = left.data(), to = sums.data()] {
    const decomposition::recorded_join::term* term = join.terms.data();
    for (const auto& [key, length] : join.runs) {
      const lanes factor = right[key];
      for (const auto* const end = term + length; term != end; ++term)
        to[term->target] += from[term->left] * factor;
    }
  });
}

/// A name that depends on `T`, so that the engine is compiled for lanes only where they are used.
template <LaneScalar T>
using lanes_for = std::enable_if_t<LaneScalar<T>, lanes>;

/// Whether a model of so many operations is worth running in lanes, and fits.
[[nodiscard]] inline bool suits_lanes(std::size_t operations, std::size_t scenarios,
                                      const budget& limits) {
  // A table of weights has fewer entries than the model has operations.
  return scenarios > 2 &&
         2 * operations * sizeof(lanes) * limits.threads() <= limits.memory_limit();
}

/// Some scenarios in a row, one in each of the first lanes.
struct scenario_batch {
  std::size_t first = 0;
  std::size_t used = 0;
  /// The start of a `tape`: 0, 1, and each element's p and q. More may be appended.
  std::vector<lanes> values{};
  std::vector<id> changed{};              ///< The elements to be set back.
  std::vector<std::uint8_t> is_changed{}; ///< By element.

  template <LaneScalar T>
  void change(id element, std::size_t lane, const probability<T>& chance) {
    if (std::exchange(is_changed[element], 1) == 0)
      changed.push_back(element);
    values[input_of(element)].in[lane] = static_cast<double>(chance.p);
    values[input_of(element) + 1].in[lane] = static_cast<double>(chance.q);
  }

  void set_back_to(const scenario_batch& start) {
    values.resize(start.values.size());
    for (const id element : changed) {
      std::copy_n(&start.values[input_of(element)], 2, &values[input_of(element)]);
      is_changed[element] = 0;
    }
    changed.clear();
  }

  [[nodiscard]] static std::size_t input_of(id element) noexcept {
    return tape::first_input + 2 * std::size_t{element};
  }
};

/// Calls `visit(batch, member)` until the limits run out. Throws `input_error` for a probability
/// that `inputs` cannot take.
template <LaneScalar T>
void for_each_batch(const model_inputs& inputs, const element_chances<T>& usual,
                    const scenario_set<T>& scenarios, unsigned threads, const budget& limits,
                    const std::function<void(scenario_batch&, unsigned)>& visit) {
  const std::vector<probability<T>> unchanged = inputs.checked(usual);
  scenario_batch start{.values = {lanes(0), lanes(1)},
                       .is_changed = std::vector<std::uint8_t>(unchanged.size())};
  for (const probability<T>& chance : unchanged)
    for (const T side : {chance.p, chance.q})
      start.values.emplace_back(static_cast<double>(side));
  std::vector<scenario_batch> batches(threads, start);
  std::vector<scenario<T>> changes(threads);
  const auto load = [&](std::size_t lane, unsigned member) {
    scenario_batch& batch = batches[member];
    const std::size_t number = batch.first + lane;
    scenarios.load(number, changes[member]);
    for_each_change(changes[member], number, inputs.row(), [&](id e, const probability<T>& chance) {
      if (inputs.usages()[e] != decomposition::usage::uncertain && chance.q != 0)
        throw input_error("node " + std::to_string(e - inputs.row().links) + " fails in scenario " +
                          std::to_string(number) +
                          ", but was compiled as perfect; compile with perfect_nodes::variable");
      batch.change(e, lane, chance);
    });
  };
  share_out((scenarios.size() + lanes::size - 1) / lanes::size, threads, limits,
            [&](std::size_t job, unsigned member) {
              scenario_batch& batch = batches[member];
              batch.first = job * lanes::size;
              batch.used = std::min(lanes::size, scenarios.size() - batch.first);
              batch.set_back_to(start);
              for (std::size_t lane = 0; lane < batch.used; ++lane)
                load(lane, member);
              visit(batch, member);
            });
}

} // namespace netrel::detail::planning
