// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::detail {

inline void sort_distinct(std::vector<id>& ids) {
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

[[nodiscard]] inline bool is_among(id wanted, const std::vector<id>& sorted) {
  return std::binary_search(sorted.begin(), sorted.end(), wanted);
}

/// Sorts numbers by a key, and equal keys by number. Each comparator would otherwise cost every
/// user of the headers the time to compile a sort of its own.
class key_sorter {
public:
  using iterator = std::vector<id>::iterator;

  void operator()(iterator first, iterator last, std::invocable<id> auto key) {
    keyed_.resize(static_cast<std::size_t>(last - first));
    for (auto at = first; std::pair<word, id> & entry : keyed_) {
      entry = {key(*at), *at};
      ++at;
    }
    write_in_order(first);
  }

private:
  void write_in_order(iterator out) {
    std::sort(keyed_.begin(), keyed_.end());
    for (const std::pair<word, id>& entry : keyed_)
      *out++ = entry.second;
  }

  std::vector<std::pair<word, id>> keyed_;
};

} // namespace netrel::detail
