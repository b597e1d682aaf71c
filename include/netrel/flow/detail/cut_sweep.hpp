// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/key_index.hpp>
#include <netrel/core/detail/work_meter.hpp>
#include <netrel/flow/detail/cut_step.hpp>
#include <netrel/flow/detail/level_masses.hpp>

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::flow {

/// Distinct cut tables of one size, each with the probability of the states that have it.
template <Scalar T>
class cut_layer {
public:
  /// Empties the layer, to take about `expected` tables of `table_size` entries.
  void reset(std::size_t table_size, std::size_t expected) {
    key_.resize(table_size);
    tables_.reset(table_size, expected);
    masses_.clear();
  }

  void add(std::span<const double> added, const T& mass) {
    std::memcpy(key_.data(), added.data(), added.size_bytes());
    if (const id state = tables_.insert(key_.data()); state == size())
      masses_.push_back(mass);
    else
      masses_[state] += mass;
  }

  [[nodiscard]] id size() const noexcept { return count(masses_); }
  [[nodiscard]] const T& mass(id state) const noexcept { return masses_[state]; }
  /// Valid until the next call.
  [[nodiscard]] std::span<const double> table(id state) {
    entries_.resize(key_.size());
    std::memcpy(entries_.data(), tables_.key(state), entries_.size() * sizeof(double));
    return entries_;
  }
  [[nodiscard]] std::size_t bytes() const noexcept {
    return tables_.bytes() + masses_.capacity() * sizeof(T);
  }

private:
  static_assert(sizeof(double) == sizeof(word));

  key_index tables_;
  std::vector<T> masses_;
  std::vector<word> key_;
  std::vector<double> entries_;
};

/// The exact distribution, by splitting on one part at a time and merging the events whose cut
/// tables are equal. It has no partial answer: if it stops early, it returns no levels.
template <Scalar T>
[[nodiscard]] level_masses<T> sweep_cuts(const stochastic_arcs<T>& given, const budget& limits) {
  constexpr std::size_t max_width = 12;
  part_orderer parts(given.net);
  const std::optional<std::vector<id>> order = parts.best(max_width, limits);
  if (!order)
    return {.stopped = limits.exhausted().value_or(stop_reason::work_limit)};

  level_masses<T> masses;
  work_meter pace(limits);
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
    after.reset(step.size(), before.size());
    for (id state = 0; state < before.size(); ++state) {
      if (!pace.go_on(table.size(), before.bytes() + 2 * after.bytes()))
        return {.stopped = pace.reason()};
      step.apply(before.table(state), true, table);
      after.add(table, T(before.mass(state) * chance.p));
      if (chance.q == T(0))
        continue;
      step.apply(before.table(state), false, table);
      after.add(table, T(before.mass(state) * chance.q));
    }
    masses.events += before.size();
    std::swap(before, after);
  }
  for (id state = 0; state < before.size(); ++state)
    masses.levels[before.table(state).front()].decided += before.mass(state);
  return masses;
}

} // namespace netrel::detail::flow
