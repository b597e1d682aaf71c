// SPDX-License-Identifier: BSL-1.0
#pragma once

// The reductions run inside the methods; only their tally is public.
#include <netrel/reduce/reduction_counts.hpp>
