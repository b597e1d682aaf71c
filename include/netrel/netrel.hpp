#pragma once

// Everything that needs only Boost.
#include <netrel/analysis.hpp>
#include <netrel/core.hpp>
#include <netrel/flow.hpp>
#include <netrel/io.hpp>
#include <netrel/partition.hpp>
#include <netrel/reduce.hpp>
#include <netrel/sampling.hpp>
