// SPDX-License-Identifier: BSL-1.0
#pragma once

// Methods that list states, paths or cuts.
#include <netrel/enumerative/minimal_sets.hpp>
#include <netrel/enumerative/set_sums.hpp>
#include <netrel/enumerative/settings.hpp>
#include <netrel/enumerative/states.hpp>
