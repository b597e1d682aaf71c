// SPDX-License-Identifier: BSL-1.0
#pragma once

// Estimates with confidence intervals, and networks to try them on.
#include <netrel/sampling/estimate.hpp>
#include <netrel/sampling/generators.hpp>
#include <netrel/sampling/monte_carlo.hpp>
#include <netrel/sampling/published.hpp>
#include <netrel/sampling/rare_event.hpp>
