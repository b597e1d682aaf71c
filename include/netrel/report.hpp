// SPDX-License-Identifier: BSL-1.0
#pragma once

// A self-contained HTML page about one network, from one call or from plain data.
#include <netrel/report/content.hpp>
#include <netrel/report/damage_panel.hpp>
#include <netrel/report/gather.hpp>
#include <netrel/report/gather_supply.hpp>
#include <netrel/report/planning_sections.hpp>
#include <netrel/report/render.hpp>
#include <netrel/report/settings.hpp>
