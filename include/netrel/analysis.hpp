#pragma once

// Exact and certified answers from the decomposition engine, and what is built on them.
#include <netrel/analysis/reliability.hpp>
#include <netrel/analysis/summary.hpp>
