// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/system.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string>
#include <thread>

#if __has_include(<unistd.h>) && __has_include(<sys/resource.h>)
#include <sys/resource.h>
#include <unistd.h>
#endif
#ifdef __linux__
#include <sched.h>
#endif

namespace netrel::detail {

std::string read_system_file(const std::string& path) {
  std::array<char, 8192> text{};
  std::FILE* const file = std::fopen(path.c_str(), "r");
  if (file == nullptr)
    return {};
  const std::size_t size = std::fread(text.data(), 1, text.size(), file);
  std::fclose(file);
  return {text.data(), size};
}

unsigned long long cgroup_memory_limit(const std::string& membership, const std::string& mount) {
  unsigned long long least = std::numeric_limits<unsigned long long>::max();
  const auto climb = [&](const std::string& root, std::string group, const char* file) {
    for (;; group.erase(group.rfind('/'))) {
      const std::string limit = read_system_file((root + group).append(file)); // or `max`
      if (const unsigned long long bytes = std::strtoull(limit.c_str(), nullptr, 10); bytes > 0)
        least = std::min(least, bytes);
      if (group.find('/') == std::string::npos)
        return;
    }
  };
  for (std::size_t start = 0, end = 0; start < membership.size(); start = end + 1) {
    end = std::min(membership.find('\n', start), membership.size());
    const std::size_t first = membership.find(':', start);
    const std::size_t second = first < end ? membership.find(':', first + 1) : end;
    if (second >= end)
      continue;
    const std::string controllers = ',' + membership.substr(first + 1, second - first - 1) + ',';
    const std::string group = membership.substr(second + 1, end - second - 1);
    if (controllers == ",,") {
      climb(mount, group, "/memory.max");
      climb(mount, group, "/memory.high");
    } else if (controllers.find(",memory,") != std::string::npos) {
      climb(mount + "/memory", group, "/memory.limit_in_bytes");
    }
  }
  return least;
}

std::size_t default_memory_limit() {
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
    allowed = std::min(
        allowed, cgroup_memory_limit(read_system_file("/proc/self/cgroup"), "/sys/fs/cgroup"));
    return static_cast<std::size_t>(std::min<unsigned long long>(allowed / 2, ~std::size_t{0}));
  }();
  return limit;
}

unsigned processor_count() {
#if defined(__linux__) && defined(CPU_COUNT)
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return static_cast<unsigned>(std::max(1, CPU_COUNT(&allowed)));
#endif
  static const unsigned processors = std::max(1U, std::thread::hardware_concurrency());
  return processors;
}

} // namespace netrel::detail
