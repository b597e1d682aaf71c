// SPDX-License-Identifier: BSL-1.0
#pragma once

// Methods that partition a network's states into disjoint events, and what can be done with those.
#include <netrel/core/event.hpp>
#include <netrel/partition/event_file.hpp>
#include <netrel/partition/event_partition.hpp>
#include <netrel/partition/formula.hpp>
#include <netrel/partition/methods.hpp>
#include <netrel/partition/partition_result.hpp>
#include <netrel/partition/quick_bound.hpp>
#include <netrel/partition/settings.hpp>
