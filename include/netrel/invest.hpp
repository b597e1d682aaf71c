// SPDX-License-Identifier: BSL-1.0
#pragma once

// Where to spend a budget. Link with netrel::invest, which brings Clp, Cbc and NLopt.
#include <netrel/invest/frontier.hpp>
#include <netrel/invest/frontier_panel.hpp>
#include <netrel/invest/funds.hpp>
#include <netrel/invest/invest.hpp>
#include <netrel/invest/lower_bound.hpp>
#include <netrel/invest/plan.hpp>
