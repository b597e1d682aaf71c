// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/supply_circuit.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::detail::analysis {

/// The chance of a set of states, and how often a single repair or failure leaves one of them.
/// Products follow the rule of derivatives. The two rates are kept apart so that no sum cancels.
template <Semiring W>
struct with_rates {
  W chance;
  W repairs = W(0);
  W failures = W(0);

  explicit with_rates(int value = 0) : chance(value) {}
  with_rates(W own, W by_repair, W by_failure)
      : chance(std::move(own)), repairs(std::move(by_repair)), failures(std::move(by_failure)) {}

  with_rates& operator+=(const with_rates& other) {
    chance += other.chance;
    repairs += other.repairs;
    failures += other.failures;
    return *this;
  }
  friend with_rates operator+(with_rates a, const with_rates& b) { return a += b; }
  friend with_rates operator*(const with_rates& a, const with_rates& b) {
    return {a.chance * b.chance, W(a.repairs * b.chance) + W(a.chance * b.repairs),
            W(a.failures * b.chance) + W(a.chance * b.failures)};
  }
};

/// How often each node loses its service in the steady state, where each element fails as often as
/// `rates` says. That is the derivative of its risk along them, so one pass each way serves all.
template <Scalar T>
[[nodiscard]] std::vector<T> outage_frequencies(const supply_circuit& circuit,
                                                const std::vector<probability<T>>& chances,
                                                const std::vector<T>& rates, const budget& limits) {
  using W = typename decomposition::working_scalar<T>::type;
  std::vector<T> frequencies(circuit.roles.size(), T(0));
  if (circuit.steps.empty())
    return frequencies;
  std::vector<probability<with_rates<W>>> inputs;
  for (std::size_t e = 0; e < chances.size(); ++e) {
    const auto [p, q] = decomposition::to_working<W>(chances[e]);
    const W rate = decomposition::to_working<W>(probability<T>{rates[e], T(1)}).p;
    inputs.push_back({{p, W(0), rate}, {q, rate, W(0)}});
  }
  inputs.resize(chances.size() + frequencies.size(), {with_rates<W>(0), with_rates<W>(1)});
  const decomposition::replay<with_rates<W>> pass(circuit.steps, inputs, true, &limits);
  const auto cut_off = pass.backward(false);
  std::vector<probability<with_rates<W>>> served; // needed only where it is the rarer
  const auto excess = [](const W& more, const W& less) {
    using decomposition::from_working;
    return std::max(T(0), T(from_working<T>(more) - from_working<T>(less)));
  };
  for (std::size_t v = 0; v < frequencies.size(); ++v) {
    const std::size_t choice = chances.size() + v;
    if (approximate(cut_off[choice].p.chance) <= 0.5) {
      frequencies[v] = excess(cut_off[choice].p.repairs, cut_off[choice].p.failures);
      continue;
    }
    if (served.empty())
      served = pass.backward(true);
    frequencies[v] = excess(served[choice].p.failures, served[choice].p.repairs);
  }
  return frequencies;
}

} // namespace netrel::detail::analysis
