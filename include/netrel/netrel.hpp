#pragma once

// Everything that needs only Boost.
#include <netrel/analysis.hpp>
#include <netrel/core.hpp>
#include <netrel/reduce.hpp>
