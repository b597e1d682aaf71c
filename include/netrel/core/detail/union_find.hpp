// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/id_map.hpp>

#include <boost/pending/disjoint_sets.hpp>

#include <cstddef>
#include <numeric>
#include <vector>

namespace netrel::detail {

/// Boost's disjoint sets over 0 to `size` - 1. Its own `disjoint_sets_with_storage` does not
/// compile once `compressed_sparse_row_graph.hpp` has been included.
class union_find {
public:
  explicit union_find(std::size_t size) : ranks_(size), parents_(size) {
    std::iota(parents_.begin(), parents_.end(), id{0});
  }

  [[nodiscard]] std::size_t find_set(std::size_t member) {
    return boost::disjoint_sets(id_map(ranks_), id_map(parents_)).find_set(static_cast<id>(member));
  }

  void union_set(std::size_t a, std::size_t b) {
    boost::disjoint_sets(id_map(ranks_), id_map(parents_))
        .union_set(static_cast<id>(a), static_cast<id>(b));
  }

private:
  std::vector<id> ranks_;
  std::vector<id> parents_;
};

} // namespace netrel::detail
