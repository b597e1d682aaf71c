// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <utility>
#include <vector>

// For methods whose own error dwarfs rounding, and which are compiled for `double` alone.
namespace netrel::detail {

template <Scalar T>
[[nodiscard]] probability<double> in_doubles(const probability<T>& chance) {
  return {approximate(chance.p), approximate(chance.q)};
}

template <Scalar T>
[[nodiscard]] std::vector<probability<double>>
in_doubles(const std::vector<probability<T>>& chances) {
  std::vector<probability<double>> converted;
  converted.reserve(chances.size());
  for (const probability<T>& chance : chances)
    converted.push_back(in_doubles(chance));
  return converted;
}

template <Scalar T>
[[nodiscard]] network<double> in_doubles(network<T> net) {
  const auto& [links, nodes, groups] = net.chances;
  return {std::move(net.graph),
          std::move(net.groups),
          {in_doubles(links), in_doubles(nodes), in_doubles(groups)}};
}

template <Scalar T>
[[nodiscard]] problem<double> in_doubles(problem<T> given) {
  return {in_doubles(std::move(given.net)), std::move(given.ask)};
}

} // namespace netrel::detail
