// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace netrel::detail {

/// A set of small numbers that empties in constant time.
class marks {
public:
  explicit marks(std::size_t size) : stamps_(size) {}

  void clear() noexcept { ++now_; }
  [[nodiscard]] bool contains(id i) const noexcept { return stamps_[i] == now_; }

  /// True if it was not there.
  bool insert(id i) noexcept { return std::exchange(stamps_[i], now_) != now_; }

private:
  std::vector<std::uint64_t> stamps_;
  std::uint64_t now_ = 1;
};

} // namespace netrel::detail
