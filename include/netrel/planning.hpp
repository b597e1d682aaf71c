// SPDX-License-Identifier: BSL-1.0
#pragma once

// Failures that come together, and which links to build.
#include <netrel/planning/design.hpp>
#include <netrel/planning/importance_over.hpp>
#include <netrel/planning/reliability_over.hpp>
#include <netrel/planning/supply_over.hpp>
