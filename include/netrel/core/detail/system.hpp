// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/prebuilt.hpp>

#include <cstddef>
#include <string>

// What the machine allows this process.
namespace netrel::detail {

/// Empty if it cannot be read. Streams would cost every user seconds of compile time.
[[nodiscard]] NETREL_DECL std::string read_system_file(const std::string& path);

/// The least memory limit, in bytes, of the control groups that `membership` lists in the form of
/// /proc/self/cgroup, and of their ancestors. `mount` is where their folders are.
[[nodiscard]] NETREL_DECL unsigned long long cgroup_memory_limit(const std::string& membership,
                                                                 const std::string& mount);

/// 4 GiB, or half of the physical memory, the control group's share or the address-space limit.
[[nodiscard]] NETREL_DECL std::size_t default_memory_limit();

/// The processors that this thread may run on, which a batch scheduler may have cut down.
[[nodiscard]] NETREL_DECL unsigned processor_count();

} // namespace netrel::detail

#ifndef NETREL_PREBUILT
#include <netrel/core/detail/system.ipp>
#endif
