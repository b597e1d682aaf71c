// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>
#include <netrel/core/result.hpp>

#include <utility>
#include <vector>

// For methods whose own error dwarfs rounding, and which are compiled for `double` alone. `Real`
// may be a class that wraps one.
namespace netrel::detail {

template <Scalar Real = double, Scalar T>
[[nodiscard]] probability<Real> in_doubles(const probability<T>& chance) {
  return {Real(approximate(chance.p)), Real(approximate(chance.q))};
}

template <Scalar Real = double, Scalar T>
[[nodiscard]] std::vector<probability<Real>>
in_doubles(const std::vector<probability<T>>& chances) {
  std::vector<probability<Real>> converted;
  converted.reserve(chances.size());
  for (const probability<T>& chance : chances)
    converted.push_back(in_doubles<Real>(chance));
  return converted;
}

template <Scalar Real = double, Scalar T>
[[nodiscard]] network<Real> in_doubles(network<T> net) {
  const auto& [links, nodes, groups] = net.chances;
  return {std::move(net.graph),
          std::move(net.groups),
          {in_doubles<Real>(links), in_doubles<Real>(nodes), in_doubles<Real>(groups)}};
}

template <Scalar Real = double, Scalar T>
[[nodiscard]] problem<Real> in_doubles(problem<T> given) {
  return {in_doubles<Real>(std::move(given.net)), std::move(given.ask)};
}

/// The way back. The smaller side has the digits, so the larger is rebuilt from it.
template <Scalar T>
[[nodiscard]] probability<T> from_doubles(const probability<double>& chance) {
  return chance.q < chance.p ? fails_with(from_double<T>(chance.q))
                             : works_with(from_double<T>(chance.p));
}

template <Scalar T>
[[nodiscard]] result_estimate<T> from_doubles(const result_estimate<double>& found) {
  const auto sides = [](double p, double q) { return from_doubles<T>(probability<double>{p, q}); };
  const probability<T> value = sides(found.reliability, found.unreliability);
  const probability<T> worst = sides(found.lower, found.unreliability_upper);
  const probability<T> best = sides(found.upper, found.unreliability_lower);
  return {value.p,     value.q,          from_double<T>(found.standard_error),
          worst.p,     best.p,           best.q,
          worst.q,     found.confidence, found.samples,
          found.method};
}

} // namespace netrel::detail
