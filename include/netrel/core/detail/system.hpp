// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <algorithm>
#include <cstddef>
#include <fstream>
#include <thread>

#if __has_include(<unistd.h>) && __has_include(<sys/resource.h>)
#include <sys/resource.h>
#include <unistd.h>
#endif

// What the machine allows.
namespace netrel::detail {

/// 4 GiB, or half of the physical memory, the container's share or the address-space limit.
[[nodiscard]] inline std::size_t default_memory_limit() {
  static const std::size_t limit = [] {
    unsigned long long allowed = 8ULL << 30U;
#if __has_include(<unistd.h>) && __has_include(<sys/resource.h>)
    const long pages = sysconf(_SC_PHYS_PAGES);
    const long page_size = sysconf(_SC_PAGESIZE);
    if (pages > 0 && page_size > 0)
      allowed = std::min(allowed, static_cast<unsigned long long>(pages) *
                                      static_cast<unsigned long long>(page_size));
    if (rlimit address_space{}; getrlimit(RLIMIT_AS, &address_space) == 0)
      allowed = std::min<unsigned long long>(allowed, address_space.rlim_cur);
#endif
    for (const char* path :
         {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
      if (unsigned long long bytes = 0; std::ifstream(path) >> bytes)
        allowed = std::min(allowed, bytes);
    return static_cast<std::size_t>(std::min<unsigned long long>(allowed / 2, ~std::size_t{0}));
  }();
  return limit;
}

[[nodiscard]] inline unsigned processor_count() {
  static const unsigned processors = std::max(1U, std::thread::hardware_concurrency());
  return processors;
}

} // namespace netrel::detail
