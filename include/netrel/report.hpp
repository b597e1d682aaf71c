// SPDX-License-Identifier: BSL-1.0
#pragma once

// A self-contained HTML page about one network, made from plain data.
#include <netrel/report/content.hpp>
#include <netrel/report/render.hpp>
