// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>
#include <netrel/partition/event_partition.hpp>
#include <netrel/partition/settings.hpp>

#include <optional>

namespace netrel {

/// The answer of a partition method: the value or its bounds, and the events behind it.
template <Scalar T>
struct partition_result : result<T>, event_counts {
  std::optional<event_partition> events{}; ///< With `partition_settings::keep_events`.
};

} // namespace netrel
