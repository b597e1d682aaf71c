// SPDX-License-Identifier: BSL-1.0
#pragma once

// Exact and certified answers from the decomposition engine, and what is built on them.
#include <netrel/analysis/all_pairs.hpp>
#include <netrel/analysis/availability.hpp>
#include <netrel/analysis/compiled_model.hpp>
#include <netrel/analysis/importance.hpp>
#include <netrel/analysis/likeliest_cuts.hpp>
#include <netrel/analysis/placement.hpp>
#include <netrel/analysis/polynomial.hpp>
#include <netrel/analysis/reliability.hpp>
#include <netrel/analysis/sample_pairs.hpp>
#include <netrel/analysis/summary.hpp>
#include <netrel/analysis/supply.hpp>
#include <netrel/analysis/supply_model.hpp>
#include <netrel/analysis/sweeps.hpp>
