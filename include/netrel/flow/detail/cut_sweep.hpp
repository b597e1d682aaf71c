// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/flow/detail/cut_step.hpp>
#include <netrel/flow/detail/flow_tally.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::flow {

/// Distinct cut tables of one size, each with the probability of the states that have it.
template <Scalar T>
class cut_layer {
public:
  /// Empties the layer, to take at most `most` tables of `table_size` entries.
  void reset(std::size_t table_size, std::size_t most) {
    table_size_ = table_size;
    entries_.clear();
    masses_.clear();
    slots_.assign(std::bit_ceil(2 * most), no_id);
  }

  void add(std::span<const double> added, const T& mass) {
    std::uint64_t hash = 0;
    for (const double entry : added)
      hash = std::rotl((hash ^ std::bit_cast<std::uint64_t>(entry)) * 0x9E3779B97F4A7C15U, 29);
    for (std::size_t slot = (hash * 0x9E3779B97F4A7C15U) >> 32U;; ++slot) {
      id& held = slots_[slot & (slots_.size() - 1)];
      if (held == no_id) {
        held = size();
        entries_.insert(entries_.end(), added.begin(), added.end());
        masses_.push_back(mass);
        return;
      }
      if (std::equal(added.begin(), added.end(), table(held).begin())) {
        masses_[held] += mass;
        return;
      }
    }
  }

  [[nodiscard]] id size() const noexcept { return count(masses_); }
  [[nodiscard]] const T& mass(id state) const noexcept { return masses_[state]; }
  [[nodiscard]] std::span<const double> table(id state) const noexcept {
    return {entries_.data() + state * table_size_, table_size_};
  }
  [[nodiscard]] std::size_t bytes() const noexcept {
    return entries_.capacity() * sizeof(double) + masses_.capacity() * sizeof(T) +
           slots_.capacity() * sizeof(id);
  }

private:
  std::size_t table_size_ = 1;
  std::vector<double> entries_;
  std::vector<T> masses_;
  std::vector<id> slots_;
};

/// The exact distribution, by splitting on one part at a time and merging the events whose cut
/// tables are equal. It has no partial answer: if it stops early, it returns no levels.
template <Scalar T>
[[nodiscard]] flow_tally<T> sweep_cuts(const stochastic_arcs<T>& given, const budget& limits) {
  constexpr std::size_t max_width = 12;
  part_orderer parts(given.net);
  const std::optional<std::vector<id>> order = parts.best(max_width);
  if (!order)
    return {.stopped = stop_reason::work_limit};

  flow_tally<T> tally;
  cut_step step(given.net, parts);
  cut_layer<T> before;
  cut_layer<T> after;
  std::vector<double> table{0};
  before.reset(1, 1);
  before.add(table, T(1));
  for (const id part : *order) {
    const probability<T>& chance = given.chances[part];
    step.pass(part);
    table.resize(step.size());
    after.reset(step.size(), std::size_t{2} * before.size());
    for (id state = 0; state < before.size(); ++state) {
      if (state % 256 == 0)
        if (const auto reason = limits.exhausted(before.bytes() + 2 * after.bytes()))
          return {.stopped = *reason};
      step.apply(before.table(state), true, table);
      after.add(table, T(before.mass(state) * chance.p));
      if (chance.q == T(0))
        continue;
      step.apply(before.table(state), false, table);
      after.add(table, T(before.mass(state) * chance.q));
    }
    tally.events += before.size();
    std::swap(before, after);
  }
  for (id state = 0; state < before.size(); ++state)
    tally.levels[before.table(state).front()].decided += before.mass(state);
  return tally;
}

} // namespace netrel::detail::flow
