// SPDX-License-Identifier: BSL-1.0
#pragma once

// Measures of effectiveness and survivability, before and after damage.
#include <netrel/measures/all_pairs.hpp>
#include <netrel/measures/files.hpp>
#include <netrel/measures/from_matrices.hpp>
#include <netrel/measures/matrices.hpp>
#include <netrel/measures/network.hpp>
#include <netrel/measures/reliability.hpp>
#include <netrel/measures/routes.hpp>
#include <netrel/measures/sheet.hpp>
#include <netrel/measures/survivability.hpp>
#include <netrel/measures/throughput.hpp>
#include <netrel/measures/timely_reach.hpp>
#include <netrel/measures/units.hpp>
#include <netrel/measures/whole_network.hpp>
