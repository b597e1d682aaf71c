// SPDX-License-Identifier: BSL-1.0
#pragma once

// Flow through a network whose links and nodes have capacities and may fail.
#include <netrel/flow/amounts.hpp>
#include <netrel/flow/distribution.hpp>
#include <netrel/flow/jain_gopal.hpp>
#include <netrel/flow/maximum_flow.hpp>
#include <netrel/flow/paths.hpp>
#include <netrel/flow/sample.hpp>
