// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace netrel::detail {

/// The processes that share a run; by default, this one alone. All must make the same calls.
struct cluster {
  unsigned rank = 0;
  unsigned size = 1;
  /// Replaces each number by its sum over all ranks.
  std::function<void(std::vector<double>&)> add_up = [](std::vector<double>&) {};

  /// The `values` of the first rank, whatever the others pass.
  [[nodiscard]] std::vector<double> first_ranks(std::vector<double> values) const {
    std::vector<double> length{rank == 0 ? static_cast<double>(values.size()) : 0};
    add_up(length);
    if (rank != 0)
      values.assign(static_cast<std::size_t>(length[0]), 0);
    add_up(values);
    return values;
  }
};

} // namespace netrel::detail
