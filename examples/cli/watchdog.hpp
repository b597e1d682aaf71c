#pragma once

#include "allowance.hpp"

#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <string>
#include <type_traits>
#include <utility>

#include <sys/resource.h>

namespace netrel::cli {

[[nodiscard]] inline std::size_t peak_memory_bytes() {
#ifdef __APPLE__
  constexpr std::size_t unit = 1;
#else
  constexpr std::size_t unit = 1024;
#endif
  rusage used{};
  getrusage(RUSAGE_SELF, &used);
  return unit * static_cast<std::size_t>(used.ru_maxrss); // NOLINT(*-union-access): glibc's layout
}

/// Runs `work`, which knows nothing of limits, has no partial answer and writes no file. At a limit
/// or at Ctrl-C it says so and ends the program, since nothing else can stop such work.
template <std::invocable Work>
[[nodiscard]] std::invoke_result_t<Work> run_watched(const std::string& task, allowance allowed,
                                                     Work work) {
  constexpr std::chrono::milliseconds interval{10};
  std::size_t counted = peak_memory_bytes();
  auto running = std::async(std::launch::async, work);
  while (running.wait_for(interval) != std::future_status::ready) {
    try {
      const std::size_t peak = peak_memory_bytes();
      allowed.hold(task, peak - std::exchange(counted, peak));
    } catch (const limit_error& cause) {
      std::fprintf(stderr, "netrel: %s\n", cause.what());
      std::_Exit(EXIT_FAILURE);
    }
  }
  return running.get();
}

} // namespace netrel::cli
