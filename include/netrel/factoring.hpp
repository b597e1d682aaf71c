// SPDX-License-Identifier: BSL-1.0
#pragma once

// Methods that condition on links one at a time, and reduce the network after each.
#include <netrel/factoring/factoring.hpp>
#include <netrel/factoring/settings.hpp>
